/* --help. All that it says of methods and their options comes from the library. */
#include <stdio.h>
#include <string.h>

#include "command.h"

/* The list of methods for NULL; otherwise a subject's options. */
static outcome print_catalogue(const char *before, const char *subject)
{
    caprecap_result *result = NULL;
    caprecap_error *error = NULL;
    char *text = NULL;

    caprecap_status status = caprecap_methods(subject, &result, &error);
    if (status == CAPRECAP_OK) {
        status = caprecap_result_to_text(result, &text, &error);
    }
    if (status == CAPRECAP_OK) {
        printf("%s%s", before, text);
    }
    caprecap_text_free(text);
    caprecap_result_free(result);
    return check(status, &error);
}

static void print_tables(const char *tables)
{
    enum { WIDTH = 96 };

    printf("\nTables that a result may have\n");
    while (strlen(tables) + sizeof COMMON_TABLES > WIDTH) {
        const int length = (int)(WIDTH / 2 + strcspn(tables + WIDTH / 2, " "));
        printf("  %.*s\n", length, tables);
        tables += length + (tables[length] == ' ');
    }
    printf("  %s %s\n", tables, COMMON_TABLES);
}

static void print_own_options(const cli_subcommand *subcommand)
{
    const bool simulates = subcommand != NULL && strcmp(subcommand->name, "simulate") == 0;

    printf("\nOutput\n");
    for (size_t i = 0; own_option_at(i) != NULL; i++) {
        const own_option *option = own_option_at(i);
        char spelling[40];
        snprintf(spelling, sizeof spelling, "--%s %s", option->name, option->value != NULL ? option->value : "");
        if (simulates || strcmp(option->name, "truth") != 0) {
            printf("  %-24s%s\n", spelling, option->help);
        }
    }
    if (subcommand != NULL && subcommand->tables != NULL) {
        print_tables(subcommand->tables);
    }
}

static void print_overview(void)
{
    printf("Usage: caprecap COMMAND [FILE] [--OPTION VALUE]...\n\n"
           "Estimates the size and survival of animal populations from capture-recapture data.\n\nCommands\n");
    for (size_t i = 0; subcommand_at(i) != NULL; i++) {
        printf("  %-10s%s\n", subcommand_at(i)->name, subcommand_at(i)->summary);
    }
    print_own_options(NULL);
    printf("\nStart with 'caprecap describe FILE'. 'caprecap COMMAND --help' explains a command, and\n"
           "'caprecap fit METHOD --help' a method. FILE may be - for standard input.\n"
           "Exit status: 0 a result, perhaps with warnings; 1 refused data, or a failed file; 2 wrong usage.\n");
}

outcome print_help(const cli_subcommand *subcommand, const char *method)
{
    outcome status = DONE;

    if (subcommand == NULL) {
        print_overview();
        return DONE;
    }
    if (method != NULL) {
        char usage[128];
        snprintf(usage, sizeof usage, "Usage: caprecap fit %.60s FILE [OPTIONS]\n\n", method);
        status = print_catalogue(usage, method);
    } else {
        printf("Usage: caprecap %s %s\n\n%s\n\nExample\n  caprecap %s\n", subcommand->name, subcommand->usage,
               subcommand->about, subcommand->example);
        const bool fits = subcommand->takes_method && subcommand->reads == READS_DATA;
        if (fits || subcommand->has_options) {
            status = print_catalogue("\n", fits ? NULL : subcommand->name);
        } else if (subcommand->reads == READS_DATA) {
            status = print_catalogue("\n", "data");
        }
    }
    if (status == DONE) {
        print_own_options(subcommand);
    }
    if (status == DONE && subcommand->reads == READS_DATA && (subcommand->takes_method || subcommand->has_options)) {
        printf("\n'caprecap methods data' lists the options that say how to read FILE.\n");
    }
    return status;
}
