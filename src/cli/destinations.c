/* Refuses, before work that may be long, an output that could not be written after it. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "command.h"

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

/* Standard output counts too: it may have been sent to a file. */
static outcome check_overlap(const cli_request *request, size_t index)
{
    const char *path = output_at(request, index);

    for (size_t i = 0; i < index; i++) {
        const char *other = i == 0 && is_standard(request->output) ? "/dev/stdout" : output_at(request, i);
        if (other != NULL && caprecap_text_can_save(path, other, NULL) == CAPRECAP_ERROR_USAGE) {
            return fail(MISUSED, "'%s' is named for two outputs; give each its own file", path);
        }
    }
    return DONE;
}

static outcome check_path(const cli_request *request, size_t index)
{
    const char *path = output_at(request, index);
    caprecap_error *error = NULL;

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
    const outcome status = check_overlap(request, index);
    return status != DONE ? status : check(caprecap_text_can_save(path, NULL, &error), &error);
}

static outcome check_table(const char *name, const cli_subcommand *subcommand)
{
    char tables[1024];
    char hint[96] = "";

    if (name == NULL || subcommand->tables == NULL) {
        return DONE;
    }
    snprintf(tables, sizeof tables, "%s %s", subcommand->tables, COMMON_TABLES);
    for (const char *at = tables; *at != '\0'; at += strspn(at, " ")) {
        char table[64];
        snprintf(table, sizeof table, "%.*s", (int)strcspn(at, " "), at);
        if (strcmp(table, name) == 0) {
            return DONE;
        }
        if (hint[0] == '\0' && is_slip(name, table)) {
            snprintf(hint, sizeof hint, "did you mean '%s'? ", table);
        }
        at += strcspn(at, " ");
    }
    return fail(MISUSED, "'%s' gives no table '%.60s'; %sits tables are among: %s", subcommand->name, name, hint,
                tables);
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
    if (request->json && request->csv != NULL) {
        return fail(MISUSED,
                    "--json and --csv cannot go together; store the JSON, and let 'caprecap show' give tables");
    }
    if (ends_with(request->csv, ".csv")) {
        return fail(MISUSED, "--csv names a table, not a file; write, say, --csv estimates --output %s",
                    quoted(request->csv).text);
    }
    if (request->truth != NULL && strcmp(subcommand->name, "simulate") != 0) {
        return fail(MISUSED, "--truth belongs to 'simulate'; leave it out");
    }
    if (!request->json && request->csv == NULL && !subcommand->writes_data && ends_with(request->output, ".csv")) {
        return fail(MISUSED, "'%s' is to hold one table; say which, as with --csv estimates", request->output);
    }
    outcome status = check_table(request->csv, subcommand);
    request->json |= request->csv == NULL && ends_with(request->output, ".json");
    for (size_t i = 0; i < SINGLE_OUTPUTS + request->plot_count && status == DONE; i++) {
        status = check_path(request, i);
        status = status == DONE ? check_form(request, i) : status;
    }
    return status;
}
