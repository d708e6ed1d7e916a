#include "view/chrome.h"
#include "view/view.h"

#include "support/numeral.h"
#include "trace/explanation.h"
#include "trace/methods.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { SHORTEST_TITLE = 12, WIDEST_STEP = 4, NARROW = 70 };

/* The run steps through the relaxation, so only a diagnosis speaks for the integers. */
static char *integer_verdict(const Study *study, slt_status *status)
{
    const Version *now = study_now(study);
    const slt_answer *known = study->diagnosis;
    if (known && known->integer_status == SLT_INTEGER_INFEASIBLE) {
        *status = SLT_INFEASIBLE;
        return must_copy("INFEASIBLE with integers");
    }
    if (known && known->integer_status == SLT_INTEGER_FEASIBLE) {
        bool proved = known->integer_optimised && known->status != SLT_LIMIT;
        *status = proved ? known->status : SLT_FEASIBLE;
        return must_format("%s with integers", !proved                  ? "FEASIBLE"
                                               : *status == SLT_OPTIMAL ? "OPTIMAL"
                                                                        : "UNBOUNDED");
    }
    char *relaxed = verdict_so_far(now->run, now->cursor);
    char *words = must_format("relaxation: %s", relaxed);
    free(relaxed);
    /* No badge for a verdict that the integers may yet overturn. */
    *status = *status == SLT_INFEASIBLE || now->settings.integers == SLT_RELAX_INTEGERS ? *status
                                                                                        : SLT_LIMIT;
    return words;
}

/* A diagnosis may know what the run has yet to prove. Returns the words, to free(). */
static char *verdict_on_show(const Study *study, const slt_answer *so_far, slt_status *status)
{
    const Version *now = study_now(study);
    const slt_model_info *about = slt_model_about(now->model);
    if (about->variable_count + about->constraint_count == 0) {
        *status = SLT_LIMIT;
        return must_copy("empty model");
    }
    *status = study_step(study)->status;
    if (slt_model_has_integers(now->model) && !so_far) {
        return integer_verdict(study, status);
    }
    const slt_answer *known = so_far ? so_far : study->diagnosis;
    if (!so_far && (*status != SLT_LIMIT || !known || known->status == SLT_LIMIT)) {
        return verdict_so_far(now->run, now->cursor);
    }
    *status = known->status;
    char *words = must_format("%s, diagnosed", slt_status_name(*status));
    for (char *at = words; *at != ','; at++) {
        *at = (char)toupper(*at);
    }
    return words;
}

static void draw_verdict(const Study *study, const slt_answer *so_far, Grid *grid, Rect *line)
{
    slt_status status = SLT_LIMIT;
    char *verdict = verdict_on_show(study, so_far, &status);
    Ink ink = status == SLT_LIMIT              ? INK_PLAIN
              : status_ink(status) == INK_GOOD ? INK_BADGE_GOOD
              : status_ink(status) == INK_BAD  ? INK_BADGE_BAD
                                               : INK_BADGE_WARNING;
    grid_print_right(grid, line, ink, " %s ", verdict);
    free(verdict);
}

static void draw_status(const Study *study, const slt_answer *so_far, Grid *grid, Rect line)
{
    const slt_step *step = study_step(study);
    draw_verdict(study, so_far, grid, &line);
    char *position = must_format("  k = %d", step->k);
    slt_method used = method_after(study_now(study)->run, step->k);
    char *method = method_has_rules(used)
                       ? must_format("  %s · rule %d", slt_method_name(used), step->next_rule)
                       : must_format("  %s", slt_method_name(used));
    char *size = must_format("  |X| = %d", step->point_count);

    int room = line.width - 2 - text_width(position);
    bool whole = room - text_width(method) - text_width(size) >= SHORTEST_TITLE;
    room -= whole ? text_width(method) + text_width(size) : 0;
    cut_left(&line, 1);
    grid_text(grid, cut_left(&line, smaller(room, text_width(study->title))), ALIGN_LEFT,
              INK_STRONG, study->title);
    grid_print(grid, &line, INK_FAINT, "%s", whole ? method : "");
    grid_print(grid, &line, INK_STRONG, "%s", position);
    grid_print(grid, &line, INK_FAINT, "%s", whole ? size : "");
    free(position);
    free(method);
    free(size);
}

static void draw_tabs(Workbench *workbench, Grid *grid, Rect line)
{
    const Study *study = workbench->session->study;
    bool narrow = line.width < NARROW;
    for (int screen = 0; screen < SCREEN_COUNT; screen++) {
        const char *name = SCREENS[screen]->name;
        Rect tab = line;
        if (SCREENS[screen] == workbench->view) {
            grid_print(grid, &line, INK_SELECTED, " %d %s ", screen + 1, name);
        } else {
            grid_print(grid, &line, INK_KEY, " %d ", screen + 1);
            grid_print(grid, &line, INK_PLAIN, "%s%s", narrow ? "" : name, narrow ? "" : " ");
        }
        tab.width -= line.width;
        workbench_on_click(workbench, tab, workbench_key, '1' + screen);
    }
    if (study->unsaved) {
        grid_print_right(grid, &line, INK_WARNING, "unsaved ");
    } else if (study->current > 0) {
        grid_print_right(grid, &line, INK_FAINT, "changed ");
    }
}

void draw_header(Workbench *workbench, Grid *grid, Rect *rect)
{
    Rect line = cut_top(rect, 1);
    if (workbench->session->study) {
        draw_status(workbench->session->study, workbench->known, grid, line);
        draw_tabs(workbench, grid, cut_top(rect, 1));
    } else {
        grid_print(grid, &line, INK_SELECTED, " Slater %s ", slt_version());
        grid_print(grid, &line, INK_PLAIN, "  a workbench for convex optimisation");
    }
}

static void go_to_step(Workbench *workbench, int k)
{
    workbench_run_format(workbench, "goto %d", k);
}

/* The glyph of the most important event in these steps, or 0. */
static uint32_t event_glyph(const slt_run *run, int first, int last)
{
    unsigned events = 0;
    for (int k = first; k <= last; k++) {
        events |= slt_run_record(run, k)->events;
    }
    return events & SLT_EVENT_BRANCHED         ? U'┬'
           : events & SLT_EVENT_VERDICT        ? U'★'
           : events & SLT_EVENT_PENALTY_RAISED ? U'↑'
           : events & SLT_EVENT_MARGIN_SHRUNK  ? U'↓'
                                               : 0;
}

void draw_timeline(Workbench *workbench, Grid *grid, Rect line)
{
    const Version *now = study_now(workbench->session->study);
    int last = slt_run_about(now->run)->step_count;
    grid_print(grid, &line, INK_FAINT, " steps ");
    int room = line.width - text_width(count_numeral(last).text) - 3;
    double stride = fmin(WIDEST_STEP, (double)room / larger(1, last));
    int cursor_column = (int)lround(now->cursor * stride);
    int k = 0;
    for (int column = 0; k <= last; column++) {
        int first = k;
        while (k <= last && lround(k * stride) <= column) {
            k++;
        }
        uint32_t event = event_glyph(now->run, first, k - 1);
        bool past = column <= cursor_column;
        Rect place = cut_left(&line, 1);
        if (column == cursor_column) {
            grid_fill(grid, place, INK_CENTRE, U'●');
        } else {
            grid_fill(grid, place, past ? INK_CONSTRAINT : INK_FAINT,
                      event  ? event
                      : past ? U'━'
                             : U'─');
        }
        workbench_on_click(workbench, place, go_to_step,
                           smaller(last, (int)lround(column / stride)));
    }
    grid_print(grid, &line, INK_FAINT, " %s", count_numeral(last).text);
}
