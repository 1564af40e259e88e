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
#include <time.h>

#include "core/error.h"
#include "core/memory.h"

#ifdef _WIN32
#define SEPARATORS "/\\:"
#else
#define SEPARATORS "/"
#endif

/* With its last separator; 0 for a bare name. */
static size_t folder_length(const char *path)
{
    size_t length = strlen(path);

    while (length > 0 && strchr(SEPARATORS, path[length - 1]) == NULL) {
        length--;
    }
    return length;
}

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
    HANDLE file = CreateFileW(widened(path).text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING,
                              FILE_FLAG_BACKUP_SEMANTICS, NULL);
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

static int find_target(const char *path, cr_text *target, int *descriptor)
{
    *descriptor = -1;
    cr_text_add(target, path);
    return 0;
}

static FILE *open_descriptor(int descriptor)
{
    (void)descriptor;
    return NULL;
}

static int check_access(const char *path)
{
    return _waccess(widened(path).text, 2) == 0 ? 0 : errno;
}

static bool is_special(const char *path)
{
    struct _stat64 about;

    return _wstat64(widened(path).text, &about) == 0 && !S_ISREG(about.st_mode);
}

static bool is_folder(const char *path)
{
    struct _stat64 about;

    return _wstat64(widened(path).text, &about) == 0 && S_ISDIR(about.st_mode);
}

size_t cr_core_count(void)
{
    SYSTEM_INFO system;

    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}
#else
#include <fcntl.h>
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

    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

/* The number in /dev/fd/3 and its like; -1 for any other path. */
static int descriptor_named(const char *path)
{
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    const size_t length = folder_length(path);
    const size_t digits = strspn(path + length, "0123456789");
    char folder[PATH_MAX];

    for (size_t i = 0; i < CR_COUNT(standard); i++) {
        if (strcmp(path, standard[i]) == 0) {
            return (int)i;
        }
    }
    snprintf(folder, sizeof folder, "%.*s.", (int)length, path);
    return digits > 0 && digits < 10 && path[length + digits] == '\0' && same_file(folder, "/dev/fd")
               ? (int)strtol(path + length, NULL, 10)
               : -1;
}

/* Follows symbolic links, also to a file that is not there yet, so that none is replaced. It stops at the name of an
 * open stream, since the file behind that is not ours to replace. Returns 0, or the system's code. */
static int find_target(const char *path, cr_text *target, int *descriptor)
{
    enum { MOST_LINKS = 40 };
    char link[PATH_MAX];

    cr_text_add(target, path);
    for (int hop = 0; hop < MOST_LINKS && !target->failed; hop++) {
        *descriptor = descriptor_named(cr_text_string(target));
        const ssize_t length = *descriptor >= 0 ? 0 : readlink(cr_text_string(target), link, sizeof link);
        if (length <= 0) {
            return 0;
        }
        target->length = link[0] == '/' ? 0 : folder_length(target->bytes);
        cr_text_add_bytes(target, link, (size_t)length);
    }
    return ELOOP;
}

/* A copy shares the stream's place in its file, and its mode of appending. */
static FILE *open_descriptor(int descriptor)
{
    const int copy = dup(descriptor);
    FILE *file = copy < 0 ? NULL : fdopen(copy, "w");

    if (file == NULL && copy >= 0) {
        close(copy);
        errno = EBADF;
    }
    return file;
}

/* Whether a file, or a folder, can be written to: 0, or the system's code. A file that nobody may write to is not the
 * superuser's to replace either. */
static int check_access(const char *path)
{
    struct stat about;

    if (stat(path, &about) != 0 || faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0) {
        return errno;
    }
    return S_ISREG(about.st_mode) && (about.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 ? EACCES : 0;
}

static bool is_special(const char *path)
{
    struct stat about;

    return stat(path, &about) == 0 && !S_ISREG(about.st_mode);
}

static bool is_folder(const char *path)
{
    struct stat about;

    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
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
        {ELOOP, "its symbolic links run in a circle; mend them"},
        {EBADF, "that stream is not open for writing; name a file"},
        {EPIPE, "the program that read it has ended; name a file"},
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

/* Where a path leads. */
typedef struct destination {
    cr_text target;
    cr_text folder;
    int descriptor;   /* Of an open stream; otherwise -1. */
    bool is_replaced; /* A plain file, there or not, as against a stream, a device or a pipe. */
} destination;

static int locate(const char *path, destination *place)
{
    const int code = find_target(path, &place->target, &place->descriptor);
    const char *target = cr_text_string(&place->target);

    cr_text_add_bytes(&place->folder, target, folder_length(target));
    cr_text_add_char(&place->folder, '.');
    place->is_replaced = place->descriptor < 0 && !is_special(target);
    return place->target.failed || place->folder.failed ? ENOMEM : code;
}

static void forget(destination *place)
{
    cr_text_free(&place->target);
    cr_text_free(&place->folder);
}

static int check_destination(const destination *place)
{
    const char *target = cr_text_string(&place->target);
    const int code = place->descriptor >= 0 ? 0 : is_folder(target) ? EISDIR : check_access(target);

    return place->is_replaced && (code == 0 || (code == ENOENT && *target != '\0'))
               ? check_access(cr_text_string(&place->folder))
               : code;
}

/* Streams and devices can take any number of outputs, unless a file that is to be replaced stands behind them. */
static bool collide(const destination *a, const destination *b)
{
    const char *x = cr_text_string(&a->target);
    const char *y = cr_text_string(&b->target);

    return (a->is_replaced || b->is_replaced) &&
           (same_file(x, y) || (strcmp(x + folder_length(x), y + folder_length(y)) == 0 &&
                                same_file(cr_text_string(&a->folder), cr_text_string(&b->folder))));
}

static caprecap_status fail_writing(caprecap_error **error, const char *path, int code)
{
    return code == 0 ? CAPRECAP_OK : code == ENOMEM ? cr_fail_memory(error) : fail_file(error, "write", path, code);
}

/* `role` says what the other file is. The caller forgets the place. */
static caprecap_status prepare(const char *path, const char *other, const char *role, destination *place,
                               caprecap_error **error)
{
    destination taken = {0};
    int code = locate(path, place);

    if (code == 0 && other != NULL && locate(other, &taken) == ENOMEM) {
        code = ENOMEM;
    }
    const bool collides = code == 0 && other != NULL && collide(place, &taken);
    forget(&taken);
    if (collides) {
        return cr_fail(error, CR_OUTPUT_REFUSED, "'%s' is %s, and would be overwritten; choose another name", path,
                       role);
    }
    return fail_writing(error, path, code != 0 ? code : check_destination(place));
}

/* Writes a new file beside the target, and renames it when it is whole. */
static int save_whole(const char *text, const char *target)
{
    cr_text part = {0};
    FILE *file = NULL;
    int code = EEXIST;

    for (int attempt = 1; code == EEXIST && attempt <= 100; attempt++) {
        cr_text_free(&part);
        cr_text_printf(&part, "%s.part%d", target, attempt);
        file = part.failed ? NULL : open_file(part.bytes, "wbx");
        code = file != NULL ? 0 : part.failed ? ENOMEM : errno;
    }
    if (file != NULL) {
        code = write_all(file, text);
        if (code == 0 && !replace_file(part.bytes, target)) {
            code = errno;
        }
        if (code != 0) {
            remove_file(part.bytes);
        }
    }
    cr_text_free(&part);
    return code;
}

static int save(const char *text, const destination *place)
{
    const char *target = cr_text_string(&place->target);

    if (place->is_replaced) {
        return save_whole(text, target);
    }
    FILE *file = place->descriptor >= 0 ? open_descriptor(place->descriptor) : open_file(target, "wb");
    return file == NULL ? errno : write_all(file, text);
}

caprecap_status caprecap_text_can_save(const char *path, const char *other, caprecap_error **error)
{
    destination place = {0};

    if (path == NULL) {
        return cr_fail_null(error, __func__, "path");
    }
    const caprecap_status status = prepare(path, other, "also in use for something else", &place, error);
    forget(&place);
    return status;
}

caprecap_status caprecap_text_save(const char *text, const char *path, const char *input, caprecap_error **error)
{
    destination place = {0};

    if (text == NULL || path == NULL) {
        return cr_fail_null(error, __func__, text == NULL ? "text" : "path");
    }
    caprecap_status status = prepare(path, input, "the input", &place, error);
    if (status == CAPRECAP_OK) {
        status = fail_writing(error, path, save(text, &place));
    }
    forget(&place);
    return status;
}

double cr_seconds(void)
{
    struct timespec now = {0};

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void cr_nap(void)
{
    nanosleep(&(struct timespec){.tv_nsec = CR_NAP_NANOSECONDS}, NULL);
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
