/* Writes a result in the forms that were asked for. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command.h"

static bool ends_with(const char *text, const char *end)
{
    return text != NULL && strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

static bool is_standard(const char *path)
{
    return path == NULL || strcmp(path, "-") == 0;
}

/* The length of NAME in "NAME=FILE.svg"; 0 if there is only a file. */
static size_t plot_name_length(const char *plot)
{
    const size_t length = strcspn(plot, "=/\\.");
    return plot[length] == '=' ? length : 0;
}

static const char *plot_file(const char *plot)
{
    const size_t length = plot_name_length(plot);
    return length > 0 ? plot + length + 1 : plot;
}

enum { SINGLE_OUTPUTS = 3 };

/* NULL for one that was not asked for. */
static const char *output_at(const cli_request *request, size_t index)
{
    const char *const singles[SINGLE_OUTPUTS] = {request->output, request->report, request->truth};
    return index < SINGLE_OUTPUTS ? singles[index] : plot_file(request->plots[index - SINGLE_OUTPUTS]);
}

static bool is_input(const char *path, const char *input)
{
    struct stat out;
    struct stat in;

    return stat(path, &out) == 0 && S_ISREG(out.st_mode) && out.st_ino != 0 &&
           (is_standard(input) ? fstat(0, &in) : stat(input, &in)) == 0 && in.st_dev == out.st_dev &&
           in.st_ino == out.st_ino;
}

/* Before the work, which may be long, and for all inputs: caprecap_text_save() guards one. */
static outcome check_path(const cli_request *request, size_t index)
{
    const char *path = output_at(request, index);

    if (path == NULL || (index == 0 && is_standard(path))) {
        return DONE;
    }
    if (is_standard(path) || *path == '\0') {
        return fail(MISUSED, "--plot, --report and --truth write files; name one for each");
    }
    for (size_t i = 0; i < request->file_count; i++) {
        if (is_input(path, request->files[i])) {
            return fail(MISUSED, "'%s' is the input, and would be overwritten; choose another name", path);
        }
    }
    for (size_t i = 0; i < index; i++) {
        if (output_at(request, i) != NULL && strcmp(output_at(request, i), path) == 0) {
            return fail(MISUSED, "'%s' is named for two outputs; give each its own file", path);
        }
    }
    return DONE;
}

/* A file's name must not promise a form that it will not have. */
static outcome check_form(const cli_request *request, size_t index)
{
    static const char *const unwritten[] = {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".eps", ".pdf", ".docx", ".xlsx"};
    const char *path = output_at(request, index);

    for (size_t i = 0; i < COUNT(unwritten); i++) {
        if (ends_with(path, unwritten[i])) {
            return fail(MISUSED,
                        "'%s' cannot be written in that form; plots are .svg, tables .csv, and a report is .html, "
                        "which a browser prints as PDF",
                        path);
        }
    }
    if (index == 0 && (ends_with(path, ".html") || ends_with(path, ".svg"))) {
        return fail(MISUSED, "--output writes text, CSV or JSON; for '%s', use %s", path,
                    ends_with(path, ".svg") ? "--plot" : "--report");
    }
    if (index >= SINGLE_OUTPUTS && strpbrk(request->plots[index - SINGLE_OUTPUTS], "=/\\.") == NULL) {
        return fail(MISUSED, "--plot %s names no file; write --plot FILE.svg, or --plot NAME=FILE.svg", path);
    }
    return DONE;
}

outcome check_outputs(cli_request *request, const cli_subcommand *subcommand)
{
    outcome status = DONE;

    if (request->json && request->csv != NULL) {
        return fail(MISUSED,
                    "--json and --csv cannot go together; store the JSON, and let 'caprecap show' give tables");
    }
    if (ends_with(request->csv, ".csv")) {
        return fail(MISUSED, "--csv names a table, not a file; write, say, --csv estimates --output %s", request->csv);
    }
    if (request->truth != NULL && strcmp(subcommand->name, "simulate") != 0) {
        return fail(MISUSED, "--truth belongs to 'simulate'; leave it out");
    }
    if (!request->json && request->csv == NULL && !subcommand->writes_data && ends_with(request->output, ".csv")) {
        return fail(MISUSED, "'%s' is to hold one table; say which, as with --csv estimates", request->output);
    }
    request->json |= request->csv == NULL && ends_with(request->output, ".json");
    for (size_t i = 0; i < SINGLE_OUTPUTS + request->plot_count && status == DONE; i++) {
        status = check_path(request, i);
        status = status == DONE ? check_form(request, i) : status;
    }
    return status;
}

/* Writes and frees the text that a call has just made, unless the call failed. */
static outcome deliver(const cli_request *request, caprecap_status made, char **text, const char *path,
                       caprecap_error **error)
{
    if (made == CAPRECAP_OK && is_standard(path)) {
        fputs(*text, stdout);
    } else if (made == CAPRECAP_OK) {
        made = caprecap_text_save(*text, path, request->file_count > 0 ? request->files[0] : NULL, error);
    }
    caprecap_text_free(*text);
    return check(made, error);
}

static outcome write_form(const cli_request *request, const caprecap_result *result, bool json, const char *table,
                          const char *path)
{
    caprecap_error *error = NULL;
    char *text = NULL;
    const caprecap_status made = json            ? caprecap_result_to_json(result, &text, &error)
                                 : table != NULL ? caprecap_result_to_csv(result, table, &text, &error)
                                                 : caprecap_result_to_text(result, &text, &error);
    return deliver(request, made, &text, path, &error);
}

static outcome write_plot(const cli_request *request, const caprecap_result *result, const char *plot)
{
    caprecap_error *error = NULL;
    char *svg = NULL;
    char name[64];

    snprintf(name, sizeof name, "%.*s", (int)plot_name_length(plot), plot);
    const caprecap_status made = caprecap_result_to_svg(result, name[0] != '\0' ? name : NULL, &svg, &error);
    return deliver(request, made, &svg, plot_file(plot), &error);
}

/* Adds a word as a POSIX shell reads it back, in at most 4 bytes for each of its own and 2 more. */
static char *add_quoted(char *to, const char *word)
{
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    const bool quoted = word[0] == '\0' || word[0] == '=' || word[strspn(word, safe)] != '\0';

    to += sprintf(to, "%s", quoted ? "'" : "");
    for (; *word != '\0'; word++) {
        to += *word == '\'' ? sprintf(to, "'\\''") : sprintf(to, "%c", *word);
    }
    return to + sprintf(to, "%s", quoted ? "'" : "");
}

static outcome write_report(const cli_request *request, const caprecap_result *result)
{
    caprecap_error *error = NULL;
    char *html = NULL;
    size_t size = sizeof "caprecap";

    for (char **word = request->line + 1; *word != NULL; word++) {
        size += 4 * strlen(*word) + 3;
    }
    char *line = malloc(size);
    if (line == NULL) {
        return fail_memory();
    }
    char *end = add_quoted(line, "caprecap");
    for (char **word = request->line + 1; *word != NULL; word++) {
        *end = ' ';
        end = add_quoted(end + 1, *word);
    }
    const caprecap_status made = caprecap_result_to_html(result, line, &html, &error);
    free(line);
    return deliver(request, made, &html, request->report, &error);
}

static outcome first_failure(outcome a, outcome b)
{
    return a != DONE ? a : b;
}

/* One output that fails does not cost the others. */
outcome write_outputs(const cli_work *work)
{
    const cli_request *request = work->request;
    const caprecap_result *tables = work->truth != NULL ? work->truth : work->result;
    const bool is_data = strcmp(caprecap_result_text(work->result, "kind"), "conversion") == 0;

    outcome status =
        write_form(request, request->csv != NULL ? tables : work->result, request->json, request->csv, request->output);
    if (status == DONE && (request->csv != NULL || !is_standard(request->output) || (is_data && !request->json))) {
        warn_of(work->result);
    }
    if (request->truth != NULL) {
        const bool json = ends_with(request->truth, ".json");
        status = first_failure(status, write_form(request, work->truth, json, "truth", request->truth));
    }
    for (size_t i = 0; i < request->plot_count; i++) {
        status = first_failure(status, write_plot(request, tables, request->plots[i]));
    }
    return request->report == NULL ? status : first_failure(status, write_report(request, tables));
}

outcome finish_standard_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return DONE;
    }
    return fail(REFUSED, "cannot write to standard output: %s; what was written is incomplete", strerror(errno));
}
