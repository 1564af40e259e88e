/* Reads JSON (RFC 8259) a value at a time. The first fault is remembered, and every later call does nothing. */
#ifndef CR_REPORT_JSON_SCAN_H
#define CR_REPORT_JSON_SCAN_H

#include "core/text.h"

/* Starts as {.at = ..., .end = ...} over a text that ends with a zero. Its owner frees `key` and `string`. */
typedef struct cr_scanner {
    const char *at; /* After a fault, its place. */
    const char *end;
    const char *fault; /* NULL while all is well. */
    cr_text key;       /* Of the member that was last entered. */
    cr_text string;    /* The last that was read as a value. */
} cr_scanner;

void cr_scan_fail(cr_scanner *scanner, const char *fault);

/* The first character of the next value; 0 at the end, or after a fault. */
char cr_scan_peek(cr_scanner *scanner);

/* Moves to the value of an object's next member, or to an array's next item; false past the last. `index` is the
 * number of those that have been read: with 0, the object or array is entered. */
bool cr_scan_member(cr_scanner *scanner, size_t index);
bool cr_scan_item(cr_scanner *scanner, size_t index);

/* Reads null, a number, true or false (as 1 or 0), or a string. Returns its type: CAPRECAP_TYPE_NONE for null, and
 * CAPRECAP_TYPE_NUMBER for any number. */
caprecap_type cr_scan_scalar(cr_scanner *scanner, double *number);

/* Passes over a value of any shape. */
void cr_scan_skip(cr_scanner *scanner);

#endif
