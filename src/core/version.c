/* The version of the library, as text. */
#include <caprecap/caprecap.h>

#define QUOTED(x) #x
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *caprecap_version(void)
{
    return DOTTED(CAPRECAP_VERSION_MAJOR, CAPRECAP_VERSION_MINOR, CAPRECAP_VERSION_PATCH);
}
