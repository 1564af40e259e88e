/* Following the advice of a refusal or a warning must lead to the right data, and settle the doubt. */
#include "core/words.h"
#include "data/animals.h"
#include "support/reading.h"

/* The message of the refusal, or else the first warning, that has these words; NULL if there is none. */
static const char *message_with(cr_arena *arena, const char *content, const char *line, const char *words)
{
    caprecap_options *options = options_from(line);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    const char *found = NULL;

    if (caprecap_dataset_from_bytes(content, strlen(content), NULL, options, &data, &error) != CAPRECAP_OK) {
        found = strstr(caprecap_error_message(error), words) == NULL ? NULL : caprecap_error_message(error);
    }
    for (size_t i = 0; data != NULL && found == NULL && i < data->warnings.count; i++) {
        found = strstr(data->warnings.items[i].text, words) == NULL ? NULL : data->warnings.items[i].text;
    }
    found = cr_string(arena, found);
    caprecap_error_free(error);
    caprecap_dataset_free(data);
    caprecap_options_free(options);
    return found;
}

/* Copies from the message the options that start with `start`, as a user would, and reads the file with them too. */
static caprecap_dataset *follow(const char *content, const char *options, const char *start)
{
    cr_arena arena = {0};
    const char *message = message_with(&arena, content, options, start);

    if (message == NULL) {
        fail_msg("%s\ngave no advice with %s", content, start);
        return NULL;
    }
    const char *advice = strstr(message, start);
    const char *end = advice;
    for (const char *next = advice; strncmp(next, "--", 2) == 0; next = end + (*end == ' ')) {
        const char *value = strchr(next, ' ') + 1;
        end = *value == '\'' ? strchr(value + 1, '\'') + 1 : value + strcspn(value, " ");
        end -= end[-1] == ',' || end[-1] == ';';
    }
    const char *line = cr_format(&arena, "%s %.*s", options == NULL ? "" : options, (int)(end - advice), advice);
    caprecap_dataset *data = data_from(content, line);
    assert_null(message_with(&arena, content, line, message));
    cr_arena_free(&arena);
    return data;
}

#define TALLY "occasion,caught,recaptured,released "
#define ZEROS "id,year\n0,1\n0,1\n0,2\na,2\n"
#define REUSED "id,year,dead\na,1,1\na,2,0\nb,2,0\n"
#define NUMBERED "ID,Tag,Year\n1,a,1\n2,b,1\n3,a,2\n"
#define COUNTED "History,Number\n10,20\n01,15\n11,4\n"
#define SESSIONS "id,date\na,2021-04-30\nb,2021-05-01\na,2021-05-20\n"

static void each_remedy_gives_the_right_data(void **state)
{
    static const struct {
        const char *content;
        const char *options;
        const char *advice; /* Its start. */
        const char *expected;
    } cases[] = {
        {ZEROS, NULL, "--unmarked", "ch,freq 01,1 10,-1 10,-1 01,-1"},
        {ZEROS "b,1\n", NULL, "--where", "ch,freq 01,1 10,1"},
        {ZEROS, NULL, "--ids", "ch,freq 11,1 01,1"},
        {"Tag ID,year\n,1\na,1\na,2\n", NULL, "--unmarked", "ch,freq 11,1 10,-1"},
        {"Tag ID,year\n,1\na,1\na,2\n", NULL, "--where", "ch,freq 11,1"},
        {"id,year\n,1\nx,1\na,2\n", "--unmarked x", "--unmarked", "ch,freq 01,1 10,-1 10,-1"},
        {"id,year\nno tag,1\nno tag,2\n", NULL, "--unmarked", "ch,freq 10,-1 01,-1"},
        {"year,id\n1,a\n2,a\n2,#N/A\n", NULL, "--where", "ch,freq 11,1"},
        {"id,year\nX,1\nX,1\nX,2\na,1\nb,1\nc,1\nd,1\ne,1\nf,1\ng,1\nh,1\ni,1\n", NULL, "--unmarked",
         "ch,freq 10,1 10,1 10,1 10,1 10,1 10,1 10,1 10,1 10,1 10,-1 10,-1 01,-1"},
        {REUSED, NULL, "--after-death new", "ch,freq 10,-1 01,1 01,1"},
        {REUSED, NULL, "--after-death drop", "ch,freq 10,-1 01,1"},
        {"id,year\n3.64E+22,1\n3.64E+22,2\n", NULL, "--ids", "ch,freq 11,1"},
        {"id,year\n401,1\n401.0,2\n", NULL, "--ids loose", "ch,freq 11,1"},
        {"id,year\n007,1\n7,2\n", NULL, "--ids text", "ch,freq 10,1 01,1"},
        {NUMBERED, NULL, "--id Tag", "ch,freq,ID 11,1,1 10,1,2"},
        {NUMBERED, NULL, "--id ID", "ch,freq,Tag 10,1,a 10,1,b 01,1,a"},
        {"ID,Tag,Year,s1,s2\n1,a,1,0,1\n2,a,2,1,1\n", NULL, "--id", "ch,freq,ID,s1,s2 11,1,1,0,1"},
        {"tag,band,year\na,x,1\nb,x,2\n", NULL, "--id band", "ch,freq,tag 11,1,a"},
        {"history,eh\n11,10\n", NULL, "--rename eh", "ch,freq,other 11,1,10"},
        {"id,year,dead\na,1,yes\nb,1,killed\nc,2,no\n", NULL, "--dead", "ch,freq 10,-1 10,-1 01,1"},
        {"id,year,Fate\na,1,found dead\nb,2,ok\n", NULL, "--dead", "ch,freq 10,-1 01,1"},
        {"id,year,caught\na,1,1\na,2,0\n", NULL, "--rename", "ch,freq 10,1"},
        {"id,year,v\na,1,1\na,2,0\nb,1,1\nb,2,1\nc,1,1\nc,2,1\nd,1,1\nd,2,1\ne,1,0\ne,2,1\n", NULL, "--rename",
         "ch,freq 10,1 11,1 11,1 11,1 01,1"},
        {"id,date\na,62019\na,70119\n", NULL, "--by day", "ch,freq 11,1 --intervals 11"},
        {"id,date\na,19052011\na,1062011\n", "--by month", "--date-order", "ch,freq 11,1"},
        {"id,date\na,10203\na,10205\n", NULL, "--rename", "ch,freq 11,1 --intervals 2"},
        {"id,session\na,202112\na,202201\n", NULL, "--by", "ch,freq 11,1"},
        {"id,date\na,44269.4\nb,44269.6\na,44270.5\n", NULL, "--by", "ch,freq 11,1 10,1"},
        {"id,year,month,day\na,2021,5,30\na,2021,6,1\n", "--by month", "--when", "ch,freq 11,1"},
        {SESSIONS, NULL, "--by day --occasion-gap", "ch,freq 11,1 10,1 --intervals 20"},
        {SESSIONS, "--by month", "--by day", "ch,freq 11,1 10,1 --intervals 20"},
        {"id,date\na,2020-12-20\nb,2021-01-10\na,2021-12-01\n", "--by year", "--year-start", "ch,freq 11,1 10,1"},
        {"id,date\na,2021-05-14 22:00\nb,2021-05-15 03:00\na,2021-05-15 23:00\n", "--by day", "--day-start",
         "ch,freq 11,1 10,1"},
        {COUNTED, NULL, "--rename", "ch,freq 10,20 01,15 11,4"},
        {COUNTED, NULL, "--from", "ch,freq,Number 10,1,20 01,1,15 11,1,4"},
        {"t1,t2,fish\n1,0,20\n0,1,15\n1,1,4\n", NULL, "--rename", "ch,freq 10,20 01,15 11,4"},
        {"id,t1,t3,t2\na,1,1,0\n", NULL, "--occasion-order", "ch,freq 101,1"},
        {"id,t3,t2,t1\na,1,1,0\n", NULL, "--occasion-order", "ch,freq 110,1"},
        {"id,Jun,Jly,sex\na,1,1,f\n", NULL, "--columns", "ch,freq,sex 11,1,f"},
        {"id,2020-11,2020-12,2021-03\na,1,0,1\n", NULL, "--by", "ch,freq 101,1 --intervals 1,3"},
        {"id,Nov 2020,Dec 2020,Mar 2022\na,1,0,1\n", NULL, "--by", "ch,freq 101,1 --intervals 1,15"},
        {"id,Nov-20,Dec-20,Mar-21\na,1,0,1\n", NULL, "--by", "ch,freq 101,1 --intervals 1,3"},
        {"id,11/2020,12/2020,3/2021\na,1,0,1\n", NULL, "--intervals", "ch,freq 101,1 --intervals 1,3"},
        {"id,Okt,Dez,Jan\na,1,0,1\n", NULL, "--intervals", "ch,freq 101,1 --intervals 2,1"},
        {"id,year\na,1\nTotal May,1\na,2\nJune total,2\nTotalan,2\n", NULL, "--where", "ch,freq 11,1 01,1"},
        {"id,year,session\na,2021,1\na,2020,10\nb,2020,2\n", NULL, "--when year,", "ch,freq 011,1 100,1"},
        {"id,date,born\na,2020-05-14,2019-04-01\nb,2021-05-14,\n", "--by year", "--from",
         "ch,freq,born 10,1,2019-04-01 01,1,"},
        {"id,year,recapture year\na,2020,2021\nb,2020,\nb,2021,\n", NULL, "--from",
         "ch,freq,recapture year 10,1,2021 11,1,"},
        {"id,May,Jun,Jly\na,1,1,0\n", NULL, "--columns", "ch,freq 110,1"},
        {"a1,a2,b1,b2\n1,1,0,1\n", NULL, "--columns a1:b2", "ch,freq 1101,1"},
        {"site,pass1,pass2\nx,30,10\n", NULL, "--from passes", TALLY "1,30,,30 2,10,,10"},
        {"site,pass1,pass2\nx,3,1\n", "--columns pass1:pass2", "--from passes", TALLY "1,3,,3 2,1,,1"},
        {"id,w1,w2,w3\na,12,0,1\n", NULL, "--states", "ch,freq 101,1"},
        {"site,p1,p2,p3\nx,30,10,4\ny,20,5,\n", "--from passes", "--where p3=", TALLY "1,20,,20 2,5,,5"},
        {"sample,clipped\n1,no\n2,yes\n2,no\n", NULL, "--has-mark", TALLY "1,1,0,1 2,2,1,2"},
        {"catch\n30\n10\n40\n", NULL, "--occasions", TALLY "1,30,,30 2,10,,10"},
        {"pass,catch\n2,30\n1,10\n", NULL, "--rename", TALLY "1,30,,30 2,10,,10"},
        {"caught,marked\n10,0\n12,3\n", NULL, "--rename", TALLY "1,10,0,10 2,12,3,12"},
        {"20,5,4\n,10,3\n,,8\n", NULL, "--from m-array",
         "occasion,caught,released,m2,m3 1,20,20,5,4 2,10,10,,3 3,8,8,,"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = follow(cases[i].content, cases[i].options, cases[i].advice);
        assert_plain_form(data, cases[i].expected);
        caprecap_dataset_free(data);
    }
}

static void advice_is_given_only_where_it_fits(void **state)
{
    static const struct {
        const char *content;
        const char *options;
        const char *words;
        bool is_said;
    } cases[] = {
        {"caught,recaptured,dead\n40,0,2\n52,9,1\n", NULL, "'released' that is 'caught' less 'dead'", true},
        {"id,year,count\na,1,1\nx,2,12\n", "--unmarked x", "repeat the row", true},
        {"id,year,s1,s2,s3\na,1,0,0,0\na,2,1,0,1\n", "--when year", "in place of --when", true},
        {"id,month\na,mei\na,juli\n", "--when month --by month", "give --by month", false},
        {"site,pass,catch\na,1,50\na,2,20\n", "--group-by site", "no use for", false},
        {"id,Nov,Dec,Jan\na,1,0,1\n", NULL, "equally far apart", false},
        {"id,May 14,Jun 15,Jul 17\na,1,0,1\n", NULL, "--by month", false},
        {"id,date,born\na,2020-05-14,2019-04-01\na,2021-05-14,\n", "--by year", "dates too", false},
    };
    cr_arena arena = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_int_equal(message_with(&arena, cases[i].content, cases[i].options, cases[i].words) != NULL,
                         cases[i].is_said);
    }
    cr_arena_free(&arena);
}

/* ---- Random studies, written as logs with one fault each ---- */

typedef enum log_fault { DIGIT_DATES, ROW_NUMBERS, POINT_ZERO, PLACEHOLDERS, SPLIT_DATES, FAULTS } log_fault;

static void add_capture(cr_text *text, log_fault fault, size_t tag, int year, size_t row)
{
    const int day = 20 + (int)(row % 9);

    if (fault == DIGIT_DATES) {
        cr_text_printf(text, "%zu,6%d%02d\n", tag, day, year % 100);
    } else if (fault == ROW_NUMBERS) {
        cr_text_printf(text, "%zu,%zu,%d\n", row, tag, year);
    } else if (fault == SPLIT_DATES) {
        cr_text_printf(text, "%zu,%d,6\n", tag, year);
    } else {
        cr_text_printf(text, "%zu%s,%d\n", tag, fault == POINT_ZERO && year % 2 == 0 ? ".0" : "", year);
    }
}

/* Animal 0 is caught every time, so that each occasion is in the log, and each fault shows. */
static cr_text faulty_log(field_study *study, log_fault fault)
{
    static const char *const headers[] = {"tag,date\n", "id,tag,year\n", "tag,year\n", "tag,year\n",
                                          "tag,year,month\n"};
    cr_text text = {0};
    size_t row = 0;

    memset(study->animals[0].ch, '1', study->occasions);
    study->years[1] = study->years[0] + 1;
    cr_text_add(&text, headers[fault]);
    for (size_t i = 0; i < study->count; i++) {
        for (size_t j = 0; j < study->occasions; j++) {
            if (study->animals[i].ch[j] == '1') {
                add_capture(&text, fault, 100 + i, study->years[j], ++row);
            }
        }
    }
    for (size_t i = 0; fault == PLACEHOLDERS && i < 3 * study->occasions; i++) {
        add_capture(&text, fault, 9999, study->years[i / 3], ++row);
    }
    return text;
}

static void advice_restores_any_study(void **state)
{
    static const char *const advice[FAULTS][2] = {{"--by year", "--date-order mdy"},
                                                  {NULL, "--id tag"},
                                                  {NULL, "--ids"},
                                                  {NULL, "--where"},
                                                  {"--by month", "--when"}};

    (void)state;
    for (uint64_t number = 0; number < 200; number++) {
        const log_fault fault = (log_fault)(number % FAULTS);
        field_study study = draw_study(number);
        cr_text text = faulty_log(&study, fault);
        caprecap_dataset *data = follow(cr_text_string(&text), advice[fault][0], advice[fault][1]);
        assert_int_equal(data->occasions, study.occasions);
        assert_int_equal(data->history_count, study.count);
        for (size_t j = 0; j + 1 < study.occasions; j++) {
            assert_near(cr_interval(data, j), (fault == SPLIT_DATES ? 12 : 1) * (study.years[j + 1] - study.years[j]),
                        0);
        }
        for (size_t i = 0; i < study.count; i++) {
            char ch[MOST_YEARS + 1] = "";
            memset(ch, '0', study.occasions);
            for (size_t c = 0; c < data->histories[i].captures; c++) {
                ch[cr_captures(data, &data->histories[i])[c]] = '1';
            }
            assert_string_equal(ch, study.animals[i].ch);
        }
        caprecap_dataset_free(data);
        cr_text_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_remedy_gives_the_right_data),
        cmocka_unit_test(advice_is_given_only_where_it_fits),
        cmocka_unit_test(advice_restores_any_study),
    };
    return RUN_TESTS(tests);
}
