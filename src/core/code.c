#include "core/code.h"

#include "core/words.h"

typedef enum code_kind { USAGE, DATA, IO, MEMORY, CANCELLED, WARNING, NOTE } code_kind;

static const struct {
    const char *name;
    code_kind kind;
    const char *meaning;
} codes[] = {
#define CR_CODE(constant, name, kind, meaning) {name, kind, meaning},
#include "core/codes.def"
#undef CR_CODE
};

cr_spot cr_keep_spot(cr_arena *arena, cr_spot spot)
{
    return (cr_spot){spot.line, cr_string(arena, spot.column), cr_string(arena, spot.group),
                     cr_string(arena, spot.stratum), cr_string(arena, spot.file)};
}

const char *cr_code_name(cr_code code)
{
    return codes[code].name;
}

cr_code cr_code_named(const char *name)
{
    for (size_t i = 0; i < CR_COUNT(codes); i++) {
        if (cr_same(codes[i].name, name)) {
            return (cr_code)i;
        }
    }
    return CR_UNCLASSIFIED;
}

caprecap_status cr_code_status(cr_code code)
{
    static const caprecap_status statuses[] = {
        [USAGE] = CAPRECAP_ERROR_USAGE,   [DATA] = CAPRECAP_ERROR_DATA,           [IO] = CAPRECAP_ERROR_IO,
        [MEMORY] = CAPRECAP_ERROR_MEMORY, [CANCELLED] = CAPRECAP_ERROR_CANCELLED, [WARNING] = CAPRECAP_ERROR_DATA,
        [NOTE] = CAPRECAP_ERROR_DATA,
    };
    return statuses[codes[code].kind];
}

const char *cr_code_severity(cr_code code)
{
    return codes[code].kind == NOTE ? "note" : "warning";
}

void cr_codes_describe(caprecap_table *table)
{
    static const char *const kinds[] = {
        [USAGE] = "usage",         [DATA] = "data",       [IO] = "io",    [MEMORY] = "memory",
        [CANCELLED] = "cancelled", [WARNING] = "warning", [NOTE] = "note"};

    for (size_t i = 0; i < CR_COUNT(codes); i++) {
        cr_table_add_row(table);
        cr_set_text(table, "code", codes[i].name);
        cr_set_text(table, "kind", kinds[codes[i].kind]);
        cr_set_text(table, "meaning", codes[i].meaning);
    }
}
