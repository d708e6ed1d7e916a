#include "io/draft.h"

#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"
#include "model/integer.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { TICKS_BETWEEN_CHECKS = 1 << 12, SHORT_NAME = 256 };

Draft draft_new(Pool *pool, const Source *source, Watch *watch)
{
    Model *model = model_new(pool, source->name);
    Places *places = NEW(model->pool, Places, 1);
    places->model = model;
    model->places = places;
    return (Draft){.pool = pool,
                   .source = source,
                   .model = model,
                   .watch = watch,
                   .places = places,
                   .counted = source->text,
                   .line = 1};
}

void draft_expect(Draft *draft, int rows, int entries)
{
    Model *model = draft->model;
    model_reserve(model, rows, rows);
    model->variable_names.pool = model->constraint_names.pool = model->pool;
    hash_reserve(&model->constraint_names, (size_t)rows);
    hash_reserve(&model->variable_names, (size_t)rows);
    RESERVE(model->pool, draft->places->lines[SLT_CONSTRAINT], rows);
    RESERVE(model->pool, draft->places->terms, entries);
    RESERVE(draft->pool, draft->entries, entries);
}

/* Readers ask in nearly the file's order, so counting on from the last place is cheap. It is 0 for
 * text that is not the file's. */
static int line_at(Draft *draft, const char *at)
{
    if ((uintptr_t)at - (uintptr_t)draft->source->text > draft->source->length) {
        return 0;
    }
    int step = at < draft->counted ? -1 : 1;
    const char *from = step < 0 ? at : draft->counted;
    const char *to = step < 0 ? draft->counted : at;
    for (; (from = memchr(from, '\n', (size_t)(to - from))); from++) {
        draft->line += step;
    }
    draft->counted = at;
    return draft->line;
}

static Lines *lines_of(Draft *draft, slt_kind kind, int index)
{
    while (draft->places->lines[kind].count <= index) {
        PUSH(draft->model->pool, draft->places->lines[kind], (Lines){0});
    }
    return &draft->places->lines[kind].items[index];
}

void draft_place_row(Draft *draft, const char *at, int row)
{
    lines_of(draft, SLT_CONSTRAINT, row)->declared = line_at(draft, at);
}

void draft_place_side(Draft *draft, const char *at, int row, slt_side side)
{
    lines_of(draft, SLT_CONSTRAINT, row)->sides[side] = line_at(draft, at);
}

void draft_tick(Draft *draft)
{
    if (++draft->ticks % TICKS_BETWEEN_CHECKS == 0) {
        watch_check(draft->watch, "reading");
    }
}

/* Most names fit the caller's buffer, which spares an allocation each. */
static const char *terminated(Draft *draft, Word name, char buffer[SHORT_NAME])
{
    if (name.length >= SHORT_NAME) {
        return pool_substring(draft->pool, name.start, name.length);
    }
    memcpy(buffer, name.start, name.length);
    buffer[name.length] = '\0';
    return buffer;
}

int draft_find_column(const Draft *draft, Word name)
{
    return names_find(&draft->model->variable_names, name.start, name.length);
}

bool is_auxiliary_name(const char *name)
{
    return strncmp(name, AUXILIARY_PREFIX, strlen(AUXILIARY_PREFIX)) == 0;
}

int draft_column(Draft *draft, Word name)
{
    int column = draft_find_column(draft, name);
    if (column >= 0) {
        return column;
    }
    char buffer[SHORT_NAME];
    const char *text = terminated(draft, name, buffer);
    draft->has_auxiliaries |= is_auxiliary_name(text);
    PUSH(draft->pool, draft->column_flags, 0);
    lines_of(draft, SLT_BOUND, draft->model->info.variable_count)->declared =
        line_at(draft, name.start);
    return model_add_variable(draft->model, text, 0, INFINITY);
}

int draft_add_row(Draft *draft, Word name, double lower, double upper)
{
    char buffer[SHORT_NAME];
    const char *text = name.length > 0 ? terminated(draft, name, buffer) : NULL;
    draft_place_row(draft, name.start, draft->model->info.constraint_count);
    return model_add_constraint(draft->model, text, lower, upper, (Function){0});
}

static void check_nonzeros(const Draft *draft)
{
    if (draft->entries.count + draft->products.count >= LIMIT_NONZEROS) {
        fail(SLT_ERROR_LIMIT, "%s: past the limit of %d nonzeros", draft->source->name,
             LIMIT_NONZEROS);
    }
}

void draft_add_entry(Draft *draft, const char *at, int row, int column, double value)
{
    int line = row == SLT_OBJECTIVE ? 0 : line_at(draft, at);
    if (line > 0 && line != lines_of(draft, SLT_CONSTRAINT, row)->declared) {
        PUSH(draft->model->pool, draft->places->terms, (TermLine){row, column, line});
    }
    if (value != 0) {
        check_nonzeros(draft);
        PUSH(draft->pool, draft->entries, (MatrixEntry){row, column, value});
    }
}

void draft_add_product(Draft *draft, int row, int first, int second, double value)
{
    if (value != 0) {
        check_nonzeros(draft);
        PUSH(draft->pool, draft->products, (RowProduct){row, {first, second, value}});
    }
}

void draft_set_bound(Draft *draft, const char *at, int column, slt_side side, double value)
{
    Variable *variable = &draft->model->variables[column];
    *(side == SLT_LOWER ? &variable->lower : &variable->upper) =
        file_limit(draft->source, at, side, value);
    draft->column_flags.items[column] |= side == SLT_LOWER ? GIVEN_LOWER : GIVEN_UPPER;
    lines_of(draft, SLT_BOUND, column)->sides[side] = line_at(draft, at);
}

void draft_add_set(Draft *draft, Word name, Word type)
{
    PUSH(draft->pool, draft->sets,
         (DraftSet){name,
                    word_is(type, "s1")   ? 1
                    : word_is(type, "s2") ? 2
                                          : 0,
                    .row = -1});
}

void draft_add_set_member(Draft *draft, int column, double weight)
{
    TermList *members = &draft->sets.items[draft->sets.count - 1].members;
    Term member = {column, isnan(weight) ? members->count + 1 : weight};
    PUSH(draft->pool, *members, member);
}

void tally_add(Tally *tally, Word culprit)
{
    if (tally->count++ == 0) {
        tally->first = culprit;
    }
}

void draft_report(const Draft *draft, const Tally *tally, const char *remark)
{
    if (tally->count == 0) {
        return;
    }
    const Source *source = draft->source;
    uintptr_t offset = (uintptr_t)tally->first.start - (uintptr_t)source->text;
    const char *line =
        offset <= source->length
            ? pool_format(draft->pool, ":%d", source_line(source, tally->first.start))
            : "";
    const char *more =
        tally->count > 1 ? pool_format(draft->pool, " (and %d more)", tally->count - 1) : "";
    model_warn(draft->model, "%s%s: '%.*s'%s %s", source->name, line, SHOWN(tally->first), more,
               remark);
}

/* An auxiliary is folded only where that leaves an equivalent model: it has one entry, and is
 * either fixed in the objective or the slack of an equality. */
static bool fold_auxiliary(Draft *draft, const MatrixEntry *entry)
{
    const Variable *auxiliary = &draft->model->variables[entry->column];
    if (entry->row == SLT_OBJECTIVE) {
        bool is_one = auxiliary->lower == 1 && auxiliary->upper == 1;
        draft->constant += is_one ? entry->value : 0;
        return is_one;
    }
    Constraint *row = &draft->model->constraints[entry->row];
    if (entry->value != -1 || row->lower != 0 || row->upper != 0) {
        return false;
    }
    row->lower = auxiliary->lower;
    row->upper = auxiliary->upper;
    return true;
}

static void drop_columns(Draft *draft, const bool *dropped)
{
    Model *model = draft->model;
    int *moved = NEW(draft->pool, int, model->info.variable_count);
    int kept = 0;
    pool_release(model->variable_names.slots);
    model->variable_names = (NameTable){0};
    for (int j = 0; j < model->info.variable_count; j++) {
        if (!dropped[j]) {
            model->variables[kept] = model->variables[j];
            names_set(model->pool, &model->variable_names, model->variables[kept].name, kept);
            *lines_of(draft, SLT_BOUND, kept) = *lines_of(draft, SLT_BOUND, j);
            moved[j] = kept++;
        }
    }
    model->info.variable_count = kept;
    kept = 0;
    for (int k = 0; k < draft->entries.count; k++) {
        MatrixEntry entry = draft->entries.items[k];
        if (!dropped[entry.column]) {
            draft->entries.items[kept++] =
                (MatrixEntry){entry.row, moved[entry.column], entry.value};
        }
    }
    draft->entries.count = kept;
    for (int k = 0; k < draft->places->terms.count; k++) {
        TermLine *term = &draft->places->terms.items[k];
        term->column = dropped[term->column] ? -1 : moved[term->column];
    }
    for (int k = 0; k < draft->products.count; k++) {
        Product *product = &draft->products.items[k].product;
        *product = (Product){moved[product->first], moved[product->second], product->coefficient};
    }
    for (int k = 0; k < draft->indicators.count; k++) {
        draft->indicators.items[k].column = moved[draft->indicators.items[k].column];
    }
    for (int s = 0; s < draft->sets.count; s++) {
        for (int k = 0; k < draft->sets.items[s].members.count; k++) {
            Term *member = &draft->sets.items[s].members.items[k];
            member->variable = moved[member->variable];
        }
    }
}

static void fold_auxiliaries(Draft *draft)
{
    const Model *model = draft->model;
    int *uses = NEW(draft->pool, int, model->info.variable_count);
    for (int k = 0; k < draft->products.count; k++) {
        uses[draft->products.items[k].product.first] = 2;
        uses[draft->products.items[k].product.second] = 2;
    }
    for (int k = 0; k < draft->entries.count; k++) {
        uses[draft->entries.items[k].column]++;
    }
    for (int s = 0; s < draft->sets.count; s++) {
        for (int k = 0; k < draft->sets.items[s].members.count; k++) {
            uses[draft->sets.items[s].members.items[k].variable] = 2;
        }
    }
    bool *folded = NEW(draft->pool, bool, model->info.variable_count);
    for (int k = 0; k < draft->entries.count; k++) {
        const MatrixEntry *entry = &draft->entries.items[k];
        const Variable *variable = &model->variables[entry->column];
        folded[entry->column] = uses[entry->column] == 1 && is_auxiliary_name(variable->name) &&
                                !variable->integer && variable->semi_threshold == 0 &&
                                fold_auxiliary(draft, entry);
    }
    drop_columns(draft, folded);
}

/* A counting sort's prefix sums. On entry starts[r + 3] counts row r's items, and on return
 * starts[r + 2] is where they begin. Filling advances that to their end, so that they finally lie
 * from starts[r + 1] to starts[r + 2]. */
static void accumulate(int *starts, int row_count)
{
    for (int i = 0; i < row_count + 2; i++) {
        starts[i + 1] += starts[i];
    }
}

static Function make_function(Draft *draft, Term *terms, int term_count, const Product *products,
                              int product_count)
{
    Pool *pool = draft->model->pool;
    Function function = {.term_count = terms_merge(terms, term_count), .terms = terms};
    if (product_count > 0) {
        const Expression *curved = expression_quadratic(pool, products, product_count);
        function.curved = curved->op == OP_QUADRATIC && curved->count > 0 ? curved : NULL;
    }
    return function;
}

static void make_rows(Draft *draft)
{
    Model *model = draft->model;
    int rows = model->info.constraint_count;
    int *term_starts = NEW(draft->pool, int, rows + 3);
    int *product_starts = NEW(draft->pool, int, rows + 3);
    for (int k = 0; k < draft->entries.count; k++) {
        term_starts[draft->entries.items[k].row + 3]++;
    }
    for (int k = 0; k < draft->products.count; k++) {
        product_starts[draft->products.items[k].row + 3]++;
    }
    accumulate(term_starts, rows);
    accumulate(product_starts, rows);
    Term *terms = NEW(model->pool, Term, draft->entries.count);
    Product *products = NEW(draft->pool, Product, draft->products.count);
    for (int k = 0; k < draft->entries.count; k++) {
        const MatrixEntry *entry = &draft->entries.items[k];
        terms[term_starts[entry->row + 2]++] = (Term){entry->column, entry->value};
    }
    for (int k = 0; k < draft->products.count; k++) {
        const RowProduct *entry = &draft->products.items[k];
        products[product_starts[entry->row + 2]++] = entry->product;
    }

    Tally repeats = {0};
    for (int row = SLT_OBJECTIVE; row < rows; row++) {
        draft_tick(draft);
        const int *term = &term_starts[row + 1];
        const int *product = &product_starts[row + 1];
        Function function = make_function(draft, terms + term[0], term[1] - term[0],
                                          products + product[0], product[1] - product[0]);
        if (row == SLT_OBJECTIVE) {
            function.constant = draft->constant;
            model_set_objective(model, draft->objective_name, draft->sense, function);
        } else {
            model_set_body(model, row, function);
        }
        require_finite_function(draft->source, model_function_name(model, row), &function);
        if (draft->warn_of_repeats && function.term_count < term[1] - term[0]) {
            tally_add(&repeats, word_of(model_function_name(model, row)));
        }
    }
    draft_report(draft, &repeats, "has repeated entries for one column; they were summed");
}

void draft_rank_objective(Draft *draft, int count, double weight)
{
    if (weight < 0) {
        draft->sense = draft->sense == SLT_MAXIMIZE ? SLT_MINIMIZE : SLT_MAXIMIZE;
    }
    if (count > 1) {
        model_warn(draft->model, "%s has %d objectives; only the first by priority, '%s', counts",
                   draft->source->name, count, draft->objective_name);
    }
}

bool draft_has_objective_terms(const Draft *draft)
{
    bool found = draft->constant != 0;
    for (int k = 0; k < draft->entries.count && !found; k++) {
        found = draft->entries.items[k].row == SLT_OBJECTIVE;
    }
    for (int k = 0; k < draft->products.count && !found; k++) {
        found = draft->products.items[k].row == SLT_OBJECTIVE;
    }
    return found;
}

static bool is_placeholder(const char *name)
{
    return name && strcmp(name, PLACEHOLDER_NAME) == 0;
}

static void make_indicators(Draft *draft)
{
    Model *model = draft->model;
    Tally curved = {0};
    for (int k = 0; k < draft->indicators.count; k++) {
        DraftIndicator indicator = draft->indicators.items[k];
        Constraint *row = &model->constraints[indicator.row];
        if (row->logic != SLT_ALWAYS) {
            fail(SLT_ERROR_INPUT, "%s: the row '%s' has two indicators", draft->source->name,
                 row->name);
        }
        if (row->linear) {
            model_make_indicator(model, indicator.row, indicator.column, indicator.value);
        } else {
            row->lower = -INFINITY;
            row->upper = INFINITY;
            tally_add(&curved, word_of(row->name));
        }
    }
    draft_report(draft, &curved, "is a quadratic indicator constraint, and was left out" RELAXED);
}

static int add_set_row(Draft *draft, Word given, int number)
{
    Text name = text_new(draft->pool);
    if (given.length > 0) {
        text_add_bytes(&name, given.start, given.length);
    }
    if (given.length == 0 ||
        names_find(&draft->model->constraint_names, name.bytes, name.length) >= 0) {
        text_format(&name, given.length > 0 ? "#%d" : "sos%d", number);
    }
    while (names_find(&draft->model->constraint_names, name.bytes, name.length) >= 0) {
        text_add_char(&name, '_');
    }
    return model_add_constraint(draft->model, name.bytes, -INFINITY, INFINITY, (Function){0});
}

/* Sets come after the file's rows, which so keep their numbers. */
static void make_sets(Draft *draft)
{
    Model *model = draft->model;
    Tally unknown = {0};
    for (int s = 0; s < draft->sets.count; s++) {
        const DraftSet *set = &draft->sets.items[s];
        if (set->type == 0) {
            tally_add(&unknown, set->name);
            continue;
        }
        int row = set->row >= 0 ? set->row : add_set_row(draft, set->name, s + 1);
        model_set_body(model, row, sos_body(model->pool, set->members.items, set->members.count));
        model_make_sos(model, row, set->type);
    }
    draft_report(draft, &unknown,
                 "is an SOS set of neither type 1 nor 2, and was left out" RELAXED);
}

Model *draft_finish(Draft *draft)
{
    Model *model = draft->model;
    for (int j = 0; j < model->info.variable_count; j++) {
        if (draft->column_flags.items[j] & SEMI_CONTINUOUS) {
            variable_make_semicontinuous(&model->variables[j]);
        }
    }
    /* As in Gurobi, an indicator is binary without saying so. */
    for (int k = 0; k < draft->indicators.count; k++) {
        Variable *variable = &model->variables[draft->indicators.items[k].column];
        variable->lower = variable->integer ? variable->lower : fmax(variable->lower, 0);
        variable->upper = variable->integer ? variable->upper : fmin(variable->upper, 1);
        variable->integer = true;
    }
    if (draft->has_auxiliaries) {
        fold_auxiliaries(draft);
    }
    if (is_placeholder(draft->objective_name) && !draft_has_objective_terms(draft)) {
        draft->sense = SLT_NO_OBJECTIVE;
    }
    make_rows(draft);
    make_indicators(draft);
    const Constraint *row = model->constraints;
    if (model->info.constraint_count == 1 && is_placeholder(row->name) && row->linear &&
        model->nonzero_count == 0 && row->lower <= 0 && row->upper >= 0) {
        model->info.constraint_count = 0;
        model->constraint_names = (NameTable){0};
    }
    make_sets(draft);
    return model;
}
