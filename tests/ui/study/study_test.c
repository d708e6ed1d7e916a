#include "base/text/text.h"
#include "study/study_file.h"
#include "support/test_session.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const VIEWS[] = {"show",       "show points",  "show trace", "show model",
                                    "show edits", "show compare", "show sweep", "set"};

static void a_study_reopens_whole(Pool *pool)
{
    TestSession *first = test_session_new(pool, "two-discs");
    const char *const commands[] = {
        "step 4",    "pin",  "set N 9", "step 2", "floor: y >= -1", "step 3", "sweep radius 1 3 3",
        "drop left", "undo", "back"};
    for (int i = 0; i < LENGTH(commands); i++) {
        does(first, "%s", commands[i]);
    }
    does(first, "save %s/a lesson", first->folder);
    assert_false(first->session.study->unsaved);

    TestSession *second =
        test_session_new(pool, pool_format(pool, "'%s/a lesson.study'", first->folder));
    for (int i = 0; i < LENGTH(VIEWS); i++) {
        assert_string_equal(does(second, "%s", VIEWS[i]), does(first, "%s", VIEWS[i]));
    }
    does(second, "redo");
    assert_contains(does(second, "run"), "Optimal");
}

static void any_text_survives_in_a_study(Pool *pool)
{
    TestSession *first = test_session_new(pool, NULL);
    does(
        first, "load %s",
        write_scratch(pool, first->folder, "not\xff-utf8.slt", "var x; # \"a\" \\ \t \033 ö 電\n"));
    does(first, "save %s/odd.study", first->folder);
    TestSession *second = test_session_new(pool, pool_format(pool, "%s/odd.study", first->folder));
    assert_string_equal(does(second, "show model"), does(first, "show model"));
}

static void a_study_keeps_its_diagnosis(Pool *pool)
{
    static const char *const MODELS[] = {
        "mistyped-demand",
        "winter-week",
        "two-discs",
        "garden",
        "tests/cases/saddle.slt",
        "tests/cases/unbounded.lp",
        "tests/cases/hidden-equality.slt",
    };
    for (int k = 0; k < LENGTH(MODELS); k++) {
        TestSession *first = test_session_new(pool, MODELS[k]);
        const char *before = does(first, "show diagnosis");
        does(first, "save %s/s.study", first->folder);
        TestSession *second =
            test_session_new(pool, pool_format(pool, "%s/s.study", first->folder));
        assert_non_null(second->session.study->diagnosis);
        assert_string_equal(does(second, "show diagnosis"), before);
        does(second, "export answer %s/a.json", second->folder);
        assert_contains(read_whole(pool, pool_format(pool, "%s/a.json", second->folder)),
                        "evidence");
    }
}

static void each_version_keeps_its_own_diagnosis(Pool *pool)
{
    TestSession *test = test_session_new(pool, "mistyped-demand");
    const Study *study = test->session.study;
    does(test, "diagnose");
    const slt_answer *first = study->diagnosis;
    does(test, "apply suspect");
    assert_null(study->diagnosis);
    assert_contains(does(test, "diagnose"), "Optimal");
    does(test, "undo");
    assert_ptr_equal(study->diagnosis, first);
}

static void a_diagnosis_that_does_not_verify_is_dropped(Pool *pool)
{
    char *text = read_whole(pool, "tests/stored/format-1-diagnosed.study");
    char *side = strstr(text, "shifts{t in 1..6}: make[t] / 100 <= 0.9");
    assert_non_null(side);
    strstr(side, "0.9")[0] = '9';
    Study *study = study_parse("x.study", text, NULL, NULL, &(slt_error){0});
    assert_true(study && !study->diagnosis);
    study_free(study);
}

static void a_stored_diagnosis_opens_with_its_suspects_and_blame(Pool *pool)
{
    TestSession *test = test_session_new(pool, "tests/stored/format-1-diagnosed.study");
    const slt_answer *diagnosis = test->session.study->diagnosis;
    assert_true(diagnosis && diagnosis->blame && diagnosis->suspect_count > 0);
    assert_string_equal(diagnosis->suspects[0]->parameter, "demand[4]");
    assert_near(diagnosis->blame->changes[0]->to, 80, 0);
    does(test, "apply blame");
    assert_contains(does(test, "diagnose"), "Optimal: cost = 1688");
}

/* The file is never regenerated: it stands for what users have stored. */
static void a_study_of_format_one_opens(Pool *pool)
{
    TestSession *test = test_session_new(pool, "tests/stored/format-1.study");
    assert_int_equal(current_step(test)->k, 5);
    assert_near(current_step(test)->penalty, 9, 0);
    assert_contains(does(test, "show edits"), "drop left  (undone)");
    assert_contains(does(test, "show compare"), "k = 4");
    assert_contains(does(test, "show sweep"), "ends at radius = 2");
    assert_contains(does(test, "run"), "Infeasible");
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
    TestSession *test = test_session_new(pool, "garden");
    bool asked = false;
    test->session.host = (Host){.context = &asked, .confirm = decline};
    does(test, "drop wall");
    does(test, "quit");
    assert_true(asked && !test->session.finished);
    does(test, "load dispatch");
    assert_contains(test->session.study->title, "garden");
    const char *precious = write_scratch(pool, test->folder, "mine.slt", "mine");
    does(test, "save %s", precious);
    assert_string_equal(read_whole(pool, precious), "mine");
    does(test, "quit!");
    assert_true(test->session.finished);
}

static void edits_outlive_their_process(Pool *pool)
{
    TestSession *test = test_session_new(pool, "garden");
    pid_t child = fork();
    if (child == 0) {
        session_run(&test->session, "wall: x <= 0.25");
        _exit(0);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_lacks(does(test, "load dispatch"), "recover");
    assert_contains(does(test, "load garden"), "`recover`");
    does(test, "recover");
    assert_contains(does(test, "show wall"), "0.25");
    assert_true(test->session.study->unsaved);
    assert_contains(refuses(test, "recover"), "no unsaved edits");
}

static const char *exported(TestSession *test, const char *what, const char *name)
{
    char *path = pool_format(test->pool, "%s/%s", test->folder, name);
    does(test, "export %s %s", what, path);
    return read_whole(test->pool, path);
}

static void exports_keep_names_as_text(Pool *pool)
{
    TestSession *test = test_session_new(pool, NULL);
    does(test, "load %s",
         write_scratch(pool, test->folder, "odd.mps",
                       "NAME odd\nROWS\n N cost\n L <script>\n G \"need\"\nCOLUMNS\n"
                       " =A1+\"b\" cost 1 <script> 1\n =A1+\"b\" \"need\" 1\n <i>&y <script> 1\n"
                       "RHS\n rhs <script> 1 \"need\" 2\nENDATA\n"));
    does(test, "step 2");
    const char *csv = exported(test, "", "trace.csv");
    assert_contains(csv, ",\"x.=A1+\"\"b\"\"\",");
    assert_contains(csv, "\n2,2,");
    assert_contains(exported(test, "trace", "trace.json"), "{\"k\": 2,");
    const char *svg = exported(test, "picture", "picture.svg");
    assert_contains(svg, "&#60;i&#62;&#38;y");
    assert_lacks(svg, "<script>");
    assert_contains(exported(test, "report", "report.md"), "Infeasible");
    assert_contains(refuses(test, "export picture x.csv"), "extension");
    assert_contains(refuses(test, "export %s/none/x.csv", test->folder), "none/x.csv");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_study_reopens_whole),
        TEST(any_text_survives_in_a_study),
        TEST(a_study_keeps_its_diagnosis),
        TEST(each_version_keeps_its_own_diagnosis),
        TEST(a_diagnosis_that_does_not_verify_is_dropped),
        TEST(a_stored_diagnosis_opens_with_its_suspects_and_blame),
        TEST(a_study_of_format_one_opens),
        TEST(a_damaged_study_is_refused_by_name),
        TEST(nothing_is_lost_without_asking),
        TEST(edits_outlive_their_process),
        TEST(exports_keep_names_as_text),
    };
    return RUN_TESTS(tests);
}
