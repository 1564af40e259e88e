/* The subcommands: what each is called, what it takes, and the calls that it makes. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"

static outcome run_describe(cli_work *work)
{
    caprecap_error *error = NULL;
    return check(caprecap_describe(work->data, &work->result, &error), &error);
}

static outcome run_check(cli_work *work)
{
    const char *path = work->request->files[0];
    caprecap_error *error = NULL;
    char *bytes = NULL;
    size_t size = 0;

    if (!is_standard(path)) {
        return check(caprecap_check_files(work->request->file_count, work->request->files, work->data_options,
                                          &work->result, &error),
                     &error);
    }
    outcome status = read_bytes(path, &bytes, &size);
    if (status == DONE) {
        status = check(caprecap_check_bytes(bytes, size, "standard input", work->data_options, &work->result, &error),
                       &error);
    }
    free(bytes);
    return status;
}

static outcome run_fit(cli_work *work)
{
    const cli_request *request = work->request;
    const char *method = request->words[0];
    caprecap_status status = CAPRECAP_OK;
    caprecap_error *error = NULL;

    if (request->csv != NULL && strcmp(request->csv, "states") == 0 && has_option(method, "state-table")) {
        status = caprecap_options_set(work->options, "state-table", "true", &error);
    }
    watch_progress(work->options);
    return check(status == CAPRECAP_OK ? caprecap_fit(work->data, method, work->options, &work->result, &error)
                                       : status,
                 &error);
}

static outcome run_compare(cli_work *work)
{
    caprecap_error *error = NULL;

    watch_progress(work->options);
    return check(caprecap_compare(work->data, work->options, &work->result, &error), &error);
}

static outcome run_convert(cli_work *work)
{
    caprecap_error *error = NULL;
    return check(caprecap_convert(work->data, work->options, &work->result, &error), &error);
}

static outcome run_methods(cli_work *work)
{
    const cli_request *request = work->request;
    caprecap_error *error = NULL;

    return check(caprecap_methods(request->word_count > 0 ? request->words[0] : NULL, &work->result, &error), &error);
}

static outcome run_simulate(cli_work *work)
{
    const cli_request *request = work->request;
    caprecap_error *error = NULL;

    watch_progress(work->options);
    caprecap_status status = caprecap_simulate(work->options, &work->data, &work->truth, &error);
    for (size_t i = 0; i < request->setting_count && status == CAPRECAP_OK; i++) {
        if (strcmp(request->settings[i].name, "to") != 0) {
            status = caprecap_options_set(work->options, request->settings[i].name, NULL, &error);
        }
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_convert(work->data, work->options, &work->result, &error);
    }
    return check(status, &error);
}

static outcome run_study(cli_work *work)
{
    const cli_request *request = work->request;
    caprecap_error *error = NULL;
    char *scenarios = NULL;
    size_t size = 0;

    outcome status = request->file_count > 0 ? read_bytes(request->files[0], &scenarios, &size) : DONE;
    const bool tabled = request->csv != NULL && strcmp(request->csv, "replicates") == 0;
    if (status == DONE && (tabled || request->plot_count > 0 || request->report != NULL)) {
        status = check(caprecap_options_set(work->options, "keep-replicates", "true", &error), &error);
    }
    if (status == DONE) {
        watch_progress(work->options);
        status = check(caprecap_study(scenarios, size, work->options, &work->result, &error), &error);
    }
    free(scenarios);
    return status;
}

static outcome run_design(cli_work *work)
{
    caprecap_error *error = NULL;

    watch_progress(work->options);
    return check(caprecap_design(work->options, &work->result, &error), &error);
}

static outcome run_show(cli_work *work)
{
    return read_result(work->request->files[0], &work->result);
}

static outcome run_merge(cli_work *work)
{
    const size_t count = work->request->file_count;
    caprecap_result **parts = calloc(count, sizeof(caprecap_result *));
    caprecap_error *error = NULL;
    outcome status = DONE;

    if (parts == NULL) {
        return fail_memory();
    }
    for (size_t i = 0; i < count && status == DONE; i++) {
        status = read_result(work->request->files[i], &parts[i]);
    }
    if (status == DONE) {
        status =
            check(caprecap_study_merge(count, (const caprecap_result *const *)parts, &work->result, &error), &error);
    }
    for (size_t i = 0; i < count; i++) {
        caprecap_result_free(parts[i]);
    }
    free(parts);
    return status;
}

static const cli_subcommand subcommands[] = {
    {
        .name = "describe",
        .usage = "FILE... [OPTIONS]",
        .summary = "show what a file holds, and which methods it allows",
        .about = "Shows how a file was read, the captures on each occasion, the m-array, and the methods that the\n"
                 "data allow, each with the command to run.",
        .example = "describe voles.csv",
        .tables = "captures m_array batch transitions tags recoveries fates nests covariates methods",
        .reads = READS_DATA,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_describe,
    },
    {
        .name = "check",
        .usage = "FILE... [OPTIONS]",
        .summary = "list every fault in a file, with its line and column",
        .about =
            "Reads a file on past its faults, and lists up to 1,000 of them, each with its line, column and code.\n"
            "Give the options with which the file is to be read. The exit status is 1 if there is any fault.",
        .example = "check voles.csv --csv diagnostics",
        .tables = "captures",
        .is_check = true,
        .reads = READS_DATA,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_check,
    },
    {
        .name = "fit",
        .usage = "METHOD [FILE...] [OPTIONS]",
        .summary = "estimate population size or survival by one method",
        .about = "Fits one method to the data in a file. Methods for two samples also take --marked, --caught and\n"
                 "--recaptured in place of a file. 'caprecap fit METHOD --help' gives a method's options.",
        .example = "fit cjs voles.csv --phi '~time' --report voles.html",
        .tables = "estimates coefficients covariance tests components residuals predictions effects profile "
                  "posterior draws states partials captures quantities",
        .takes_method = true,
        .reads = READS_DATA,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_fit,
    },
    {
        .name = "compare",
        .usage = "FILE... (--fit FIT... | --family METHOD) [OPTIONS]",
        .summary = "rank several models by AICc, and average them",
        .about = "Fits several models to the same data, ranks them by AICc (QAICc with --c-hat), and averages their\n"
                 "estimates. An option that is not listed here goes to every model.",
        .example = "compare voles.csv --fit 'cjs' --fit 'cjs --phi ~time'",
        .tables = "models estimates predictions model_estimates citations captures quantities",
        .has_options = true,
        .reads = READS_DATA,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_compare,
    },
    {
        .name = "convert",
        .usage = "FILE... [--to FORM] [OPTIONS]",
        .summary = "write the data in another form",
        .about = "Writes the data in a plain CSV form, or for MARK. A warning says what the form cannot hold.\n"
                 "--to animals lists each animal with its id, history and line.",
        .example = "convert voles.csv --to inp --output voles.inp",
        .tables = "animals captures",
        .has_options = true,
        .writes_data = true,
        .reads = READS_DATA,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_convert,
    },
    {
        .name = "simulate",
        .usage = "[OPTIONS]",
        .summary = "draw a dataset from a population that you describe",
        .about = "Draws one dataset from a scenario, and writes it in a form that the other commands read.",
        .example = "simulate --size 1000 --occasion-count 7 --phi 0.8 --p 0.5 --truth truth.csv",
        .tables = "truth",
        .has_options = true,
        .writes_data = true,
        .run = run_simulate,
    },
    {
        .name = "study",
        .usage = "[SCENARIOS.csv] --fit FIT... [OPTIONS]",
        .summary = "measure the bias and precision of methods by simulation",
        .about = "Fits methods to many simulated datasets, and gives their bias, error and coverage. Each row of the\n"
                 "file is a scenario; without a file, the options give one. Ctrl-C stops it and shows what was done.",
        .example = "study --size 500 --occasion-count 7 --phi 0.8 --p 0.5 --fit popan --fit batch",
        .tables = "summary replicates scenarios fits ranges sums citations",
        .has_options = true,
        .reads = READS_SCENARIOS,
        .most_words = 1,
        .run = run_study,
    },
    {
        .name = "design",
        .usage = "--fit FIT --target NAME --cv CV [--vary WHAT] [OPTIONS]",
        .summary = "find the effort that a wanted precision needs",
        .about = "Finds, by simulation, the least probability, or number of occasions or animals, at which an\n"
                 "estimate has the wanted coefficient of variation.",
        .example = "design --size 1000 --occasion-count 7 --phi 0.8 --fit batch --target 'N[3]' --cv 0.1",
        .tables = "trials",
        .has_options = true,
        .run = run_design,
    },
    {
        .name = "show",
        .usage = "RESULT.json [OPTIONS]",
        .summary = "give a stored result as text, a table, a plot or a report",
        .about = "Reads a result that was stored with --json, and writes it in any form without fitting again.",
        .example = "show fit.json --csv estimates",
        .reads = READS_RESULTS,
        .least_words = 1,
        .most_words = 1,
        .run = run_show,
    },
    {
        .name = "merge",
        .usage = "PART.json... [OPTIONS]",
        .summary = "join the parts of a study that were run apart",
        .about = "Joins ranges of one study's replicates, each run with its own --first-replicate and stored with\n"
                 "--json, into the result of the whole.",
        .example = "merge first.json second.json",
        .tables = "summary replicates scenarios fits ranges sums citations",
        .reads = READS_RESULTS,
        .least_words = 1,
        .most_words = SIZE_MAX,
        .run = run_merge,
    },
    {
        .name = "methods",
        .usage = "[METHOD]",
        .summary = "list the methods, or one method's options",
        .about = "Lists the methods. Given one, or 'data', 'compare', 'convert', 'simulate', 'study' or 'design', it\n"
                 "lists that subject's options with their defaults. 'codes' lists those of errors and warnings.",
        .example = "methods cjs",
        .tables = "methods options codes",
        .takes_method = true,
        .most_words = 1,
        .run = run_methods,
    },
};

const cli_subcommand *subcommand_at(size_t index)
{
    return index < COUNT(subcommands) ? &subcommands[index] : NULL;
}
