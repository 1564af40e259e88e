/* Files as they are kept in the field. The expected histories were worked out by hand from each file. */
#include <stdio.h>

#include "data/read/months.h"
#include "support/reading.h"

static void comparisons_choose_rows(void **state)
{
#define LENGTHS "ch,length\n11,59\n10,60\n01,100\n11,\n10,n/a\n"
    static const reading cases[] = {
        {LENGTHS, "--where 'length>=60'", "ch,freq,length 10,1,60 01,1,100", "left out 3 of 5"},
        {LENGTHS, "--where 'length > 60'", "ch,freq,length 01,1,100", "left out 4 of 5"},
        {LENGTHS, "--where 'length<60'", "ch,freq,length 11,1,59", "left out"},
        {LENGTHS, "--where 'length<=60' --where 'length>-1'", "ch,freq,length 11,1,59 10,1,60", "left out"},
        {"ch,age>1\n11,yes\n10,no\n", "--where 'age>1=yes'", "ch,freq,age>1 11,1,yes", "left out"},
        {"id,date\na,30/04/2021\na,13/05/2021\na,14/05/2021\n", "--by day --where 'date>=2021-05-01'", "ch,freq 11,1",
         "left out 1"},
    };
    static const refusal faults[] = {
        {"ch,length\n11,70\n10,big\n", "--where 'length>=60'", "line 3|'big'"},
        {"id,date\na,03/04/2021\n", "--by day --where 'date>2021-01-01'", "line 2|--date-order"},
    };
    static const refusal misuses[] = {{LENGTHS, "--where 'length>long'", "'long'"},
                                      {LENGTHS, "--where 'length<>6'", "'>6'"}};

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
    assert_misuses(misuses);
}

static void tags_may_be_absent_reused_or_damaged(void **state)
{
#define REUSED "id,year,dead\na,1,1\na,2,0\na,3,1\na,3,0\na,5,0\nb,4,0\n"
    static const reading cases[] = {
        {"id,year\n0,1\n,1\na,1\n0,2\na,2\n", "--unmarked 0,", "ch,freq 11,1 10,-1 10,-1 01,-1", "line 2 and 2 more"},
        {"id,year\na,1\na,2\n", "--unmarked x", "ch,freq 11,1", "--unmarked names no id"},
        {"id,year\n0,1\n0,2\n1,1\n2,2\n", NULL, "ch,freq 11,1 10,1 01,1", NULL},
        {REUSED, "--after-death new", "ch,freq 10000,-1 00010,1 01100,-1 00001,1", "2 more animals"},
        {REUSED, "--after-death drop", "ch,freq 10,-1 01,1 --intervals 3", "4 captures"},
        {"id,year\n3.64E+22,1\n3.64E+22,2\n", "--ids text", "ch,freq 11,1", "line 2 and 1 more|merged"},
        {"id,year\nV 07,1\nv-7,2\n7.0,1\n007,2\n1-12,1\n11-2,2\n", "--ids loose", "ch,freq 11,1 11,1 10,1 01,1", NULL},
        {"id,year,MORTAL\na,1,Y\nb,2,N\n", NULL, "ch,freq 10,-1 01,1", "'MORTAL' was read as"},
        {"ch,died\n10,\n11,true\n", NULL, "ch,freq 10,1 11,-1", "'died' was read as"},
        {"ch,mortality\n10,0.3\n11,0\n", NULL, "ch,freq,mortality 10,1,0.3 11,1,0", "line 2|--dead"},
        {"ch;dead\n10;nein\n11;WAHR\n", NULL, "ch,freq 10,1 11,-1", NULL},
    };
    static const refusal faults[] = {
        {"year,id\n1,a\n2,#REF!\n", NULL, "line 3|#REF!"},
        {"id,year\na,1\na,2\n", "--after-death new", "--dead"},
        {"id,year\n-1,1\n-1,1\n-1,2\n9999,1\n9999,2\n9999,2\na,1\n", NULL, "line 2|--unmarked -1,9999|--where"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
}

static void months_have_names_in_many_languages(void **state)
{
    static const char *const years[] = {
        "January February March April May June July August September October November December",
        "Januar Februar M\u00E4rz April Mai Juni Juli August September Oktober November Dezember",
        "J\u00E4n Feb Mrz Apr Mai Jun Jul Aug Sept Okt Nov Dez",
        "janvier f\u00E9vrier mars avril mai juin juillet ao\u00FBt septembre octobre novembre d\u00E9cembre",
        "JANV F\u00C9VR MARS AVR MAI JUIN JUIL AO\u00DBT SEPT OCT NOV DE\u0301C",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "janeiro fevereiro mar\u00E7o abril maio junho julho agosto setembro outubro novembro dezembro",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "januari februari mars april maj juni juli augusti september oktober november december",
        "januar februar marts april maj juni juli august september oktober november desember",
        ("jan\u00FAar febr\u00FAar mars apr\u00EDl ma\u00ED j\u00FAn\u00ED j\u00FAl\u00ED \u00E1g\u00FAst september "
         "okt\u00F3ber n\u00F3vember desember"),
        ("tammikuu helmikuu maaliskuu huhtikuu toukokuu kes\u00E4kuu hein\u00E4kuu elokuu syyskuu lokakuu marraskuu "
         "joulukuu"),
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(years); i++) {
        const char *at = years[i];
        for (int month = 1; month <= 12; month++, at += cr_letter_span(at) + 1) {
            assert_int_equal(cr_month_named(at, cr_letter_span(at)), month);
        }
    }
    assert_int_equal(cr_month_named("jui", 3) + cr_month_named("mark", 4) + cr_month_named("ma", 2), 0);
}

static void a_date_is_the_same_in_every_language(void **state)
{
    static const char *const spellings[] = {"14. M\u00E4rz 2021",    "So., 14.03.2021",    "14 de marzo de 2021",
                                            "dimanche 14 mars 2021", "14-mrt-21",          "14. maaliskuuta 2021",
                                            "14.III.2021",           "14.03.2021.",        "2021\u5E743\u670814\u65E5",
                                            "2021-03-14t10:00:00z",  "14th of March 2021", "mar. 14 mars 2021"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(spellings); i++) {
        char content[100];
        snprintf(content, sizeof content, "id\tdate\na\t1er mars 2021\na\t%s\n", spellings[i]);
        check_readings(&(reading){content, "--by day", "ch,freq 11,1 --intervals 13", NULL}, 1);
    }
}

static void digits_are_dates_once_the_options_say_how(void **state)
{
    static const reading cases[] = {
        {"id,date\na,62019\na,70119\n", "--by day --date-order mdy", "ch,freq 11,1 --intervals 11", NULL},
        {"id,date\na,19052011\na,1062011\n", "--by day --date-order dmy", "ch,freq 11,1 --intervals 13", NULL},
        {"id,date\na,050630\na,50702\n", "--by day --date-order ymd", "ch,freq 11,1 --intervals 2", NULL},
        {"id,date\na,20210514\na,20210516\n", "--by day --date-order dmy", "ch,freq 11,1 --intervals 2", NULL},
        {"id,date\na,20210531.0\na,20210602.0\n", "--by day", "ch,freq 11,1 --intervals 2", NULL},
        {"id,date\na,44255.9\na,44256.1\n", "--by month", "ch,freq 11,1", "count of days, 2021-02-28"},
        {"id,date\na,41019\na,41021\n", "--by day --date-order serial", "ch,freq 11,1 --intervals 2", "2012-04-20"},
        {"id,date\na,44269\na,44272\n", NULL, "ch,freq 11,1 --intervals 3", "plain numbers|--by"},
        {"id,session\na,202110\na,202112\n", NULL, "ch,freq 11,1 --intervals 2", NULL},
        {"id,session\na,Dec-21\na,Jan-22\n", "--by month", "ch,freq 11,1", "a month and a year, 2021-12"},
        {"id,Dec-21,Feb-22\na,1,1\n", "--by month", "ch,freq 11,1 --intervals 2", "a month and a year"},
        {"id,X44269,X44272\na,1,1\n", "--by day", "ch,freq 11,1 --intervals 3", "count of days"},
    };
    static const refusal faults[] = {
        {"id,date\na,62019\na,63219\n", "--by day --date-order mdy", "line 3|'63219'"},
        {"id,date\na,41019\na,41021\n", "--by day", "--date-order mdy if it is 2019-04-10|--date-order serial"},
        {"id;date\na;30.5\na;1.6\n", NULL, "line 2|year is missing"},
        {"id,date\na,May 14\na,Jun 15\n", "--by month", "year is missing"},
        {"id,date\na,May-03\na,Jun-27\n", "--by month", "year is missing"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
}

/* 27 December 2021 was a Monday. */
static void days_are_pooled_as_the_study_was_run(void **state)
{
    static const reading cases[] = {
        {"id,date\na,2021-12-26\nb,2021-12-27\nc,2022-01-02\nd,2022-01-10\n", "--by week",
         "ch,freq 100,1 010,1 010,1 001,1 --intervals 1,2", "weeks|2021-12-27"},
        {"id,date\na,1969-12-28\nb,1969-12-29\nb,1970-01-04\n", "--by week", "ch,freq 10,1 01,1", "repeats"},
        {"id,date\na,2020-06-30\nb,2020-07-01\nc,2021-06-30\n", "--by year --year-start 7", "ch,freq 10,1 01,1 01,1",
         NULL},
        {"id,date\na,2021-05-01\nb,2021-05-04\nc,2021-05-08\n", "--by day --occasion-gap 2",
         "ch,freq 10,1 10,1 01,1 --intervals 7", NULL},
        {"id,date\na,5/14/21 10:00 PM\nb,5/15/21 12:30 AM\nc,5/15/21 12:30 PM\n", "--by day --day-start 12",
         "ch,freq 10,1 10,1 01,1", NULL},
        {"id,date,time\na,2021-05-14,2230\nb,2021-05-15,330\nc,2021-05-15,0.75\n", "--by day --day-start 12",
         "ch,freq,time 10,1,2230 10,1,330 01,1,0.75", NULL},
        {"id,date\na,44330.95\nb,44331.1\nc,44331.9\n", "--by day --day-start 12", "ch,freq 10,1 10,1 01,1",
         "2021-05-14"},
        {"mo,dy,yr,id\n12,31,99,a\nJan,2.0,2000,a\n", "--when yr,mo,dy --by day", "ch,freq 11,1 --intervals 2", NULL},
        {"y;d;id\n2021;30.5.;a\n2021;1 Jun;a\n", "--when y,d --by day", "ch,freq 11,1 --intervals 2", NULL},
        {"y,m,id\n2021,12,a\n2022,2,a\n", "--when y,m --by month", "ch,freq 11,1 --intervals 2", NULL},
    };
    static const refusal faults[] = {
        {"id,date\na,2021-05-14\na,2021-05-15\n", "--by day --day-start 12", "times of day"},
        {"id,year\na,2020\na,2021\n", "--by year --year-start 7", "line 2|'2020'"},
        {"y,m,d,id\n2021,2,28,a\n2021,2,30,a\n", "--when y,m,d --by day", "line 3|2021-2-30"},
        {"y,m,d,id\n2021,2,28,a\n2021,,1,a\n", "--when y,m,d --by day", "line 3|'m' is missing"},
    };
    static const refusal misuses[] = {
        {"id,year\na,1\n", "--by month --year-start 7", "--by year"},
        {"id,year\na,1\n", "--occasion-gap 7", "--by day"},
        {"id,year\na,1\n", "--when a,b,c,d", "YEAR,MONTH,DAY"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
    assert_misuses(misuses);
}

static void untidy_text_is_split(void **state)
{
    static const reading cases[] = {
        {"ch,note,x\n11,\"a \"b\" c, d\",1\n", NULL, "ch,freq,note,x 11,1,\"a \"\"b\"\" c, d\",1",
         "line 2|not doubled"},
        {"ch,note,x\n11,\"\"b\", he said\",\"1\"\n", NULL, "ch,freq,note,x 11,1,\"\"\"b\"\", he said\",1",
         "not doubled"},
        {"ch,note,x\n11,\"5\"\",1\n10,\"a\",2\n", NULL, "ch,freq,note,x 11,1,\"5\"\"\",1 10,1,a,2", "not doubled"},
        {"ch,note\n11,\"5\"\",\n1\"\n", NULL, "ch,freq,note 11,1,\"5\"\", 1\"", NULL},
        {"id,year\na,1\nid,year\na,2\nid,year\nb,2\n", NULL, "ch,freq 11,1 01,1",
         "line 3 and 1 more|repeats the header"},
        {"id | year\na | 1\na | 2\n", NULL, "ch,freq 11,1", NULL},
        {"id year\nR|G 1\nR|G 2\nG|R 2\n", NULL, "ch,freq 11,1 01,1", NULL},
        {"```csv\nid,year\na,1\na,2\n```\n", NULL, "ch,freq 11,1", NULL},
        {"id,year,mass\n,-,(g)\na,1,20\na,2,21\n", NULL, "ch,freq,mass 11,1,20", "line 2|units"},
        {"id,year,note\na,1,torn\na,2\n", NULL, "ch,freq,note 11,1,torn", "line 3|ends before"},
        {"id\tt1\tt2\tt3\na\tx\nb\t\tx\tx\n", NULL, "ch,freq 100,1 011,1", "line 2|ends before"},
        {"From the book,,,seen\nBird,2017,2018,2019\na,1,,1\nb,,1,\n", NULL, "ch,freq,Bird 101,1,a 010,1,b", "title"},
        {"Site,north,\nbird,first,second\na,1,1\n", "--columns first:second", "ch,freq,bird 11,1,a", "title"},
        {"m|7|3\nm|7|4\n", "--id 2 --when 3", "ch,freq,column1 11,1,m", "line 1|no header"},
        {",a,S1\n,a,S2\n", "--id 2 --when 3", "ch,freq 11,1", "no header"},
        {"bird,night\na,1\na,2\n", "--id 1 --when 2", "ch,freq 11,1", NULL},
        {"0,1,2\nx,a,1\nx,a,2\n", "--id 1 --when 2", "ch,freq,0 11,1,x", NULL},
    };
    static const refusal faults[] = {
        {"id,year,sex,mass\na,1,f,20\na,2,21\n", NULL, "line 3|3 cells"},
        {"id,t1,t2,t3\na,1,0,1\nb,1,0\n", NULL, "line 3|3 cells"},
        {"id year sex mass\na 1 f 20\na 2 f\n", NULL, "line 3|3 cells"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
}

static void wide_tables_are_read_as_people_fill_them(void **state)
{
    static const reading cases[] = {
        {"id,t1,t2,t3\na,x,,X\nb,,\u2713,\n", NULL, "ch,freq 101,1 010,1", "read as 0"},
        {"id,t1,t2\na,Y,n\nb,N,y\n", NULL, "ch,freq 10,1 01,1", NULL},
        {"id,Mai,Jun,Okt\na,ja,nein,ja\n", NULL, "ch,freq 101,1", "--intervals 1,4"},
        {"id,2019,2020,out\na,1,0,1\n", NULL, "ch,freq,out 10,1,1", NULL},
        {"id,S10,S11,S8,S9\na,1,0,0,1\n", NULL, "ch,freq 0110,1", "sorted, from 'S8' to 'S11'"},
        {"id,Dec,Feb,Jan,Nov\na,1,1,0,0\n", NULL, "ch,freq 0101,1", "sorted, from 'Nov' to 'Feb'"},
        {"id,p3,p2,p1\na,1,0,0\n", NULL, "ch,freq 001,1", "sorted"},
        {"id,m10,m11,m2,m3\na,1,0,0,0\n", NULL, "ch,freq 1000,1", "as they stand"},
        {"id,y98,y99,y00\na,1,0,0\n", NULL, "ch,freq 100,1", NULL},
        {"id,Nov,Dec,Jan\na,1,0,0\n", NULL, "ch,freq 100,1", NULL},
        {"id,28.4,1.5,3.5\na,1,0,0\n", NULL, "ch,freq 100,1", NULL},
        {"id,y1s1,y1s2,y2s1\na,1,0,0\n", NULL, "ch,freq 100,1", NULL},
        {"id,t1,t2\na,1,1\nb,1,1\nc,0,1\nall,2,3\n", NULL, "ch,freq 11,1 11,1 01,1", "line 5|sums"},
    };

    (void)state;
    assert_readings(cases);
}

static void the_reading_that_explains_most_wins(void **state)
{
    static const reading cases[] = {
        {"id,year,history\na,1,new\na,2,recap\n", NULL, "ch,freq,history 11,1,new", "--from log|holds words"},
        {"id,year,ch\na,1,11\na,2,11\nb,2,01\n", NULL, "ch,freq,ch_covariate 11,1,11 01,1,1", "--from log|each row"},
        {"ID,year,caught,recaptured\n1,2019,40,0\n2,2020,50,9\n", NULL,
         "occasion,time,caught,recaptured,released 1,2019,40,0,40 2,2020,50,9,50", "--from tally|no recaptures"},
        {"caught,recaptured,net1,net2\n40,0,1,0\n50,9,1,1\n", NULL,
         "occasion,caught,recaptured,released 1,40,0,40 2,50,9,50", "--from tally|counts"},
        {"id,year,s1,s2,s3\na,1,1,0,0\na,2,0,0,1\n", NULL, "ch,freq,s1,s2,s3 11,1,1,0,0",
         "'s1' to 's3'|--columns s1:s3"},
        {"id,ch,count\n1,10,20\n2,01,15\n3,11,4\n", NULL, "ch,freq,count 10,1,20 01,1,15 11,1,4",
         "--rename count=freq"},
        {"ch,total\n110,2\n111,3\n", NULL, "ch,freq,total 110,1,2 111,1,3", NULL},
    };

    (void)state;
    assert_readings(cases);
}

#define CATCHES "occasion,caught,recaptured,released "

static void counts_are_read_from_other_sheets(void **state)
{
    static const reading cases[] = {
        {"night,catch\n1,30\n2,10\n,40\n", NULL, CATCHES "1,30,,30 2,10,,10", "line 4|sums"},
        {"night,catch\n1,30\n2,10\nall,40\n", NULL, CATCHES "1,30,,30 2,10,,10", "line 4|sums"},
        {"night,catch\n1,30\n2,10\n3,40\n", NULL, CATCHES "1,30,,30 2,10,,10 3,40,,40", NULL},
        {"group,pass,catch\na,1,9\na,2,4\na,Total,13\nb,1,8\nb,2,3\nb,Total,11\n", NULL,
         "group," CATCHES "a,1,9,,9 a,2,4,,4 b,1,8,,8 b,2,3,,3", "line 4 and 1 more|totals"},
        {"pass,catch\n3,5\n2,10\n1,30\n", NULL, CATCHES "1,30,,30 2,10,,10 3,5,,5", "order of 'pass'"},
        {"nr,catch\n2,10\n1,30\n", NULL, CATCHES "1,10,,10 2,30,,30", "'nr' is out of order"},
        {"site,p1,p2,p3\nx,30,10,\ny,20,5,NA\n", "--from passes",
         "group," CATCHES "x,1,30,,30 x,2,10,,10 y,1,20,,20 y,2,5,,5", NULL},
        {"p1,p3,p2,site\n30,4,10,x\n", "--from passes", CATCHES "1,30,,30 2,10,,10 3,4,,4", "sorted"},
        {"r,s,a,b\nx,1,30,10\ny,1,9,2\n", "--from passes --columns a:b --group-by r,s --where r=x",
         "group," CATCHES "x.1,1,30,,30 x.1,2,10,,10", "left out"},
        {"sample,clip,dead\n1,no,0\n1,no,1\n2,LV,0\n2,rv,0\n1,no,\n2,,0\n", "--has-mark clip=LV,RV",
         CATCHES "1,3,0,2 2,3,2,3", "line 7|counts as unmarked"},
        {"pond,visit,paint,count\na,1,0,20\na,2,1,4\na,2,0,9\nb,1,0,5\n", "--has-mark paint --group-by pond",
         "group," CATCHES "a,1,20,0,20 a,2,13,4,13 b,1,5,0,5 b,2,0,0,0", NULL},
    };
    static const refusal faults[] = {
        {"site,p1,p2,p3\nx,30,10,4\ny,20,5,\n", "--from passes", "line 3|2 passes|--where p3="},
        {"site,p1,p2,p3\nx,30,,4\n", "--from passes", "line 2|'p2' is missing"},
        {"site,p1,p2\nx,30,4\nx,9,1\n", "--from passes --group-by site", "line 3|line 2"},
        {"sample,clip\n1,yes\n2,no\n", "--has-mark clip", "occasion 1|before they were caught"},
        {"sample,clip\n1,no\n2,LV\n", "--has-mark clip", "line 3|--has-mark clip=LV"},
    };

    (void)state;
    assert_readings(cases);
    assert_refusals(faults);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comparisons_choose_rows),
        cmocka_unit_test(tags_may_be_absent_reused_or_damaged),
        cmocka_unit_test(months_have_names_in_many_languages),
        cmocka_unit_test(a_date_is_the_same_in_every_language),
        cmocka_unit_test(digits_are_dates_once_the_options_say_how),
        cmocka_unit_test(days_are_pooled_as_the_study_was_run),
        cmocka_unit_test(untidy_text_is_split),
        cmocka_unit_test(wide_tables_are_read_as_people_fill_them),
        cmocka_unit_test(the_reading_that_explains_most_wins),
        cmocka_unit_test(counts_are_read_from_other_sheets),
    };
    return RUN_TESTS(tests);
}
