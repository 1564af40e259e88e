/* Writes a result in the forms that were asked for. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"

/* Whatever read an output has ended, as `head` does. */
static volatile sig_atomic_t pipe_broken;

#ifdef SIGPIPE
static void on_broken_pipe(int number)
{
    signal(number, on_broken_pipe);
    pipe_broken = 1;
}
#endif

/* The signal would end the command before its other outputs were written, so it is kept for the end. */
static void defer_broken_pipe(void)
{
#ifdef SIGPIPE
    if (signal(SIGPIPE, on_broken_pipe) == SIG_IGN) {
        signal(SIGPIPE, SIG_IGN);
    }
#endif
}

static void pass_on_broken_pipe(void)
{
#ifdef SIGPIPE
    if (pipe_broken) {
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    }
#endif
}

bool ends_with(const char *text, const char *end)
{
    return text != NULL && strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

bool is_standard(const char *path)
{
    return path == NULL || strcmp(path, "-") == 0;
}

size_t plot_name_length(const char *plot)
{
    const size_t length = strcspn(plot, "=/\\.");
    return plot[length] == '=' ? length : 0;
}

const char *plot_file(const char *plot)
{
    const size_t length = plot_name_length(plot);
    return length > 0 ? plot + length + 1 : plot;
}

/* Writes and frees the text that a call has just made, unless the call failed. */
static outcome deliver(const cli_request *request, caprecap_status made, char **text, const char *path,
                       caprecap_error **error)
{
    if (made == CAPRECAP_OK && is_standard(path)) {
        fputs(*text, stdout);
    } else if (made == CAPRECAP_OK) {
        fflush(stdout); /* The path may lead there too. */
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

/* The command line, to be pasted into a shell. NULL if memory ran out; the caller frees it. */
static char *command_line(const cli_request *request)
{
    char *line = NULL;
    size_t length = 0;

    for (char **word = request->line; *word != NULL; word++) {
        char *text = NULL;
        caprecap_text_quote(word == request->line ? "caprecap" : *word, &text, NULL);
        char *longer = text == NULL ? NULL : realloc(line, length + strlen(text) + 2);
        if (longer != NULL) {
            length += (size_t)sprintf(longer + length, "%s%s", length > 0 ? " " : "", text);
        }
        caprecap_text_free(text);
        if (longer == NULL) {
            free(line);
            return NULL;
        }
        line = longer;
    }
    return line;
}

static outcome write_report(const cli_request *request, const caprecap_result *result)
{
    caprecap_error *error = NULL;
    char *html = NULL;
    char *line = command_line(request);

    if (line == NULL) {
        return fail_memory();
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

    defer_broken_pipe();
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
    const bool flushed = fflush(stdout) == 0 && !ferror(stdout);

    pass_on_broken_pipe();
    if (flushed) {
        return DONE;
    }
    return fail(REFUSED, "cannot write to standard output: %s; what was written is incomplete", strerror(errno));
}
