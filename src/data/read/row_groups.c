#include "data/read/row_groups.h"

#include "core/words.h"
#include "data/read/roles.h"
#include "data/read/values.h"

static caprecap_status name_group(cr_reader *reader, const cr_sheet *sheet, size_t row, const size_t *columns,
                                  size_t count, cr_text *name)
{
    name->length = 0;
    for (size_t i = 0; i < count; i++) {
        const char *cell = cr_cell_text(sheet, row, columns[i]);
        if (cr_is_missing(cell)) {
            return cr_refuse_gap(reader, sheet, row, columns[i]);
        }
        cr_text_add(name, i > 0 ? "." : "");
        cr_text_add(name, cell);
    }
    return name->failed ? cr_reader_out_of_memory(reader) : CAPRECAP_OK;
}

caprecap_status cr_group_rows(cr_reader *reader, cr_sheet *sheet, cr_row_groups *groups)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_group_by);
    const cr_list names = given == NULL
                              ? (cr_list){0}
                              : cr_split(&reader->arena, given, cr_find_column(sheet, given) == CR_NONE ? "," : "");
    size_t *columns = cr_alloc(&reader->arena, names.count, sizeof *columns);
    cr_text name = {0};

    *groups = (cr_row_groups){.names = {.arena = &reader->arena},
                              .of_row = cr_alloc(&reader->arena, sheet->row_count, sizeof(uint32_t))};
    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    for (size_t i = 0; status == CAPRECAP_OK && i < names.count; i++) {
        status = cr_named_column(reader, sheet, &cr_data_option_group_by, names.items[i], &columns[i]);
        if (status == CAPRECAP_OK) {
            sheet->columns[columns[i]].used = true;
        }
    }
    for (size_t r = 0; status == CAPRECAP_OK && names.count > 0 && r < sheet->row_count; r++) {
        status = name_group(reader, sheet, r, columns, names.count, &name);
        groups->of_row[r] = (uint32_t)cr_index_add(&groups->names, cr_text_string(&name), name.length);
    }
    cr_text_free(&name);
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}

void cr_keep_row_groups(cr_reader *reader, const cr_row_groups *groups)
{
    caprecap_dataset *data = reader->data;

    data->group_names = groups->names.count == 0 ? NULL : cr_alloc(&data->arena, data->groups, sizeof(const char *));
    for (size_t group = 0; data->group_names != NULL && group < data->groups; group++) {
        data->group_names[group] = cr_string(&data->arena, cr_index_key(&groups->names, group));
    }
}
