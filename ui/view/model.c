/* The Model screen: the text, with each function's curvature, edited a statement at a time. */
#include "view/listing.h"
#include "view/view.h"

#include "draw/widgets.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST = 130, MANY_LINES = 900, LONGEST_TO_TYPE = 4000 };

typedef struct ModelState {
    slt_listing *listing;
    slt_error error; /* why there is no listing */
    Note *notes;     /* by statement */
    unsigned revision;
    int width; /* that the rows were made for; 0 before the first drawing */
    Rows rows;
    Scroll scroll;
    int wanted_line; /* to select at the next drawing, or 0 */
} ModelState;

static void release(void *kept)
{
    ModelState *state = kept;
    slt_listing_free(state->listing);
    free(state->notes);
    free(state->rows.items);
    *state = (ModelState){.scroll = state->scroll, .wanted_line = state->wanted_line};
}

static ModelState *fresh_state(Workbench *workbench, int width)
{
    ModelState *state = workbench_state(workbench, &MODEL_VIEW);
    width = width > 0 ? width : larger(1, state->width);
    if (state->width == 0 || state->revision != workbench->session->revision) {
        release(state);
        state->revision = workbench->session->revision;
        state->listing =
            slt_model_listing(study_now(workbench->session->study)->model, &state->error);
        state->notes = ALLOCATE(Note, state->listing ? state->listing->statement_count : 0);
    }
    if (state->width != width) {
        state->width = width;
        free(state->rows.items);
        state->rows = state->listing ? listing_rows(state->listing, width) : (Rows){0};
    }
    return state;
}

/* The composition rules never disprove convexity, but a diagnosis's witness does. */
static bool is_disproved(const Study *study, const slt_statement *statement)
{
    const slt_witness *witness = study->diagnosis ? study->diagnosis->witness : NULL;
    return witness && witness->function >= statement->first_function &&
           witness->function < statement->first_function + statement->function_count;
}

static void draw(Workbench *workbench, Grid *grid, Rect rect)
{
    enum { NUMBER_COLUMNS = 5 };
    const slt_model *model = study_now(workbench->session->study)->model;
    const slt_model_info *about = slt_model_about(model);
    char *size = must_format(
        "%s variable%s, %s constraint%s", count_numeral(about->variable_count).text,
        about->variable_count == 1 ? "" : "s", count_numeral(about->constraint_count).text,
        about->constraint_count == 1 ? "" : "s");
    draw_rule(grid, cut_top(&rect, 1), size);
    free(size);
    Rect bar = cut_right(&rect, 1);
    int number_columns =
        NUMBER_COLUMNS + 3 * (about->variable_count + about->constraint_count > MANY_LINES);
    int width = smaller(rect.width, WIDEST) - number_columns;
    ModelState *state = fresh_state(workbench, width);
    if (!state->listing) {
        draw_notice(grid, rect, state->error.message);
        return;
    }
    for (int i = 0; state->wanted_line > 0 && i < state->rows.count; i++) {
        if (state->rows.items[i].number == state->wanted_line) {
            state->scroll = (Scroll){.top = i - rect.height / 2, .selected = i};
        }
    }
    state->wanted_line = 0;
    scroll_fit(&state->scroll, state->rows.count, rect.height);
    draw_scrollbar(grid, bar, &state->scroll);
    workbench_rows(workbench, rect);
    for (int i = state->scroll.top; i < state->rows.count && rect.height > 0; i++) {
        Row row = state->rows.items[i];
        Rect whole = cut_top(&rect, 1);
        Rect line = whole;
        Rect number = cut_left(&line, number_columns);
        if (row.number > 0) {
            grid_print_right(grid, &number, INK_FAINT, "%d ", row.number);
        }
        draw_listing_row(grid, line, state->listing, row);
        cut_left(&line, width - NOTE_COLUMNS);
        if (row.has_note) {
            Note *note = &state->notes[row.statement];
            *note = note->text ? *note
                               : statement_note(model, state->listing->statements[row.statement]);
            Note shown = is_disproved(workbench->session->study,
                                      state->listing->statements[row.statement]) &&
                                 note->ink != INK_BAD
                             ? (Note){"nonconvex", INK_BAD}
                             : *note;
            grid_print(grid, &line, shown.ink, " %s", shown.text);
        }
        if (i == state->scroll.selected) {
            draw_selection(grid, whole);
        }
    }
}

void show_model_line(Workbench *workbench, int line)
{
    ((ModelState *)workbench_state(workbench, &MODEL_VIEW))->wanted_line = line;
    workbench_show(workbench, SCREEN_MODEL);
}

/* Statements that share a row are edited together. Returns the whole text, or NULL. */
static const char *selected_span(Workbench *workbench, size_t *start, size_t *end)
{
    const ModelState *state = fresh_state(workbench, 0);
    int selected = state->scroll.selected;
    if (!state->listing || selected >= state->rows.count ||
        state->rows.items[selected].statement < 0) {
        workbench_say(workbench, true,
                      "There is no statement on this line; a adds one, and e edits it all.");
        return NULL;
    }
    Row row = state->rows.items[selected];
    slt_statement *const *statements = state->listing->statements;
    *start = statements[row.statement]->start;
    *end = statements[row.statement]->end;
    for (int i = row.statement;
         i < state->listing->statement_count && statements[i]->start < row.end; i++) {
        *end = statements[i]->end;
    }
    return state->listing->text;
}

/* Asks until the text is accepted or given up, so that a slip loses nothing. */
static void type_statement(Workbench *workbench, const char *label, const char *initial,
                           size_t start, size_t end)
{
    char *text = workbench->read_line(workbench, label, initial);
    while (text && *text && strcmp(text, initial) != 0) {
        char *statement = must_format("%s%s", text, strchr(text, ';') ? "" : ";");
        Reply reply = start == end ? session_run(workbench->session, text)
                                   : session_splice(workbench->session, start, end, statement);
        free(statement);
        char *next = workbench_take_reply(workbench, reply)
                         ? NULL
                         : workbench->read_line(workbench, label, text);
        free(text);
        text = next;
    }
    free(text);
}

static void change_statement(Workbench *workbench, int unused)
{
    (void)unused;
    size_t start = 0;
    size_t end = 0;
    const char *text = selected_span(workbench, &start, &end);
    if (!text) {
        return;
    }
    if (end - start > LONGEST_TO_TYPE) {
        workbench_say(workbench, true,
                      "This statement is too long to edit here; e opens it in $EDITOR.");
        return;
    }
    char *old = must(strndup(text + start, end - start));
    type_statement(workbench, "change: ", old, start, end);
    free(old);
}

static void add_statement(Workbench *workbench, int unused)
{
    (void)unused;
    type_statement(workbench, "add: ", "", 0, 0);
}

static void delete_statement(Workbench *workbench, int unused)
{
    (void)unused;
    size_t start = 0;
    size_t end = 0;
    const char *text = selected_span(workbench, &start, &end);
    if (text) {
        bool whole_line = (start == 0 || text[start - 1] == '\n') && text[end] == '\n';
        Reply reply = session_splice(workbench->session, start, end + whole_line, "");
        if (reply.failed) {
            char *error = reply.text;
            reply.text = must_format("Not deleted, since without it: %s", error);
            free(error);
        }
        workbench_take_reply(workbench, reply);
    }
}

static void search(Workbench *workbench, const char *pattern)
{
    ModelState *state = fresh_state(workbench, 0);
    if (!state->listing) {
        return;
    }
    const char *text = state->listing->text;
    int next = state->scroll.selected + 1;
    const char *found =
        next < state->rows.count ? strcasestr(text + state->rows.items[next].start, pattern) : NULL;
    found = found ? found : strcasestr(text, pattern);
    if (!found) {
        workbench_say_format(workbench, true, "Not found: %s", pattern);
        return;
    }
    for (int i = 0; i < state->rows.count && text + state->rows.items[i].start <= found; i++) {
        state->scroll.selected = i;
    }
}

static const char *keyword_at(const ModelState *state, int row)
{
    int statement = row >= 0 && row < state->rows.count ? state->rows.items[row].statement : -1;
    return statement < 0 || !state->listing ? NULL : state->listing->statements[statement]->keyword;
}

/* To the nearest statement of another kind: past all the variables of a large model, say. */
static void skip_kind(Workbench *workbench, int direction)
{
    ModelState *state = fresh_state(workbench, 0);
    int *selected = &state->scroll.selected;
    const char *kind = keyword_at(state, *selected);
    for (int row = *selected; row >= 0 && row < state->rows.count; row += direction) {
        const char *keyword = keyword_at(state, row);
        if (keyword && (!kind || strcmp(keyword, kind) != 0)) {
            *selected = row;
            state->scroll.top = row;
            return;
        }
    }
}

static Scroll *scroll(Workbench *workbench)
{
    return &((ModelState *)workbench_state(workbench, &MODEL_VIEW))->scroll;
}

static const Binding BINDINGS[] = {
    {'c', PRESS_ENTER, "c Enter", "change", "change the selected statement",
     .act = change_statement},
    {'a', 0, "a", "add", "add a statement", .act = add_statement},
    {'d', PRESS_DELETE, "d Delete", "delete", "delete the selected statement",
     .act = delete_statement},
    {'e', 0, "e", "editor", .command = "edit"},
    {']', 0, "]/[", "skip", "on or back to another kind of statement", skip_kind, 1, NULL},
    {'[', .act = skip_kind, .value = -1},
    {0},
};

const View MODEL_VIEW = {
    .name = "Model",
    .state_size = sizeof(ModelState),
    .bindings = BINDINGS,
    .draw = draw,
    .scroll = scroll,
    .search = search,
    .release = release,
};
