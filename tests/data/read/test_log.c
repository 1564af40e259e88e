/* Capture logs, and their dates. */
#include <stdio.h>

#include "data/read/date.h"
#include "support/reading.h"

static void occasions_are_the_distinct_values(void **state)
{
    static const reading cases[] = {
        {"id,occasion\nb,3\na,1\nb,2\na,2\n", NULL, "ch,freq 011,1 110,1", NULL},
        {"Ring Number\tYear\na\t2019\na\t2022\nb\t2020\n", "--by year", "ch,freq 101,1 010,1 --intervals 1,2",
         "unequal|2020"},
        {"id,year\na,2019\na,2022\nb,2020\n", "--intervals 1,1", "ch,freq 101,1 010,1", NULL},
        {"tag,session\na,S10\na,S2\nb,s6\n", NULL, "ch,freq 101,1 010,1 --intervals 4,4", NULL},
        {"id,visit\na,spring\na,autumn\n", "--occasion-order spring,summer,autumn", "ch,freq 101,1", NULL},
        {"id,visit\n1,sum\n2,spr\n2,sum\n", "--occasion-order spr,sum", "ch,freq 01,1 11,1", NULL},
        {"bird,night\na,1\na,2\n", "--id bird --when night", "ch,freq 11,1", NULL},
        {"id,tag,when,year\na,x,1,9\na,y,2,9\n", NULL, "ch,freq,tag,year 11,1,x,9", NULL},
        {"id,year,detected\na,1,1\n,2,0\na,3,1\nb,3,0\n", NULL, "ch,freq 101,1", NULL},
        {"id,year,t1,t2\na,1,1,0\na,2,1,1\n", NULL, "ch,freq,t1,t2 11,1,1,0", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void animals_are_told_by_their_ids(void **state)
{
    static const reading cases[] = {
        {"id,year\na,1\n a ,1\na,2\n", NULL, "ch,freq 11,1", "1 row repeats"},
        {"id,year\n007,1\n7,2\n", NULL, "ch,freq 10,1 01,1", "line 3|'7'|'007'|line 2"},
        {"id,year\nab,1\nAB,2\n", NULL, "ch,freq 10,1 01,1", "case"},
        {"id,year\n3E12,1\n3E12,2\n", NULL, "ch,freq 11,1", NULL},
        {"id,year\nnone,1\nnone,2\n", NULL, "ch,freq 11,1", "line 2|'none'|--where"},
        {"id,year,mass\na,3,30\na,1,\na,2,20\n", NULL, "ch,freq,mass 111,1,20", NULL},
        {"id,year,sex\na,2,m\na,1,f\n", "--group-by sex", "ch,freq,sex 11,1,f --group-by sex", "line 2|'sex' differs"},
        {"id,year,species\na,1,x\nb,2,y\n", NULL, "ch,freq,species 10,1,x 01,1,y", "several values"},
        {"id,year,species\na,1,x\nb,2,y\n", "--group-by species", "ch,freq,species 10,1,x 01,1,y --group-by species",
         NULL},
        {"id,year,caught\na,1,1\na,2,0\n", NULL, "ch,freq,caught 11,1,1", "line 3|caught=detected"},
        {"id,year,freq\na,1,3\na,2,1\n", NULL, "ch,freq,freq_covariate 11,1,3", "one animal"},
    };

    (void)state;
    assert_readings(cases);
}

static void losses_are_marked(void **state)
{
    static const reading cases[] = {
        {"id,year,dead\na,2,DIED\na,1,n\nb,3,\n", NULL, "ch,freq 110,-1 001,1", NULL},
        {"id,year,fate\na,1,Killed\nb,2,fine\n", "--dead fate=killed,kept", "ch,freq 10,-1 01,1", "'kept'"},
        {"id,year,status\na,1,found dead\nb,2,\n", NULL, "ch,freq,status 10,1,found dead 01,1,", "line 2|--dead"},
        {"id,year,dead,seen\na,1,0,1\na,2,1,0\n", NULL, "ch,freq 10,1", "line 3|no capture"},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_logs_are_refused(void **state)
{
    static const refusal cases[] = {
        {"id,year\na,1\n,2\n", NULL, "line 3|'id'|--where"},
        {"id,year\na,1\nb,NA\n", NULL, "line 3|'year'|--where"},
        {"tag,band,year\na,b,1\n", NULL, "'tag'|'band'|--id"},
        {"id,date,session\na,2021-05-14,1\n", NULL, "'date'|'session'|--when"},
        {"id,visit\na,first\na,second\n", NULL, "line 3|--occasion-order"},
        {"id,visit\na,first\na,third\n", "--occasion-order first,second", "line 3|'third'"},
        {"id,visit\na,2019-1a\na,2020-2a\n", NULL, "--occasion-order"},
        {"id,year\na,1\nb,1\n", NULL, "two occasions"},
        {"id,session\na,1\na,2\n", "--by year", "line 2|--by"},
        {"id,year\na,2019\na,2020\n", "--by month", "--by"},
        {"id,year\n9.85121E+14,1\n", NULL, "line 2|scientific"},
        {"id,year,dead\na,1,1\nb,1,0\na,2,0\n", NULL, "line 4|'a'|line 2"},
        {"id,year,dead\na,1,0\na,2,maybe\n", NULL, "line 3|'maybe'|--dead"},
        {"id,year,seen\na,1,twice\n", NULL, "line 2|'twice'"},
    };

    (void)state;
    assert_refusals(cases);
}

static void a_date_is_the_same_in_every_spelling(void **state)
{
    static const char *const spellings[] = {"2021-05-14",
                                            "2021/05/14",
                                            "20210514",
                                            "20210514083000",
                                            "14/05/2021",
                                            "5/14/21",
                                            "14.05.2021",
                                            "14-May-21",
                                            "May 14, 2021",
                                            "14MAY2021",
                                            "14th May 2021",
                                            "Fri, 14 May 2021",
                                            "2021-05-14T23:30:00-08:00",
                                            "2021-05-14 08:30:00 UTC",
                                            "5/14/2021 8:33:00 AM",
                                            "2021-05-14Z"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(spellings); i++) {
        char content[100];
        snprintf(content, sizeof content, "id\tdate\na\t2021-05-01\na\t%s\n", spellings[i]);
        check_readings(&(reading){content, "--by day", "ch,freq 11,1 --intervals 13", NULL}, 1);
    }
}

static void dates_make_occasions(void **state)
{
    static const reading cases[] = {
        {"id,date,year\na,2020-12-31,1\na,2021-01-01,1\nb,2021-03-31,1\n", "--by month",
         "ch,freq,year 110,1,1 001,1,1 --intervals 1,2", "unequal|months"},
        {"id,date\na,03/04/21\na,04/04/21\n", "--by day --date-order dmy", "ch,freq 11,1", NULL},
        {"id,date\na,03/04/21\na,04/04/21\n", "--by day --date-order mdy", "ch,freq 11,1 --intervals 31", NULL},
        {"id,date\na,03/04/21\na,04/04/21\n", "--by year --date-order ymd", "ch,freq 11,1", NULL},
        {"id,date\na,03/04/21\na,05/06/22\n", "--by year", "ch,freq 11,1", NULL},
        {"id,date\na,03/04/21\na,13/04/21\n", "--by day", "ch,freq 11,1 --intervals 10", NULL},
        {"id,date\na,1/1/69\na,1/1/68\n", "--by year", "ch,freq 11,1 --intervals 99", NULL},
        {"id,date\na,2020-12\na,Jan 2021\n", "--by month", "ch,freq 11,1", NULL},
        {"id,date,x\na,2021-05-20,2\na,2021-05-14,1\na,2021-06-01,3\n", "--by month", "ch,freq,x 11,1,1", "repeats"},
    };

    (void)state;
    assert_readings(cases);
}

static void doubtful_dates_are_refused(void **state)
{
    static const refusal cases[] = {
        {"id,date\na,2021-05-14\na,2021-05-15\na,2021-06-01\n", NULL,
         "--by day (3 occasions)|--by month (2)|--by year (1)"},
        {"id,date\na,03/04/21\na,04/04/21\n", "--by day", "line 2|--date-order"},
        {"id,date\na,13/04/21\na,01/01/21\na,04/14/21\n", "--by day", "line 2|line 4"},
        {"id,date\na,2021-02-28\na,2021-02-29\n", "--by day", "line 3|2021-02-29"},
        {"id,date\na,2021-05-14\na,13/04/21\n", "--by day --date-order mdy", "line 3|mdy"},
        {"id,date\na,2021-05-14\na,2021-05-15\na,spring\n", "--by day", "line 4|'spring'"},
        {"id,date\na,2021-05-14\na,2021-05-15/2021-06-20\n", "--by month", "line 3"},
        {"id,date\na,2020-12\na,2021-01\n", NULL, "--by month"},
    };

    (void)state;
    assert_refusals(cases);
}

/* Against a count of the days, one by one, by the Gregorian rule. */
static void days_are_numbered_without_a_gap(void **state)
{
    long number = cr_day_number((cr_date){1800, 1, 1});

    (void)state;
    assert_int_equal(cr_day_number((cr_date){1970, 1, 1}), 0);
    for (int year = 1800; year <= 2200; year++) {
        const bool leap = year % 400 == 0 || (year % 4 == 0 && year % 100 != 0);
        for (int month = 1; month <= 12; month++) {
            const int days = month == 2 ? 28 + leap : 30 + (month + month / 8) % 2;
            for (int day = 1; day <= days; day++, number++) {
                const cr_date date = cr_date_of_day(number);
                assert_true(date.year == year && date.month == month && date.day == day);
                assert_int_equal(cr_day_number(date), number);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(occasions_are_the_distinct_values),
        cmocka_unit_test(animals_are_told_by_their_ids),
        cmocka_unit_test(losses_are_marked),
        cmocka_unit_test(faulty_logs_are_refused),
        cmocka_unit_test(a_date_is_the_same_in_every_spelling),
        cmocka_unit_test(dates_make_occasions),
        cmocka_unit_test(doubtful_dates_are_refused),
        cmocka_unit_test(days_are_numbered_without_a_gap),
    };
    return RUN_TESTS(tests);
}
