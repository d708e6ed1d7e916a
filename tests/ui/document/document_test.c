/* The report to hand over: Markdown, and the page as a real browser reads it. */
#include "support/process.h"
#include "support/test_session.h"

#include "base/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each name would add an element, close one, or start a comment if it were not escaped. */
static const char MARKUP_MODEL[] =
    "var `<img src=x.png>` >= 0; var `</svg><!--&lt;` >= 0;\n"
    "`<script>document.body.remove()</script>`: `<img src=x.png>` + `</svg><!--&lt;` <= 1;\n"
    "`</pre><i>\"[1]`: `<img src=x.png>` >= 1;\n"
    "`</pre><i>\"[2]`: `</svg><!--&lt;` >= 100;\n"
    "`</pre><i>\"[3]`: `<img src=x.png>` - `</svg><!--&lt;` <= 1;\n";

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++) {
        count++;
    }
    return count;
}

/* The page's document tree after headless Chromium has loaded it, with the network out of reach. */
static const char *as_browsed(Pool *pool, const char *path)
{
    require_program(pool, "chromium");
    /* Chromium's sandbox does not start as root. */
    Finished browser =
        RUN(pool, NULL, "chromium", "--headless", "--disable-gpu", "--disable-quic",
            "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
            pool_format(pool, "--user-data-dir=%s", scratch_folder(pool)), "--dump-dom",
            pool_format(pool, "file://%s", path), geteuid() == 0 ? "--no-sandbox" : NULL);
    assert_int_equal(browser.status, 0);
    return browser.out;
}

static const char *report_path(Pool *pool, const char *model, const char *name, const char *option,
                               int status)
{
    const char *path = pool_format(pool, "%s/%s", scratch_folder(pool), name);
    assert_int_equal(RUN_SLATER(pool, "diagnose", model, "--report", path, option).status, status);
    return path;
}

static void names_stay_text_in_a_browser(Pool *pool)
{
    const char *model = write_scratch(pool, scratch_folder(pool), "<b>.slt", MARKUP_MODEL);
    const char *tree = as_browsed(pool, report_path(pool, model, "r.html", "--full", 3));
    static const char *const ABSENT[] = {"<script", "<img", "<i>", "<b>", "<!--", "href=", "url("};
    for (int k = 0; k < LENGTH(ABSENT); k++) {
        assert_lacks(tree, ABSENT[k]);
    }
    assert_contains(tree, "<h1>&lt;b&gt;.slt</h1>");
    assert_contains(tree, "&lt;script&gt;document.body.remove()&lt;/script&gt;");
    assert_contains(strstr(tree, "class=\"graph\""), ">&lt;/svg&gt;&lt;!--&amp;lt;</text>");
    assert_contains(tree, "</footer>");
}

static void a_page_is_short_and_its_families_unfold(Pool *pool)
{
    const char *page = read_whole(pool, report_path(pool, "winter-week", "r.HTML", NULL, 3));
    assert_contains(page, "<p class=\"verdict\">Infeasible");
    const char *fold = strstr(page, "<details><summary><pre>  serve[89..94] ");
    assert_non_null(fold);
    assert_true(strstr(fold, "  serve[91] ") < strstr(fold, "</details>"));
    assert_contains(strstr(page, "class=\"graph\""), ">discharge[89..94]</text>");
    assert_contains(page, "raise co2 from 3000");
    assert_int_equal(occurrences(page, "<details"), occurrences(page, "</details>"));
    assert_int_equal(occurrences(page, "http"), occurrences(page, "xmlns=\"http") + 1);
}

static void markdown_is_short_unless_asked_in_full(Pool *pool)
{
    const char *brief = read_whole(pool, report_path(pool, "winter-week", "r.md", NULL, 3));
    assert_true(occurrences(brief, "\n") < 80);
    assert_contains(brief, "This is the short report.");
    assert_contains(read_whole(pool, report_path(pool, "winter-week", "r.md", "--full", 3)),
                    "level[168]");
}

static void an_edited_model_lists_its_edits(Pool *pool)
{
    const char *set = read_whole(pool, report_path(pool, "two-discs", "r.md", "--set=radius=3", 0));
    assert_contains(set, "with changes");
    assert_true(strstr(set, "--set radius=3") < strstr(set, "Optimal"));

    TestSession *test = test_session_new(pool, "two-discs");
    const char *page = pool_format(pool, "%s/r.html", test->folder);
    does(test, "set tol 1e-7");
    does(test, "export report %s/plain.md", test->folder);
    assert_lacks(read_whole(pool, pool_format(pool, "%s/plain.md", test->folder)), "with changes");
    does(test, "drop left");
    does(test, "drop right");
    does(test, "undo");
    does(test, "export %s", page);
    assert_contains(read_whole(pool, page), "<pre>  drop left</pre>");
    does(test, "save %s/s.study", test->folder);
    const char *study = pool_format(pool, "%s/s.study", test->folder);
    assert_contains(read_whole(pool, report_path(pool, study, "r.md", NULL, 0)), "  drop left\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(names_stay_text_in_a_browser),
        TEST(a_page_is_short_and_its_families_unfold),
        TEST(markdown_is_short_unless_asked_in_full),
        TEST(an_edited_model_lists_its_edits),
    };
    return RUN_TESTS(tests);
}
