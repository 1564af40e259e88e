/* What every step of reading shares: the options, scratch memory, the dataset so far, and the wording of a refusal. */
#ifndef CR_DATA_READ_READER_H
#define CR_DATA_READ_READER_H

#include "core/error.h"
#include "core/words.h"
#include "data/dataset.h"
#include "data/options.h"
#include "data/read/cells.h"
#include "data/read/faults.h"

/* A failed allocation in `arena` or in `cells` outranks any refusal, so a step need only avoid using what it lacks. */
typedef struct cr_reader {
    cr_arena arena;
    cr_cells cells;
    const caprecap_options *options;
    const char *source;    /* What messages call the input; may be NULL. */
    const char *sheet;     /* That of a workbook; otherwise NULL. */
    const char *file;      /* The one of several that is being loaded; otherwise NULL. */
    cr_parts parts;        /* Once they are joined. */
    const char *line_word; /* "line" or "row". */
    const char *aside;     /* Ends every refusal, where something else may be its cause; otherwise NULL. */
    bool is_settings;      /* Not field data: the first row is the header, and a cell may hold a list with blanks. */
    bool is_grouped;       /* The form's reader has applied --group-by. */
    cr_warnings warnings;
    caprecap_error *error;
    const char *cause;               /* The last refusal, without its place. */
    const caprecap_options *watcher; /* Those with the progress callback; NULL in a trial. */
    size_t steps;
    double done;
    cr_faults *faults; /* NULL unless this is a check. */
    caprecap_dataset *data;
    const char *hint;    /* The coding that a refusal of histories points to; otherwise NULL. */
    const char *found;   /* That which --coding detect has taken up; otherwise NULL. */
    cr_index states;     /* The labels of its events, as they were met. */
    uint8_t *row_events; /* Those of the history that is being read, by occasion. */
} cr_reader;

static inline bool cr_has_coding(const cr_reader *reader, const char *coding)
{
    return reader->found != NULL ? cr_same(reader->found, coding)
                                 : cr_option_is(reader->options, &cr_data_option_coding, coding);
}

void cr_reader_start(cr_reader *reader, const char *source, const caprecap_options *options);

/* Sets the source. A path need not be UTF-8, but every text in a result is. */
void cr_name_source(cr_reader *reader, const char *name);

/* Marks the reading that the caller asked for, as against a trial: it reports progress, and in a check lists faults. */
void cr_reader_watch(cr_reader *reader);

/* Frees all that the reader holds, hands over its error, and gives the final status. */
caprecap_status cr_reader_end(cr_reader *reader, caprecap_status status, caprecap_error **error);

/* Refuses the data, with the source and the line (0 for none) before the message. */
caprecap_status cr_refuse(cr_reader *reader, cr_code code, size_t line, const char *format, ...) CR_PRINTF(4, 5);

/* The same, where the column is known too. */
caprecap_status cr_refuse_at(cr_reader *reader, cr_code code, cr_spot spot, const char *format, ...) CR_PRINTF(4, 5);

/* In a check, lists a refusal of data and gives CAPRECAP_OK, so the caller must be able to go on without the faulty
 * value. Otherwise gives the status back. */
caprecap_status cr_read_on(cr_reader *reader, caprecap_status status);

static inline bool cr_has_faults(const cr_reader *reader)
{
    return reader->faults != NULL && reader->faults->count > 0;
}

/* The long loops of reading, in their order. */
typedef enum cr_stage { CR_SPLITTING, CR_READING_ROWS, CR_NUMBERING_IDS, CR_STAGE_COUNT } cr_stage;

caprecap_status cr_report_reading(cr_reader *reader, double done);

/* Counts a row, which is at `at` of `end` in its stage, and now and then reports progress, which may cancel. */
static inline caprecap_status cr_step(cr_reader *reader, cr_stage stage, size_t at, size_t end)
{
    enum { STEPS_PER_REPORT = 1024 };

    return reader->steps++ % STEPS_PER_REPORT != 0
               ? CAPRECAP_OK
               : cr_report_reading(reader, ((double)stage + (double)at / (double)(end + 1)) / (double)CR_STAGE_COUNT);
}
/* Another line, for the text of a message: "line 12", or among several files, "2020.csv, line 12". */
cr_place cr_line_name(const cr_reader *reader, size_t line);

/* An option with its value, for advice that can be pasted into a shell. Never NULL. */
const char *cr_suggest(cr_reader *reader, const cr_option *option, const char *format, ...) CR_PRINTF(3, 4);

static inline caprecap_status cr_reader_out_of_memory(cr_reader *reader)
{
    reader->arena.failed = true;
    return CAPRECAP_ERROR_MEMORY;
}

caprecap_status cr_check_group_count(cr_reader *reader, size_t groups, size_t occasions);

/* Makes reader->data, within the limits on occasions and groups. */
caprecap_status cr_reader_new_dataset(cr_reader *reader, cr_kind kind, size_t occasions, size_t groups);

/* Counts the rows that need the same repair, for one warning about them all. Starts as {0}. */
typedef struct cr_repairs {
    size_t count;
    size_t line;        /* The first. */
    const char *column; /* NULL if they concern no one column. */
} cr_repairs;

static inline void cr_note_repair(cr_repairs *repairs, size_t line)
{
    repairs->line = repairs->count++ == 0 ? line : repairs->line;
}

/* Warns "line 7 and 2 more: ...", unless there were none. */
void cr_warn_of_repairs(cr_reader *reader, cr_code code, cr_repairs repairs, const char *format, ...) CR_PRINTF(4, 5);

#endif
