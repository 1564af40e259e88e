/* Each test runs in a temporary folder of its own. */
#define _XOPEN_SOURCE 700

#include "core/system.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/support.h"

static cr_text enter_folder(void)
{
    const char *place = getenv("TMPDIR");
    cr_text folder = {0};

    cr_text_printf(&folder, "%s/caprecap-XXXXXX", place != NULL && place[0] == '/' ? place : "/tmp");
    assert_true(mkdtemp(folder.bytes) != NULL && chdir(folder.bytes) == 0);
    return folder;
}

/* Removes the folder, which must hold so many files: a part left over from a failed write would be one more. */
static void leave_folder(cr_text folder, int files)
{
    DIR *listing = opendir(".");
    const struct dirent *entry = NULL;

    while (listing != NULL && (entry = readdir(listing)) != NULL) {
        files -= entry->d_name[0] != '.' && unlink(entry->d_name) == 0;
    }
    assert_true(listing != NULL && closedir(listing) == 0 && chdir("..") == 0 && rmdir(folder.bytes) == 0);
    assert_int_equal(files, 0);
    cr_text_free(&folder);
}

static void save(const char *text, const char *path)
{
    caprecap_error *error = NULL;
    assert_ok(caprecap_text_save(text, path, NULL, &error), &error);
}

static void assert_holds(const char *path, const char *wanted)
{
    char bytes[64] = {0};
    FILE *file = fopen(path, "rb");

    assert_true(file != NULL && fread(bytes, 1, sizeof bytes - 1, file) == strlen(wanted) && fclose(file) == 0);
    assert_string_equal(bytes, wanted);
}

static void assert_failed(caprecap_status got, caprecap_error **error, caprecap_status wanted, const char *words)
{
    assert_int_equal(got, wanted);
    assert_contains(caprecap_error_message(*error), words);
    caprecap_error_free(*error);
    *error = NULL;
}

static void saving_keeps_links_permissions_and_neighbours(void **state)
{
    const cr_text folder = enter_folder();
    struct stat about;

    (void)state;
    save("old and longer", "out");
    save("another's", "out.part1");
    assert_true(chmod("out", 0640) == 0 && symlink("out", "link") == 0);
    save("new\r\n", "link");
    assert_holds("out", "new\r\n");
    assert_holds("out.part1", "another's");
    assert_true(stat("out", &about) == 0 && (about.st_mode & 0777) == 0640);
    leave_folder(folder, 3);
}

static void the_input_is_never_overwritten(void **state)
{
    static const char *const names[] = {"in", "./in", "soft", "hard"};
    const cr_text folder = enter_folder();
    caprecap_error *error = NULL;

    (void)state;
    save("data", "in");
    assert_true(symlink("in", "soft") == 0 && link("in", "hard") == 0);
    for (size_t i = 0; i < CR_COUNT(names); i++) {
        assert_failed(caprecap_text_save("", names[i], "in", &error), &error, CAPRECAP_ERROR_USAGE, "is the input");
        assert_holds(names[i], "data");
    }
    leave_folder(folder, 3);
}

static caprecap_status replace_file(void *context, caprecap_error **error)
{
    const caprecap_status status = caprecap_text_save(context, "out", NULL, error);

    assert_holds("out", status == CAPRECAP_OK ? context : "old");
    return status;
}

static void a_failed_write_leaves_the_old_file(void **state)
{
    const cr_text folder = enter_folder();
    char text[] = "more than four bytes";
    caprecap_error *error = NULL;
    struct rlimit usual;

    (void)state;
    save("old", "out");
    assert_true(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}), 0);
    const caprecap_status status = caprecap_text_save(text, "out", NULL, &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_failed(status, &error, CAPRECAP_ERROR_IO, "limit on a file's size");
    assert_holds("out", "old");
    assert_survives_failed_allocations(replace_file, text, CAPRECAP_OK);
    leave_folder(folder, 1);
}

static void a_pipe_is_written_to_and_not_replaced(void **state)
{
    const cr_text folder = enter_folder();
    char bytes[8] = {0};

    (void)state;
    assert_int_equal(mkfifo("pipe", 0600), 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_true(reader >= 0);
    save("flow", "pipe");
    assert_true(read(reader, bytes, sizeof bytes - 1) == 4 && close(reader) == 0);
    assert_string_equal(bytes, "flow");
    leave_folder(folder, 1);
}

static void a_file_is_read_up_to_its_limit(void **state)
{
    const cr_text folder = enter_folder();
    caprecap_error *error = NULL;
    cr_text content = {0};

    (void)state;
    save("12345", "in");
    assert_ok(cr_read_file("in", 5, &content, &error), &error);
    assert_string_equal(cr_text_string(&content), "12345");
    cr_text_free(&content);
    assert_failed(cr_read_file("in", 4, &content, &error), &error, CAPRECAP_ERROR_DATA, "larger than the limit");
    cr_text_free(&content);
    leave_folder(folder, 1);
}

static void a_bad_path_is_explained(void **state)
{
    static const char *const cases[][2] = {
        {"none/in", "no such file"}, {"", "no such file"}, {".", "it is a folder"}, {"in/in", "not a folder"}};
    const cr_text folder = enter_folder();
    caprecap_error *error = NULL;

    (void)state;
    save("", "in");
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_text content = {0};
        assert_failed(cr_read_file(cases[i][0], 1000, &content, &error), &error, CAPRECAP_ERROR_IO, cases[i][1]);
        assert_failed(caprecap_text_save("", cases[i][0], NULL, &error), &error, CAPRECAP_ERROR_IO, cases[i][1]);
        cr_text_free(&content);
    }
    leave_folder(folder, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saving_keeps_links_permissions_and_neighbours),
        cmocka_unit_test(the_input_is_never_overwritten),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test(a_pipe_is_written_to_and_not_replaced),
        cmocka_unit_test(a_file_is_read_up_to_its_limit),
        cmocka_unit_test(a_bad_path_is_explained),
    };
    return RUN_TESTS(tests);
}
