/* What MARK's and E-SURGE's files share: words with blanks between them, and comments in the style of C. */
#ifndef CR_DATA_READ_RECORDS_H
#define CR_DATA_READ_RECORDS_H

#include "core/words.h"
#include "data/read/sheet.h"

/* Starts as {.at = text, .line = 1}. */
typedef struct cr_scanner {
    const char *at;
    size_t line;
    size_t open_comment; /* The line of a comment that is never closed; 0 if there is none. */
    bool midline;        /* A word has been read since the last line end. */
} cr_scanner;

/* A word, or a semicolon. Its length is 0 at the end of the text. */
typedef struct cr_word {
    const char *text;
    size_t length;
    size_t line;
    bool starts_line;
} cr_word;

cr_word cr_next_word(cr_scanner *scanner);

/* Adds a word as a cell, without any quotes around it. */
void cr_add_word(cr_cells *cells, cr_word word);

/* Reports a comment left open, a lack of records or a lack of memory, once the scanner has reached the end. */
caprecap_status cr_check_scanned(cr_reader *reader, const cr_scanner *scanner);

/* Fills reader->cells with a row of words for each line of the text. */
caprecap_status cr_split_lines(cr_reader *reader, const char *text);

/* The names in the value of --groups or --covariates; none if it is not given. */
caprecap_status cr_option_names(cr_reader *reader, const cr_option *option, cr_list *names);

#endif
