/* Random studies are written in every form, in a random style, and must read back as they were. */
#include <stdio.h>

#include "core/words.h"
#include "data/animals.h"
#include "support/zip.h"

enum { STUDIES = 200 };

static void assert_times(const field_study *study, const caprecap_dataset *data)
{
    assert_int_equal(data->occasions, study->occasions);
    for (size_t j = 0; j + 1 < study->occasions; j++) {
        assert_near(cr_interval(data, j), study->years[j + 1] - study->years[j], 0);
    }
    assert_int_equal(data->groups, 2);
    assert_string_equal(data->group_names[1], "m");
}

static void assert_animals(const field_study *study, const caprecap_dataset *data)
{
    const cr_covariate *mass = data->covariates;
    bool found[MOST_ANIMALS] = {false};

    assert_times(study, data);
    assert_int_equal(data->history_count, study->count);
    while (!cr_same(mass->name, "mass")) {
        assert_true(++mass < data->covariates + data->covariate_count);
    }
    for (size_t h = 0; h < data->history_count; h++) {
        const cr_history *history = &data->histories[h];
        const size_t i = (size_t)(mass->values[h] - mass_of(0));
        char ch[MOST_YEARS + 1] = {0};
        assert_true(i < study->count && !found[i] && mass->values[h] == mass_of(i));
        found[i] = true;
        memset(ch, '0', data->occasions);
        for (size_t c = 0; c < history->captures; c++) {
            ch[cr_captures(data, history)[c]] = '1';
        }
        assert_string_equal(ch, study->animals[i].ch);
        assert_true(history->freq == 1 && history->dots == 0 && history->lost == study->animals[i].lost);
        assert_int_equal(history->group, study->animals[i].sex);
    }
}

/* A table that is being written, as text or as the XML of a sheet. */
typedef struct page {
    field_study *study;
    char separator; /* A zero in a workbook. */
    const char *quote;
    const char *line_end;
    bool midline;
    cr_text text;
    cr_text options;
} page;

static page start_page(field_study *study, const char *separators, size_t count)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r", "\n\n"};
    page started = {.study = study, .separator = separators[below(study, count)]};

    started.quote = below(study, 2) ? "\"" : "";
    started.line_end = line_ends[below(study, CR_COUNT(line_ends))];
    return started;
}

static page start_table(field_study *study)
{
#ifdef CR_HAVE_XLSX
    return start_page(study, ",;\t ", 5);
#else
    return start_page(study, ",;\t ", 4);
#endif
}

CR_PRINTF(2, 3) static void cell(page *to, const char *format, ...)
{
    va_list arguments;

    if (to->separator == '\0') {
        cr_text_printf(&to->text, "%s<c t='str'><v>", to->midline ? "" : "<row>");
    } else {
        cr_text_printf(&to->text, "%.*s%s", to->midline, &to->separator, to->quote);
    }
    va_start(arguments, format);
    cr_text_vprintf(&to->text, format, arguments);
    va_end(arguments);
    cr_text_add(&to->text, to->separator == '\0' ? "</v></c>" : to->quote);
    to->midline = true;
}

static void end_row(page *to)
{
    cr_text_add(&to->text, to->separator == '\0' ? "</row>" : to->line_end);
    to->midline = false;
}

static void header(page *to, const char *names)
{
    for (size_t length = 0; *names != '\0'; names += length + (names[length] == ',')) {
        length = strcspn(names, ",");
        cell(to, "%.*s", (int)length, names);
    }
    end_row(to);
}

static void end_with_covariates(page *to, size_t i)
{
    cell(to, "%c", "fm"[to->study->animals[i].sex]);
    cell(to, "%zu%c25", 10 + i, to->separator == ';' ? ',' : '.');
    end_row(to);
}

static cr_text saved(page *to)
{
    cr_text bytes = {0};

    if (to->separator == '\0') {
        cr_text_printf(
            &bytes, "<w><sheet name='s' id='a'/></w>\f<R><Relationship Id='a' Target='sheet1.xml'/></R>\f\f\f<w>%s</w>",
            to->text.bytes);
        const cr_text zip = zip_workbook(bytes.bytes, bytes.length);
        cr_text_free(&bytes);
        return zip;
    }
    const size_t encoding = below(to->study, 3);
    cr_text_add(&bytes, encoding == 0 ? "" : encoding == 1 ? "\xEF\xBB\xBF" : "\xFF\xFE");
    for (size_t i = 0; i < to->text.length; i++) {
        cr_text_add_bytes(&bytes, (char[]){to->text.bytes[i], '\0'}, encoding == 2 ? 2 : 1);
    }
    return bytes;
}

static void check_form(page (*write)(field_study *study))
{
    for (uint64_t number = 0; number < STUDIES; number++) {
        field_study study = draw_study(number);
        page written = write(&study);
        cr_text bytes = saved(&written);
        caprecap_options *options = options_from(cr_text_string(&written.options));
        caprecap_dataset *data = NULL;
        caprecap_error *error = NULL;
        assert_ok(caprecap_dataset_from_bytes(bytes.bytes, bytes.length, NULL, options, &data, &error), &error);
        assert_animals(&study, data);
        caprecap_dataset_free(data);
        caprecap_options_free(options);
        cr_text_free(&bytes);
        cr_text_free(&written.text);
        cr_text_free(&written.options);
    }
}

static page write_ch(field_study *study)
{
    page to = start_table(study);

    header(&to, "Capture_History,Frequency,sex,mass");
    for (size_t i = 0; i < study->count; i++) {
        cell(&to, "%s", study->animals[i].ch);
        cell(&to, "%d", study->animals[i].lost ? -1 : 1);
        end_with_covariates(&to, i);
    }
    cr_text_add(&to.options, "--group-by sex");
    add_intervals(study, &to.options);
    return to;
}

static page write_inp(field_study *study)
{
    page to = start_page(study, " \t", 2);

    to.quote = "";
    for (size_t i = 0; i < study->count; i++) {
        const animal *one = &study->animals[i];
        const int freq = one->lost ? -1 : 1;
        cell(&to, "%s%s", below(study, 2) ? "/* a; b */" : "", one->ch);
        cell(&to, "%d %d", one->sex == 0 ? freq : 0, one->sex == 1 ? freq : 0);
        cell(&to, "%s%zu.25;", below(study, 4) == 0 ? to.line_end : "", 10 + i);
        if (below(study, 4) > 0) {
            end_row(&to);
        }
    }
    cr_text_add(&to.options, "--groups f,m --covariates mass");
    add_intervals(study, &to.options);
    return to;
}

static page write_headed(field_study *study)
{
    page to = start_page(study, " \t", 2);
    const size_t width = below(study, 2) ? 1 : study->occasions;

    to.quote = "";
    for (size_t j = 0; j < study->occasions; j += width) {
        cell(&to, "H:");
    }
    header(&to, "S:,$COV:sex,COV:mass");
    for (size_t i = 0; i < study->count; i++) {
        for (size_t j = 0; j < study->occasions; j += width) {
            cell(&to, "%.*s", (int)width, study->animals[i].ch + j);
        }
        cell(&to, "%d", study->animals[i].lost ? -1 : 1);
        end_with_covariates(&to, i);
    }
    cr_text_add(&to.options, "--group-by sex");
    add_intervals(study, &to.options);
    return to;
}

static page write_wide(field_study *study)
{
    page to = start_table(study);
    const bool in_words = below(study, 2);

    cell(&to, "tag");
    for (size_t j = 0; j < study->occasions; j++) {
        cell(&to, "y%d", study->years[j]);
    }
    header(&to, "dead,sex,mass");
    for (size_t i = 0; i < study->count; i++) {
        cell(&to, "T%zu", i);
        for (const char *symbol = study->animals[i].ch; *symbol != '\0'; symbol++) {
            cell(&to, "%s", *symbol == '1' ? (in_words ? "TRUE" : "1") : (in_words ? "FALSE" : "0"));
        }
        cell(&to, "%d", study->animals[i].lost);
        end_with_covariates(&to, i);
    }
    cr_text_add(&to.options, "--group-by sex");
    return to;
}

static void write_capture(page *to, size_t i, size_t j, bool day_first)
{
    const animal *one = &to->study->animals[i];
    const size_t day = 1 + below(to->study, 28);
    const size_t month = 1 + below(to->study, 12);

    cell(to, "%03zu", i);
    if (day_first) {
        cell(to, "%zu/%zu/%02d", day, month, to->study->years[j] % 100);
    } else {
        cell(to, "%d-%02zu-%02zuT10:30", to->study->years[j], month, day);
    }
    cell(to, "%c", one->ch[j]);
    cell(to, "%s", one->lost && one->ch + j == strrchr(one->ch, '1') ? "yes" : "no");
    end_with_covariates(to, i);
}

/* The rows are out of order, and some stand twice. The first animal's misses give every occasion a row. */
static page write_log(field_study *study)
{
    enum { STRIDE = 487 }; /* A prime above the number of cells, so that its multiples visit each. */
    page to = start_table(study);
    const size_t cells = study->count * study->occasions;
    const bool day_first = below(study, 2);

    header(&to, "ring,date,detected,dead,sex,mass");
    for (size_t n = 0; n < cells; n++) {
        const size_t i = n * STRIDE % cells / study->occasions;
        const size_t j = n * STRIDE % cells % study->occasions;
        for (size_t times = 1 + below(study, 2); times > 0 && (i == 0 || study->animals[i].ch[j] == '1'); times--) {
            write_capture(&to, i, j, day_first);
        }
    }
    cr_text_add(&to.options, "--group-by sex --by year");
    return to;
}

static void ch_tables_read_back(void **state)
{
    (void)state;
    check_form(write_ch);
}

static void inp_files_read_back(void **state)
{
    (void)state;
    check_form(write_inp);
}

static void headed_files_read_back(void **state)
{
    (void)state;
    check_form(write_headed);
}

static void wide_tables_read_back(void **state)
{
    (void)state;
    check_form(write_wide);
}

static void capture_logs_read_back(void **state)
{
    (void)state;
    check_form(write_log);
}

static void what_convert_writes_reads_back(void **state)
{
    static const char *const targets[] = {"--to ch", "--to inp", "--to m-array", "--to batch", "--to tally"};

    (void)state;
    for (uint64_t number = 0; number < STUDIES * CR_COUNT(targets); number++) {
        const field_study study = draw_study(number);
        caprecap_dataset *data = dataset_of(&study);
        caprecap_options *options = options_from(targets[number % CR_COUNT(targets)]);
        caprecap_result *written = NULL;
        caprecap_error *error = NULL;
        assert_ok(caprecap_convert(data, options, &written, &error), &error);
        caprecap_dataset *back =
            data_from(caprecap_result_text(written, "text"), caprecap_result_text(written, "options"));
        if (number % CR_COUNT(targets) < 2) {
            assert_animals(&study, back);
        } else {
            assert_string_equal(caprecap_dataset_kind(back), caprecap_result_text(written, "to"));
            assert_times(&study, back);
            assert_table(&study, 0, back->kind, &back->counts[0]);
            assert_table(&study, 1, back->kind, &back->counts[1]);
        }
        caprecap_dataset_free(back);
        caprecap_result_free(written);
        caprecap_options_free(options);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ch_tables_read_back),    cmocka_unit_test(inp_files_read_back),
        cmocka_unit_test(headed_files_read_back), cmocka_unit_test(wide_tables_read_back),
        cmocka_unit_test(capture_logs_read_back), cmocka_unit_test(what_convert_writes_reads_back),
    };
    return RUN_TESTS(tests);
}
