/* Tallies, m-arrays and batch tables. */
#include "support/reading.h"

#define TALLY "occasion,caught,recaptured,released 1,10,0,9 2,12,3,12 3,8,5,8"
#define TIMED "occasion,time,caught,recaptured,released "
#define BATCH "occasion,caught,released,r2,r3 1,20,20,5,4 2,15,10,,3 3,7,0,,"

static void a_tally_is_the_same_under_any_headers(void **state)
{
    static const reading cases[] = {
        {"occasion,caught,recaptured,released\n1,10,0,9\n2,12,3,12\n3,8,5,8\n", NULL, TALLY, NULL},
        {"t,Catch,Recaps,Returned\n1,10,NA,9\n2,12,3,12\n3,8,5,\nTotal,30,8,21\n", NULL, TALLY, "totals"},
        {"caught,recaptures,new marks\n10,-,9\n12,3,9\n8,5,3\n", NULL, TALLY, NULL},
        {"caught,recaps,marked at large\n10,0,0\n12,3,9\n8,5,18\n", NULL, TALLY, NULL},
        {"n,m,R\n10,0,9\n12,3,12\n8,5,8\n", NULL, TALLY, NULL},
        {"n,m,M\n10,0,0\n12,3,9\n8,5,18\n", NULL, TALLY, NULL},
        {"C,R,M\n10,0,0\n12,3,9\n8,5,18\n", NULL, TALLY, NULL},
        {"C,R,M\n12,3,9\n8,5,18\n", NULL, "occasion,caught,recaptured,released 1,9,0,9 2,12,3,12 3,8,5,8",
         "occasion 1"},
        {"caught,marked,released\n10,0,9\n12,3,12\n8,5,8\n", "--rename marked=recaptured", TALLY, NULL},
        {"n,m,R,year\n10,0,9,2019\n12,3,12,2019\n8,5,8,2019\n", NULL, TALLY, "no use for 'year'"},
        {"day,n,m,R\nMon,10,0,9\nTue,12,3,12\nFri,8,5,8\n", NULL, TALLY, "'day'|--intervals"},
        {"catch\n30\n10\n", NULL, "occasion,caught,recaptured,released 1,30,,30 2,10,,10", NULL},
        {"pass,catch\n1,30\n2,12\n", NULL, "occasion,caught,recaptured,released 1,30,,30 2,12,,12", NULL},
        {"pond,catch\na,9\na,4\nb,8\nb,3\n", NULL, "occasion,caught,recaptured,released 1,9,,9 2,4,,4 3,8,,8 4,3,,3",
         "'pond'|--group-by"},
    };

    (void)state;
    assert_readings(cases);
}

static void catches_alone_suit_removal_and_no_method_that_needs_recaptures(void **state)
{
    caprecap_dataset *data = data_from("catch\n3000\n1000\n", NULL);
    caprecap_result *fit = fit_of(data, "removal");

    (void)state;
    assert_null(caprecap_result_warning(fit, 0));
    assert_fit_refused(data, "chapman", CAPRECAP_ERROR_DATA, "'recaptured'");
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void times_come_from_numbers_or_dates(void **state)
{
    static const reading cases[] = {
        {"time;n;m;R\n0,5;4;0;4\n2;3;1;3\n", NULL, TIMED "1,0.5,4,0,4 2,2,3,1,3", NULL},
        {"year,n,m,R\n2019,4,0,4\n2021,3,1,3\n", NULL, TIMED "1,2019,4,0,4 2,2021,3,1,3", NULL},
        {"date,n,m,R\n2020-02-28,4,0,4\n2020-03-01,3,1,3\n", NULL, TIMED "1,1,4,0,4 2,3,3,1,3", NULL},
        {"day,n,m,R\nDay 1,4,0,4\nDay 4,3,1,3\n", NULL, TIMED "1,1,4,0,4 2,4,3,1,3", NULL},
        {"date,n,m,R\n28-Mar,4,0,4\nApril 2,3,1,3\n", NULL, TIMED "1,1,4,0,4 2,6,3,1,3", "no year"},
        {"date,n,m,R\n30-Dec,4,0,4\n29-Feb,3,1,3\n1-Mar,2,1,2\n", NULL, TIMED "1,1,4,0,4 2,62,3,1,3 3,63,2,1,2",
         "no year"},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_tallies_are_refused(void **state)
{
    static const refusal cases[] = {
        {"caught,marked\n10,0\n12,3\n", NULL, "'marked'|--rename"},
        {"c,r,m\n10,0,0\n12,3,9\n", NULL, "--rename|--from"},
        {"n,m,R\n10,0,9\n-1,0,0\n", NULL, "line 3|negative"},
        {"n,m,R\n10,0,9\n2.5,0,0\n", NULL, "line 3|whole"},
        {"n,m,R\n10,0,9\n4,,4\n", NULL, "line 3|'m' is missing"},
        {"n,m,R\n10,0,\n4,1,4\n", NULL, "line 2|'R' is missing"},
        {"n,m,R\n10,0,9\n4,5,4\n", NULL, "line 3|recaptured (5) than caught (4)"},
        {"n,m,R\n10,0,9\n20,10,4\n", NULL, "line 3|recaptured (10)|(9)"},
        {"n,m,R\n10,0,11\n4,1,4\n", NULL, "line 2|released (11) than caught (10)"},
        {"C,R,M\n10,0,0\n5,1,10\n5,1,3\n", NULL, "line 4|fall"},
        {"occasion,n,m,R\n1,4,0,4\n3,3,1,3\n", NULL, "line 3|'occasion'"},
        {"time,n,m,R\n2,4,0,4\n2,3,1,3\n", NULL, "line 3|not after"},
        {"day,n,m,R\n1,4,0,4\ntwo,3,1,3\n", NULL, "line 3|'two'"},
    };

    (void)state;
    assert_refusals(cases);
}

static void trellises_are_read(void **state)
{
    static const reading cases[] = {
        {"released,r2,r3\n20,5,4\n10,0,3\n0\n", NULL, BATCH, NULL},
        {"occasion,caught,released,m2,m3\n1,20,19,5,4\n2,15,14,-,3\n3,9,0,,\n", NULL,
         "occasion,caught,released,m2,m3 1,20,19,5,4 2,15,14,,3 3,9,0,,", NULL},
        {"released,m2\n20,5\n0,\n", NULL, "occasion,caught,released,m2 1,20,20,5 2,5,0,", "last occasion"},
        {"group,released,r2\nb,9,2\na,8,3\nb,1,\na,0,\n", NULL,
         "group,occasion,caught,released,r2 b,1,9,9,2 b,2,3,1, a,1,8,8,3 a,2,3,0,", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void a_triangle_is_read_once_its_kind_is_given(void **state)
{
    static const reading cases[] = {
        {"release,1,2,3\n1,20,5,4\n2,,10,3\n3,,,0\n", "--from batch", BATCH, NULL},
        {"V1,V2,V3\n20,5,4\n0,10,3\n", "--from batch", BATCH, "last occasion"},
        {"20,5,4\n0,10,3\n0,0,0\n", "--from batch", BATCH, NULL},
        {"20 5 4\nNA 10 3\n", "--from batch", BATCH, "last occasion"},
        {"t1,t2,t3,total\n20,5,4,9\n,10,3,3\n,,-,\n", "--from batch", BATCH, "'total'"},
        {"1,2,3\n20,5,4\n,10,3\n,,8\n", "--from m-array",
         "occasion,caught,released,m2,m3 1,20,20,5,4 2,10,10,,3 3,8,8,,", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_trellises_are_refused(void **state)
{
    static const refusal cases[] = {
        {"V1,V2,V3\n20,5,4\n0,10,3\n", NULL, "--from batch|--from m-array"},
        {"V1,V2,V3\n20,1,0\n0,10,1\n0,0,1\n", NULL, "--from batch|--from m-array"},
        {"released,m2,m3\n8,5,4\n9,,3\n9,,\n", NULL, "line 2|(9 up to 'm3') than released (8)"},
        {"released,r2,r3\n8,5,9\n9,,3\n9,,\n", NULL, "line 2|(9 in 'r3') than released (8)"},
        {"released,r2,r3\n8,5,4\n9,1,3\n9,,\n", NULL, "line 3|'r2'|later"},
        {"released,r2,r3\n8,5,\n9,,3\n9,,\n", NULL, "line 2|'r3' is missing"},
        {"released,r2,r3\n8,5,4\n9,,3\n", NULL, "'r3'|2 rows"},
        {"released,r2\n8,5\n9,\n9,\n", NULL, "no column 'r3'"},
        {"released,m2,m3\n8,5,1\n4,,3\n9,,\n", NULL, "line 3|'caught'"},
        {"caught,released,r2\n8,8,5\n9,5,\n", NULL, "line 3|unmarked (4)"},
        {"group,released,r2\na,8,5\na,0,\nb,4,1\n", NULL, "line 4|'b'"},
        {"group,time,released,r2\na,1,8,5\na,2,0,\nb,1,4,1\nb,3,0,\n", NULL, "line 5|share"},
    };

    (void)state;
    assert_refusals(cases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tally_is_the_same_under_any_headers),
        cmocka_unit_test(catches_alone_suit_removal_and_no_method_that_needs_recaptures),
        cmocka_unit_test(times_come_from_numbers_or_dates),
        cmocka_unit_test(faulty_tallies_are_refused),
        cmocka_unit_test(trellises_are_read),
        cmocka_unit_test(a_triangle_is_read_once_its_kind_is_given),
        cmocka_unit_test(faulty_trellises_are_refused),
    };
    return RUN_TESTS(tests);
}
