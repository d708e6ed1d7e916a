#include "reading.h"
#include "support/process.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static bool store(const char *path, const char *text, slt_error *error)
{
    return slt_write_file(path, text, strlen(text), error);
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
}

static void keeps_permissions(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *path = write_scratch(pool, folder, "old", "a longer text");
    assert_int_equal(chmod(path, 0640), 0);
    assert_true(store(path, "new", NULL));
    assert_string_equal(read_whole(pool, path), "new");
    assert_int_equal(mode_of(path) & 0777, 0640);

    mode_t mask = umask(022);
    path = pool_format(pool, "%s/new", folder);
    assert_true(store(path, "", NULL));
    umask(mask);
    assert_int_equal(mode_of(path) & 0777, 0644);
}

static void writes_through_links(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *soft = pool_format(pool, "%s/soft", folder);
    const char *hard = pool_format(pool, "%s/hard", folder);
    const char *target = pool_format(pool, "%s/target", folder);
    assert_int_equal(symlink("target", soft), 0);
    assert_true(store(soft, "dangling", NULL));
    assert_string_equal(read_whole(pool, target), "dangling");
    assert_true(store(soft, "again", NULL));
    assert_string_equal(read_whole(pool, target), "again");
    assert_true(S_ISLNK(mode_of(soft)));

    assert_int_equal(link(target, hard), 0);
    assert_true(store(hard, "a longer text", NULL));
    assert_string_equal(read_whole(pool, target), "a longer text");
    assert_true(store(hard, "short", NULL));
    assert_string_equal(read_whole(pool, target), "short");
}

static void writes_through_a_pipe(Pool *pool)
{
    const char *path = pool_format(pool, "%s/pipe", scratch_folder(pool));
    assert_int_equal(mkfifo(path, 0600), 0);
    int reader = open(path, O_RDONLY | O_NONBLOCK);
    assert_true(store(path, "text", NULL));
    char received[8] = "";
    assert_int_equal(read(reader, received, sizeof received - 1), 4);
    close(reader);
    assert_string_equal(received, "text");
    assert_true(S_ISFIFO(mode_of(path)));
}

static void appends_to_a_file_named_by_its_descriptor(Pool *pool)
{
    const char *path = write_scratch(pool, scratch_folder(pool), "log", "before ");
    int descriptor = open(path, O_WRONLY | O_APPEND);
    assert_true(store(pool_format(pool, "/dev/fd/%d", descriptor), "ours ", NULL));
    assert_int_equal(write(descriptor, "after", 5), 5);
    close(descriptor);
    assert_string_equal(read_whole(pool, path), "before ours after");
}

static void a_closed_pipe_is_an_error_and_no_signal(Pool *pool)
{
    (void)pool;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    fflush(stdout);
    int output = dup(STDOUT_FILENO);
    dup2(ends[1], STDOUT_FILENO);
    slt_error error;
    bool stored = store("-", "text", &error);
    dup2(output, STDOUT_FILENO);
    close(output);
    close(ends[1]);
    assert_false(stored);
    assert_contains(error.message, "Broken pipe");
}

/* A cap on the size of files stands in for a full disk. */
static bool store_with_little_room(const char *path, slt_error *error)
{
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, before.rlim_max});
    bool stored = store(path, "far more than eight bytes", error);
    setrlimit(RLIMIT_FSIZE, &before);
    return stored;
}

static void a_failed_write_leaves_the_old_file(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *path = write_scratch(pool, folder, "old", "old");
    slt_error error;
    assert_false(store_with_little_room(path, &error));
    assert_int_equal(error.code, SLT_ERROR_FILE);
    assert_contains(error.message, path);
    assert_false(store_with_little_room(pool_format(pool, "%s/new", folder), &error));
    assert_string_equal(RUN(pool, NULL, "ls", "-A", folder).out, "old\n");
    assert_string_equal(read_whole(pool, path), "old");

    assert_int_equal(link(path, pool_format(pool, "%s/hard", folder)), 0);
    assert_false(store_with_little_room(path, &error));
    assert_string_equal(read_whole(pool, path), "old");

    assert_false(store(folder, "text", &error));
    assert_contains(error.message, "Is a directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(keeps_permissions),
        TEST(writes_through_links),
        TEST(writes_through_a_pipe),
        TEST(appends_to_a_file_named_by_its_descriptor),
        TEST(a_closed_pipe_is_an_error_and_no_signal),
        TEST(a_failed_write_leaves_the_old_file),
    };
    return RUN_TESTS(tests);
}
