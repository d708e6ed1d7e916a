#include "process.h"

#include "fixture.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const char *slater_path(void)
{
    const char *path = getenv("SLATER");
    return path ? path : "build/app/slater";
}

Finished run_process(Pool *pool, const char *input, const char *const *words)
{
    enum { SIGNALLED = 128 };
    Pool *files = pool_new(pool);
    const char *folder = scratch_folder(files);
    const char *in = write_scratch(files, folder, "in", input ? input : "");
    const char *out = write_scratch(files, folder, "out", "");
    const char *err = write_scratch(files, folder, "err", "");

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in, O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out, O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err, O_WRONLY, 0);
    pid_t child = 0;
    int problem = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (problem) {
        fail_msg("cannot start %s", words[0]);
    }

    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    Finished finished = {
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status),
        .out = read_whole(pool, out),
        .err = read_whole(pool, err),
    };
    pool_free(files);
    return finished;
}

void skip_for_missing(const char *what)
{
    const char *ci = getenv("CI");
    if (ci && *ci && strcmp(ci, "false") != 0) {
        fail_msg("%s is missing, and CI may not skip a test", what);
    }
    print_message("Skipped, because %s is missing\n", what);
    skip();
    abort();
}

void require_program(Pool *pool, const char *name)
{
    if (RUN(pool, NULL, "sh", "-c", "command -v \"$0\"", name).status != 0) {
        skip_for_missing(name);
    }
}
