/* Workbooks, whose XML is written out here, or which other programs wrote. */
#include <stdlib.h>
#include <string.h>

#include "core/system.h"
#include "support/reading.h"
#include "support/zip.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(number) "<c><v>" number "</v></c>"
#define DATE(style, day) "<c s='" style "'><v>" day "</v></c>"
#define ROW(cells) "<row>" cells "</row>"

#define HISTORIES ROW(TEXT("ch")) ROW(TEXT("011")) ROW(NUMBER("110"))
#define NOTES ROW(TEXT("Notes")) ROW(TEXT("who") TEXT("what")) ROW(TEXT("a") TEXT("b"))

static void require_workbooks(void)
{
#ifndef CR_HAVE_XLSX
    print_message("skipped: built without .xlsx\n");
    skip();
#endif
}

/* The styles are 0 general, 1 a built-in date, 2 a date of the workbook's own, and 3 a number with a unit. */
static cr_text workbook(const char *properties, const char *first, const char *second)
{
    cr_text parts = {0};

    require_workbooks();
    cr_text_printf(&parts,
                   "<workbook>%s<sheet name='One' r:id='a'/><sheet name='Field book' r:id='b'/></workbook>\f"
                   "<R><Relationship Id='b' Target='/xl/sheet2.xml'/><Relationship Id='a' Target='sheet1.xml'/>"
                   "<Relationship Type='x/styles' Target='styles.xml'/>"
                   "<Relationship Type='x/sharedStrings' Target='strings.xml'/></R>\f"
                   "<s><numFmt numFmtId='164' formatCode='d\\-mmm'/>"
                   "<numFmt numFmtId='165' formatCode='[Red]0 \"days\"'/><cellXfs><xf numFmtId='0'/>"
                   "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></s>\f"
                   "<sst><si><t>tag</t></si><si><r><t>da</t></r><r><t>te</t></r><rPh><t>x</t></rPh></si></sst>\f"
                   "<x:w>%s</x:w>\f<w>%s</w>",
                   properties, first, second);
    const cr_text zip = zip_workbook(parts.bytes, parts.length);
    cr_text_free(&parts);
    return zip;
}

static void expect(cr_text zip, const char *options, const char *expected, const char *warning)
{
    assert_bytes_read((reading){zip.bytes, options, expected, warning}, zip.length);
    cr_text_free(&zip);
}

static void expect_refusal(cr_text zip, const char *options, const char *words)
{
    assert_bytes_refused((refusal){zip.bytes, options, words}, zip.length, CAPRECAP_ERROR_DATA);
    cr_text_free(&zip);
}

static void the_sheet_with_data_is_chosen(void **state)
{
    (void)state;
    expect(workbook("", NOTES, HISTORIES), NULL, "ch,freq 011,1 110,1", NULL);
    expect(workbook("", ROW(TEXT("ch")) ROW(TEXT("11")), HISTORIES), "--sheet field_book", "ch,freq 011,1 110,1", NULL);
    expect(workbook("", ROW(TEXT("Site") TEXT("north")) HISTORIES, NOTES), NULL, "ch,freq 011,1 110,1", "title");
    expect(workbook("", HISTORIES ROW(TEXT("# wet")), ""), NULL, "ch,freq 011,1 110,1", NULL);
    expect_refusal(workbook("", HISTORIES ROW("<c t='e'><v>#N/A</v></c>"), ""), NULL, "row 4|#N/A");
    expect_refusal(workbook("", HISTORIES, HISTORIES), NULL, "'One'|'Field book'|--sheet");
    expect_refusal(workbook("", NOTES, NOTES), NULL, "no sheet|--sheet");
    expect_refusal(workbook("", NOTES, HISTORIES), "--sheet Two", "'Two'|'One', 'Field book'");
    expect_refusal(workbook("", "", NOTES), NULL, "sheet 'Field book', row 2|'who', 'what'");
    expect_refusal(workbook("", "", ""), NULL, "empty");
}

/* Day 44347 is 31 May 2021, and counted from 1904, 1 June 2025. */
static void cells_are_read_by_their_type_and_style(void **state)
{
    static const char log[] = "<row r='3'><c r='B3' t='s'><v>0</v></c><c t='s'><v>1</v></c>" TEXT("age")
        TEXT("dead") "</row>" ROW("<c r='B4'><v>985121012345678</v></c>" DATE("1", "44347.75")
                                      DATE("3", "0.30000000000000004"))
            ROW("<c r='B5'><v>9.85121012345678E+14</v></c>" DATE("2", "44378") "<c r='E5' t='b'><v>1</v></c>");

    (void)state;
    expect(workbook("", log, ""), "--by month", "ch,freq,age 11,-1,0.3 --intervals 2", NULL);
    expect(workbook("<workbookPr date1904='1'/>", log, ""), "--by month", "ch,freq,age 11,-1,0.3", NULL);
}

static void numbers_that_lost_digits_are_refused(void **state)
{
    (void)state;
    expect_refusal(workbook("", ROW(TEXT("ch")) "<row r='7'>" NUMBER("1010101010101010") "</row>", ""), NULL,
                   "sheet 'One', row 7|scientific");
}

static void text_is_unescaped_and_truth_may_be_a_word(void **state)
{
    (void)state;
    expect(workbook("",
                    ROW(TEXT("id") TEXT("year") TEXT("dead") TEXT("note"))
                        ROW(TEXT("a_x000D_") NUMBER("1") "<c t='b'><v>false</v></c>" TEXT("_x005F_x0041__x00F6__x12"))
                            ROW(TEXT("a") NUMBER("2") "<c t='b'><v>true</v></c>"),
                    ""),
           NULL, "ch,freq,note 11,-1,_x0041_\u00F6_x12", NULL);
}

#define LOG_HEADER ROW(TEXT("id") TEXT("year") TEXT("dead"))

static void what_the_screen_does_not_show_is_told(void **state)
{
    (void)state;
    expect(workbook("",
                    "<sheetData>" LOG_HEADER ROW(TEXT("a") NUMBER("1")) ROW(TEXT("b"))
                        ROW(TEXT("a") NUMBER("2")) "</sheetData><mergeCell ref='B2:B3'/><mergeCell ref='A1:C1'/>",
                    ""),
           NULL, "ch,freq 11,1 10,1", "row 3|merged");
    expect(workbook("", HISTORIES "<row hidden='1'>" TEXT("111") "</row>", ""), NULL, "ch,freq 011,1 110,1 111,1",
           "row 4|hidden");
    expect_refusal(workbook("", LOG_HEADER ROW(TEXT("a") "<c><f>1</f><v/></c>"), ""), NULL, "never calculated");
    expect(workbook("", ROW(TEXT("ch") TEXT("x")) ROW(TEXT("11") "<c t='str'><f>1</f><v/></c>"), ""), NULL,
           "ch,freq 11,1", NULL);
}

/* The sheet "old" is hidden, and the parts are named in roundabout ways. */
static cr_text with_hidden_sheet(const char *visible, const char *hidden)
{
    cr_text parts = {0};

    require_workbooks();
    cr_text_printf(
        &parts,
        "<w><sheet name='new' r:id='a'/><sheet name='old' state='veryHidden' r:id='b'/></w>\f"
        "<R><Relationship Id='a' Target='../xl/./sheet1.xml'/><Relationship Id='b' Target='sheet%%32.xml'/></R>"
        "\f\f\f<w>%s</w>\f<w>%s</w>",
        visible, hidden);
    const cr_text zip = zip_workbook(parts.bytes, parts.length);
    cr_text_free(&parts);
    return zip;
}

static void a_hidden_sheet_is_never_read_unsaid(void **state)
{
    (void)state;
    expect(with_hidden_sheet(HISTORIES, ROW(TEXT("ch")) ROW(TEXT("11"))), NULL, "ch,freq 011,1 110,1",
           "hidden sheet 'old'");
    expect(with_hidden_sheet("", HISTORIES), NULL, "ch,freq 011,1 110,1", "though it is hidden");
    expect(with_hidden_sheet(NOTES, HISTORIES), "--sheet old", "ch,freq 011,1 110,1", NULL);
    expect_refusal(with_hidden_sheet(NOTES, HISTORIES), NULL, "hidden sheet 'old'|--sheet new");
}

static void sheets_are_joined(void **state)
{
    (void)state;
    expect(workbook("", ROW(TEXT("ch")) ROW(TEXT("111")), HISTORIES), "--sheet 'One,Field book' --group-by file",
           "ch,freq,file 111,1,One 011,1,Field book 110,1,Field book --group-by file", NULL);
    expect_refusal(workbook("", HISTORIES, ROW(TEXT("ch")) ROW(TEXT("1?1"))), "--sheet 'One,Field book'",
                   "test.csv, sheet 'Field book', row 2");
}

/* workbooks/make wrote one log with each of these programs. Its captures are at 22:00, 03:00, 00:00 and 23:00. */
static void workbooks_of_other_programs_are_read(void **state)
{
    static const struct {
        const char *name;
        const char *freq;
        const char *warning;
    } cases[] = {
        {"libreoffice", "-1", "merged"},
        {"openpyxl", "-1", "merged"},
        {"openpyxl-1904", "-1", "merged"},
        {"openpyxl-iso-dates", "-1", "merged"},
        {"writexl", "-1", NULL},
        {"openpyxl-formulas", "1", "row 3 and 3 more|never calculated"},
        {"writexl-formulas", "1", "row 2 and 3 more|never calculated"},
    };

    (void)state;
    require_workbooks();
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_arena arena = {0};
        cr_text bytes = {0};
        const char *path =
            cr_format(&arena, "%s/tests/data/read/workbooks/%s.xlsx", getenv("CAPRECAP_ROOT"), cases[i].name);
        assert_int_equal(cr_read_file(path, 100000, &bytes, NULL), CAPRECAP_OK);
        expect(bytes, "--by day --day-start 12",
               cr_format(&arena, "ch,freq,site,mass 110,%s,north,20.1 100,1,north,0.3 001,1,south,7", cases[i].freq),
               cases[i].warning);
        cr_arena_free(&arena);
    }
}

static void damage_is_refused(void **state)
{
    (void)state;
    expect_refusal(workbook("", "<row>", ""), NULL, "damaged|malformed");
    expect_refusal(workbook("", ROW("<c t='s'><v>2</v></c>"), ""), NULL, "damaged|not there");
    expect_refusal(workbook("", ROW("<c r='B1'><v>1</v></c><c r='A1'><v>1</v></c>"), ""), NULL, "out of order");
    expect_refusal(workbook("", ROW("<c r='ZZZZ1'><v>1</v></c>"), ""), NULL, "damaged");

    static const char entities[] = "<!DOCTYPE w [<!ENTITY a 'aaaa'>]><w>&a;</w>";
    expect_refusal(zip_workbook(entities, sizeof entities - 1), NULL, "document type");
}

static void an_archive_past_the_limit_is_refused_before_it_is_inflated(void **state)
{
    enum { SIZE_IN_DIRECTORY = 24 };
    cr_text zip = workbook("", HISTORIES, "");
    char *entry = zip.bytes;

    (void)state;
    while (memcmp(entry, "PK\x01\x02", 4) != 0) {
        entry++;
    }
    entry[SIZE_IN_DIRECTORY + 3] = 0x7F;
    expect_refusal(zip, NULL, "limit of 1000 MB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sheet_with_data_is_chosen),
        cmocka_unit_test(cells_are_read_by_their_type_and_style),
        cmocka_unit_test(numbers_that_lost_digits_are_refused),
        cmocka_unit_test(text_is_unescaped_and_truth_may_be_a_word),
        cmocka_unit_test(what_the_screen_does_not_show_is_told),
        cmocka_unit_test(a_hidden_sheet_is_never_read_unsaid),
        cmocka_unit_test(sheets_are_joined),
        cmocka_unit_test(workbooks_of_other_programs_are_read),
        cmocka_unit_test(damage_is_refused),
        cmocka_unit_test(an_archive_past_the_limit_is_refused_before_it_is_inflated),
    };
    return RUN_TESTS(tests);
}
