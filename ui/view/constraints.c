/* The Constraints screen: how each constraint or variable stands at a point. */
#include "view/ledger.h"
#include "view/view.h"

#include "draw/widgets.h"
#include "report/report.h"

#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum Place { AT_CENTRE, AT_NEWEST, AT_ANSWER, AT_CHOSEN, PLACE_COUNT } Place;
enum { WIDE = 110 };
enum { KIND, NAME, VALUE, SIDES, SLACK, DUAL, VIOLATION, BAR };

typedef struct ConstraintsState {
    Query query;
    Place place;
    Ledger ledger;
    int widest_name;
    bool has_duals;
    char *where;
    bool current;  /* the ledger answers the query, as of `epoch` */
    bool anchored; /* the selection is to stay with its entry */
    unsigned epoch;
    Scroll scroll;
} ConstraintsState;

static ConstraintsState *state_of(Bench *bench)
{
    return bench_state(bench, &CONSTRAINTS_VIEW);
}

/* The index in X of the point at this place, or -1. */
static int point_at(const Bench *bench, Place place)
{
    const slt_step *step = study_step(bench->session->study);
    return place == AT_CENTRE   ? step->next_centre
           : place == AT_NEWEST ? step->point
           : place == AT_CHOSEN ? bench->chosen_point
                                : -1;
}

static bool has_place(const Bench *bench, Place place)
{
    const slt_answer *diagnosis = bench->session->study->diagnosis;
    return place == AT_ANSWER ? diagnosis && diagnosis->x : point_at(bench, place) >= 0;
}

static bool has_conflict(const Bench *bench)
{
    const slt_answer *diagnosis = bench->session->study->diagnosis;
    return diagnosis && diagnosis->conflict_count > 0;
}

static void make_ledger(Bench *bench, ConstraintsState *state)
{
    const Study *study = bench->session->study;
    const Version *now = study_now(study);
    Place place = has_place(bench, state->place) ? state->place : AT_CENTRE;
    const slt_point *point = slt_run_point(now->run, point_at(bench, place));
    /* The run has duals for its last step only, and none while that step is being taken. */
    bool at_end = now->cursor == slt_run_about(now->run)->step_count && !bench->progress;
    slt_answer *answer = place != AT_ANSWER && at_end ? slt_run_answer(now->run, NULL) : NULL;
    const double *duals = place == AT_ANSWER ? study->diagnosis->duals
                          : answer           ? answer->duals
                                             : NULL;
    double *start = ALLOCATE(double, slt_model_about(now->model)->variable_count);
    for (int i = 0; i < slt_model_about(now->model)->variable_count; i++) {
        start[i] = slt_model_variable(now->model, i)->start;
    }
    const double *x = place == AT_ANSWER ? study->diagnosis->x : point ? point->x : start;
    state->query.conflict_only &= has_conflict(bench);
    state->ledger = ledger_new(study, x, duals, &state->query);
    state->has_duals = duals && !state->query.variables;
    state->where = !point ? must_copy(place == AT_ANSWER ? "the diagnosis's point" : "the start")
                          : must_format("point %d%s", point_at(bench, place) + 1,
                                        place == AT_CENTRE   ? ", the centre"
                                        : place == AT_NEWEST ? ", the newest"
                                                             : "");
    free(start);
    slt_answer_free(answer);
}

static const Entry *selected_entry(const ConstraintsState *state)
{
    const Ledger *ledger = &state->ledger;
    int row = state->scroll.selected;
    return row < ledger->entries.count ? &ledger->entries.items[row] : NULL;
}

/* Brings the ledger up to date. After an edit the selection stays with its entry. */
static ConstraintsState *fresh_state(Bench *bench)
{
    ConstraintsState *state = state_of(bench);
    if (state->current && state->epoch == bench->epoch) {
        return state;
    }
    const Entry *selected = state->current && state->anchored ? selected_entry(state) : NULL;
    int index = selected ? selected->index : -1;
    free(state->ledger.entries.items);
    free(state->where);
    make_ledger(bench, state);
    state->scroll.selected = state->current ? state->scroll.selected : 0;
    state->widest_name = 0;
    for (int row = 0; row < state->ledger.entries.count; row++) {
        const Entry *entry = &state->ledger.entries.items[row];
        state->scroll.selected = entry->index == index ? row : state->scroll.selected;
        state->widest_name = larger(state->widest_name, (int)strlen(entry->name));
    }
    state->current = true;
    state->anchored = false;
    state->epoch = bench->epoch;
    return state;
}

/* Both are rounded alike, or a row that holds could read "197.7 ≤ 197.657". */
static void draw_value_and_sides(Grid *grid, const Rect *cells, Ink ink, const Entry *entry)
{
    Rect cell = cells[SIDES];
    bool lower = isfinite(entry->lower);
    bool upper = isfinite(entry->upper);
    bool range = lower && upper && entry->lower != entry->upper;
    int digits = range && cell.width <= 16 ? 4 : 6;
    draw_rounded(grid, cells[VALUE], ink, entry->value, digits);
    if (range) {
        grid_print(grid, &cell, ink, "in %s..%s", numeral(entry->lower, digits).text,
                   numeral(entry->upper, digits).text);
    } else if (lower || upper) {
        grid_print(grid, &cell, ink, "%s %s",
                   !lower   ? "≤"
                   : !upper ? "≥"
                            : "=",
                   numeral(lower ? entry->lower : entry->upper, digits).text);
    } else {
        grid_print(grid, &cell, INK_FAINT, "free");
    }
}

static void draw_entry(Grid *grid, const Rect *cells, int row, void *context)
{
    static const char *const STANDINGS[] = {"soft", "hard", "drop", "some"};
    const Ledger *ledger = context;
    const Entry *entry = &ledger->entries.items[row];
    bool dropped = entry->standing == STANDING_DROPPED;
    Ink ink = dropped ? INK_FAINT : INK_PLAIN;
    grid_text(grid, cells[KIND], ALIGN_LEFT,
              dropped                            ? INK_WARNING
              : entry->standing == STANDING_SOFT ? INK_FAINT
                                                 : INK_KEYWORD,
              STANDINGS[entry->standing]);
    if (entry->in_conflict) {
        grid_text(grid, cells[KIND], ALIGN_RIGHT, INK_BAD, "!");
    }
    if (entry->members > 1) {
        Rect name = cells[NAME];
        Rect sides = cells[SIDES];
        Rect value = cells[VALUE];
        grid_print(grid, &name, INK_STRONG, "▸ %.*s", (int)slt_family_length(entry->name),
                   entry->name);
        grid_print_right(grid, &value, INK_FAINT, "×%s", count_numeral(entry->members).text);
        if (entry->violated) {
            sides.width += cells[SLACK].width;
            grid_print(grid, &sides, INK_BAD, "%s violated", count_numeral(entry->violated).text);
        }
    } else {
        grid_text(grid, cells[NAME], ALIGN_LEFT, ink, entry->name);
        draw_value_and_sides(grid, cells, ink, entry);
    }
    draw_number(grid, cells[DUAL], entry->dual == 0 ? INK_FAINT : ink, entry->dual);
    if (entry->slack == -INFINITY) {
        grid_text(grid, cells[VIOLATION], ALIGN_RIGHT, INK_BAD, "undefined");
    } else if (entry->violated) {
        draw_number(grid, cells[VIOLATION], INK_BAD, -entry->slack);
        draw_bar(grid, cells[BAR], INK_BAD, -entry->slack / ledger->largest);
    } else if (isfinite(entry->slack)) {
        draw_number(grid, cells[SLACK], INK_GOOD, fmax(0, entry->slack));
    }
}

static void draw_summary(const ConstraintsState *state, Grid *grid, Rect line)
{
    const Ledger *ledger = &state->ledger;
    grid_print(grid, &line, INK_STRONG, " At %s: ", state->where);
    if (ledger->count == 0) {
        grid_print(grid, &line, INK_PLAIN, "nothing to list");
    } else if (ledger->violated == 0) {
        grid_print(grid, &line, INK_GOOD, "none of %s violated", count_numeral(ledger->count).text);
    } else {
        grid_print(grid, &line, INK_BAD, "%s of %s violated", count_numeral(ledger->violated).text,
                   count_numeral(ledger->count).text);
        grid_print(grid, &line, INK_PLAIN, ", largest %s, total %s",
                   numeral(ledger->largest, 4).text, numeral(ledger->total, 4).text);
    }
}

/* The selected constraint as algebra, under a rule that says how the list is arranged. */
static void draw_detail(Bench *bench, Grid *grid, Rect rect)
{
    static const char *const ORDERS[] = {"violation", "slack", "dual", "name", "position"};
    const ConstraintsState *state = state_of(bench);
    const Query *query = &state->query;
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
    } else if (has_conflict(bench) && !narrowed) {
        grid_print(grid, &rule, INK_FAINT, " ! marks the conflict; press ! to list it ");
    }
    if (narrowed) {
        grid_print(grid, &rule, INK_FAINT, "(Esc shows all) ");
    }
    const Entry *entry = selected_entry(state);
    if (!entry) {
        return;
    }
    char *text = entry->members > 1 ? must_copy("Enter opens this family.")
                 : query->variables
                     ? must_format("%s = %s", entry->name, exact_numeral(entry->value).text)
                     : constraint_text(study_now(bench->session->study)->model, entry->index);
    /* No more than this can show, and wrapping a whole long row would take time. */
    text[strnlen(text, (size_t)4 * rect.width * rect.height)] = '\0';
    rect = rect_inset(rect, 1, 0);
    grid_paragraph(grid, &rect, entry->members > 1 ? INK_FAINT : INK_PLAIN, text);
    free(text);
}

static void draw(Bench *bench, Grid *grid, Rect rect)
{
    ConstraintsState *state = fresh_state(bench);
    draw_summary(state, grid, cut_top(&rect, 1));
    draw_detail(bench, grid, cut_bottom(&rect, clamp(rect.height / 6, 2, 5)));
    int widest = state->widest_name + 2;
    bool wide = rect.width >= WIDE;
    int number = wide ? 11 : 8;
    Table table = {
        .columns =
            {
                [KIND] = {"kind", has_conflict(bench) ? 6 : 4, .align = ALIGN_LEFT,
                          .expendable = 2},
                [NAME] = {state->query.variables ? "variable" : "constraint",
                          clamp(widest, 10, rect.width / 4 - 2), .align = ALIGN_LEFT,
                          .widest = widest},
                [VALUE] = {"value", wide ? 12 : 10, .align = ALIGN_RIGHT, .expendable = 3},
                [SIDES] = {"", wide ? 22 : 12, .align = ALIGN_LEFT, .expendable = 4},
                [SLACK] = {"slack", number, .align = ALIGN_RIGHT, .expendable = 5},
                [DUAL] = {state->has_duals ? "dual" : NULL, number, .align = ALIGN_RIGHT,
                          .expendable = 6},
                [VIOLATION] = {"violation", number + 1, .align = ALIGN_RIGHT},
                [BAR] = {"", 2, .align = ALIGN_LEFT, .widest = 40, .expendable = 1},
            },
        .row_count = state->ledger.entries.count,
        .draw_row = draw_entry,
        .context = &state->ledger,
    };
    bench_rows(bench, draw_table(grid, rect, &table, &state->scroll));
    if (table.row_count == 0) {
        bool none = !state->query.variables &&
                    slt_model_about(study_now(bench->session->study)->model)->constraint_count == 0;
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

static void rearrange(Bench *bench, int key)
{
    ConstraintsState *state = fresh_state(bench);
    Query *query = &state->query;
    const Entry *entry = selected_entry(state);
    state->current = false;
    if (key == 'O') {
        query->order = (query->order + 1) % ORDER_COUNT;
    } else if (key == '!') {
        query->conflict_only ^= true;
        if (!has_conflict(bench)) {
            bench_say(bench, true, "No conflict is known; :diagnose looks for one.");
        }
    } else if (key == 'c') {
        do {
            state->place = (state->place + 1) % PLACE_COUNT;
        } while (state->place != AT_CENTRE && !has_place(bench, state->place));
    } else if (key == PRESS_ESCAPE && !query->family) {
        replace(&query->filter, NULL);
        query->conflict_only = false;
    } else if (key == PRESS_ENTER && !(entry && entry->members > 1)) {
        state->current = true;
        if (entry && !query->variables) {
            char *text = constraint_text(study_now(bench->session->study)->model, entry->index);
            open_pager(bench, text, false);
            free(text);
        }
    } else {
        replace(&query->family, key == PRESS_ENTER ? entry->name : NULL);
        query->folded ^= key == 'f';
        query->variables ^= key == 'v';
    }
}

static void mark(Bench *bench, int standing)
{
    ConstraintsState *state = fresh_state(bench);
    const Entry *entry = selected_entry(state);
    bool variables = state->query.variables;
    if (!entry || (variables && standing == STANDING_DROPPED)) {
        bench_say(bench, true, entry ? "A variable cannot be dropped." : "Nothing is selected.");
        return;
    }
    const char *keyword = standing == STANDING_HARD   ? (variables ? "hard bounds" : "hard")
                          : standing == STANDING_SOFT ? (variables ? "soft bounds" : "soft")
                          : entry->standing == STANDING_DROPPED ? "restore"
                                                                : "drop";
    char *statements = entry_statements(bench->session->study, &state->query, entry, keyword);
    char *description = must_format(
        "%s %.*s%s", keyword,
        (int)(entry->members == 1 ? strlen(entry->name) : slt_family_length(entry->name)),
        entry->name, entry->members == 1 ? "" : "…");
    bench_take_reply(bench, session_edit(bench->session, description, statements));
    free(description);
    state->anchored = true;
    free(statements);
}

static void slice_along(Bench *bench, int axis)
{
    ConstraintsState *state = fresh_state(bench);
    const Entry *entry = selected_entry(state);
    if (!state->query.variables || !entry) {
        bench_say(bench, true, "Select a variable first; v lists them.");
        return;
    }
    int variables[2];
    picture_variables(bench->session->study, &bench->camera, variables);
    if (variables[1] >= 0) {
        variables[1 - axis] =
            variables[1 - axis] == entry->index ? variables[axis] : variables[1 - axis];
        variables[axis] = entry->index;
        bench->camera =
            (Camera){true, {variables[0], variables[1]}, .hidden = bench->camera.hidden};
        bench->epoch++;
    }
    bench_say_format(bench, false, "The Picture has %s %s.", entry->name, axis ? "up" : "across");
}

static void search(Bench *bench, const char *pattern)
{
    replace(&state_of(bench)->query.filter, pattern);
    state_of(bench)->current = false;
}

static void arrive(Bench *bench)
{
    ConstraintsState *state = state_of(bench);
    if (bench->chosen_point >= 0) {
        state->place = AT_CHOSEN;
        state->current = false;
    }
}

static Scroll *scroll(Bench *bench)
{
    return &fresh_state(bench)->scroll;
}

static void release(void *kept)
{
    ConstraintsState *state = kept;
    free(state->ledger.entries.items);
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
     STANDING_DROPPED, NULL},
    {'h', 0, "h/s", "mark", "mark it hard, or soft", mark, STANDING_HARD, NULL},
    {'s', .act = mark, .value = STANDING_SOFT},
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
