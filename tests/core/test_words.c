#include "core/words.h"

#include <string.h>

#include "support/support.h"

static void headers_match_whatever_their_case_and_punctuation(void **state)
{
    (void)state;
    assert_true(cr_same_header("Tag_ID", " tag id.") && cr_same_header("", "--"));
    assert_false(cr_same_header("tag", "tags") || cr_same_header("tags", "tag") || cr_same_header("m2", "m3"));
    assert_false(cr_same_header("ann\xC3\xA9\x65", "anne"));
    assert_true(cr_same(NULL, NULL) && !cr_same("", NULL) && !cr_same(NULL, "") && !cr_same("a", "A"));
}

static void lists_are_cut_and_trimmed(void **state)
{
    static const char *const cases[][3] = {
        {"", ",", "[]"},
        {" a b , c ", ",", "[a b][c]"},
        {",a,,", ",", "[][a][][]"},
        {" 1  2 ,3 , 4\t5 ", ", \t", "[1][2][3][4][5]"},
        {"1, ,2", ", ", "[1][][2]"},
        {"p=0; phi=1,2", ";", "[p=0][phi=1,2]"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_arena arena = {0};
        cr_text joined = {0};
        const cr_list list = cr_split(&arena, cases[i][0], cases[i][1]);
        for (size_t j = 0; j < list.count; j++) {
            cr_text_printf(&joined, "[%s]", list.items[j]);
        }
        assert_string_equal(cr_keep_text(&arena, &joined), cases[i][2]);
        cr_arena_free(&arena);
    }
}

static cr_nearest nearest_to(const char *word)
{
    static const char *const known[] = {"p",           "phi",   "cjs",         "closed", "closure",
                                        "jolly-seber", "batch", "batch-popan", "popan"};
    cr_nearest nearest = {.word = word};

    for (size_t i = 0; i < CR_COUNT(known); i++) {
        cr_nearest_offer(&nearest, known[i]);
    }
    return nearest;
}

static void only_a_near_word_is_suggested(void **state)
{
    static const char *const cases[][2] = {
        {"csj", "cjs"},
        {"CSJ", "cjs"},
        {"POPAN", "popan"},
        {"closur", "closure"},
        {"clsoed", "closed"},
        {"bach", "batch"},
        {"jolly", "jolly-seber"},
        {"Jolly", "jolly-seber"},
        {"jollyseber", "jolly-seber"},
        {"q", NULL},
        {"", NULL},
        {"kriging", NULL},
    };
    char long_word[200] = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        const cr_nearest nearest = nearest_to(cases[i][0]);
        if (!cr_same(nearest.best, cases[i][1])) {
            fail_msg("'%s' gives \"%s\"", cases[i][0], cr_nearest_hint(&nearest).text);
        }
    }
    const cr_nearest near = nearest_to("popn");
    const cr_nearest far = nearest_to(memset(long_word, 'p', sizeof long_word - 1));
    assert_string_equal(cr_nearest_hint(&near).text, "did you mean 'popan'? ");
    assert_string_equal(cr_nearest_hint(&far).text, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(headers_match_whatever_their_case_and_punctuation),
        cmocka_unit_test(lists_are_cut_and_trimmed),
        cmocka_unit_test(only_a_near_word_is_suggested),
    };
    return RUN_TESTS(tests);
}
