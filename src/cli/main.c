/* The caprecap command: from a command line to a subcommand, and from its result to an exit status. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "command.h"

static bool is_method(const char *name)
{
    caprecap_result *options = NULL;

    caprecap_methods(name, &options, NULL);
    const bool found = caprecap_result_text(options, "method") != NULL;
    caprecap_result_free(options);
    return found;
}

static const cli_subcommand *find_subcommand(const char *name)
{
    for (size_t i = 0; subcommand_at(i) != NULL; i++) {
        if (strcmp(subcommand_at(i)->name, name) == 0) {
            return subcommand_at(i);
        }
    }
    return NULL;
}

static outcome refuse_subcommand(const char *name)
{
    if (is_method(name)) {
        return fail(MISUSED, "'%s' is a method; did you mean 'caprecap fit %s'?", name, name);
    }
    for (size_t i = 0; subcommand_at(i) != NULL; i++) {
        if (is_slip(name, subcommand_at(i)->name)) {
            return fail(MISUSED, "there is no command '%s'; did you mean '%s'? 'caprecap --help' lists them", name,
                        subcommand_at(i)->name);
        }
    }
    if (strchr(name, '.') != NULL) {
        return fail(MISUSED, "a command must come first; to look at a file, try: caprecap describe %s",
                    quoted(name).text);
    }
    return fail(MISUSED, "there is no command '%.60s'; 'caprecap --help' lists them", name);
}

/* Before the file is read, which may take long. */
static outcome check_method(const char *name)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;

    if (is_method(name)) {
        return DONE;
    }
    if (strpbrk(name, "./") != NULL || strcmp(name, "-") == 0) {
        return fail(MISUSED, "the method comes before the file; for those that it allows, try: caprecap describe %s",
                    quoted(name).text);
    }
    return check(caprecap_fit(NULL, name, NULL, &result, &error), &error); /* Which refuses it, with the nearest. */
}

static outcome check_words(cli_request *request, const cli_subcommand *subcommand)
{
    const size_t first_file = subcommand->takes_method ? 1 : 0;

    if (request->word_count > subcommand->most_words) {
        return fail(MISUSED, "'%.60s' is one word too many; quote a value that has blanks. Usage: caprecap %s %s",
                    request->words[subcommand->most_words], subcommand->name, subcommand->usage);
    }
    if (request->word_count < subcommand->least_words) {
        return fail(MISUSED, "'%s' needs %s. Usage: caprecap %s %s", subcommand->name,
                    subcommand->takes_method ? "a method; 'caprecap methods' lists them" : "a file", subcommand->name,
                    subcommand->usage);
    }
    if (request->word_count > first_file) {
        request->files = request->words + first_file;
        request->file_count = request->word_count - first_file;
    }
    for (size_t i = 0; subcommand->reads == READS_DATA && request->file_count > 1 && i < request->file_count; i++) {
        if (is_standard(request->files[i])) {
            return fail(MISUSED, "standard input cannot be one of several files; save it, and name the file");
        }
        if (i > 0 && !exists(request->files[i])) {
            return fail(MISUSED,
                        "'%.60s' is no file, and so one word too many; check the path, or quote a value that has "
                        "blanks. Usage: caprecap %s %s",
                        request->files[i], subcommand->name, subcommand->usage);
        }
    }
    return DONE;
}

static outcome sort_options(cli_work *work, const cli_subcommand *subcommand)
{
    const cli_request *request = work->request;
    const bool takes_others = subcommand->has_options || (subcommand->takes_method && subcommand->reads == READS_DATA);
    caprecap_error *error = NULL;

    outcome status = check(caprecap_options_new(&work->data_options, &error), &error);
    if (status == DONE) {
        status = check(caprecap_options_new(&work->options, &error), &error);
    }
    for (size_t i = 0; i < request->setting_count && status == DONE; i++) {
        const cli_setting *setting = &request->settings[i];
        /* Where only data options are taken, the library is left to refuse another, and to suggest the nearest. */
        const bool for_data =
            subcommand->reads == READS_DATA && (caprecap_is_data_option(setting->name) || !takes_others);
        if (!for_data && !takes_others) {
            return fail(MISUSED, "'%s' has no option --%.60s; 'caprecap %s --help' lists them", subcommand->name,
                        setting->name, subcommand->name);
        }
        if (for_data && request->file_count == 0) {
            return fail(MISUSED, "--%s says how to read a file, and none is named; name one, or leave the option out",
                        setting->name);
        }
        caprecap_options *options = for_data ? work->data_options : work->options;
        status = check(caprecap_options_set(options, setting->name, setting->value, &error), &error);
    }
    return status;
}

static outcome imply_coding(cli_work *work, const char *subject)
{
    const char *coding = caprecap_coding(subject, work->options);
    caprecap_error *error = NULL;

    for (size_t i = 0; i < work->request->setting_count; i++) {
        coding = strcmp(work->request->settings[i].name, "coding") == 0 ? NULL : coding;
    }
    return coding == NULL ? DONE : check(caprecap_options_set(work->data_options, "coding", coding, &error), &error);
}

static outcome set_title(const cli_work *work)
{
    caprecap_result *const results[] = {work->result, work->truth};
    caprecap_error *error = NULL;
    outcome status = DONE;

    for (size_t i = 0; i < COUNT(results) && status == DONE; i++) {
        if (results[i] != NULL && work->request->title != NULL) {
            status = check(caprecap_result_set_title(results[i], work->request->title, &error), &error);
        }
    }
    return status;
}

static outcome outcome_of_check(const cli_work *work)
{
    const cli_request *request = work->request;
    const double count = caprecap_result_number(work->result, "error_count");

    if (count > 0 && (request->json || request->csv != NULL || !is_standard(request->output))) {
        return fail(REFUSED, "the check found %.0f fault%s", count, count == 1 ? "" : "s");
    }
    return count > 0 ? REFUSED : DONE;
}

static outcome run(cli_request *request, const cli_subcommand *subcommand)
{
    cli_work work = {.request = request};
    const char *method = subcommand->takes_method && request->word_count > 0 ? request->words[0] : NULL;

    outcome status = method != NULL && subcommand->reads == READS_DATA ? check_method(method) : DONE;
    if (status == DONE && request->help) {
        return print_help(subcommand, subcommand->reads == READS_DATA ? method : NULL);
    }
    status = status == DONE ? check_settings(request, subcommand->has_options ? subcommand->name : method) : status;
    status = status == DONE ? check_words(request, subcommand) : status;
    status = status == DONE ? check_outputs(request, subcommand) : status;
    status = status == DONE ? sort_options(&work, subcommand) : status;
    if (status == DONE && subcommand->reads == READS_DATA && request->file_count > 0) {
        show_progress(work.data_options);
        status = imply_coding(&work, method != NULL ? method : subcommand->name);
        status = status == DONE && !subcommand->is_check ? read_data(&work) : status;
        end_progress();
    }
    status = status == DONE ? subcommand->run(&work) : status;
    end_progress();
    caprecap_dataset_free(work.data);
    status = status == DONE ? set_title(&work) : status;
    status = status == DONE ? write_outputs(&work) : status;
    status = status == DONE && subcommand->is_check ? outcome_of_check(&work) : status;
    caprecap_result_free(work.result);
    caprecap_result_free(work.truth);
    caprecap_options_free(work.options);
    caprecap_options_free(work.data_options);
    return status;
}

static const char *take_word(cli_request *request)
{
    const char *word = request->words[0];

    memmove(request->words, request->words + 1, --request->word_count * sizeof *request->words);
    return word;
}

static outcome dispatch(cli_request *request)
{
    if (request->version) {
        printf("caprecap %s\n", caprecap_version());
        return DONE;
    }
    if (request->word_count > 0 && strcmp(request->words[0], "help") == 0) {
        take_word(request);
        request->help = true;
    }
    if (request->word_count == 0 && request->help) {
        return print_help(NULL, NULL);
    }
    if (request->word_count == 0) {
        const outcome status = check_settings(request, NULL);
        return status != DONE ? status
                              : fail(MISUSED, "no command was given; start with 'caprecap describe FILE', or see "
                                              "'caprecap --help'");
    }
    const char *name = take_word(request);
    const cli_subcommand *subcommand = find_subcommand(name);
    if (subcommand == NULL && request->help && is_method(name)) {
        return print_help(find_subcommand("fit"), name);
    }
    return subcommand == NULL ? refuse_subcommand(name) : run(request, subcommand);
}

int main(int count, char **line)
{
    cli_request request = {0};

#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN); /* So that a file past the size limit is an error, and leaves no part behind. */
#endif
    outcome status = count < 1 ? MISUSED : parse_request(line, &request);
    status = status == DONE ? dispatch(&request) : status;
    const outcome flushed = finish_standard_output();
    free_request(&request);
    pass_on_interrupt();
    return (int)(status != DONE ? status : flushed);
}
