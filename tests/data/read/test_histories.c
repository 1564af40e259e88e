/* The forms with a row for each history: ch tables, .inp and headed files, and wide tables. */
#include "support/reading.h"

static void frequencies_and_losses_are_kept(void **state)
{
    static const reading cases[] = {
        {"ch,freq\n110,-2\n101,0\n011,1000000000000\n", NULL, "ch,freq 110,-2 011,1000000000000",
         "line 3|frequency of 0"},
        {"ch;freq\n11;-1\u00A0200\n10;2'000'000\n", NULL, "ch,freq 11,-1200 10,2000000", NULL},
        {"ch,freq\n11,\"12,000\"\n", NULL, "ch,freq 11,12000", NULL},
        {"History\nA\n1B0\n10\n", "--states pool", "ch,freq 001,1 110,1 010,1", "padded"},
        {"ch,n\n11,3\n", NULL, "ch,freq 11,3", NULL},
        {"id,ch,n\na,11,3\n", NULL, "ch,freq,n 11,1,3", NULL},
        {"ch,dead\n110,Yes\n011,\n", NULL, "ch,freq 110,-1 011,1", NULL},
        {"ch\n000\n110\n", NULL, "ch,freq 110,1", "line 2|without a capture"},
        {"id,ch\na,11\na,10\n", NULL, "ch,freq,id 11,1,a 10,1,a", "line 3|'a'|line 2"},
        {"ch\nA0B\n021\n", "--states pool", "ch,freq 101,1 011,1", "2, A, B"},
        {"ch\n101100\n100010\n", "--from ch", "ch,freq 101100,1 100010,1 --from ch", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_histories_are_refused(void **state)
{
    static const refusal cases[] = {
        {"ch,freq\n11,1.5\n", NULL, "line 2|whole"},
        {"ch,freq\n11,\n", NULL, "line 2|missing"},
        {"ch,freq\n11,many\n", NULL, "line 2|'many'"},
        {"ch;freq\n11;1.000\n", NULL, "line 2|1 or 1000"},
        {"ch,freq\n11,1e13\n", NULL, "line 2|limit"},
        {"ch,x\n11,1\nNA,2\n", NULL, "line 3|missing"},
        {"ch\n101\n1B0\n", NULL, "line 3|'B'|multistate|--states"},
        {"ch\n101\n1-0\n", NULL, "line 3|'-'"},
        {"ch\n000\n", NULL, "no animals"},
        {"ch,freq\n1,4\n", NULL, "two occasions"},
        {"ch\n100010\n101100\n", NULL, "line 3|LDLD|--from"},
    };

    (void)state;
    assert_refusals(cases);
}

static void lost_zeros_are_restored(void **state)
{
    static const reading cases[] = {
        {"ch\n1010\n110\n1\n", NULL, "ch,freq 1010,1 0110,1 0001,1", "line 3 and 1 more|padded"},
        {"ch\n101\n11\n", "--ch-length 4", "ch,freq 0101,1 0011,1", "padded"},
    };

    (void)state;
    assert_readings(cases);
}

static void lengths_that_zeros_do_not_explain_are_refused(void **state)
{
    static const refusal cases[] = {
        {"ch\n101\n11\n110\n", NULL, "line 3|--ch-length"},
        {"ch\n0110\n101\n11\n0100\n", NULL, "line 3|--ch-length"},
        {"ch\n10101\n11\n", "--ch-length 4", "line 2|--ch-length"},
        {"ch\n101\n1.01E+12\n", NULL, "line 3|scientific"},
        {"ch\n1e+05\n11\n", "--ch-length 6", "line 2|scientific"},
        {"tag;ch\n9,85E+14;11\n", NULL, "line 2|scientific"},
    };

    (void)state;
    assert_refusals(cases);
}

static void inp_records_are_free_in_form(void **state)
{
    static const reading cases[] = {
        {"/* a; 111 9;\n b */ 110 2; /* c */ 011\n\t1\n;", NULL, "ch,freq 110,2 011,1", NULL},
        {"110/* x */2;011 1;\n", NULL, "ch,freq 110,2 011,1", NULL},
        {"110;\n011;\n", NULL, "ch,freq 110,1 011,1", NULL},
        {"110 2;\n101 1\n011 1\n", NULL, "ch,freq 110,2 101,1 011,1", "line 2 and 1 more|';'"},
        {"110 2 0;\n011 0 -1;\n", NULL, "ch,freq,group 110,2,1 011,-1,2 --group-by group", NULL},
        {"11 2 3 .5;\n", "--groups f,m --covariates x", "ch,freq,group,x 11,2,f,0.5 11,3,m,0.5 --group-by group", NULL},
        {"110 male\n011 \"not known\"\n", "--covariates sex", "ch,freq,sex 110,1,male 011,1,not known", NULL},
        {"1.10 1;\n0.11 2;\n", NULL, "ch,freq 110,1 011,2 --intervals 2,1", "occasion 2"},
        {"1.1 1;\n011 2;\n", NULL, "ch,freq 1.1,1 011,2", NULL},
        {"101 1\n100;\n011 2 5;\n", "--covariates x", "ch,freq,x 101,1,100 011,2,5", NULL},
        {"1010 1\n10.1 7;\n0110 2\n11.0 8;\n", "--covariates x,y", "ch,freq,x,y 1010,1,10.1,7 0110,2,11,8", NULL},
        {"101\n100;\n011\n110;\n", NULL, "ch,freq 101,100 011,110", NULL},
        {"101 1\n100;\n", "--covariates x", "ch,freq,x 101,1,100", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_inp_files_are_refused(void **state)
{
    static const refusal cases[] = {
        {"110 1;\n/* open\n011 1;\n", NULL, "line 2|comment"},
        {"/* open\n011 1;\n", NULL, "line 1|comment"},
        {"110 1;\n01 1;\n011 1;\n", NULL, "line 2|2 symbols"},
        {"110 1;\n011 1 4;\n011 1;\n", NULL, "line 2|2 fields"},
        {"110 1 24.5;\n", NULL, "--groups|--covariates"},
        {"110 male\n", NULL, "--groups|--covariates"},
        {"110 1 0 0;\n", "--groups a,b", "3 fields|--groups"},
        {"110 1 0;\n", "--groups a,a", "two groups"},
        {"AB0 1;\n0A0 2;\n", NULL, "line 1|multistate"},
        {"RECOVERY MATRIX group=1;\n10 13;\n", NULL, "recovery matrix"},
        {"proc title ;\n proc chmatrix occasions= 3 groups= 1 etype= Live;\n101 1 ;\n", NULL, "command file|RMark"},
        {"PROC TITLE Dippers, by sex;\n", NULL, "command file|RMark"},
    };

    (void)state;
    assert_refusals(cases);
}

static void headed_files_are_read(void **state)
{
    static const reading cases[] = {
        {"H: S: $COV:site COV:mass\n110 2 07 2.5\n011 -1 7 3\n", NULL,
         "ch,freq,site,mass 110,2,07,2.5 011,-1,7,3 --factors site", NULL},
        {"/* x */ H:a H:b H: S:\n1 1 0 2\n/* y */\n0 1 1 1\n", NULL, "ch,freq 110,2 011,1", NULL},
        {"H: S:f S:m\n11 2 3\n", NULL, "ch,freq,group 11,2,f 11,3,m --group-by group", NULL},
        {"H: H: S: S:\n12 1 2 0\n", "--states pool --groups a,b", "ch,freq,group 11,2,a --group-by group", NULL},
        {"\"H:a\" \"H:b\" \"S:\"\n1 1 5\n0 1 2\n", NULL, "ch,freq 11,5 01,2", NULL},
        {"$COV:sex S: h: h:\nF 5 1 1\nM 2 0 1\n", NULL, "ch,freq,sex 11,5,F 01,2,M", NULL},
        {"\"H:1\",\"H:2\",\"S:\",\"COV:x\"\n1,1,5,3\n0,1,2,4\n", NULL, "ch,freq,x 11,5,3 01,2,4", NULL},
        {"S:;H:;H:\n5;1;1\n2;0;1\n", NULL, "ch,freq 11,5 01,2", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_headed_files_are_refused(void **state)
{
    static const refusal cases[] = {
        {"H: S: RC:\n11 1 0\n", NULL, "line 1|'RC:'"},
        {"H: S:\n11 1\n10\n", NULL, "line 3|1 fields"},
        {"H: S:\n", NULL, "no records"},
        {"H: H: S:\n1 2 1\n", NULL, "line 2|multistate"},
        {"H: S:\n11 1\n", "--groups a,b", "--groups"},
    };

    (void)state;
    assert_refusals(cases);
}

static void wide_tables_are_read(void **state)
{
    static const reading cases[] = {
        {"id,pass 1,pass 2,pass 3,male\na,1,1,0,1\nb,0,1,1,0\n", NULL, "ch,freq,male 110,1,1 011,1,0", NULL},
        {"1;1;0\n0;1;1\n", NULL, "ch,freq 110,1 011,1", NULL},
        {"1 1 0\n0 1 1\n0 0 1\n", NULL, "ch,freq 110,1 011,1 001,1", NULL},
        {"oct_08,nov_24,feb_01,freq\nTRUE,true,FALSE,2\nno,yes,NA,1\n", NULL, "ch,freq 110,2 01.,1", NULL},
        {"t1,t2,t3\n1,1,\n,1,1\n", NULL, "ch,freq 110,1 011,1", "read as 0"},
        {"t1,t2,t3\n1,1,0\n,1,1\n", NULL, "ch,freq 110,1 .11,1", "line 3|a dot"},
        {"X2022,X2019,X2020\n0,1,1\n", NULL, "ch,freq 110,1 --intervals 1,2", "unequal"},
        {"4/27/2021,4/28/2021,5/1/2021\n0,1,0\n", "--by month", "ch,freq 10,1", NULL},
        {"id,first,second\n1,1,1\n2,0,1\n", "--columns first:second", "ch,freq 11,1 01,1", NULL},
        {"a1,a2,b1,b2\n1,1,0,1\n", "--columns 3:4", "ch,freq,a1,a2 01,1,1,1", NULL},
        {"y1,y2,m1,m2\n1,0,20,21\n", NULL, "ch,freq,m1,m2 10,1,20,21", NULL},
        {"Jun1,Jun2,Jnu3\n1,1,0\n", NULL, "ch,freq,Jnu3 11,1,0", "'Jnu3'|--columns"},
        {"t1,t2,t3\nA,0,2\n", "--states pool", "ch,freq 101,1", "2, A"},
    };

    (void)state;
    assert_readings(cases);
}

static void faulty_wide_tables_are_refused(void **state)
{
    static const refusal cases[] = {
        {"t1,t2\n1,0\n2,1\n", NULL, "line 3|'2'|multistate"},
        {"t1,t2\n1,0\nNaN,1\n", "--states pool", "line 3|'NaN'"},
        {"a1,a2,b1,b2\n1,1,0,1\n", NULL, "--columns"},
        {"id,t1,t2\nx,1,0\ny,1,1\nx,0,1\n", NULL, "line 4|'x'|line 2"},
        {"t1,t2,t2\n1,0,1\n", NULL, "two columns|'t2'"},
        {"4/27/2021,4/28/2021\n1,1\n", NULL, "--by"},
        {"t1,t2\n1,1\n", "--by year", "--by"},
        {"t1,t2\n1,1\n", "--columns t2:t1", "left to right"},
        /* One header over merged cells names only the first of the occasions. */
        {"id,nights,,\na,1,0,1\nb,0,1,1\n", NULL, "--columns"},
    };

    (void)state;
    assert_refusals(cases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frequencies_and_losses_are_kept),
        cmocka_unit_test(faulty_histories_are_refused),
        cmocka_unit_test(lost_zeros_are_restored),
        cmocka_unit_test(lengths_that_zeros_do_not_explain_are_refused),
        cmocka_unit_test(inp_records_are_free_in_form),
        cmocka_unit_test(faulty_inp_files_are_refused),
        cmocka_unit_test(headed_files_are_read),
        cmocka_unit_test(faulty_headed_files_are_refused),
        cmocka_unit_test(wide_tables_are_read),
        cmocka_unit_test(faulty_wide_tables_are_refused),
    };
    return RUN_TESTS(tests);
}
