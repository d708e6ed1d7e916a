#include "base/text/text.h"
#include "lesson/lesson.h"
#include "lesson/lesson_file.h"
#include "support/display.h"
#include "support/fixture.h"
#include "support/paths.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE_WIDTH = 78, PAGE_LINES = 5, EXPLANATION_LINES = 2, CHOICE_WIDTH = 34 };

/* Each lesson's explanations are written for these outcomes. */
static const char *const ANSWERS[][2] = {
    {"cuts", "bbaa"},       {"penalty", "ccabaca"}, {"margin", "cbaac"}, {"interior", "bbca"},
    {"infeasible", "bbac"}, {"mending", "bcbab"},   {"kelley", "bbac"},  {"quadratic", "bbca"},
    {"integers", "aaca"},   {"barrier", "bbba"},    {"duals", "abbbb"},
};

#define BOWL "# Bowl\n| var x := 1;\n| minimize f: 3*x^2;\n"

static void show_nothing(Screen screen, void *context)
{
    (void)screen;
    (void)context;
}

static void free_session(void *session)
{
    session_free(session);
}

static void free_lesson(void *lesson)
{
    lesson_free(lesson);
}

static Session *new_session(Pool *pool, Host host)
{
    Session *session = NEW(pool, Session, 1);
    *session = session_new(host, NULL);
    pool_defer(pool, free_session, session);
    return session;
}

static Lesson *opened(Pool *pool, Session *session, const char *name)
{
    char *problem = NULL;
    Lesson *lesson = lesson_open(session, name, &problem);
    if (!lesson) {
        fail_msg("%s", problem);
    }
    pool_defer(pool, free_lesson, lesson);
    return lesson;
}

static const Page *go_on(Lesson *lesson, int choice)
{
    char *problem = NULL;
    if (!lesson_continue(lesson, choice, &problem)) {
        fail_msg("%s", problem);
    }
    return lesson_page(lesson);
}

static void command(Session *session, const char *line)
{
    Reply reply = session_run(session, line);
    assert_false(reply.failed);
    free(reply.text);
}

static const char *written(Pool *pool, const char *text)
{
    return write_scratch(pool, scratch_folder(pool), "own.lesson", text);
}

static void assert_fits(const Page *page)
{
    Strings lines = display_wrap(page->text, PAGE_WIDTH);
    bool explains = strncmp(page->text, "Not quite", strlen("Not quite")) == 0;
    if (lines.count > PAGE_LINES + (explains ? EXPLANATION_LINES : 0)) {
        fail_msg("page %d of '%s' takes %d lines", page->number, page->title, lines.count);
    }
    strings_free(&lines);
    for (int i = 0; i < page->choice_count; i++) {
        assert_true(display_width(page->choices[i]) <= CHOICE_WIDTH);
    }
}

static void play(Pool *pool, Host host, const char *name, const char *answers, bool rightly)
{
    Session *session = new_session(pool, host);
    session->settings.penalty = 50; /* a lesson must not depend on the learner's settings */
    Lesson *lesson = opened(pool, session, name);
    const char *score =
        pool_format(pool, "predicted %zu of %zu", rightly ? strlen(answers) : 0, strlen(answers));
    for (const Page *page = lesson_page(lesson); page;) {
        assert_fits(page);
        if (page->number == page->count) {
            assert_contains(page->text, score);
        }
        int choices = page->choice_count;
        assert_true(choices == 0 || *answers);
        page = go_on(lesson, choices > 0 ? (*answers++ - 'a' + !rightly) % choices : 0);
        if (choices > 0) {
            assert_contains(page->text, rightly ? "Right: " : "Not quite. ");
        }
    }
    assert_false(session->study->unsaved);
    assert_near(session->settings.penalty, 50, 0);
}

static void plays_every_lesson_to_its_end(Pool *pool)
{
    Resources lessons = list_lessons();
    assert_int_equal(lessons.count, LENGTH(ANSWERS));
    resources_free(&lessons);
    for (int i = 0; i < LENGTH(ANSWERS); i++) {
        play(pool, (Host){0}, ANSWERS[i][0], ANSWERS[i][1], true);
        play(pool, (Host){.show = show_nothing}, ANSWERS[i][0], ANSWERS[i][1], false);
    }
}

static void every_wrong_choice_has_its_own_explanation(Pool *pool)
{
    for (int i = 0; i < LENGTH(ANSWERS); i++) {
        LessonFile file;
        char *problem = NULL;
        assert_true(
            lesson_file_read(&file, keep_string(pool, find_lesson(ANSWERS[i][0])), &problem));
        const char *answers = ANSWERS[i][1];
        for (int p = 0; p < file.pages.count; p++) {
            const LessonPage *page = &file.pages.items[p];
            for (int c = 0; c < page->options.count; c++) {
                const char *explanation = page->options.items[c].explanation;
                if ((explanation == NULL) != (c == *answers - 'a')) {
                    fail_msg("%s:%d", file.path, page->options.items[c].line);
                }
                assert_true(!explanation ||
                            display_width(explanation) < EXPLANATION_LINES * (PAGE_WIDTH - 8));
            }
            answers += page->options.count > 0;
        }
        lesson_file_free(&file);
    }
}

static void turns_back_to_a_question_and_takes_another_answer(Pool *pool)
{
    Session *session = new_session(pool, (Host){0});
    Lesson *lesson =
        opened(pool, session,
               written(pool, BOWL
                       "One.\n> step\n---\nAt {new.x}?\n* a => k = 2\n* b => k = 3\n! Only {k}\n! "
                       "steps.\n* c => k = 4\n! Far off.\n> step\n---\n{right} of {asked}.\n"));
    char *problem = NULL;
    assert_true(lesson_turn_back(lesson, &problem));
    go_on(lesson, 0);
    assert_string_equal(go_on(lesson, 1)->text,
                        "Not quite. The answer: a.\nOnly 2 steps.\n0 of 1.");
    assert_true(lesson_turn_back(lesson, &problem));
    assert_string_equal(lesson_page(lesson)->text, "At -2?");
    assert_int_equal(study_now(session->study)->cursor, 1);
    assert_string_equal(go_on(lesson, 0)->text, "Right: a.\n1 of 1.");
}

static void works_the_answer_out_from_the_run(Pool *pool)
{
    static const char *const OUTCOMES[][2] = {
        {"3", "Right: worse.\nFrom 3 to 12."},
        {"0.5", "Not quite. The answer: better.\nFrom 0.5 to 0.125."}};
    for (int i = 0; i < LENGTH(OUTCOMES); i++) {
        const char *text =
            pool_format(pool,
                        "# T\n| var x := 1;\n| minimize f: %s*x^2;\n= old centre_f\nNext?\n"
                        "* worse => f > old and not centre_moved\n* better => otherwise\n> "
                        "step\n---\nFrom {old} to\n{f:3}.\n",
                        OUTCOMES[i][0]);
        Lesson *lesson = opened(pool, new_session(pool, (Host){0}), written(pool, text));
        const Page *page = go_on(lesson, 0);
        assert_string_equal(page->text, OUTCOMES[i][1]);
        assert_contains(page->replies, "k = 1");
        assert_null(go_on(lesson, 0));
    }
}

static void returns_to_its_place_after_the_learner_explores(Pool *pool)
{
    Session *session = new_session(pool, (Host){0});
    session->scripted = true;
    Lesson *lesson = opened(
        pool, session, written(pool, BOWL "One.\n> step\n---\nx{1..2} is {new.x}.\n---\nThree.\n"));
    command(session, "step 3");
    command(session, "minimize f: x^2");
    assert_string_equal(go_on(lesson, 0)->text, "x{1..2} is -2.");
    command(session, "load! garden");
    char *problem = NULL;
    assert_false(lesson_continue(lesson, 0, &problem));
    assert_contains(keep_string(pool, problem), "no longer open");
    assert_null(lesson_page(lesson));
}

static bool decline(const char *question, void *context)
{
    (void)context;
    assert_contains(question, "unsaved");
    return false;
}

static void loses_no_unsaved_edits(Pool *pool)
{
    setenv("XDG_STATE_HOME", scratch_folder(pool), 1);
    Session *session = new_session(pool, (Host){.confirm = decline});
    command(session, "var mine");
    char *problem = NULL;
    assert_null(lesson_open(session, "cuts", &problem));
    free(problem);
    assert_true(session->study->unsaved);
    assert_int_equal(slt_model_find_variable(study_now(session->study)->model, "mine"), 0);
}

static void tells_a_teacher_what_is_wrong(Pool *pool)
{
    static const char *const FAULTS[][2] = {
        {"No title\n", ":1: a lesson begins"},
        {BOWL "> step\n---\nText\n", ":5: the page that ends here has no text"},
        {BOWL "Q\n* a\n", ":5: a choice has the form"},
        {BOWL "Q\n* a => 1\n---\nA\n", "at least two choices"},
        {BOWL "Q\n* a => 1\n* b => 1\n", "a page must follow"},
        {BOWL "Q\n> step\nMore\n", ":6: a page has one piece of text"},
        {BOWL "> export trace a.csv\nText\n", ":4: a lesson cannot write files"},
        {BOWL "> w notes\nText\n", "cannot write files"},
        {BOWL "> stpe\nText\n", ":4: unknown command 'stpe'"},
        {BOWL "N is {centre_ph}\n", ":4: there is no fact 'centre_ph'; did you mean 'centre_phi'?"},
        {BOWL "{boundary}\n", "has no value"},
        {BOWL "{new.y}\n", "nothing in the model"},
        {BOWL "Q\n* a => k = 7\n* b => k = 8\n---\nA\n", ":4: none of this question's choices"},
        {BOWL "Q\n* a => k = 0\n* b => k or 8\n---\nA\n", ":6: expected 'and'"},
        {BOWL "Q\n* a => k <\n* b => 1\n---\nA\n", "ends too soon"},
        {"# T\n| var x >= y;\nText\n", ":2: own.slt:1:10: 'y' is not declared"},
    };
    for (int i = 0; i < LENGTH(FAULTS); i++) {
        char *problem = NULL;
        Lesson *lesson =
            lesson_open(new_session(pool, (Host){0}), written(pool, FAULTS[i][0]), &problem);
        while (lesson && lesson_page(lesson) && lesson_continue(lesson, 0, &problem)) {
        }
        lesson_free(lesson);
        assert_contains(keep_string(pool, problem), FAULTS[i][1]);
    }
}

static void plays_the_example_in_the_manual(Pool *pool)
{
    const char *start = strstr(read_whole(pool, "docs/lessons.md"), "```lesson\n");
    assert_non_null(start);
    start += strlen("```lesson\n");
    play(pool, (Host){0},
         written(pool, pool_substring(pool, start, (size_t)(strstr(start, "```") - start))), "b",
         true);
}

int main(void)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        TEST(plays_every_lesson_to_its_end),
        TEST(every_wrong_choice_has_its_own_explanation),
        TEST(turns_back_to_a_question_and_takes_another_answer),
        TEST(works_the_answer_out_from_the_run),
        TEST(returns_to_its_place_after_the_learner_explores),
        TEST(loses_no_unsaved_edits),
        TEST(tells_a_teacher_what_is_wrong),
        TEST(plays_the_example_in_the_manual),
    };
    return RUN_TESTS(tests);
}
