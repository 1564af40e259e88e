/* Zip archives for tests of the workbook reader. */
#ifndef CR_TESTS_ZIP_H
#define CR_TESTS_ZIP_H

#include "core/text.h"

/* Packs XML parts, with a form feed between them, into a workbook. They are, in order and as far as they go: the
 * workbook, its relations, the styles, the shared strings, and the sheets "sheet1.xml" to "sheet3.xml". */
cr_text zip_workbook(const char *parts, size_t size);

#endif
