/* A text file, after any line of options. It is read in the form FUZZ_FORM, or without that, in the one it shows. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    caprecap_options *options = fuzz_take_options(&bytes, &size);

#ifdef FUZZ_FORM
    caprecap_options_set(options, "from", FUZZ_FORM, NULL);
#endif
    if (options != NULL) {
        fuzz_read(bytes, size, options);
    }
    caprecap_options_free(options);
    return 0;
}
