/* What the parts of the command share. */
#ifndef CR_CLI_COMMAND_H
#define CR_CLI_COMMAND_H

#include <caprecap/caprecap.h>

#include <stdbool.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#if defined(__MINGW32__)
#define PRINTF(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#elif defined(__GNUC__)
#define PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define PRINTF(format_at, first_at)
#endif

#define COMMON_TABLES "diagnostics info"

/* The exit status. A step that does not return DONE has said why. */
typedef enum outcome { DONE = 0, REFUSED = 1, MISUSED = 2 } outcome;

typedef struct cli_setting {
    const char *name;
    const char *value; /* NULL if the command line gave none. */
} cli_setting;

/* A command line, taken apart. */
typedef struct cli_request {
    char **line; /* As it was typed; ends with NULL. */
    char *names; /* The bytes of the settings' names. */
    const char **words;
    size_t word_count;
    cli_setting *settings; /* Those for the library. */
    size_t setting_count;
    const char **plots;
    size_t plot_count;
    const char *csv;
    const char *output;
    const char *report;
    const char *truth;
    const char *title;
    bool json;
    bool help;
    bool version;
    const char *const *files; /* The words that name input files. */
    size_t file_count;
} cli_request;

/* What a subcommand works with, and what it makes. */
typedef struct cli_work {
    const cli_request *request;
    caprecap_options *data_options;
    caprecap_options *options;
    caprecap_dataset *data;
    caprecap_result *result;
    caprecap_result *truth;
} cli_work;

typedef enum cli_input { READS_NOTHING, READS_DATA, READS_SCENARIOS, READS_RESULTS } cli_input;

typedef struct cli_subcommand {
    const char *name;
    const char *usage;
    const char *summary;
    const char *about;
    const char *example;
    const char *tables; /* All that --csv may name, but those of every result. NULL if that is not known beforehand. */
    bool takes_method;  /* As its first word. */
    bool has_options;   /* caprecap_methods() lists them under its name. */
    bool writes_data;
    bool is_check; /* It reads the data itself, and faults in them are its result. */
    cli_input reads;
    size_t least_words;
    size_t most_words;
    outcome (*run)(cli_work *work);
} cli_subcommand;

/* subcommands.c: each in turn; NULL past the last. */
const cli_subcommand *subcommand_at(size_t index);

/* arguments.c */
typedef struct own_option {
    const char *name;
    const char *value; /* NULL for a flag. */
    const char *help;
} own_option;

const own_option *own_option_at(size_t index);
outcome parse_request(char **line, cli_request *request);
outcome check_settings(const cli_request *request, const char *subject);
bool has_option(const char *subject, const char *name);
void free_request(cli_request *request);

/* message.c: all to standard error. */
outcome fail(outcome status, const char *format, ...) PRINTF(2, 3);
outcome fail_memory(void);
void warn_of(const caprecap_result *result);

/* Reports and frees the error of a call that has failed. Takes the address that the call was given. */
outcome check(caprecap_status status, caprecap_error **error);

/* A word, or a file's name, as it stands in a suggested command. */
typedef struct quotation {
    char text[1024];
} quotation;

quotation quoted(const char *word);

/* Whether a word is probably a slip for the known one. */
bool is_slip(const char *word, const char *known);

/* input.c: reads a file, or standard input for "-". The bytes end with a zero, and the caller frees them. */
outcome read_bytes(const char *path, char **bytes, size_t *size);
outcome read_data(cli_work *work);
outcome read_result(const char *path, caprecap_result **result);

/* False only where there is surely nothing at the path. */
bool exists(const char *path);

/* destinations.c: refuses, before the work, what could not be written after it. */
outcome check_outputs(cli_request *request, const cli_subcommand *subcommand);

/* output.c */
bool ends_with(const char *text, const char *end);
bool is_standard(const char *path);

/* The length of NAME in "NAME=FILE.svg", which is 0 if there is only a file; and the file. */
size_t plot_name_length(const char *plot);
const char *plot_file(const char *plot);

outcome write_outputs(const cli_work *work);
outcome finish_standard_output(void);

/* help.c */
outcome print_help(const cli_subcommand *subcommand, const char *method);

/* progress.c: shows a bar on a terminal, and has Ctrl-C cancel. */
void show_progress(caprecap_options *options); /* The bar alone. */
void watch_progress(caprecap_options *options);
void end_progress(void);

/* Ends the process as Ctrl-C would have, if it was pressed, so that a script around the command stops too. */
void pass_on_interrupt(void);

#endif
