/* Runs the examples in the README and docs/. In a ```console block, a line that starts with "$ " is
 * a command, and the lines after it must appear in its output in order, with "..." for any text.
 * Each must exit with 0, unless the fence lists the statuses in order: ```console exit=3,0
 * A ```slt block must be a model, and a ```c block a program that builds. */
#include "base/text/text.h"
#include "support/fixture.h"
#include "support/process.h"

#include <glob.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Page {
    Pool *pool;
    const char *path;
    int examples;
} Page;

/* Runs of spaces and line ends count as one space, so that refilled prose still matches. */
static char *squeezed(Pool *pool, const char *text)
{
    Text result = text_new(pool);
    while (*(text += strspn(text, " \n"))) {
        size_t length = strcspn(text, " \n");
        text_format(&result, "%s%.*s", result.length ? " " : "", (int)length, text);
        text += length;
    }
    return result.bytes;
}

static void expect_output(const Page *page, const char *command, const char *output, char *expected)
{
    const char *rest = squeezed(page->pool, output);
    for (char *line; (line = strsep(&expected, "\n"));) {
        for (char *piece = line, *gap; piece; piece = gap ? gap + 3 : NULL) {
            gap = strstr(piece, "...");
            const char *wanted =
                squeezed(page->pool, pool_substring(page->pool, piece,
                                                    gap ? (size_t)(gap - piece) : strlen(piece)));
            rest = strstr(rest, wanted);
            if (!rest) {
                fail_msg("%s: `%s` does not print \"%s\" there. It prints:\n%s", page->path,
                         command, wanted, output);
            }
            rest += strlen(wanted);
        }
    }
}

/* `statuses` is what follows "console" on the fence. */
static void run_console_block(const Page *page, char *statuses, char *block)
{
    statuses += strcspn(statuses, "0123456789");
    for (char *command = block; command;) {
        assert_true(strncmp(command, "$ ", 2) == 0);
        char *next = strstr(command, "\n$ ");
        if (next) {
            *next++ = '\0';
        }
        char *expected = strchrnul(command, '\n');
        const char *script =
            pool_substring(page->pool, command + 2, (size_t)(expected - command) - 2);
        Finished finished =
            RUN(page->pool, NULL, "bash", "-c", pool_format(page->pool, "exec 2>&1; %s", script));
        long status = strtol(statuses, &statuses, 10);
        statuses += *statuses == ',';
        if (finished.status != status) {
            fail_msg("%s: `%s` exits with %d, and its fence (```console exit=...) says %ld:\n%s",
                     page->path, script, finished.status, status, finished.out);
        }
        expect_output(page, script, finished.out, expected);
        command = next;
    }
    assert_string_equal(statuses, "");
}

static void build_c_block(const Page *page, const char *block)
{
    Finished built = RUN(page->pool, block, "cc", "-std=c17", "-Wall", "-Werror", "-Icore/include",
                         "-fsyntax-only", "-xc", "-");
    assert_string_equal(built.err, "");
    assert_int_equal(built.status, 0);
}

static void run_page(Page *page)
{
    setenv("OUT", scratch_folder(page->pool), 1);
    setenv("XDG_STATE_HOME", scratch_folder(page->pool), 1);
    char *text = read_whole(page->pool, page->path);
    for (char *fence; (fence = strstr(text, "\n```"));) {
        char *language = fence + 4;
        char *block = strchr(language, '\n');
        assert_non_null(block);
        char *end = strstr(block, "\n```");
        assert_non_null(end);
        *block++ = '\0';
        *end = '\0';
        text = end + 4;
        if (strncmp(language, "console", strlen("console")) == 0) {
            run_console_block(page, language + strlen("console"), block);
            page->examples++;
        } else if (strcmp(language, "slt") == 0) {
            model_from_text(page->pool, block);
        } else if (strcmp(language, "c") == 0) {
            build_c_block(page, block);
        }
    }
}

typedef LIST(const char *) Paths;

static Paths pages(Pool *pool)
{
    Paths paths = {0};
    PUSH(pool, paths, "README.md");
    glob_t found;
    assert_int_equal(glob("docs/*.md", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        PUSH(pool, paths, pool_string(pool, found.gl_pathv[i]));
    }
    globfree(&found);
    return paths;
}

static void the_examples_print_what_the_manual_shows(Pool *pool)
{
    char *program = keep_string(pool, realpath(slater_path(), NULL));
    setenv("PATH", pool_format(pool, "%s:%s", dirname(program), getenv("PATH")), 1);
    Paths paths = pages(pool);
    int examples = 0;
    for (int i = 0; i < paths.count; i++) {
        Page page = {pool, paths.items[i], 0};
        run_page(&page);
        examples += page.examples;
    }
    assert_true(examples > 0);
}

static void every_link_leads_to_a_file_and_every_page_is_listed(Pool *pool)
{
    Paths paths = pages(pool);
    const char *readme = read_whole(pool, "README.md");
    for (int i = 0; i < paths.count; i++) {
        const char *text = read_whole(pool, paths.items[i]);
        for (const char *link = text; (link = strstr(link, "](")); link++) {
            char *target = pool_format(pool, "%s%.*s", i > 0 ? "docs/" : "",
                                       (int)strcspn(link + 2, ")#"), link + 2);
            if (strstr(target, ".md") && access(target, F_OK) != 0) {
                fail_msg("%s links to %s, which does not exist", paths.items[i], target);
            }
        }
        assert_contains(readme, i > 0 ? paths.items[i] : "Slater");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_examples_print_what_the_manual_shows),
        TEST(every_link_leads_to_a_file_and_every_page_is_listed),
    };
    return RUN_TESTS(tests);
}
