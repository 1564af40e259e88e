/* Encodings, separators, titles and the telling of forms: what all text tables share. */
#include "data/dataset.h"
#include "support/reading.h"

#define CLEAN "ch,freq 110,2 011,1"

static void ordinary_files_read_as_the_clean_one(void **state)
{
    static const reading cases[] = {
        {"ch,freq\n110,2\n011,1\n", NULL, CLEAN, NULL},
        {"ch,freq\r\n110,2\r\n011,1\r\n\x1A", NULL, CLEAN, NULL},
        {"ch,freq\r110,2\r011,1", NULL, CLEAN, NULL},
        {"\xEF\xBB\xBF\"ch\";\"freq\"\n\"110\";2\n\"011\";1\n", NULL, CLEAN, NULL},
        {"ch\tfreq\n110\t2\n011\t1\n", NULL, CLEAN, NULL},
        {"  ch   freq\n 110\t2 \n011 1\n", NULL, CLEAN, NULL},
        {"sep=|\nch|freq\n110|2\n011|1\n", NULL, CLEAN, NULL},
        {"ch , freq\n 110\xC2\xA0, 2\n011 ,1.0\n", NULL, CLEAN, NULL},
        {"\n,,,\n,ch,,freq,\n,110,,2,\n\n,011,,1,\n,,,\n", NULL, CLEAN, NULL},
        {"# one, two\nch,freq\n110,2\n# three\n011,1\n", NULL, CLEAN, NULL},
        {"/* by hand,\n twice */\nch,freq\n110,2\n011,1\n", NULL, CLEAN, NULL},
        {"Capture.History,COUNT\n'110,2\n=\"011\",1\n", NULL, CLEAN, NULL},
        {"\"\",\"ch\",\"freq\"\n\"1\",\"110\",2\n\"2\",\"011\",1\n", NULL, CLEAN, NULL},
        {"\"ch\" \"freq\"\n\"1\" \"110\" 2\n\"2\" \"011\" 1\n", NULL, CLEAN, NULL},
        {"#,ch,freq\n1,110,2\n2,011,1\n", NULL, "ch,freq,\"#\" 110,2,1 011,1,2", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void repairs_are_warnings(void **state)
{
    static const reading cases[] = {
        {"Voles of the meadow\n2021,\nch,freq\n110,2\n011,1\n", NULL, CLEAN, "line 1 and 1 more|title"},
        {"Voles, meadow, 2021\nch,freq\n110,2\n011,1\n", NULL, CLEAN, "line 1|title"},
        {"Voles of the meadow\nch freq\n110 2\n011 1\n", NULL, CLEAN, "line 1|title"},
        {"Site,north\nYear,2021\n\nid,year,sex\na,1,f\na,2,f\n", NULL, "ch,freq,sex 11,1,f", "line 1 and 1 more|title"},
        {"Animal,Caught in,\nid,2020,2021\na,1,0\n", NULL, "ch,freq 10,1", "line 1|title"},
        {"Voles;\nch;freq\n110;2\n011;1\n", NULL, CLEAN, "title"},
        {"ch,freq\n110,2\n011,1\nTotal,3\n", NULL, CLEAN, "line 4|totals"},
        {"freq,ch\n2,110\n1,011\n3,SUM\n", NULL, CLEAN, "line 4|totals"},
        {"ch,freq\n110,2\n#111,5\n011,1\n", NULL, CLEAN, "line 3|comment"},
        {"ch,site\n11,K\xF6ln \x80\n", NULL, "ch,freq,site 11,1,K\xC3\xB6ln \xE2\x82\xAC", "line 2|Windows-1252"},
        {"id,year\n\xC3\xB6,1\n\xF6,2\n", NULL, "ch,freq 11,1", "line 3|Windows-1252"},
        {"ch,note,x\n11,\",1\n10,\",2\n", NULL, "ch,freq,note,x 11,1,\",1 10,\",2", "line 2|ditto"},
    };

    (void)state;
    assert_readings(cases);
}

static void utf16_is_read_in_either_order(void **state)
{
    static const char little[] = "\xFF\xFE"
                                 "c\0h\0,\0x\0\r\0\n\0"
                                 "1\0"
                                 "1\0,\0\x3D\xD8\x2D\xDC";
    static const char big[] = "\0c\0h\0\n\0"
                              "1\0"
                              "0";

    (void)state;
    assert_bytes_read((reading){little, NULL, "ch,freq,x 11,1,\xF0\x9F\x90\xAD", NULL}, sizeof little - 1);
    assert_bytes_read((reading){big, NULL, "ch,freq 10,1", NULL}, sizeof big - 1);
    assert_bytes_refused((refusal){"ch\n11\n1\0"
                                   "0\n",
                                   NULL, "line 3|zero byte"},
                         10, CAPRECAP_ERROR_DATA);
}

static void covariates_are_numbers_or_labels(void **state)
{
    static const reading cases[] = {
        {"ch;mass\n11;24,3\n10;NA\n01;-1e2\n", NULL, "ch,freq,mass 11,1,24.3 10,1, 01,1,-100", NULL},
        {"ch mass\n11 24,3\n10 2,5\n", NULL, "ch,freq,mass 11,1,24.3 10,1,2.5", NULL},
        {"ch,mass\n11,\"24,3\"\n10,7\n", NULL, "ch,freq,mass 11,1,24.3 10,1,7", "line 2|decimal point"},
        {"ch,m\n11,\"1,250\"\n10,7\n10,8\n10,9\n", NULL, "ch,freq,m 11,1,1250 10,1,7 10,1,8 10,1,9",
         "line 2|thousands|--factors m"},
        {"ch,m\n11,about 6\n10,7\n10,8\n10,9\n", NULL, "ch,freq,m 11,1,about 6 10,1,7 10,1,8 10,1,9", "line 2|labels"},
        {"ch,m\n11,\"1,250\"\n10,\"7,5\"\n", NULL, "ch,freq,m 11,1,1.25 10,1,7.5", "decimal point"},
        {"ch,m\n11,\"-1,250.5\"\n10,7.5\n", NULL, "ch,freq,m 11,1,-1250.5 10,1,7.5", "thousands"},
        {"ch;m\n11;1.250\n10;995,5\n", NULL, "ch,freq,m 11,1,1250 10,1,995.5", "line 2|thousands"},
        {"ch;m\n11;1.250\n10;2.100,5\n01;3 000,5\n", NULL, "ch,freq,m 11,1,1250 10,1,2100.5 01,1,3000.5", "thousands"},
        {"ch\tm\n11\t1,250\n10\t995.5\n", NULL, "ch,freq,m 11,1,1250 10,1,995.5", "line 2|thousands"},
        {"ch;m\n11;1.250\n10;980\n", NULL, "ch,freq,m 11,1,1.25 10,1,980", "line 2|if it parts thousands"},
        {"ch;m\n11;1.250\n10;0.5\n", NULL, "ch,freq,m 11,1,1.25 10,1,0.5", NULL},
        {"ch,sex\n11,f\n10,f.\n", NULL, "ch,freq,sex 11,1,f 10,1,f.", "'f' and 'f.'"},
        {"ch,x,y\n11,\u22121.5,\uFF11\u5E74\n10,\uFF13\uFF0E\uFF15,\n", NULL,
         "ch,freq,x,y 11,1,-1.5,\uFF11\u5E74 10,1,3.5,", NULL},
        {"ch,sex\n11,f\n10,F\n", NULL, "ch,freq,sex 11,1,f 10,1,F", "'F' and 'f'|'sex'"},
        {"ch,mass\n11,n/a\n10,2\n", NULL, "ch,freq,mass 11,1, 10,1,2", "line 2|gap"},
        {"ch,note,empty\n11,\"a \"\"b\"\", c\",\n", NULL, "ch,freq,note 11,1,\"a \"\"b\"\", c\"", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void factors_are_labels_though_they_hold_numbers(void **state)
{
    static const reading cases[] = {
        {"ch,site,x\n11,07,07\n10,7,7\n", "--factors Site", "ch,freq,site,x 11,1,07,7 10,1,7,7 --factors site", NULL},
        {"ch,a,b\n11,1,2\n", "--factors a,b", "ch,freq,a,b 11,1,1,2 --factors a --factors b", NULL},
        {"ch,\"a,b\"\n11,1\n", "--factors a,b", "ch,freq,\"a,b\" 11,1,1 --factors a,b", NULL},
        {"ch,a,b\n11,1,2\n", "--rename a=x,b=y --factors a --factors y", "ch,freq,x,y 11,1,1,2 --factors x --factors y",
         NULL},
        {"id,year,note\n1,1,\n1,2,\n", "--factors id,year,note", "ch,freq 11,1", NULL},
        {"11 1 3;\n", "--covariates a --factors a", "ch,freq,a 11,1,3 --factors a", NULL},
    };
    caprecap_dataset *data = data_from("ch,site\n11,10\n10,2\n01,-1\n", "--factors site");

    (void)state;
    assert_readings(cases);
    assert_string_equal(data->covariates[0].levels[0], "-1");
    assert_string_equal(data->covariates[0].levels[1], "2");
    assert_string_equal(data->covariates[0].levels[2], "10");
    caprecap_dataset_free(data);
}

static void a_formula_refuses_a_name_that_two_columns_have(void **state)
{
    caprecap_dataset *data = data_from("ch,x,x,Mass,MASS,w1,w2,w2\n111,1,2,3,4,5,6,7\n110,2,3,4,5,6,7,8\n", NULL);

    (void)state;
    assert_fit_refused(data, "cjs --phi ~x", CAPRECAP_ERROR_DATA, "two columns are named 'x'");
    assert_fit_refused(data, "cjs --phi ~mass", CAPRECAP_ERROR_DATA, "two columns are named 'Mass'");
    assert_fit_refused(data, "cjs --phi ~w", CAPRECAP_ERROR_DATA, "two columns are named 'w2'");
    caprecap_result_free(fit_of(data, "cjs --phi ~Mass"));
    caprecap_dataset_free(data);
}

static void columns_are_renamed_and_rows_chosen(void **state)
{
    static const reading cases[] = {
        {"a,b\n110,2\n011,1\n", "--rename A=ch,b=freq", CLEAN, NULL},
        {"freq,ch\n110,2\n011,1\n", "--rename freq=ch,ch=freq", CLEAN, NULL},
        {"ch,s\n11,a\n10,\n01,b\n", "--where s!= --where S!=b", "ch,freq,s 11,1,a", "left out 1 of 3"},
        {"ch,s\n11,07\n10,7\n", "--where s=7", "ch,freq,s 10,1,7", "left out 1 of 2"},
    };

    (void)state;
    assert_readings(cases);
}

static void faults_are_refused_with_their_line(void **state)
{
    static const refusal cases[] = {
        {"", NULL, "test.csv: it is empty"},
        {"\n# nothing\n", NULL, "empty"},
        {"ch,freq\n", NULL, "line 1|no rows"},
        {"ch,freq\n11,1\n\n10\n", NULL, "test.csv, line 4|1 cell|2 columns"},
        {"ch,freq\r11,1\r10,1,5\r", NULL, "line 3|3 cells"},
        {"ch,note\n11,\"two\nlines\"\n1x,a\n", NULL, "line 4"},
        {"ch,note\n11,\"open\n10,a\n", NULL, "line 2|quote"},
        {"ch,note\n11,\"open\n10,\"a\"\n", NULL, "line 2|quote|line 3"},
        {"ch,CH\n11,10\n", NULL, "two columns|'ch'"},
        {"history,eh\n11,10\n", NULL, "'history'|'eh'|--rename"},
        {"bird,place\na,b\n", NULL, "'bird', 'place'|--from|--columns"},
        {"a,1\nid,year\na,2\nb,3\n", NULL, "line 1|'a', '1'"},
        {"bird,night,\na,1,captured\na,2,captured\n", NULL, "line 1|'bird', 'night'"},
        {"a,b,c,\n1,0,1,1\n0,1,1,0\n", NULL, "line 1|'a', 'b', 'c'"},
        {"0101,1\n0001,1\n", NULL, "line 1|no header"},
        {"ch,sex\n11,f\n", "--where sec=f", "'sec'|did you mean 'sex'"},
        {"ch,sex\n11,f\n", "--factors sec", "--factors|'sec'"},
        {"ch,sex\n11,f\n", "--where sex=F", "no rows|'f' in line 2"},
    };

    (void)state;
    assert_refusals(cases);
}

static void other_kinds_of_file_are_named(void **state)
{
    static const refusal cases[] = {
        {"\xD0\xCF\x11\xE0\xA1\xB1", NULL, ".xls|.xlsx"},
        {"\x1F\x8B\x08", NULL, "gzip"},
        {"PK\x03\x04 cut short", NULL, ".xlsx"},
    };

    (void)state;
    assert_refusals(cases);
}

static void an_option_that_would_do_nothing_is_refused(void **state)
{
    static const refusal cases[] = {
        {"ch\n11\n", "--by year", "--by does not apply"},
        {"ch,sex\n11,f\n", "--groups f,m", "--group-by"},
        {"ch\n11\n", "--sheet one", "--sheet"},
        {"11 1;\n", "--id tag", "--id does not apply"},
    };

    (void)state;
    assert_refusals(cases);
}

static void malformed_options_are_wrong_usage(void **state)
{
    static const refusal cases[] = {
        {"ch\n11\n", "--rename ch", "OLD=NEW"},
        {"ch\n11\n", "--where ch", "COL=VALUE"},
        {"ch\n11\n", "--from csv", "--from"},
        {"ch\n11\n", "--interval 2", "intervals"},
        {"11 1 0;\n", "--groups a,", "name 2 is empty"},
    };

    (void)state;
    assert_misuses(cases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_files_read_as_the_clean_one),
        cmocka_unit_test(repairs_are_warnings),
        cmocka_unit_test(utf16_is_read_in_either_order),
        cmocka_unit_test(covariates_are_numbers_or_labels),
        cmocka_unit_test(factors_are_labels_though_they_hold_numbers),
        cmocka_unit_test(a_formula_refuses_a_name_that_two_columns_have),
        cmocka_unit_test(columns_are_renamed_and_rows_chosen),
        cmocka_unit_test(faults_are_refused_with_their_line),
        cmocka_unit_test(other_kinds_of_file_are_named),
        cmocka_unit_test(an_option_that_would_do_nothing_is_refused),
        cmocka_unit_test(malformed_options_are_wrong_usage),
    };
    return RUN_TESTS(tests);
}
