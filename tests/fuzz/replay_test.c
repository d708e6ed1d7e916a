/* Replays inputs/TARGET/: a few seeds of each kind, and every input that once found a fault. */
#include "base/text/text.h"
#include "support/fixture.h"
#include "targets.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Ample, so that a busy machine changes no outcome. */
static const double SECONDS_PER_INPUT = 60;

static Text bytes_of(Pool *pool, const char *path)
{
    Text bytes = text_new(pool);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
        text_add_char(&bytes, (char)byte);
    }
    fclose(file);
    return bytes;
}

static void survives_the_kept_inputs(Pool *pool)
{
    const char *root = keep_string(pool, getcwd(NULL, 0));
    setenv("SLATER_SAMPLES", pool_format(pool, "%s/samples", root), 1);
    for (const FuzzTarget *target = FUZZ_TARGETS; target->name; target++) {
        glob_t found;
        assert_int_equal(
            glob(pool_format(pool, "tests/fuzz/inputs/%s/*", target->name), 0, NULL, &found), 0);
        fuzz_confine(scratch_folder(pool));
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *path = found.gl_pathv[i];
            Text bytes = bytes_of(pool, pool_format(pool, "%s/%s", root, path));
            print_message("%s\n", path);
            bool accepted = fuzz_run(target, bytes.bytes, bytes.length, SECONDS_PER_INPUT);
            /* From a seed that is refused, the fuzzer would rarely get past the parser. */
            if (!accepted && strstr(path, "/seed")) {
                fail_msg("%s is refused", path);
            }
        }
        globfree(&found);
        assert_int_equal(chdir(root), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(survives_the_kept_inputs)};
    return RUN_TESTS(tests);
}
