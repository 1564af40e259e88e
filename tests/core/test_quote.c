#include "core/quote.h"

#include <string.h>

#include "core/options.h"
#include "support/support.h"

static void settings_read_back_as_they_were(void **state)
{
    static const char *const values[] = {"", "plain", "a b", "it's", "\"", "$(x)", "--x", "#1,M", "~time", "a\\b", "é"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(values); i++) {
        cr_text line = {0};
        cr_setting_write(&(cr_setting){"name", values[i]}, &line);
        caprecap_options *options = options_from(line.bytes);
        assert_int_equal(options->count, 1);
        assert_string_equal(options->settings[0].value, values[i]);
        caprecap_options_free(options);
        cr_text_free(&line);
    }
}

static void a_long_word_is_cut_within_its_quotes(void **state)
{
    char word[1000] = "";

    (void)state;
    assert_string_equal(cr_quoted("%s=%s", "sex", "f").text, "sex=f");
    assert_string_equal(cr_quoted("%s!=", "sex").text, "'sex!='");
    for (size_t length = 1; length < sizeof word; length++) {
        word[length - 1] = length % 7 == 0 && length < 100 ? '\'' : '$';
        const cr_quotation quotation = cr_quoted("%s", word);
        assert_true(strlen(quotation.text) < sizeof quotation.text);
        assert_true(quotation.text[0] == '\'' && quotation.text[strlen(quotation.text) - 1] == '\'');
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_read_back_as_they_were),
        cmocka_unit_test(a_long_word_is_cut_within_its_quotes),
    };
    return RUN_TESTS(tests);
}
