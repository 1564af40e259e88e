/* Live-dead pairs, recovery matrices, known fates, nests and tags, in every form. */
#include "data/coding.h"
#include "support/reading.h"

#define LDLD "--coding ldld"
#define TAGS "--coding tags"
#define NESTS "FirstFound,LastPresent,LastChecked,Fate"
#define MATRIX "ch,freq 110000,3 100100,2 100001,1 100000,14 001100,4 001000,26 "
#define LOG "id,year,fate\na,2001,ok\nb,2001,ok\na,2002,ok\nb,2001,shot\na,2004,shot\nc,2004,killed\n"

static void pairs_are_read_from_every_form_of_histories(void **state)
{
    static const reading cases[] = {
        {"ch,freq\n101100,2\n10.001,1\n001010,-1\n", LDLD, "ch,freq 101100,2 10.001,1 001010,-1 " LDLD, NULL},
        {"1001 2 0;\n0011 0 1;\n", LDLD, "ch,freq,group 1001,2,1 0011,1,2 " LDLD " --group-by group", NULL},
        {"H: S:\n1001 2\n", LDLD, "ch,freq 1001,2 " LDLD, NULL},
        {"L1,D1,L2,D2\n1,0,0,1\n0,0,1,0\n", LDLD " --columns L1:D2", "ch,freq 1001,1 0010,1 " LDLD, NULL},
        {"10 5;\n11 2;\n", LDLD, "ch,freq 10,5 11,2 " LDLD, NULL},
        {"10.010 1;\n11.000 1;\n", LDLD " --intervals 1,2,3", "ch,freq 10.010,1 11.000,1 " LDLD " --intervals 1,2,3",
         NULL},
        {LOG, "--found-dead fate=shot --dead fate=killed",
         "ch,freq 101001,1 110000,1 000010,-1 " LDLD " --intervals 1,2,2", "unequal|from 1 to 2"},
        {"id,year,Found dead\na,1,\na,2,yes\nb,2,0\n", LDLD, "ch,freq 1001,1 0010,1 " LDLD, NULL},
        {"id,year,found dead\na,1,0\na,2,1\n", NULL, "ch,freq,found dead 11,1,0", "live capture|'live-dead'"},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_pairs_are_refused_by_their_line(void **state)
{
    static const refusal cases[] = {
        {"10100 1;\n", LDLD, "line 1|5 symbols|'cjs'"},
        {"1000 1;\n0110 1;\n", LDLD, "line 2|pair 1|before the animal was marked"},
        {"1000 1;\n1110 1;\n", LDLD, "line 2|pair 2|after the animal was found dead"},
        {"1000 1;\n1101 1;\n", LDLD, "line 2|after the animal was found dead"},
        {"1.00 1;\n", LDLD, "line 1|dot|r[1]=0"},
        {"10A0 1;\n", LDLD, "line 1|'A'|'multistate'"},
        {"1000 1;\n1011 -1;\n", LDLD, "line 2|not released|found dead"},
        {"101100 1;\n100010 1;\n", NULL, "line 1|LDLD|'live-dead'|'recovery'|'known-fate'|--coding ldld"},
        {"1000 1;\n", LDLD " --states pool", "--states|pairs"},
        {"1000 1;\n", LDLD " --intervals 1", "2 occasions|give 2"},
        {"1000 1;\n", LDLD " --occasion-covariate rain=1,2,3", "rain|give 2"},
        {"1000 1;\n", "--found-dead x", "--found-dead does not apply"},
        {"id,year\na,1\na,2\n", LDLD, "'found dead'|--found-dead"},
        {"id,year,x\na,1,0\na,2,1\na,3,0\n", "--found-dead x", "line 4|'a'|line 3"},
        {"id,year,x\na,1,0\na,2,1\na,3,1\n", "--found-dead x", "line 4|'a'|line 3"},
        {"id,year,x\na,1,0\nb,2,1\n", "--found-dead x", "line 3|'b'|before it was marked"},
        {"id,year,x\na,1,0\na,2,shot\n", "--found-dead x", "line 3|--found-dead x=shot"},
        {"id,year,x,dead\na,1,0,1\na,1,1,0\nb,2,0,0\n", "--found-dead x", "line 3|not released"},
        {"id,year,x\na,1,0\na,2,1\n", "--found-dead x " TAGS, "--found-dead|tags"},
    };

    (void)state;
    assert_refusals(cases);
}

static void a_range_of_pairs_keeps_the_deaths_of_its_own_intervals(void **state)
{
    static const reading cases[] = {
        {"ch,size1,size2,size3,size4\n10101001,1,2,3,4\n10101100,5,6,7,8\n0010.010,1,1,1,1\n", LDLD " --occasions 2:3",
         "ch,freq,size1,size2 1010,1,2,3 1011,1,6,7 10.0,1,1,1 " LDLD, "renumbered"},
        {"11000000 1;\n10010000 2;\n00100010 -4;\n00000011 8;\n", LDLD " --occasions 2:3 --occasion-labels 1991:1994",
         "ch,freq 1000,4 " LDLD " --occasion-labels 1992,1993", "left out 11"},
    };
    static const refusal faulty[] = {
        {"101010 1;\n", LDLD " --occasions 1,3", "gap|1:3"},
        {"101010 1;\n", LDLD " --occasions 2:4", "occasion 4|have 3"},
        {NESTS "\n1,4,4,0\n", "--occasions 1:3", "nests|--where"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faulty);
}

static void counts_of_deaths_become_pairs(void **state)
{
    static const reading cases[] = {
        {"occasion,released,d1,d2,d3\n1,20,3,2,1\n2,30,,4,0\n", NULL, MATRIX LDLD, NULL},
        {"year,released,d1,d2,d3\n2001,20,3,2,1\n2003,30,0,4,0\n", NULL, MATRIX LDLD " --intervals 2,2,2", NULL},
        {"/* ducks */ RECOVERY  Matrix Group = 1;\n03 02\n 01;\n4 0;\n20 30", NULL, MATRIX LDLD, NULL},
        {"sex,released,d1\nF,5,2\nM,3,0\n", "--group-by sex",
         "ch,freq,group 11,2,F 10,3,F 10,3,M " LDLD " --group-by group", NULL},
        {"recovery matrix group=1; 2; 5;\nrecovery matrix group=2; 0; 3;\n", "--groups F,M",
         "ch,freq,group 11,2,F 10,3,F 10,3,M " LDLD " --group-by group", NULL},
        {"Known Fate Group=1;\n9 1;\n0 0;\n8 0;\n", NULL, "/* 3 occasions */ known fate group=1; 9 1; 0 0; 8 0;", NULL},
        {"id,released,d1,d2\na,3,1,0\nb,4,1,1\n", NULL, "ch,freq,released 10,1,3 11,1,4", NULL},
    };
    static const refusal faulty[] = {
        {"released,d1,d2\n9,2,1\n5,,6\n", NULL, "line 3|more were recovered (6)|released (5)"},
        {"released,d1,d2\n9,2,1\n5,1,2\n", NULL, "line 3|'d1'|before it"},
        {"released,d1,d3\n9,2,1\n", NULL, "'d2'"},
        {"released,d1\n9,2\n5,\n", NULL, "'d2'"},
        {"recovery matrix group=1;\n3 7;\n1;\n9 5;\n", NULL, "line 2|more were recovered (10)"},
        {"recovery matrix group=1;\n3 2;\n1 0;\n9 5;\n", NULL, "line 3|needs 1"},
        {"recovery matrix group=1;\n3 2;\n1;\n", NULL, "line 2|more were recovered"},
        {"recovery matrix group=1;\n3;\n9;\nrecovery matrix group=3;\n3;\n9;\n", NULL, "line 4|group=2;"},
        {"recovery matrix group=1;\n3;\n9;\n", "--groups a,b", "1 heading|2 names"},
        {"recovery matrix group=1;\n3;\n9;\n", "--covariates x", "--covariates does not apply"},
        {"known fate group=1;\n9 1;\n3 4;\n", NULL, "line 3|more died (4)|at risk (3)"},
        {"known fate group=1;\n9 1 0;\n", NULL, "line 2|needs 2"},
        {"known fate group=1;\n9 1;\nknown fate group=2;\n", NULL, "line 3|0 intervals"},
        {"known fate group=1;\n", NULL, "no records"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faulty);
}

static void nests_are_read_from_a_table_and_from_records(void **state)
{
    static const reading cases[] = {
        {"first found,last_present,LastChecked,fate,cover\n1,4,7,1,0.5\n2,9,9,0,1\n", NULL,
         NESTS ",Freq,cover 1,4,7,1,1,0.5 2,9,9,0,1,1", NULL},
        {"Nest Survival Group=1;\n/* A */ 1 4 7 1 2 5;\nnest survival group=2;\n2 9 9 0 1 6;\n3 3 4 1 1 7;",
         "--groups wet,dry --covariates x --where x<7",
         NESTS ",Freq,group,x 1,4,7,1,2,wet,5 2,9,9,0,1,dry,6 --group-by group", "--where"},
        {NESTS "\n1,1,3,1\n2,2,2,0\n", NULL, NESTS ",Freq 1,1,3,1,1 2,2,2,0,1", "line 3|one day only"},
    };
    static const refusal faulty[] = {
        {NESTS "\n1,4,4,0\n5,4,6,1\n", NULL, "line 3|FirstFound|LastChecked"},
        {NESTS "\n1,4,4,1\n", NULL, "line 2|failed|LastChecked"},
        {NESTS "\n1,4,6,0\n", NULL, "line 2|survived|LastChecked"},
        {NESTS "\n0,4,4,0\n", NULL, "line 2|'FirstFound'|from 1"},
        {NESTS "\n1,4.5,6,1\n", NULL, "line 2|'LastPresent'|whole number"},
        {NESTS "\n1,4,99999,1\n", NULL, "line 2|to 5000"},
        {NESTS "\n1,4,6,2\n", NULL, "line 2|'Fate'"},
        {NESTS ",Freq\n1,4,6,1,-1\n", NULL, "line 2|'Freq'"},
        {"FirstFound,LastPresent,Fate\n1,4,0\n", NULL, "'LastChecked'|--rename"},
        {"nest survival group=1;\n1 4 6 1 1 0.5;\n", NULL, "line 2|nest survival|--covariates"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faulty);
}

static void tags_are_only_ever_lost(void **state)
{
    static const reading cases[] = {
        {"ch\n2R0\n0LL\n2.2\n", TAGS, "ch,freq 2R0,1 0LL,1 2.2,1 " TAGS, NULL},
        {"210 3;\n011 -1;\n", TAGS, "ch,freq 210,3 011,-1 " TAGS, NULL},
        {"y1,y2\n2,L\n0,2\n", TAGS " --columns y1:y2", "ch,freq 2L,1 02,1 " TAGS, NULL},
        {"id,year,tags\na,1,2\na,2,R\n", TAGS, "ch,freq 2R,1 " TAGS, NULL},
    };
    static const refusal faulty[] = {
        {"ch\n220\n2L2\n", TAGS, "line 3|gains|occasion 3"},
        {"ch\n220\nL0R\n", TAGS, "line 3|gains"},
        {"ch\n102\n", TAGS, "line 2|gains"},
        {"ch\n2L0\n210\n", TAGS, "line 3|'1'|throughout"},
        {"ch\n2A0\n", TAGS, "line 2|'A'|'multistate'"},
        {"ch\n2L0\n", NULL, "line 2|'double-tag'"},
        {"id,year\na,1\na,2\n", TAGS, "'tags'|--state-column"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faulty);
}

static caprecap_status convert(const caprecap_dataset *data, const char *line, caprecap_result **result,
                               caprecap_error **error)
{
    caprecap_options *options = options_from(line);
    const caprecap_status status = caprecap_convert(data, options, result, error);

    caprecap_options_free(options);
    return status;
}

static const char *id_of(const caprecap_result *result)
{
    return caprecap_result_text(result, "data_id");
}

static void what_is_written_reads_back_as_the_same_data(void **state)
{
    static const struct {
        const char *content;
        const char *options;
        const char *forms[3];
        const char *refused;
    } cases[] = {
        {"ch,g\n10.011,a\n001010,b\n", LDLD " --group-by g --intervals 1,2,3", {"--to ch", "--to inp"}, "--to m-array"},
        {"group,released,d1,d2\na,9,1,0\nb,7,2,1\n",
         "--intervals 2,1",
         {"--to ch", "--to inp", "--to recoveries"},
         "--to nests"},
        {"known fate group=1; 9 1; 8 2; known fate group=2; 0 0; 3 3;", NULL, {"--to inp"}, "--to ch"},
        {NESTS ",g,x\n1,4,7,1,a,2\n2,9,9,0,b,3\n", "--group-by g", {"--to nests", "--to inp"}, "--to tally"},
        {"ch\n2R0\n0LL\n", TAGS, {"--to ch", "--to inp"}, "--to recoveries"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i].content, cases[i].options);
        caprecap_result *written = NULL;
        caprecap_result *again = NULL;
        caprecap_error *error = NULL;
        for (size_t f = 0; f < CR_COUNT(cases[i].forms) && cases[i].forms[f] != NULL; f++) {
            assert_ok(convert(data, cases[i].forms[f], &written, &error), &error);
            caprecap_dataset *back =
                data_from(caprecap_result_text(written, "text"), caprecap_result_text(written, "options"));
            assert_ok(convert(back, cases[i].forms[f], &again, &error), &error);
            assert_int_equal(back->coding, data->coding);
            assert_string_equal(id_of(again), id_of(written));
            assert_string_equal(caprecap_result_text(again, "text"), caprecap_result_text(written, "text"));
            caprecap_result_free(written);
            caprecap_result_free(again);
            caprecap_dataset_free(back);
        }
        assert_failed(convert(data, cases[i].refused, &written, &error), &error, CAPRECAP_ERROR_DATA,
                      "cannot hold|inp");
        caprecap_dataset_free(data);
    }
}

static void arrays_and_rows_take_a_coding(void **state)
{
    static const char *const rows[][4] = {{"FirstFound", "LastPresent", "LastChecked", "Fate"}, {"1", "3", "5", "1"}};
    caprecap_options *pairs = options_from(LDLD);
    caprecap_builder *builder = NULL;
    caprecap_dataset *data = NULL;
    caprecap_dataset *copy = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_dataset_from_histories(2, 4, (double[]){1, 0, NAN, 1, 0, 0, 1, 0}, NULL, 0, NULL, pairs, &data,
                                              &error),
              &error);
    assert_int_equal(caprecap_dataset_occasion_count(data), 2);
    assert_ok(caprecap_dataset_derive(data, NULL, &copy, &error), &error);
    assert_plain_form(copy, "ch,freq 10.1,1 0010,1 " LDLD);
    caprecap_dataset_free(data);
    caprecap_dataset_free(copy);
    assert_ok(caprecap_builder_new(4, rows[0], &builder, &error), &error);
    assert_ok(caprecap_builder_add(builder, rows[1], &error), &error);
    assert_ok(caprecap_dataset_from_builder(builder, NULL, &data, &error), &error);
    assert_plain_form(data, NESTS ",Freq 1,3,5,1,1");
    caprecap_dataset_free(data);
    caprecap_builder_free(builder);
    caprecap_options_free(pairs);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pairs_are_read_from_every_form_of_histories),
        cmocka_unit_test(faulty_pairs_are_refused_by_their_line),
        cmocka_unit_test(a_range_of_pairs_keeps_the_deaths_of_its_own_intervals),
        cmocka_unit_test(counts_of_deaths_become_pairs),
        cmocka_unit_test(nests_are_read_from_a_table_and_from_records),
        cmocka_unit_test(tags_are_only_ever_lost),
        cmocka_unit_test(what_is_written_reads_back_as_the_same_data),
        cmocka_unit_test(arrays_and_rows_take_a_coding),
    };

    return RUN_TESTS(tests);
}
