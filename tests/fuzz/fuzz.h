/* What the fuzz targets share. A target aborts where the library breaks a promise. */
#ifndef CR_TESTS_FUZZ_H
#define CR_TESTS_FUZZ_H

#include <stdint.h>

#include <caprecap/caprecap.h>

#include "core/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

void fuzz_require(bool condition, const char *promise);

/* Whether a call succeeded. If it did not, it must have given a printable message, which is freed. */
bool fuzz_succeeded(caprecap_status status, caprecap_error **error);

/* The input as text, up to any zero. */
cr_text fuzz_text(const uint8_t *bytes, size_t size);

/* Takes options from the input's first line, if that starts with "--". NULL if they cannot be parsed. */
caprecap_options *fuzz_take_options(const uint8_t **bytes, size_t *size);

/* Reads a file's bytes. A dataset must be consistent, and what is written of it must read back. */
void fuzz_read(const void *bytes, size_t size, const caprecap_options *options);

#endif
