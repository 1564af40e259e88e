/* Several files as one study. */
#define _POSIX_C_SOURCE 200809L

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/words.h"
#include "data/animals.h"
#include "support/reading.h"

enum { MOST_FILES = MOST_YEARS };

static const char *const names[MOST_FILES] = {"y1.csv", "y2.csv", "y3.csv", "y4.csv",  "y5.csv",  "y6.csv",
                                              "y7.csv", "y8.csv", "y9.csv", "y10.csv", "y11.csv", "y12.csv"};

typedef struct join_call {
    size_t count;
    caprecap_options *options;
    caprecap_dataset *data;
} join_call;

/* A form feed parts the files. */
static join_call write_files(const char *contents, const char *options)
{
    join_call call = {.options = options_from(options)};

    for (const char *at = contents; *at != '\0'; at += *at == '\f') {
        const size_t length = strcspn(at, "\f");
        FILE *file = fopen(names[call.count++], "wb");
        assert_non_null(file);
        assert_int_equal(fwrite(at, 1, length, file), length);
        assert_int_equal(fclose(file), 0);
        at += length;
    }
    return call;
}

static caprecap_status read_files(void *context, caprecap_error **error)
{
    join_call *call = context;

    caprecap_dataset_free(call->data);
    return caprecap_dataset_read_files(call->count, names, call->options, &call->data, error);
}

static void end_call(join_call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        remove(names[i]);
    }
    caprecap_dataset_free(call->data);
    caprecap_options_free(call->options);
}

#define SESSIONS "tag,session\na,1\na,2\n\ftag,session\na,3\nb,1\nb,2\n"

static void columns_are_matched_by_name(void **state)
{
    static const reading cases[] = {
        {"tag,year,sex\na,1,f\nb,1,m\n\fNotes\nYEAR;Tag;mass\n2;a;3,5\n", NULL, "ch,freq,sex,mass 11,1,f,3.5 10,1,m,",
         "y2.csv, line 1: a title"},
        {"tag,year\na,1\n\fring,year\na,2\n", NULL, "ch,freq 11,1", "y2.csv: 'ring' was matched"},
        {"tag,year\na,1\n\ftag,again\na,2\n", "--rename again=year", "ch,freq 11,1", NULL},
        {"tag,year\na,1\n\ftag,year\nA,2\n", NULL, "ch,freq 10,1 01,1",
         "y2.csv, line 2: the id 'A' differs from 'a' in y1.csv, line 2"},
        {"tag\na\n\ftag\na\n", "--when file", "ch,freq 11,1", NULL},
        {"tag,year\na,1\n\ftag,year\n\ftag,year\na,2\n", NULL, "ch,freq 11,1", "y2.csv: there are no rows"},
        {"ch\n110\n\fch\n011\n", "--group-by file", "ch,freq,file 110,1,y1 011,1,y2 --group-by file", NULL},
        {"110 2;\n\f/* more */\n011 1;\n", NULL, "ch,freq 110,2 011,1", NULL},
        {"H: H: S:\n1 0 2\n\fH: H: S:\n0 1 1\n", NULL, "ch,freq 10,2 01,1", NULL},
        {"1,0\n\f0,1\n", NULL, "ch,freq 10,1 01,1", NULL},
        {"id,t1,t2,sex\na,1,0,f\nb,1,NA,m\n\fid,t3,sex\nc,1,m\na,1,f\n", NULL, "ch,freq,sex 101,1,f 1.0,1,m 001,1,m",
         "same id are one animal"},
        {"id,2019\na,x\nb,\n\fid,2020\nb,x\n", NULL, "ch,freq 10,1 01,1", "same id"},
        {SESSIONS, NULL, "ch,freq 111,1 110,1", "--when file,session"},
        {SESSIONS, "--from log", "ch,freq 111,1 110,1", NULL},
        {SESSIONS, "--when file,session", "ch,freq 11001,1 00110,1", "equally far apart"},
        {"tag,night\na,night 1\na,night 2\n\ftag,night\na,night 1\n", "--when file,night", "ch,freq 111,1", "equally"},
        {"tag,session\na,1\nb,2\nc,3\n\ftag,session\na,2\na,3\nb,3\n", NULL, "ch,freq 111,1 011,1 001,1", NULL},
        {"id,May,Jun\na,1,0\n\fid,May,Jun\nb,1,1\n", NULL, "ch,freq 10,1 11,1", "'May 2020'"},
        {"id,May,Jun\na,1,0\n\fid,May,Jun\nb,1,1\n", "--from wide", "ch,freq 10,1 11,1", NULL},
        {"id,y2019,y2020\na,1,0\n\fid,y2019,y2020\nb,1,1\n", NULL, "ch,freq 10,1 11,1", NULL},
        {"id,May 2019,Jun 2019\na,1,0\n\fid,May 2020,Jun 2020\na,1,1\n", NULL, "ch,freq 1011,1", "--by month"},
        {"id,May,Jun\na,1,0\n\fid,May,Jun\na,0,0\n", "--when file", "ch,freq,May,Jun 11,1,1,0", "even with 0 in all"},
        {"id,ringing date\na,2020-05-14\n\fid,recapture date\na,2021-05-14\n",
         "--by year --rename 'ringing date=date,recapture date=date'", "ch,freq 11,1", NULL},
        {"catch\n30\n\fcatch\n10\n", NULL, "occasion,caught,recaptured,released 1,30,,30 2,10,,10", "--group-by file"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        join_call call = write_files(cases[i].content, cases[i].options);
        caprecap_error *error = NULL;
        assert_ok(read_files(&call, &error), &error);
        assert_plain_form(call.data, cases[i].expected);
        bool warned = false;
        for (size_t w = 0; w < call.data->warnings.count; w++) {
            warned |= cases[i].warning == NULL || strstr(call.data->warnings.items[w].text, cases[i].warning) != NULL;
        }
        assert_int_equal(warned, cases[i].warning != NULL);
        assert_survives_failed_allocations(read_files, &call, CAPRECAP_OK);
        end_call(&call);
    }
}

static void a_refusal_names_its_file(void **state)
{
    static const refusal cases[] = {
        {"tag,year\na,1\nb,1\n\ftag,year\n\n,2\n", NULL, "y2.csv, line 3: 'tag' is missing"},
        {"tag,year\na,1\n\ftag,year\na,2,3\n", NULL, "y2.csv, line 2|3 cells"},
        {"tag,date\na,2020-05-14\n\ftag,mass,recap date\na,3,2021-05-14\n", "--by year",
         "y2.csv: |--rename 'recap date=date'"},
        {"tag,year\na,1\n\ftag,year\na,2\n", "--rename yaer=x", "'yaer'|did you mean"},
        {"tag\na\n\ftag\nb\n", NULL, "--when file"},
        {"id,ringing date\na,2020-05-14\n\fid,recapture date\na,2021-05-14\n", "--by year",
         "--rename 'ringing date=date,recapture date=date'"},
        {"id,May,Jun\na,1,0\n\fid,May,Jun\na,1,1\n", NULL, "y2.csv, line 2|add its year"},
        {"ch\n11\n\fch\n11\n", NULL, "y2.csv|same as y1.csv"},
        {"110 1;\n011 1;\n\f101 1;\n11 1;\n", NULL, "y2.csv, line 2"},
        {"110 1;\n\fch\n011\n", NULL, "y2.csv|.inp"},
        {"t1,t2\n1,0\n\ft1,t2,t3\n1,0,1\n", NULL, "y1.csv: |'t3'"},
        {"1,0\n\f0,1,1\n", NULL, "y1.csv: |'column3'"},
        {"id,t1,t2\na,1,0\n\fid,t2,t3\na,1,1\n", NULL, "y2.csv, line 2|'t2'"},
        {"ch\n11\n\fch\n10\n", "--sheet one", "--sheet"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        join_call call = write_files(cases[i].content, cases[i].options);
        caprecap_error *error = NULL;
        assert_failed(read_files(&call, &error), &error, CAPRECAP_ERROR_DATA, cases[i].words);
        assert_survives_failed_allocations(read_files, &call, CAPRECAP_ERROR_DATA);
        end_call(&call);
    }
}

static void a_program_is_told_the_file_and_its_own_line(void **state)
{
    join_call call = write_files("tag,year\na,1\n,1\n\ftag,year\nb,2\n,2\n", NULL);
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_ok(caprecap_check_files(call.count, names, NULL, &result, &error), &error);
    const caprecap_table *table = caprecap_result_table(result, "diagnostics");
    assert_int_equal(caprecap_table_row_count(table), 2);
    for (size_t row = 0; row < 2; row++) {
        assert_string_equal(cr_get_text(table, "file", row), names[row]);
        assert_near(cr_get_number(table, "line", row), 3, 0);
    }
    caprecap_result_free(result);
    end_call(&call);

    call = write_files("ch,mass\n110,1\n101,2\n\fch,mass\n111,\n", NULL);
    assert_ok(read_files(&call, &error), &error);
    assert_fit_refused(call.data, "cjs --phi ~mass", CAPRECAP_ERROR_DATA, "y2.csv, line 2");
    end_call(&call);
}

static void a_file_gives_its_year_to_dates_without_one(void **state)
{
    static const char *const years[] = {"voles2019.csv", "voles2020.csv"};
    join_call call = write_files("tag,date\na,14 May\na,12 Jun\n\ftag,date\na,13 May\n", "--by month --when file,date");
    caprecap_error *error = NULL;

    (void)state;
    assert_int_equal(rename(names[0], years[0]) | rename(names[1], years[1]), 0);
    assert_ok(caprecap_dataset_read_files(2, years, call.options, &call.data, &error), &error);
    assert_int_equal(remove(years[0]) | remove(years[1]), 0);
    assert_plain_form(call.data, "ch,freq 111,1 --intervals 1,11");
    end_call(&call);
}

static void a_missing_list_is_an_error(void **state)
{
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    (void)state;
    assert_failed(caprecap_dataset_read_files(0, names, NULL, &data, &error), &error, CAPRECAP_ERROR_USAGE, "no files");
    assert_failed(caprecap_dataset_read_files(1, NULL, NULL, &data, &error), &error, CAPRECAP_ERROR_USAGE, "paths");
    assert_failed(caprecap_dataset_read_files(2, names, NULL, &data, &error), &error, CAPRECAP_ERROR_IO, "y1.csv");
}

/* As logs or as wide tables, with the columns in either order. Animal 0 keeps every year's file from being empty. */
static void a_year_in_each_file_gives_the_study(void **state)
{
    (void)state;
    for (uint64_t number = 0; number < 100; number++) {
        field_study study = draw_study(number);
        cr_text files = {0};
        memset(study.animals[0].ch, '1', study.occasions);
        for (size_t j = 0; j < study.occasions; j++) {
            const bool swapped = below(&study, 2) == 0;
            const bool wide = number % 2 == 0;
            char header[16] = "year";
            if (wide) {
                snprintf(header, sizeof header, "y%d", study.years[j]);
            }
            cr_text_printf(&files, swapped ? "%s%s;Ring\n" : "%sring,%s\n", j > 0 ? "\f" : "", header);
            for (size_t i = 0; i < study.count; i++) {
                const int value = wide ? 1 : study.years[j];
                if (study.animals[i].ch[j] == '1') {
                    cr_text_printf(&files, swapped ? "%d;%d\n" : "%d,%d\n", swapped ? value : (int)i + 100,
                                   swapped ? (int)i + 100 : value);
                }
            }
        }
        join_call call = write_files(cr_text_string(&files), NULL);
        caprecap_error *error = NULL;
        assert_ok(read_files(&call, &error), &error);
        assert_int_equal(call.data->history_count, study.count);
        for (size_t i = 0; i < study.count; i++) {
            const cr_history *history = &call.data->histories[i];
            char ch[MOST_YEARS + 1] = "";
            memset(ch, '0', study.occasions);
            for (size_t c = 0; c < history->captures; c++) {
                ch[cr_captures(call.data, history)[c]] = '1';
            }
            assert_int_equal(history->dots, 0);
            assert_string_equal(ch, study.animals[strtol(cr_id(call.data, history), NULL, 10) - 100].ch);
        }
        end_call(&call);
        cr_text_free(&files);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_are_matched_by_name),
        cmocka_unit_test(a_refusal_names_its_file),
        cmocka_unit_test(a_program_is_told_the_file_and_its_own_line),
        cmocka_unit_test(a_file_gives_its_year_to_dates_without_one),
        cmocka_unit_test(a_missing_list_is_an_error),
        cmocka_unit_test(a_year_in_each_file_gives_the_study),
    };
    char folder[] = "join-XXXXXX";

    if (mkdtemp(folder) == NULL || chdir(folder) != 0) {
        return EXIT_FAILURE;
    }
    const int failed = RUN_TESTS(tests);
    return chdir("..") != 0 || rmdir(folder) != 0 || failed;
}
