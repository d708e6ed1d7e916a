#include "fixture.h"

#include "base/text/text.h"

#include <ftw.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A failed assertion jumps out of its test; the teardown then closes this guard. */
static Guard test_guard;
static bool guard_is_open;

static bool run_guarded(const TestBody *body, slt_error *error)
{
    GUARD(&test_guard, error, guard_is_open = false);
    guard_is_open = true;
    body->run(test_guard.scratch);
    return true;
}

void run_in_pool(void **state)
{
    slt_error error;
    if (!run_guarded(*state, &error)) {
        fail_msg("the library raised: %s", error.message);
    }
}

int free_test_pool(void **state)
{
    (void)state;
    if (guard_is_open) {
        guard_is_open = false;
        guard_leave(&test_guard);
    }
    return 0;
}

int run_test_list(const char *name, const struct CMUnitTest *tests, int count)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    if (getenv("TEST_FILTER")) {
        cmocka_set_test_filter(getenv("TEST_FILTER"));
    }
    return _cmocka_run_group_tests(name, tests, (size_t)count, NULL, NULL) != 0;
}

void fail_test(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (actual != expected && !(fabs(actual - expected) <= tolerance)) {
        fail_test(file, line, "%.17g is not within %g of %.17g", actual, tolerance, expected);
    }
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (!text || (strstr(text, part) != NULL) != wanted) {
        fail_test(file, line, "\"%s\" should %s in:\n%s", part, wanted ? "be" : "not be",
                  text ? text : "(NULL)");
    }
}

static void release_model(void *model)
{
    slt_model_free(model);
}

static slt_model *keep_model(Pool *pool, slt_model *model, const slt_error *error)
{
    if (!model) {
        fail_msg("%s", error->message);
    }
    pool_defer(pool, release_model, model);
    return model;
}

slt_model *model_from_text(Pool *pool, const char *slt_text)
{
    slt_error error;
    slt_model *model = slt_model_parse("test.slt", slt_text, strlen(slt_text), NULL, &error);
    return keep_model(pool, model, &error);
}

slt_model *model_from_file(Pool *pool, const char *path)
{
    slt_error error;
    slt_model *model = slt_model_read(path, NULL, &error);
    return keep_model(pool, model, &error);
}

static void release_answer(void *answer)
{
    slt_answer_free(answer);
}

slt_answer *keep_answer(Pool *pool, slt_answer *answer)
{
    assert_non_null(answer);
    pool_defer(pool, release_answer, answer);
    return answer;
}

char *keep_string(Pool *pool, char *string)
{
    assert_non_null(string);
    pool_defer(pool, free, string);
    return string;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void remove_folder(void *path)
{
    enum { OPEN_FOLDERS = 16 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

char *scratch_folder(Pool *pool)
{
    const char *parent = getenv("TMPDIR");
    char *path = pool_format(pool, "%s/slater-test-XXXXXX", parent ? parent : P_tmpdir);
    assert_non_null(mkdtemp(path));
    pool_defer(pool, remove_folder, path);
    return path;
}

char *write_scratch(Pool *pool, const char *folder, const char *name, const char *text)
{
    char *path = pool_format(pool, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
    return path;
}

char *read_whole(Pool *pool, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        fail_msg("cannot read %s", path);
    }
    Text text = text_new(pool);
    char block[BUFSIZ];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
        text_add_bytes(&text, block, length);
    }
    fclose(file);
    return text.bytes;
}
