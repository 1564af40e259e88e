/* The XML parts of a workbook, after any line of options. They are packed here, since checksums would stop a search. */
#include "fuzz/fuzz.h"
#include "support/zip.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    caprecap_options *options = fuzz_take_options(&bytes, &size);
    cr_text zip = zip_workbook((const char *)bytes, size);

    if (options != NULL) {
        fuzz_read(zip.bytes, zip.length, options);
    }
    cr_text_free(&zip);
    caprecap_options_free(options);
    return 0;
}
