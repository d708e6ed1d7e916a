#include "base/text/text.h"
#include "sitting.h"
#include "study/study_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const VIEWS[] = {"show",       "show points",  "show trace", "show model",
                                    "show edits", "show compare", "show sweep", "set"};

static void a_study_reopens_whole(Pool *pool)
{
    Sitting *first = sit_down(pool, "two-discs");
    const char *const commands[] = {
        "step 4",    "pin",  "set N 9", "step 2", "floor: y >= -1", "step 3", "sweep radius 1 3 3",
        "drop left", "undo", "back"};
    for (int i = 0; i < LENGTH(commands); i++) {
        does(first, "%s", commands[i]);
    }
    does(first, "save %s/a lesson", first->folder);
    assert_false(first->session.study->unsaved);

    Sitting *second = sit_down(pool, pool_format(pool, "'%s/a lesson.study'", first->folder));
    for (int i = 0; i < LENGTH(VIEWS); i++) {
        assert_string_equal(does(second, "%s", VIEWS[i]), does(first, "%s", VIEWS[i]));
    }
    does(second, "redo");
    assert_contains(does(second, "run"), "Optimal");
}

static void any_text_survives_in_a_study(Pool *pool)
{
    Sitting *first = sit_down(pool, NULL);
    does(
        first, "load %s",
        write_scratch(pool, first->folder, "not\xff-utf8.slt", "var x; # \"a\" \\ \t \033 ö 電\n"));
    does(first, "save %s/odd.study", first->folder);
    Sitting *second = sit_down(pool, pool_format(pool, "%s/odd.study", first->folder));
    assert_string_equal(does(second, "show model"), does(first, "show model"));
}

/* The file is never regenerated: it stands for what users have stored. */
static void a_study_of_format_one_opens(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "tests/stored/format-1.study");
    assert_int_equal(step_on_show(sitting)->k, 5);
    assert_near(step_on_show(sitting)->penalty, 9, 0);
    assert_contains(does(sitting, "show edits"), "drop left  (undone)");
    assert_contains(does(sitting, "show compare"), "k = 4");
    assert_contains(does(sitting, "show sweep"), "ends at radius = 2");
    assert_contains(does(sitting, "run"), "Infeasible");
}

static void a_damaged_study_is_refused_by_name(Pool *pool)
{
    const char *whole = read_whole(pool, "tests/stored/format-1.study");
    const struct {
        const char *from, *to, *complaint;
    } damages[] = {
        {"{\"format\": 1, \"kind\"", "{\"format\": 2, \"kind\"", "later release"},
        {"slater study", "shopping list", "not a Slater study"},
        {"\"cursor\": 4", "\"cursor\": 400", "cursor"},
        {"\"next_centre\": 0", "\"next_centre\": 777", "x.study"},
        {"\"versions\": [", "\"versions\" [", "x.study:2:"},
    };
    for (int i = 0; i < LENGTH(damages); i++) {
        const char *at = strstr(whole, damages[i].from);
        assert_non_null(at);
        char *text = pool_format(pool, "%.*s%s%s", (int)(at - whole), whole, damages[i].to,
                                 at + strlen(damages[i].from));
        slt_error error;
        assert_null(study_parse("x.study", text, NULL, NULL, &error));
        assert_contains(error.message, damages[i].complaint);
    }
}

static bool decline(const char *question, void *asked)
{
    *(bool *)asked = strlen(question) > 0;
    return false;
}

static void nothing_is_lost_without_asking(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "garden");
    bool asked = false;
    sitting->session.host = (Host){.context = &asked, .confirm = decline};
    does(sitting, "drop wall");
    does(sitting, "quit");
    assert_true(asked && !sitting->session.finished);
    does(sitting, "load dispatch");
    assert_contains(sitting->session.study->title, "garden");
    const char *precious = write_scratch(pool, sitting->folder, "mine.slt", "mine");
    does(sitting, "save %s", precious);
    assert_string_equal(read_whole(pool, precious), "mine");
    does(sitting, "quit!");
    assert_true(sitting->session.finished);
}

static void edits_outlive_their_process(Pool *pool)
{
    Sitting *sitting = sit_down(pool, "garden");
    pid_t child = fork();
    if (child == 0) {
        session_run(&sitting->session, "wall: x <= 0.25");
        _exit(0);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_lacks(does(sitting, "load dispatch"), "recover");
    assert_contains(does(sitting, "load garden"), "`recover`");
    does(sitting, "recover");
    assert_contains(does(sitting, "show wall"), "0.25");
    assert_true(sitting->session.study->unsaved);
    assert_contains(refuses(sitting, "recover"), "no unsaved edits");
}

static const char *exported(Sitting *sitting, const char *what, const char *name)
{
    char *path = pool_format(sitting->pool, "%s/%s", sitting->folder, name);
    does(sitting, "export %s %s", what, path);
    return read_whole(sitting->pool, path);
}

static void exports_keep_names_as_text(Pool *pool)
{
    Sitting *sitting = sit_down(pool, NULL);
    does(sitting, "load %s",
         write_scratch(pool, sitting->folder, "odd.mps",
                       "NAME odd\nROWS\n N cost\n L <script>\n G \"need\"\nCOLUMNS\n"
                       " =A1+\"b\" cost 1 <script> 1\n =A1+\"b\" \"need\" 1\n <i>&y <script> 1\n"
                       "RHS\n rhs <script> 1 \"need\" 2\nENDATA\n"));
    does(sitting, "step 2");
    const char *csv = exported(sitting, "", "trace.csv");
    assert_contains(csv, ",\"x.=A1+\"\"b\"\"\",");
    assert_contains(csv, "\n2,2,");
    assert_contains(exported(sitting, "trace", "trace.json"), "{\"k\": 2,");
    const char *svg = exported(sitting, "picture", "picture.svg");
    assert_contains(svg, "&#60;i&#62;&#38;y");
    assert_lacks(svg, "<script>");
    assert_contains(exported(sitting, "report", "report.md"), "Infeasible");
    assert_contains(refuses(sitting, "export picture x.csv"), "extension");
    assert_contains(refuses(sitting, "export %s/none/x.csv", sitting->folder), "none/x.csv");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_study_reopens_whole),          TEST(any_text_survives_in_a_study),
        TEST(a_study_of_format_one_opens),    TEST(a_damaged_study_is_refused_by_name),
        TEST(nothing_is_lost_without_asking), TEST(edits_outlive_their_process),
        TEST(exports_keep_names_as_text),
    };
    return RUN_TESTS(tests);
}
