/* The Diagnosis screen: the report, and the repairs side by side. */
#include "view/text_pane.h"

#include "draw/widgets.h"
#include "report/report.h"
#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>

/* A model of this many rows and columns is diagnosed without being asked: it takes a moment. */
enum { SMALL_MODEL = 2000, READABLE_WIDTH = 120 };
enum { NORM, TOTAL, MOVED, OBJECTIVE, MEANING };

typedef struct DiagnosisState {
    TextPane pane;
    unsigned epoch;
    int width; /* that the text was laid out for, or 0 */
    bool complete;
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
    Report lines = report_lines(&report, width);
    text_pane_clear(&state->pane);
    for (int i = 0; i < lines.count; i++) {
        Role role = lines.items[i].role;
        Ink ink = role == ROLE_VERDICT   ? INK_STRONG
                  : role == ROLE_HEADING ? INK_HEADING
                                         : INK_PLAIN;
        APPEND(state->pane.lines, (Line){.ink = ink, .text = lines.items[i].text});
    }
    for (int i = 0; answer && i < answer->warning_count; i++) {
        char *warning = must_format("\nwarning: %s", answer->warnings[i]);
        text_pane_add(&state->pane, INK_WARNING, warning, width);
        free(warning);
    }
    free(lines.items);
    report_free(&report);
}

static void notice_changes(DiagnosisState *state, const Session *session)
{
    const Study *study = session->study;
    if (state->revision_seen != session->revision) {
        state->revision_seen = session->revision;
        state->diagnosis_seen = state->repair_seen = NULL;
    }
    if (study->diagnosis != state->diagnosis_seen) {
        state->on_repairs = false;
        state->pane.scroll = (Scroll){0};
    } else if (repair_answer(study) != state->repair_seen) {
        state->on_repairs = true;
        state->pane.scroll = (Scroll){0};
    }
    state->on_repairs |= !study->diagnosis;
    state->diagnosis_seen = study->diagnosis;
    state->repair_seen = repair_answer(study);
}

static void draw_repair(Grid *grid, const Rect *cells, int norm, void *context)
{
    static const char *const MEANINGS[NORM_COUNT] = {
        [SLT_NORM_L1] = "least sum of moves",
        [SLT_NORM_L2] = "least sum of squares",
        [SLT_NORM_LINF] = "least largest move",
        [SLT_NORM_COUNT] = "fewest sides moved",
    };
    const Study *study = context;
    const slt_repair *repair = study_repair(study, (slt_norm)norm);
    grid_text(grid, cells[NORM], ALIGN_LEFT, INK_STRONG, slt_norm_name((slt_norm)norm));
    Rect meaning = cells[MEANING];
    grid_print(grid, &meaning, INK_FAINT, "  %s%s", MEANINGS[norm],
               repair && !repair->least ? ", not proved" : "");
    if (repair) {
        draw_number(grid, cells[TOTAL], INK_PLAIN, repair->total);
        draw_number(grid, cells[MOVED], INK_PLAIN, repair->change_count);
        draw_number(grid, cells[OBJECTIVE], INK_PLAIN, repair->objective);
    } else {
        grid_text(grid, cells[TOTAL], ALIGN_RIGHT, INK_FAINT,
                  study->repairs[norm] ? "none" : "not sought");
    }
}

static void choose_norm(Workbench *workbench, int norm)
{
    workbench_run_format(workbench, "repair %s", slt_norm_name((slt_norm)norm));
    notice_changes(state_of(workbench), workbench->session);
    state_of(workbench)->on_repairs = true;
    state_of(workbench)->pane.scroll = (Scroll){0};
}

static void draw_repairs(Workbench *workbench, Grid *grid, Rect *rect)
{
    const Study *study = workbench->session->study;
    Table table = {
        .columns =
            {
                [NORM] = {"repair", 6, .align = ALIGN_LEFT},
                [TOTAL] = {"total", 11, .align = ALIGN_RIGHT},
                [MOVED] = {"sides moved", 12, .align = ALIGN_RIGHT},
                [OBJECTIVE] = {"objective", 11, .align = ALIGN_RIGHT, .drop_order = 1},
                [MEANING] = {"", 22, .align = ALIGN_LEFT, .widest = 36, .drop_order = 2},
            },
        .row_count = NORM_COUNT,
        .draw_row = draw_repair,
        .context = (void *)study,
    };
    Scroll scroll = {.selected = study->chosen_norm};
    Rect rows = draw_table(grid, cut_top(rect, NORM_COUNT + 1), &table, &scroll);
    for (int norm = scroll.top; norm < NORM_COUNT; norm++) {
        workbench_on_click(workbench, cut_top(&rows, 1), choose_norm, norm);
    }
    draw_rule(grid, cut_top(rect, 1), NULL);
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    DiagnosisState *state = state_of(workbench);
    const Study *study = workbench->session->study;
    notice_changes(state, workbench->session);
    if (!study->diagnosis && !repair_answer(study)) {
        draw_notice(grid, rect,
                    workbench->progress
                        ? "Working…"
                        : "This model has not been diagnosed. Press d for the whole "
                          "diagnosis, or c for a conflict alone, which is quicker.");
        text_pane_clear(&state->pane);
        return;
    }
    if (state->on_repairs) {
        draw_repairs(workbench, grid, &rect);
    } else {
        draw_rule(grid, cut_top(&rect, 1), NULL);
    }
    int width = smaller(text_pane_width(rect), READABLE_WIDTH);
    if (state->epoch != workbench->epoch || state->width != width) {
        state->epoch = workbench->epoch;
        state->width = width;
        lay_out(state, study, width);
    }
    text_pane_draw(&state->pane, grid, rect);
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
    state->pane.scroll = (Scroll){0};
    state->width = 0;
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
    state_of(workbench)->width = 0;
}

static void arrive(Workbench *workbench)
{
    const Study *study = workbench->session->study;
    const slt_model_info *about = slt_model_about(study_now(study)->model);
    if (!study->diagnosis && !repair_answer(study) && !workbench->lesson &&
        about->variable_count + about->constraint_count <= SMALL_MODEL) {
        workbench_run(workbench, "diagnose");
    }
}

/* The mended model's diagnosis shows that the repair has worked. */
static void apply(Workbench *workbench, int unused)
{
    (void)unused;
    if (workbench_run(workbench, "apply") && workbench->message) {
        char *done = must_copy(workbench->message);
        arrive(workbench);
        workbench_say(workbench, false, done);
        free(done);
    }
}

static Scroll *scroll(Workbench *workbench)
{
    return &state_of(workbench)->pane.scroll;
}

static void search(Workbench *workbench, const char *pattern)
{
    text_pane_search(&state_of(workbench)->pane, workbench, pattern);
}

static void release(void *state)
{
    text_pane_clear(&((DiagnosisState *)state)->pane);
}

static const Binding BINDINGS[] = {
    {'m', 0, "m", "repairs", "compare the repairs in all four norms, or go back",
     .act = compare_repairs},
    {PRESS_RIGHT, 0, "←→", "norm", "choose the repair's norm", next_norm, 1, NULL},
    {PRESS_LEFT, .act = next_norm, .value = -1},
    {'a', 0, "a", "apply", "apply the chosen repair; u undoes it", .act = apply},
    {'f', 0, "f", "in full", "list every member and change, or the leading ones",
     .act = toggle_complete},
    {'d', PRESS_ENTER, "d Enter", "diagnose", "diagnose the model", .command = "diagnose"},
    {'c', 0, "c", "conflict", "find one conflict, quickly", .command = "conflict"},
    {'C', 0, "C", "all conflicts", "find all the separate conflicts", .command = "conflict all"},
    {PRESS_ESCAPE, 0, "Esc", NULL, "back from the repairs to the report", .act = show_report},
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
