/* The Diagnosis screen: the report as a browser, and the repairs side by side. */
#include "view/diagnosis/actions.h"
#include "view/diagnosis/page.h"
#include "view/diagnosis/repairs.h"

#include "draw/widgets.h"

#include <stdlib.h>

/* A model of this many rows and columns is diagnosed without being asked: it takes a moment. */
enum { SMALL_MODEL = 2000 };
enum { READABLE_WIDTH = 120, CHART_HEIGHT = 8, DEEPEST = 4 };

typedef struct DiagnosisState {
    /* The report, and then each page that was opened from the selected subject of the one before.
     */
    ReportPage pages[DEEPEST];
    int depth;
    unsigned epoch;
    int width; /* that the pages were laid out for, or 0 */
    bool complete, charting;
    bool on_repairs; /* the repairs are on show, and not the report */
    /* The answers at the last drawing. The screen turns to whichever has changed. */
    const slt_answer *diagnosis_seen, *repair_seen;
    unsigned revision_seen;
} DiagnosisState;

static DiagnosisState *state_of(Workbench *workbench)
{
    return workbench_state(workbench, &DIAGNOSIS_VIEW);
}

static const slt_repair *chosen_repair(const Study *study)
{
    return study->chosen_norm < 0 ? NULL : study_repair(study, (slt_norm)study->chosen_norm);
}

/* The answer of `repair` in the chosen norm, or NULL. */
static const slt_answer *repair_answer(const Study *study)
{
    return study->chosen_norm < 0 ? NULL : study->repairs[study->chosen_norm];
}

static ReportPage *front_page(Workbench *workbench)
{
    return &state_of(workbench)->pages[state_of(workbench)->depth];
}

static void close_pages(DiagnosisState *state, int depth)
{
    for (; state->depth > depth; state->depth--) {
        page_clear(&state->pages[state->depth]);
        state->pages[state->depth] = (ReportPage){0};
    }
}

static void go_to_top(DiagnosisState *state)
{
    close_pages(state, 0);
    state->pages[0].scroll = (Scroll){0};
    page_clear(&state->pages[0]);
    state->width = 0;
}

static void lay_out(DiagnosisState *state, const Study *study, int width)
{
    const slt_model *model = study_now(study)->model;
    ReportOptions options = {width, state->complete, "Press f to see everything."};
    const slt_answer *answer =
        state->on_repairs && repair_answer(study) ? repair_answer(study) : study->diagnosis;
    Report report = {0};
    if (state->on_repairs && chosen_repair(study)) {
        report_repair(&report, model, chosen_repair(study), options);
    } else if (answer) {
        report_answer(&report, model, answer, options);
    }
    close_pages(state, 0);
    page_fill(&state->pages[0], report, answer, width);
}

static void notice_changes(DiagnosisState *state, const Session *session)
{
    const Study *study = session->study;
    if (state->revision_seen != session->revision) {
        state->revision_seen = session->revision;
        state->diagnosis_seen = state->repair_seen = NULL;
        go_to_top(state);
    }
    if (study->diagnosis != state->diagnosis_seen) {
        state->on_repairs = false;
        go_to_top(state);
    } else if (repair_answer(study) != state->repair_seen) {
        state->on_repairs = true;
        go_to_top(state);
    }
    state->on_repairs |= !study->diagnosis;
    state->diagnosis_seen = study->diagnosis;
    state->repair_seen = repair_answer(study);
}

/* NULL if there is none, or if a command has run since it was drawn and may have freed it. */
static const Subject *selected_subject(Workbench *workbench)
{
    const DiagnosisState *state = state_of(workbench);
    if (state->epoch != workbench->epoch) {
        return NULL;
    }
    const Subject *subject = page_subject(front_page(workbench));
    return subject || state->depth == 0 ? subject : page_subject(&state->pages[state->depth - 1]);
}

static void choose_norm(Workbench *workbench, int norm)
{
    workbench_run_format(workbench, "repair %s", slt_norm_name((slt_norm)norm));
    notice_changes(state_of(workbench), workbench->session);
    state_of(workbench)->on_repairs = true;
    go_to_top(state_of(workbench));
}

/* The rule above the page names the keys that apply to what is selected. */
static void draw_subject_keys(Workbench *workbench, Grid *grid, Rect line)
{
    const Subject *subject = selected_subject(workbench);
    bool has_members = subject && subject->members.count > 0 && !subject->conflict;
    const struct {
        const char *key, *word;
        bool applies;
    } keys[] = {
        {"↓", "select", !subject && front_page(workbench)->report.subjects.count > 0},
        {"Esc", "back", state_of(workbench)->depth > 0},
        {"Enter", "open", subject && subject->members.count > 0},
        {"a", "apply", can_apply(subject)},
        {"x", "drop", has_members},
        {"E", "edit", has_members},
        {"s", "chart", has_members},
        {"F", "family", has_members},
        {"l", "line", has_members},
    };
    draw_rule(grid, line, NULL);
    cut_left(&line, 1);
    for (int k = 0; k < COUNT_OF(keys); k++) {
        if (keys[k].applies) {
            grid_print(grid, &line, INK_KEY, " %s", keys[k].key);
            grid_print(grid, &line, INK_FAINT, " %s ", keys[k].word);
        }
    }
}

/* An opened page charts siblings that differ, unless `s` has turned that off. The report has a
 * chart only if `s` has turned it on. */
static void draw_chart(Workbench *workbench, Grid *grid, Rect *rect)
{
    const DiagnosisState *state = state_of(workbench);
    if (state->charting == (state->depth > 0) || rect->height < CHART_HEIGHT * 3 / 2) {
        return;
    }
    const Siblings *siblings =
        page_siblings(front_page(workbench), study_now(workbench->session->study)->model);
    if (!siblings_differ(siblings) && state->depth > 0) {
        return;
    }
    Rect area = cut_bottom(rect, larger(CHART_HEIGHT, rect->height / 3));
    draw_rule(grid, cut_top(&area, 1), NULL);
    if (siblings->values.count < 2) {
        draw_notice(grid, area, "There are no siblings to chart here.");
        return;
    }
    area.width = smaller(area.width, READABLE_WIDTH);
    Plot plot = siblings_plot(siblings, rect_inset(area, 1, 0));
    plot_draw(&plot, canvas_surface(grid));
    plot_free(&plot);
}

static void draw_known(Workbench *workbench, Grid *grid, Rect rect)
{
    int width = smaller(rect.width - 3, READABLE_WIDTH);
    Report report = {0};
    for (Section section = 0; section <= SECTION_REPAIRS; section++) {
        report_section(&report, study_now(workbench->session->study)->model, workbench->known,
                       section, (ReportOptions){.width = width});
    }
    ReportPage page = {0};
    page_fill(&page, report, NULL, width);
    cut_top(&rect, 1);
    page_draw(&page, workbench, grid, rect);
    page_clear(&page);
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    DiagnosisState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    if (workbench->known) {
        draw_known(workbench, grid, rect);
        return;
    }
    notice_changes(state, workbench->session);
    if (!study->diagnosis && !repair_answer(study)) {
        draw_notice(grid, rect,
                    workbench->progress
                        ? "Working…"
                        : "This model has not been diagnosed. Press d for the whole "
                          "diagnosis, or c for a conflict alone, which is quicker.");
        return;
    }
    if (state->on_repairs) {
        draw_repairs(workbench, grid, &rect, choose_norm);
    }
    Rect rule = cut_top(&rect, 1);
    int width = smaller(rect.width - 3, READABLE_WIDTH);
    if (state->epoch != workbench->epoch || state->width != width) {
        state->epoch = workbench->epoch;
        state->width = width;
        lay_out(state, study, width);
    }
    page_follow_arrow(front_page(workbench), rect.height);
    draw_chart(workbench, grid, &rect);
    page_draw(front_page(workbench), workbench, grid, rect);
    draw_subject_keys(workbench, grid, rule);
}

static void next_norm(Workbench *workbench, int by)
{
    int norm = workbench->session->study->chosen_norm;
    bool moves = state_of(workbench)->on_repairs && norm >= 0;
    choose_norm(workbench, moves ? (norm + by + NORM_COUNT) % NORM_COUNT : larger(0, norm));
}

static void show_report(Workbench *workbench, int unused)
{
    (void)unused;
    DiagnosisState *state = state_of(workbench);
    state->on_repairs = false;
    go_to_top(state);
}

static void go_back(Workbench *workbench, int unused)
{
    DiagnosisState *state = state_of(workbench);
    if (state->depth > 0) {
        close_pages(state, state->depth - 1);
    } else {
        show_report(workbench, unused);
    }
}

static void compare_repairs(Workbench *workbench, int unused)
{
    const Session *session = workbench->session;
    if (state_of(workbench)->on_repairs && session->study->diagnosis) {
        show_report(workbench, unused);
        return;
    }
    int chosen = larger(0, session->study->chosen_norm);
    for (int norm = 0; norm < NORM_COUNT; norm++) {
        choose_norm(workbench, norm);
        if (workbench->message_failed || session->stopped) {
            return;
        }
    }
    choose_norm(workbench, chosen);
}

static void toggle_complete(Workbench *workbench, int unused)
{
    (void)unused;
    state_of(workbench)->complete ^= true;
    go_to_top(state_of(workbench));
}

static bool is_large(const slt_model *model)
{
    const slt_model_info *about = slt_model_about(model);
    return about->variable_count + about->constraint_count > SMALL_MODEL;
}

static void arrive(Workbench *workbench)
{
    const Study *study = workbench->session->study;
    if (!study->diagnosis && !repair_answer(study) && !workbench->lesson &&
        !is_large(study_now(study)->model)) {
        workbench_run(workbench, "diagnose");
    }
}

/* Diagnoses a model that has just been opened or changed, and keeps the message that says so. */
static void diagnose_anew(Workbench *workbench)
{
    if (workbench->session->study->diagnosis || workbench->lesson || workbench->overlay) {
        return;
    }
    char *done = must_copy(workbench->message ? workbench->message : "");
    if (workbench_run(workbench, "diagnose") && !workbench->session->stopped) {
        workbench_say(workbench, false, done);
    }
    free(done);
}

void show_first_screen(Workbench *workbench)
{
    const Study *study = workbench->session->study;
    const slt_model *model = study_now(study)->model;
    bool linear = slt_model_about(model)->sense == SLT_NO_OBJECTIVE ||
                  slt_model_curvature(model, SLT_OBJECTIVE) == SLT_AFFINE;
    for (int i = 0; linear && i < slt_model_about(model)->constraint_count; i++) {
        linear = slt_model_constraint(model, i)->linear;
    }
    if (study->origin && study_now(study)->cursor == 0 &&
        (linear || is_large(model) || study->diagnosis)) {
        workbench->view = &DIAGNOSIS_VIEW;
        diagnose_anew(workbench);
    }
}

static void open_subject(Workbench *workbench, int unused)
{
    (void)unused;
    DiagnosisState *state = state_of(workbench);
    const Subject *subject = selected_subject(workbench);
    if (!subject) {
        workbench_run(workbench, "diagnose");
        return;
    }
    const Subject *opened = state->depth > 0 ? page_subject(&state->pages[state->depth - 1]) : NULL;
    bool again = opened && (subject == opened || opened->members.count == 1 || subject->suspect);
    if (subject->members.count > 0 && !again && state->depth + 1 < DEEPEST) {
        Report details = subject_details(workbench->session->study, subject, state->width);
        page_fill(&state->pages[++state->depth], details, NULL, state->width);
    }
}

static void act_on_subject(Workbench *workbench, int key)
{
    const Subject *subject = selected_subject(workbench);
    unsigned revision = workbench->session->revision;
    if (key == 'a' && can_apply(subject)) {
        apply_subject(workbench, subject);
    } else if (key == 'a') {
        workbench_run(workbench, "apply");
    } else if (!subject || subject->members.count == 0 || subject->conflict) {
        workbench_say(workbench, true, "Select a suspect, a member or a change first, with ↓.");
    } else if (key == 'x') {
        drop_subject(workbench, subject);
    } else if (key == 'E') {
        edit_subject(workbench, subject);
    } else if (key == 'F') {
        show_family(workbench, subject);
    } else {
        show_source(workbench, subject);
    }
    /* The new diagnosis shows whether the change has worked. */
    if (workbench->session->revision != revision && !workbench->session->finished) {
        diagnose_anew(workbench);
    }
}

static void toggle_chart(Workbench *workbench, int unused)
{
    (void)unused;
    state_of(workbench)->charting ^= true;
}

static Scroll *scroll(Workbench *workbench)
{
    return &front_page(workbench)->scroll;
}

static void search(Workbench *workbench, const char *pattern)
{
    page_search(front_page(workbench), workbench, pattern);
}

static void release(void *state)
{
    go_to_top(state);
}

static const Binding BINDINGS[] = {
    {PRESS_ENTER, 0, "Enter", NULL,
     "open the selected suspect, member or change: its row, line and siblings",
     .act = open_subject},
    {'x', PRESS_DELETE, "x Delete", NULL, "drop it", act_on_subject, 'x', NULL},
    {'E', 0, "E", NULL, "edit its number, at the prompt", act_on_subject, 'E', NULL},
    {'s', 0, "s", NULL, "chart its siblings, or hide the chart", .act = toggle_chart},
    {'F', 0, "F", NULL, "list its family, on the Constraints screen", act_on_subject, 'F', NULL},
    {'l', 0, "l", NULL, "go to its line in the source", act_on_subject, 'l', NULL},
    {'m', 0, "m", "repairs", "compare the repairs in all four norms, or go back",
     .act = compare_repairs},
    {PRESS_RIGHT, 0, "←→", "norm", "choose the repair's norm", next_norm, 1, NULL},
    {PRESS_LEFT, .act = next_norm, .value = -1},
    {'a', 0, "a", "apply", "apply what is selected, or else the chosen repair; u undoes it",
     act_on_subject, 'a', NULL},
    {'f', 0, "f", "in full", "list every member and change, or the leading ones",
     .act = toggle_complete},
    {'d', 0, "d", "diagnose", "diagnose the model", .command = "diagnose"},
    {'c', 0, "c", "conflict", "find one conflict (an IIS), quickly", .command = "conflict"},
    {'C', 0, "C", "all conflicts", "find all the separate conflicts", .command = "conflict all"},
    {'B', 0, "B", "blame", "compare with the pinned or the last feasible version",
     .command = "blame"},
    {PRESS_ESCAPE, 0, "Esc", NULL, "back from an opened page, or from the repairs", .act = go_back},
    {0},
};

const View DIAGNOSIS_VIEW = {
    .name = "Diagnosis",
    .state_size = sizeof(DiagnosisState),
    .bindings = BINDINGS,
    .draw = draw,
    .arrive = arrive,
    .scroll = scroll,
    .search = search,
    .release = release,
};
