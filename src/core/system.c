/* The only file of the library with POSIX or Windows calls. */
#define _XOPEN_SOURCE 700
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#define _FILE_OFFSET_BITS 64

#include "core/system.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/error.h"
#include "core/memory.h"

#ifdef _WIN32
#include <io.h>
#include <windows.h>

typedef struct wide_path {
    wchar_t text[4096];
} wide_path;

static wide_path widened(const char *path)
{
    wide_path wide = {{0}};

    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide.text, (int)CR_COUNT(wide.text)) == 0) {
        wide.text[0] = 0;
    }
    return wide;
}

static FILE *open_file(const char *path, const char *mode)
{
    return _wfopen(widened(path).text, widened(mode).text);
}

static void remove_file(const char *path)
{
    _wremove(widened(path).text);
}

static bool flush_to_disk(FILE *file)
{
    return _commit(_fileno(file)) == 0;
}

static bool replace_file(const char *from, const char *to)
{
    errno = EACCES;
    return MoveFileExW(widened(from).text, widened(to).text, MOVEFILE_REPLACE_EXISTING) != 0;
}

static bool identify(const char *path, BY_HANDLE_FILE_INFORMATION *identity)
{
    HANDLE file = CreateFileW(widened(path).text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
    const bool found = file != INVALID_HANDLE_VALUE && GetFileInformationByHandle(file, identity) != 0;

    if (file != INVALID_HANDLE_VALUE) {
        CloseHandle(file);
    }
    return found;
}

static bool same_file(const char *a, const char *b)
{
    BY_HANDLE_FILE_INFORMATION x;
    BY_HANDLE_FILE_INFORMATION y;

    return identify(a, &x) && identify(b, &y) && x.dwVolumeSerialNumber == y.dwVolumeSerialNumber &&
           x.nFileIndexHigh == y.nFileIndexHigh && x.nFileIndexLow == y.nFileIndexLow;
}

static void add_real_path(cr_text *text, const char *path)
{
    cr_text_add(text, path);
}

size_t cr_core_count(void)
{
    SYSTEM_INFO system;

    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}
#else
#include <limits.h>
#include <sched.h>
#include <unistd.h>

static FILE *open_file(const char *path, const char *mode)
{
    return fopen(path, mode);
}

static void remove_file(const char *path)
{
    remove(path);
}

static bool flush_to_disk(FILE *file)
{
    return fsync(fileno(file)) == 0 || errno == EINVAL; /* Devices and pipes have no disk. */
}

static bool replace_file(const char *from, const char *to)
{
    struct stat old;

    if (stat(to, &old) == 0) {
        chmod(from, old.st_mode & 0777);
    }
    return rename(from, to) == 0;
}

static bool same_file(const char *a, const char *b)
{
    struct stat x;
    struct stat y;

    return stat(a, &x) == 0 && stat(b, &y) == 0 && S_ISREG(x.st_mode) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

/* So that a symbolic link is written through, and not replaced. */
static void add_real_path(cr_text *text, const char *path)
{
    char real[PATH_MAX];

    cr_text_add(text, realpath(path, real) != NULL ? real : path);
}

size_t cr_core_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : (size_t)count;
}
#endif

/* In our own words, since strerror() follows the locale and knows no remedy. */
static caprecap_status fail_file(caprecap_error **error, const char *action, const char *path, int code)
{
    static const struct {
        int code;
        const char *words;
    } causes[] = {
        {ENOENT, "there is no such file or folder; check the path"},
        {ENOTDIR, "a part of the path is not a folder; check the path"},
        {EISDIR, "it is a folder; name a file"},
        {EACCES, "permission is denied; check the permissions, or close the program that has it open"},
        {EROFS, "the disk is read-only; choose another place"},
        {ENOSPC, "the disk is full; make room, or choose another place"},
        {EFBIG, "it would pass the limit on a file's size; choose another place"},
        {ENAMETOOLONG, "the name is too long; shorten it"},
    };

    for (size_t i = 0; i < CR_COUNT(causes); i++) {
        if (causes[i].code == code) {
            return cr_fail(error, CR_FILE_ERROR, "cannot %s '%s': %s", action, path, causes[i].words);
        }
    }
    return cr_fail(error, CR_FILE_ERROR, "cannot %s '%s': system error %d; check the path and the disk", action, path,
                   code);
}

caprecap_status cr_read_file(const char *path, size_t limit, cr_text *content, caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;
    struct stat about;
    FILE *file = open_file(path, "rb");

    if (file == NULL) {
        return fail_file(error, "read", path, errno);
    }
    const double size = fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode) ? (double)about.st_size : 0;
    for (size_t step = size <= (double)limit ? (size_t)size + 1 : 0; status == CAPRECAP_OK && !feof(file);
         step = 65536) {
        if (size > (double)limit || content->length > limit) {
            status = cr_fail(error, CR_TOO_LARGE, "'%s' is larger than the limit of %zu MB; split it", path,
                             limit / 1000000);
        } else if (!cr_reserve(&content->bytes, &content->capacity, content->length + step + 1, 1)) {
            status = cr_fail_memory(error);
        } else {
            content->length += fread(content->bytes + content->length, 1, step, file);
            content->bytes[content->length] = '\0';
            status = ferror(file) ? fail_file(error, "read", path, errno) : CAPRECAP_OK;
        }
    }
    fclose(file);
    return status;
}

/* Writes and closes. Returns 0, or the system's code for what went wrong. */
static int write_all(FILE *file, const char *text)
{
    const size_t length = strlen(text);
    const int code = fwrite(text, 1, length, file) == length && fflush(file) == 0 && flush_to_disk(file) ? 0 : errno;

    return fclose(file) == 0 || code != 0 ? code : errno;
}

/* Writes a new file beside the target, and renames it when it is whole. */
static caprecap_status save_whole(const char *text, const char *path, caprecap_error **error)
{
    cr_text target = {0};
    cr_text part = {0};
    FILE *file = NULL;
    int code = EEXIST;

    add_real_path(&target, path);
    for (int attempt = 1; code == EEXIST && attempt <= 100; attempt++) {
        cr_text_free(&part);
        cr_text_printf(&part, "%s.part%d", cr_text_string(&target), attempt);
        file = target.failed || part.failed ? NULL : open_file(part.bytes, "wbx");
        code = file != NULL ? 0 : target.failed || part.failed ? ENOMEM : errno;
    }
    if (file != NULL) {
        code = write_all(file, text);
        if (code == 0 && !replace_file(part.bytes, target.bytes)) {
            code = errno;
        }
        if (code != 0) {
            remove_file(part.bytes);
        }
    }
    cr_text_free(&target);
    cr_text_free(&part);
    return code == 0 ? CAPRECAP_OK : code == ENOMEM ? cr_fail_memory(error) : fail_file(error, "write", path, code);
}

caprecap_status caprecap_text_save(const char *text, const char *path, const char *input, caprecap_error **error)
{
    struct stat about;

    if (text == NULL || path == NULL) {
        return cr_fail_null(error, __func__, text == NULL ? "text" : "path");
    }
    if (input != NULL && same_file(path, input)) {
        return cr_fail(error, CR_OUTPUT_REFUSED, "'%s' is the input, and would be overwritten; choose another name",
                       path);
    }
    if (stat(path, &about) != 0 || S_ISREG(about.st_mode)) {
        return save_whole(text, path, error);
    }
    FILE *file = open_file(path, "wb"); /* A device or a pipe must not be replaced. */
    const int code = file == NULL ? errno : write_all(file, text);
    return code == 0 ? CAPRECAP_OK : fail_file(error, "write", path, code);
}

typedef struct thread {
    pthread_t handle;
    void (*work)(void *context, size_t worker);
    void *context;
    size_t worker;
} thread;

static void *run_thread(void *argument)
{
    const thread *self = argument;

    self->work(self->context, self->worker);
    return NULL;
}

/* Not OpenMP, whose pool of threads hangs a child process after fork(). */
void cr_run_workers(size_t count, void (*work)(void *context, size_t worker), void *context)
{
    thread threads[CR_MOST_THREADS];
    size_t started = 1;

    for (; started < count && started < CR_MOST_THREADS; started++) {
        threads[started] = (thread){.work = work, .context = context, .worker = started};
        if (pthread_create(&threads[started].handle, NULL, run_thread, &threads[started]) != 0) {
            break;
        }
    }
    work(context, 0);
    for (size_t i = 1; i < started; i++) {
        pthread_join(threads[i].handle, NULL);
    }
}
