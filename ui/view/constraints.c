/* The Constraints screen: the activity and slack of each constraint or variable at a point. */
#include "view/activity.h"
#include "view/view.h"

#include "draw/widgets.h"
#include "report/names.h"

#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum Place { AT_CENTRE, AT_NEWEST, AT_ANSWER, AT_CHOSEN, PLACE_COUNT } Place;
enum { WIDE = 110 };
enum { KIND, NAME, VALUE, SIDES, SLACK, DUAL, VIOLATION, BAR };

typedef struct ConstraintsState {
    ActivityQuery query;
    Place place;
    ActivityTable activities;
    int widest_name;
    bool has_duals;
    char *where;
    bool current;  /* the table matches the query, as of `epoch` */
    bool anchored; /* the selection is to stay on its constraint */
    unsigned epoch;
    Scroll scroll;
} ConstraintsState;

static ConstraintsState *state_of(Workbench *workbench)
{
    return workbench_state(workbench, &CONSTRAINTS_VIEW);
}

/* The index in X of the point at this place, or -1. */
static int point_at(const Workbench *workbench, Place place)
{
    const slt_step *step = study_step(workbench->session->study);
    return place == AT_CENTRE   ? step->next_centre
           : place == AT_NEWEST ? step->point
           : place == AT_CHOSEN ? workbench->chosen_point
                                : -1;
}

/* An integer point says more than the relaxation's, and a repair's more than none. */
static const double *answer_point(const slt_answer *answer)
{
    return !answer             ? NULL
           : answer->integer_x ? answer->integer_x
           : answer->x         ? answer->x
           : answer->repair    ? answer->repair->x
                               : NULL;
}

static bool has_place(const Workbench *workbench, Place place)
{
    const slt_answer *diagnosis = workbench->session->study->diagnosis;
    return place == AT_ANSWER ? answer_point(diagnosis) != NULL : point_at(workbench, place) >= 0;
}

static bool has_conflict(const Workbench *workbench)
{
    const slt_answer *diagnosis = workbench->session->study->diagnosis;
    return diagnosis && diagnosis->conflict_count > 0;
}

static void make_activities(Workbench *workbench, ConstraintsState *state)
{
    const Study *study = workbench->session->study;
    const Version *now = study_now(study);
    Place place = has_place(workbench, state->place) ? state->place : AT_CENTRE;
    const slt_point *point = slt_run_point(now->run, point_at(workbench, place));
    /* The run has duals for its last step only, and none while that step is being taken. */
    bool at_end = now->cursor == slt_run_about(now->run)->step_count && !workbench->progress;
    slt_answer *answer = place != AT_ANSWER && at_end ? slt_run_answer(now->run, NULL) : NULL;
    const double *duals = place == AT_ANSWER
                              ? (study->diagnosis->integer_x ? NULL : study->diagnosis->duals)
                          : answer ? answer->duals
                                   : NULL;
    double *start = ALLOCATE(double, slt_model_about(now->model)->variable_count);
    for (int i = 0; i < slt_model_about(now->model)->variable_count; i++) {
        start[i] = slt_model_variable(now->model, i)->start;
    }
    const double *x = place == AT_ANSWER ? answer_point(study->diagnosis)
                      : point            ? point->x
                                         : start;
    state->query.conflict_only &= has_conflict(workbench);
    state->activities = activity_table_new(study, x, duals, &state->query);
    state->has_duals = duals && !state->query.variables;
    state->where = !point ? must_copy(place == AT_ANSWER ? "the diagnosis's point" : "the start")
                          : must_format("point %d%s", point_at(workbench, place) + 1,
                                        place == AT_CENTRE   ? ", the centre"
                                        : place == AT_NEWEST ? ", the newest"
                                                             : "");
    free(start);
    slt_answer_free(answer);
}

static const Activity *selected_activity(const ConstraintsState *state)
{
    const ActivityTable *activities = &state->activities;
    int row = state->scroll.selected;
    return row < activities->rows.count ? &activities->rows.items[row] : NULL;
}

/* Brings the table up to date. After an edit the same constraint stays selected. */
static ConstraintsState *fresh_state(Workbench *workbench)
{
    ConstraintsState *state = state_of(workbench);
    if (state->current && state->epoch == workbench->epoch) {
        return state;
    }
    const Activity *selected = state->current && state->anchored ? selected_activity(state) : NULL;
    int index = selected ? selected->index : -1;
    free(state->activities.rows.items);
    free(state->where);
    make_activities(workbench, state);
    state->scroll.selected = state->current ? state->scroll.selected : 0;
    state->widest_name = 0;
    for (int row = 0; row < state->activities.rows.count; row++) {
        const Activity *activity = &state->activities.rows.items[row];
        state->scroll.selected = activity->index == index ? row : state->scroll.selected;
        state->widest_name = larger(state->widest_name, (int)strlen(activity->name));
    }
    state->current = true;
    state->anchored = false;
    state->epoch = workbench->epoch;
    return state;
}

/* Both are rounded alike, or a row that holds could read "197.7 ≤ 197.657". */
static void draw_value_and_sides(Grid *grid, const Rect *cells, Ink ink, const Activity *activity)
{
    Rect cell = cells[SIDES];
    bool lower = isfinite(activity->lower);
    bool upper = isfinite(activity->upper);
    bool range = lower && upper && activity->lower != activity->upper;
    int digits = range && cell.width <= 16 ? 4 : 6;
    draw_rounded(grid, cells[VALUE], ink, activity->value, digits);
    if (range) {
        grid_print(grid, &cell, ink, "in %s..%s", numeral(activity->lower, digits).text,
                   numeral(activity->upper, digits).text);
    } else if (lower || upper) {
        grid_print(grid, &cell, ink, "%s %s",
                   !lower   ? "≤"
                   : !upper ? "≥"
                            : "=",
                   numeral(lower ? activity->lower : activity->upper, digits).text);
    } else {
        grid_print(grid, &cell, INK_FAINT, "free");
    }
}

/* The plain name, or its family's, cut in the middle where the cell is too narrow. */
static void draw_name(Grid *grid, Rect cell, Ink ink, const char *name, bool family)
{
    Writer writer = writer_start(&(Report){0}, NULL, (ReportOptions){0});
    name = plain_name(&writer, name);
    if (family) {
        grid_print(grid, &cell, ink, "▸ ");
        name = phrase(&writer, "%.*s", (int)slt_family_length(name), name);
    }
    grid_text(grid, cell, ALIGN_LEFT, ink, name_within(&writer, name, cell.width));
    writer_finish(&writer);
}

static void draw_activity(Grid *grid, const Rect *cells, int row, void *context)
{
    static const char *const STANDINGS[] = {"soft", "hard", "drop", "some"};
    const ActivityTable *activities = context;
    const Activity *activity = &activities->rows.items[row];
    bool dropped = activity->hardness == HARDNESS_DROPPED;
    Ink ink = dropped ? INK_FAINT : INK_PLAIN;
    grid_text(grid, cells[KIND], ALIGN_LEFT,
              dropped                               ? INK_WARNING
              : activity->hardness == HARDNESS_SOFT ? INK_FAINT
                                                    : INK_KEYWORD,
              STANDINGS[activity->hardness]);
    if (activity->in_conflict) {
        grid_text(grid, cells[KIND], ALIGN_RIGHT, INK_BAD, "!");
    }
    if (activity->members > 1) {
        Rect sides = cells[SIDES];
        Rect value = cells[VALUE];
        draw_name(grid, cells[NAME], INK_STRONG, activity->name, true);
        grid_print_right(grid, &value, INK_FAINT, "×%s", count_numeral(activity->members).text);
        if (activity->violated) {
            sides.width += cells[SLACK].width;
            grid_print(grid, &sides, INK_BAD, "%s violated",
                       count_numeral(activity->violated).text);
        }
    } else {
        draw_name(grid, cells[NAME], ink, activity->name, false);
        draw_value_and_sides(grid, cells, ink, activity);
    }
    draw_number(grid, cells[DUAL], activity->dual == 0 ? INK_FAINT : ink, activity->dual);
    if (activity->slack == -INFINITY) {
        grid_text(grid, cells[VIOLATION], ALIGN_RIGHT, INK_BAD, "undefined");
    } else if (activity->violated) {
        draw_number(grid, cells[VIOLATION], INK_BAD, -activity->slack);
        draw_bar(grid, cells[BAR], INK_BAD, -activity->slack / activities->largest);
    } else if (isfinite(activity->slack)) {
        draw_number(grid, cells[SLACK], INK_GOOD, fmax(0, activity->slack));
    }
}

static void draw_summary(const ConstraintsState *state, Grid *grid, Rect line)
{
    const ActivityTable *activities = &state->activities;
    grid_print(grid, &line, INK_STRONG, " At %s: ", state->where);
    if (activities->count == 0) {
        grid_print(grid, &line, INK_PLAIN, "nothing to list");
    } else if (activities->violated == 0) {
        grid_print(grid, &line, INK_GOOD, "none of %s violated",
                   count_numeral(activities->count).text);
    } else {
        grid_print(grid, &line, INK_BAD, "%s of %s violated",
                   count_numeral(activities->violated).text, count_numeral(activities->count).text);
        grid_print(grid, &line, INK_PLAIN, ", largest %s, total %s",
                   numeral(activities->largest, 4).text, numeral(activities->total, 4).text);
    }
}

/* The selected constraint as algebra, under a rule that says how the list is arranged. */
static void draw_detail(Workbench *workbench, Grid *grid, Rect rect)
{
    static const char *const ORDERS[] = {"violation", "slack", "dual", "name", "position"};
    const ConstraintsState *state = state_of(workbench);
    const ActivityQuery *query = &state->query;
    bool narrowed = query->family || query->filter || query->conflict_only;
    Rect rule = cut_top(&rect, 1);
    draw_rule(grid, rule, NULL);
    rule = rect_inset(rule, 1, 0);
    grid_print_right(grid, &rule, INK_FAINT, " sorted by %s ", ORDERS[query->order]);
    if (query->family) {
        grid_print(grid, &rule, INK_WARNING, " family %.*s ", (int)slt_family_length(query->family),
                   query->family);
    }
    if (query->filter) {
        grid_print(grid, &rule, INK_WARNING, " matching %s ", query->filter);
    }
    if (query->conflict_only) {
        grid_print(grid, &rule, INK_WARNING, " in the conflict ");
    } else if (has_conflict(workbench) && !narrowed) {
        grid_print(grid, &rule, INK_FAINT, " ! marks the conflict; press ! to list it ");
    }
    if (narrowed) {
        grid_print(grid, &rule, INK_FAINT, "(Esc shows all) ");
    }
    const Activity *activity = selected_activity(state);
    if (!activity) {
        return;
    }
    char *text =
        activity->members > 1 ? must_copy("Enter opens this family.")
        : query->variables
            ? must_format("%s = %s", activity->name, exact_numeral(activity->value).text)
            : constraint_text(study_now(workbench->session->study)->model, activity->index);
    /* No more than this can show, and wrapping a whole long row would take time. */
    text[strnlen(text, (size_t)4 * rect.width * rect.height)] = '\0';
    rect = rect_inset(rect, 1, 0);
    grid_paragraph(grid, &rect, activity->members > 1 ? INK_FAINT : INK_PLAIN, text);
    free(text);
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    ConstraintsState *state = fresh_state(workbench);
    draw_summary(state, grid, cut_top(&rect, 1));
    draw_detail(workbench, grid, cut_bottom(&rect, clamp(rect.height / 6, 2, 5)));
    int widest = state->widest_name + 2;
    bool wide = rect.width >= WIDE;
    int number = wide ? 11 : 8;
    Table table = {
        .columns =
            {
                [KIND] = {"kind", has_conflict(workbench) ? 6 : 4, .align = ALIGN_LEFT,
                          .drop_order = 2},
                [NAME] = {state->query.variables ? "variable" : "constraint",
                          clamp(widest, 10, rect.width / 4 - 2), .align = ALIGN_LEFT,
                          .widest = widest},
                [VALUE] = {"value", wide ? 12 : 10, .align = ALIGN_RIGHT, .drop_order = 3},
                [SIDES] = {"", wide ? 22 : 12, .align = ALIGN_LEFT, .drop_order = 4},
                [SLACK] = {"slack", number, .align = ALIGN_RIGHT, .drop_order = 5},
                [DUAL] = {state->has_duals ? "dual" : NULL, number, .align = ALIGN_RIGHT,
                          .drop_order = 6},
                [VIOLATION] = {"violation", number + 1, .align = ALIGN_RIGHT},
                [BAR] = {"", 2, .align = ALIGN_LEFT, .widest = 40, .drop_order = 1},
            },
        .row_count = state->activities.rows.count,
        .draw_row = draw_activity,
        .context = &state->activities,
    };
    workbench_rows(workbench, draw_table(grid, rect, &table, &state->scroll));
    if (table.row_count == 0) {
        bool none =
            !state->query.variables &&
            slt_model_about(study_now(workbench->session->study)->model)->constraint_count == 0;
        draw_notice(grid, rect,
                    none ? "This model has no constraints; v lists its variables."
                         : "There are none to show.");
    }
}

static void replace(char **kept, const char *text)
{
    char *copy = text ? must_copy(text) : NULL;
    free(*kept);
    *kept = copy;
}

static void rearrange(Workbench *workbench, int key)
{
    ConstraintsState *state = fresh_state(workbench);
    ActivityQuery *query = &state->query;
    const Activity *activity = selected_activity(state);
    state->current = false;
    if (key == 'O') {
        query->order = (query->order + 1) % ORDER_COUNT;
    } else if (key == '!') {
        query->conflict_only ^= true;
        if (!has_conflict(workbench)) {
            workbench_say(workbench, true, "No conflict is known; :diagnose looks for one.");
        }
    } else if (key == 'c') {
        do {
            state->place = (state->place + 1) % PLACE_COUNT;
        } while (state->place != AT_CENTRE && !has_place(workbench, state->place));
    } else if (key == PRESS_ESCAPE && !query->family) {
        replace(&query->filter, NULL);
        query->conflict_only = false;
    } else if (key == PRESS_ENTER && !(activity && activity->members > 1)) {
        state->current = true;
        if (activity && !query->variables) {
            char *text =
                constraint_text(study_now(workbench->session->study)->model, activity->index);
            open_pager(workbench, text, false);
            free(text);
        }
    } else {
        replace(&query->family, key == PRESS_ENTER ? activity->name : NULL);
        query->folded ^= key == 'f';
        query->variables ^= key == 'v';
    }
}

static void mark(Workbench *workbench, int hardness)
{
    ConstraintsState *state = fresh_state(workbench);
    const Activity *activity = selected_activity(state);
    bool variables = state->query.variables;
    if (!activity || (variables && hardness == HARDNESS_DROPPED)) {
        workbench_say(workbench, true,
                      activity ? "A variable cannot be dropped." : "Nothing is selected.");
        return;
    }
    const char *keyword = hardness == HARDNESS_HARD   ? (variables ? "hard bounds" : "hard")
                          : hardness == HARDNESS_SOFT ? (variables ? "soft bounds" : "soft")
                          : activity->hardness == HARDNESS_DROPPED ? "restore"
                                                                   : "drop";
    char *statements =
        activity_statements(workbench->session->study, &state->query, activity, keyword);
    char *description = must_format(
        "%s %.*s%s", keyword,
        (int)(activity->members == 1 ? strlen(activity->name) : slt_family_length(activity->name)),
        activity->name, activity->members == 1 ? "" : "…");
    workbench_take_reply(workbench, session_edit(workbench->session, description, statements));
    free(description);
    state->anchored = true;
    free(statements);
}

static void slice_along(Workbench *workbench, int axis)
{
    ConstraintsState *state = fresh_state(workbench);
    const Activity *activity = selected_activity(state);
    if (!state->query.variables || !activity) {
        workbench_say(workbench, true, "Select a variable first; v lists them.");
        return;
    }
    int variables[2];
    picture_variables(workbench->session->study, &workbench->camera, variables);
    if (variables[1] >= 0) {
        variables[1 - axis] =
            variables[1 - axis] == activity->index ? variables[axis] : variables[1 - axis];
        variables[axis] = activity->index;
        workbench->camera =
            (Camera){true, {variables[0], variables[1]}, .hidden = workbench->camera.hidden};
        workbench->epoch++;
    }
    workbench_say_format(workbench, false, "The Picture has %s %s.", activity->name,
                         axis ? "up" : "across");
}

void show_constraints_family(Workbench *workbench, bool variable, int index)
{
    const slt_model *model = study_now(workbench->session->study)->model;
    ConstraintsState *state = state_of(workbench);
    replace(&state->query.filter, NULL);
    replace(&state->query.family, variable ? slt_model_variable(model, index)->name
                                           : slt_model_constraint(model, index)->name);
    state->query.variables = variable;
    state->query.conflict_only = false;
    state->query.order = BY_POSITION;
    state->place = AT_ANSWER;
    state->current = false;
    fresh_state(workbench);
    for (int row = 0; row < state->activities.rows.count; row++) {
        if (state->activities.rows.items[row].index == index) {
            state->scroll.selected = row;
        }
    }
    workbench_show(workbench, SCREEN_CONSTRAINTS);
}

static void search(Workbench *workbench, const char *pattern)
{
    replace(&state_of(workbench)->query.filter, pattern);
    state_of(workbench)->current = false;
}

static void arrive(Workbench *workbench)
{
    ConstraintsState *state = state_of(workbench);
    if (workbench->chosen_point >= 0) {
        state->place = AT_CHOSEN;
        state->current = false;
    }
}

static Scroll *scroll(Workbench *workbench)
{
    return &fresh_state(workbench)->scroll;
}

static void release(void *kept)
{
    ConstraintsState *state = kept;
    free(state->activities.rows.items);
    free(state->where);
    free(state->query.filter);
    free(state->query.family);
}

static const Binding BINDINGS[] = {
    {'/', 0, "/", "find", "show only the names that hold a text or match a glob",
     .act = ask_and_search},
    {'f', 0, "f", "fold", "fold by family, or unfold", rearrange, 'f', NULL},
    {'v', 0, "v", "vars", "list the variables, or the constraints again", rearrange, 'v', NULL},
    {'O', '>', "O >", "order", "by violation, slack, dual, name or position", rearrange, 'O', NULL},
    {'d', PRESS_DELETE, "d", "drop", "drop the selected one or family, or restore it", mark,
     HARDNESS_DROPPED, NULL},
    {'h', 0, "h/s", "mark", "mark it hard, or soft", mark, HARDNESS_HARD, NULL},
    {'s', .act = mark, .value = HARDNESS_SOFT},
    {'c', 0, "c", "point", "at the centre, the newest point, or the diagnosis's", rearrange, 'c',
     NULL},
    {'!', 0, "!", NULL, "list only the members of the diagnosis's conflicts", rearrange, '!', NULL},
    {PRESS_ENTER, 0, "Enter", NULL, "open a family, or show a constraint in full", rearrange,
     PRESS_ENTER, NULL},
    {PRESS_ESCAPE, 0, "Esc", NULL, "show all again, after a family or a search", rearrange,
     PRESS_ESCAPE, NULL},
    {'x', 0, "x y", NULL, "slice the Picture along the selected variable", slice_along, 0, NULL},
    {'y', .act = slice_along, .value = 1},
    {0},
};

const View CONSTRAINTS_VIEW = {
    .name = "Constraints",
    .state_size = sizeof(ConstraintsState),
    .has_timeline = true,
    .bindings = BINDINGS,
    .draw = draw,
    .arrive = arrive,
    .scroll = scroll,
    .search = search,
    .release = release,
};
