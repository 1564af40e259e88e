#include "core/quote.h"

#include <stdio.h>
#include <string.h>

#include "core/error.h"
#include "core/words.h"

/* Closes the quotes, gives one in the other kind, and opens them again. */
static const char apostrophe[] = "'\"'\"'";

static bool is_plain(const char *word)
{
    if (*word == '\0' || *word == '=') {
        return false;
    }
    for (; *word != '\0'; word++) {
        if (!cr_is_letter(*word) && !cr_is_digit(*word) && (unsigned char)*word < 0x80 &&
            strchr("_-+=.,/:@%", *word) == NULL) {
            return false;
        }
    }
    return true;
}

static void add_word(cr_text *line, const char *word, bool quoted)
{
    cr_text_add(line, quoted ? "'" : "");
    for (; *word != '\0'; word++) {
        cr_text_add(line, *word == '\'' ? apostrophe : (char[]){*word, '\0'});
    }
    cr_text_add(line, quoted ? "'" : "");
}

void cr_add_word_of_command(cr_text *line, const char *word)
{
    add_word(line, word, !is_plain(word));
}

void cr_add_path_of_command(cr_text *line, const char *path)
{
    cr_text_add(line, *path == '-' ? "./" : "");
    cr_add_word_of_command(line, path);
}

void cr_add_word_of_fit(cr_text *line, const char *word)
{
    add_word(line, word, *word == '\0' || strpbrk(word, " \t\r\n\"';$&|<>`") != NULL || strncmp(word, "--", 2) == 0);
}

cr_quotation cr_quoted(const char *format, ...)
{
    cr_quotation quotation = {""};
    char word[sizeof quotation.text - 1];
    cr_text line = {quotation.text, 0, sizeof quotation.text, false};
    size_t size = sizeof "''...";
    size_t length = 0;
    va_list arguments;

    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the analyser loses va_start across files. */
    vsnprintf(word, sizeof word, format, arguments);
    va_end(arguments);
    /* Cut so that the line never has to grow. */
    while (word[length] != '\0' && (size += word[length] == '\'' ? strlen(apostrophe) : 1) < sizeof word) {
        length++;
    }
    if (word[length] != '\0') {
        memcpy(word + length, "...", sizeof "...");
    }
    cr_add_word_of_command(&line, word);
    return quotation;
}

caprecap_status caprecap_text_quote(const char *word, char **quoted, caprecap_error **error)
{
    cr_text line = {0};

    if (quoted == NULL) {
        return cr_fail_null(error, __func__, "quoted");
    }
    *quoted = NULL;
    if (word == NULL) {
        return cr_fail_null(error, __func__, "word");
    }
    cr_add_word_of_command(&line, word);
    return cr_text_finish(&line, quoted, error);
}
