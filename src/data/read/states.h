/* The states in which animals were caught: the options that ask for them, and their labels as they are met. */
#ifndef CR_DATA_READ_STATES_H
#define CR_DATA_READ_STATES_H

#include "data/read/sheet.h"

/* Whether every state is read as a plain capture; and whether they are kept apart. With neither, one is refused. */
bool cr_pools_states(const cr_reader *reader);
bool cr_keeps_states(const cr_reader *reader);

static inline bool cr_expects_states(const cr_reader *reader)
{
    return cr_pools_states(reader) || cr_keeps_states(reader);
}

/* Readies reader->data, which has no histories yet, for the states that are kept, if any are. */
caprecap_status cr_start_states(cr_reader *reader);

/* Gives a label's number among the dataset's events, which is new unless --states lists them. */
caprecap_status cr_number_state(cr_reader *reader, size_t line, const char *label, size_t length, uint8_t *event);

/* In a spelled history, a capture whose event is already in reader->row_events. */
#define CR_NUMBERED_SYMBOL '\0'

/* Spells a cell that holds a label of any length. Refuses a second state on the same occasion. */
caprecap_status cr_spell_state(cr_reader *reader, size_t line, const char *label, size_t occasion, char *symbols);

/* Takes a log's column of states, and leaves each capture in reader->data to be given its own by cr_read_log_state().
 * The column is CR_NONE if no states are read. */
caprecap_status cr_start_log_states(cr_reader *reader, cr_sheet *sheet, size_t *column);
caprecap_status cr_read_log_state(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, size_t animal,
                                  size_t occasion);

#endif
