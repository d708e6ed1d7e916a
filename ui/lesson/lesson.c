#include "lesson/lesson.h"

#include "command/versions.h"
#include "lesson/facts.h"
#include "lesson/lesson_file.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>

struct Lesson {
    Session *session;
    LessonFile file;
    Facts facts;
    int index; /* of the page on show; the count of pages after the end */
    Page page;
    Strings shown; /* what the page points to */
    const char *choices[MOST_CHOICES];
    Buffer replies;
    /* Where the lesson left the study, since the learner may look round between pages. */
    const slt_run *run;
    int version, cursor;
    ARRAY(int) answers; /* given on each page so far; 0 where it asks nothing */
};

static Reply open_given_model(Lesson *lesson, const char *text)
{
    Call call = call_begin(lesson->session);
    const char *name = basename(lesson->file.path);
    char *title = must_format("%.*s.slt", (int)strcspn(name, "."), name);
    char *whole = must_format("%s\n", text);
    slt_error error;
    slt_model *model = slt_model_parse(title, whole, strlen(whole), NULL, &error);
    Study *study = model ? study_of_model(&call, title, model) : NULL;
    if (study) {
        adopt_study(lesson->session, study);
        if (!lesson->session->host.show) {
            respond(&call, "%s", text);
        }
    } else if (!model) {
        refuse_error(&call, &error);
    }
    free(whole);
    free(title);
    return call_end(&call);
}

/* Each function here that returns a `char *` gives NULL, or else the problem, to free(). */

static char *take_reply(Lesson *lesson, Reply reply)
{
    if (!reply.failed && lesson->session->stopped) {
        free(reply.text);
        return must_copy("the lesson was stopped");
    }
    if (reply.failed) {
        return reply.text;
    }
    if (*reply.text) {
        buffer_format(&lesson->replies, "%s%s", lesson->replies.length > 0 ? "\n" : "", reply.text);
    }
    free(reply.text);
    return NULL;
}

static char *follow_action(Lesson *lesson, const PageAction *action)
{
    Session *session = lesson->session;
    if (action->kind == ACTION_REMEMBER) {
        return facts_remember(&lesson->facts, action->text);
    }
    /* Without screens there is no picture, and a lesson's own model is printed as it opens. */
    bool just_printed = action > lesson->file.pages.items[lesson->index].actions.items &&
                        action[-1].kind == ACTION_MODEL;
    if (!session->host.show && (strcmp(action->text, "show picture") == 0 ||
                                (just_printed && strcmp(action->text, "show model") == 0))) {
        return NULL;
    }
    /* A lesson runs the same for everyone, and its edits are not the learner's to save. */
    bool scripted = session->scripted;
    slt_settings settings = session->settings;
    session->scripted = true;
    session->settings = slt_default_settings();
    const Study *before = session->study;
    bool unsaved = before && before->unsaved;
    if (before) {
        session->study->unsaved = false;
    }
    Reply reply = action->kind == ACTION_MODEL ? open_given_model(lesson, action->text)
                                               : session_run(session, action->text);
    session->scripted = scripted;
    session->settings = settings;
    lesson->facts.study = session->study;
    if (session->study) {
        session->study->unsaved = unsaved && session->study == before;
    }
    return take_reply(lesson, reply);
}

static char *placed(const Lesson *lesson, int line, char *cause)
{
    return cause ? lesson_problem(&lesson->file, line, cause) : NULL;
}

static char *follow_actions(Lesson *lesson, bool after)
{
    const LessonPage *page = &lesson->file.pages.items[lesson->index];
    char *problem = NULL;
    for (int i = 0; i < page->actions.count && !problem; i++) {
        const PageAction *action = &page->actions.items[i];
        problem = action->after == after
                      ? placed(lesson, action->line, follow_action(lesson, action))
                      : NULL;
    }
    return problem;
}

static char *fill(Lesson *lesson, int line, const char *text, const char **filled)
{
    char *kept = NULL;
    char *problem = placed(lesson, line, facts_fill(&lesson->facts, text, &kept));
    APPEND(lesson->shown, kept);
    *filled = kept;
    return problem;
}

/* `verdict` is about the last prediction, and comes before the page's own text. */
static char *turn_page(Lesson *lesson, const char *verdict)
{
    const LessonPage *source = &lesson->file.pages.items[lesson->index];
    char *problem = follow_actions(lesson, false);
    strings_free(&lesson->shown);
    const char *text = "";
    problem = problem ? problem : fill(lesson, source->line, source->text, &text);
    for (int i = 0; i < source->options.count && !problem; i++) {
        problem = fill(lesson, source->options.items[i].line, source->options.items[i].text,
                       &lesson->choices[i]);
    }
    char *whole = must_format("%s%s", verdict, text);
    char *replies = buffer_take(&lesson->replies);
    APPEND(lesson->shown, whole);
    APPEND(lesson->shown, replies);
    lesson->page = (Page){lesson->file.title,
                          lesson->index + 1,
                          lesson->file.pages.count,
                          whole,
                          source->options.count,
                          lesson->choices,
                          replies};
    const Study *study = lesson->facts.study;
    if (study) {
        lesson->run = study_now(study)->run;
        lesson->version = study->current;
        lesson->cursor = study_now(study)->cursor;
    }
    return problem;
}

/* The first choice whose condition holds is the right one. */
static char *judge(Lesson *lesson, int choice, char **verdict)
{
    const LessonPage *page = &lesson->file.pages.items[lesson->index];
    int right = -1;
    for (int i = page->options.count - 1; i >= 0; i--) {
        const Option *option = &page->options.items[i];
        bool holds = false;
        char *problem = placed(lesson, option->line,
                               condition_holds(&lesson->facts, option->condition, &holds));
        if (problem) {
            return problem;
        }
        right = holds ? i : right;
    }
    if (right < 0) {
        return placed(lesson, page->line, must_copy("none of this question's choices came true"));
    }
    lesson->facts.asked++;
    lesson->facts.right += choice == right;
    const Option *chosen = &page->options.items[choice];
    const char *why = "";
    char *problem = choice != right && chosen->explanation
                        ? fill(lesson, chosen->line, chosen->explanation, &why)
                        : NULL;
    *verdict = must_format("%s: %s.\n%s%s", choice == right ? "Right" : "Not quite. The answer",
                           lesson->choices[right], why, *why ? "\n" : "");
    return problem;
}

static char *return_to_place(Lesson *lesson)
{
    Study *study = lesson->session->study;
    if (!lesson->facts.study) {
        return NULL;
    }
    if (study != lesson->facts.study || lesson->version >= study->versions.count ||
        study->versions.items[lesson->version].run != lesson->run) {
        return must_copy("the lesson's model is no longer open, so the lesson ends here");
    }
    if (study->current != lesson->version) {
        study_turn_to(study, lesson->version);
        lesson->session->revision++;
    }
    study->versions.items[study->current].cursor = lesson->cursor;
    return NULL;
}

bool lesson_continue(Lesson *lesson, int choice, char **problem)
{
    const Page *page = lesson_page(lesson);
    bool asks = page && page->choice_count > 0;
    if (!page || (asks && (choice < 0 || choice >= page->choice_count))) {
        *problem = must_copy(page ? "there is no such choice" : "the lesson is over");
        return false;
    }
    /* After the last page the study is not rewound. */
    bool last = page->number == page->count;
    char *verdict = NULL;
    *problem = last ? NULL : return_to_place(lesson);
    if (!last && !*problem) {
        *problem = follow_actions(lesson, true);
    }
    if (asks && !*problem) {
        *problem = judge(lesson, choice, &verdict);
    }
    APPEND(lesson->answers, choice);
    lesson->index++;
    if (!last && !*problem) {
        *problem = turn_page(lesson, verdict ? verdict : "");
    }
    free(verdict);
    lesson->index = *problem ? lesson->file.pages.count : lesson->index;
    return !*problem;
}

static char *ask_before_losing_edits(Session *session, const char *question)
{
    Call call = call_begin(session);
    bool at_stake = session->study && (session->study->unsaved || session->rejected_text);
    if (at_stake && !confirmed(&call, question, "save")) {
        refuse(&call, "the lesson was not started, and your edits are kept");
    }
    Reply reply = call_end(&call);
    if (reply.failed) {
        return reply.text;
    }
    free(reply.text);
    return NULL;
}

Lesson *lesson_open(Session *session, const char *name, char **problem)
{
    char *offered = strchr(name, '/') || strchr(name, '.') ? NULL : find_lesson(name);
    Lesson *lesson = ALLOCATE(Lesson, 1);
    lesson->session = session;
    *problem = NULL;
    if (lesson_file_read(&lesson->file, offered ? offered : name, problem)) {
        *problem =
            ask_before_losing_edits(session, "There are unsaved edits. Start the lesson anyway?");
        *problem = *problem ? *problem : turn_page(lesson, "");
    }
    free(offered);
    if (*problem) {
        lesson_free(lesson);
        return NULL;
    }
    return lesson;
}

bool lesson_turn_back(Lesson *lesson, char **problem)
{
    int wanted = lesson->index - 1;
    *problem = NULL;
    if (wanted < 0) {
        return true;
    }
    char *refusal =
        ask_before_losing_edits(lesson->session, "There are unsaved edits. Turn back anyway?");
    if (refusal) {
        free(refusal);
        return true;
    }
    facts_free(&lesson->facts);
    lesson->facts = (Facts){0};
    lesson->index = lesson->answers.count = 0;
    *problem = turn_page(lesson, "");
    while (!*problem && lesson->index < wanted) {
        lesson_continue(lesson, lesson->answers.items[lesson->index], problem);
    }
    return !*problem;
}

const Page *lesson_page(const Lesson *lesson)
{
    return lesson->index < lesson->file.pages.count ? &lesson->page : NULL;
}

void lesson_free(Lesson *lesson)
{
    if (lesson) {
        lesson_file_free(&lesson->file);
        facts_free(&lesson->facts);
        strings_free(&lesson->shown);
        free(lesson->replies.bytes);
        free(lesson->answers.items);
        free(lesson);
    }
}
