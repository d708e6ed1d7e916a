#include "io/draft.h"

#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { TICKS_BETWEEN_CHECKS = 1 << 12, SHORT_NAME = 256 };

Draft draft_new(Pool *pool, const Source *source, Watch *watch)
{
    return (Draft){
        .pool = pool, .source = source, .model = model_new(pool, source->name), .watch = watch};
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
    return model_add_variable(draft->model, text, 0, INFINITY);
}

int draft_add_row(Draft *draft, Word name, double lower, double upper)
{
    char buffer[SHORT_NAME];
    const char *text = name.length > 0 ? terminated(draft, name, buffer) : NULL;
    return model_add_constraint(draft->model, text, lower, upper, (Function){0});
}

static void check_nonzeros(const Draft *draft)
{
    if (draft->entries.count + draft->products.count >= LIMIT_NONZEROS) {
        fail(SLT_ERROR_LIMIT, "%s: past the limit of %d nonzeros", draft->source->name,
             LIMIT_NONZEROS);
    }
}

void draft_add_entry(Draft *draft, int row, int column, double value)
{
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
    for (int k = 0; k < draft->products.count; k++) {
        Product *product = &draft->products.items[k].product;
        *product = (Product){moved[product->first], moved[product->second], product->coefficient};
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
    bool *folded = NEW(draft->pool, bool, model->info.variable_count);
    for (int k = 0; k < draft->entries.count; k++) {
        const MatrixEntry *entry = &draft->entries.items[k];
        const Variable *variable = &model->variables[entry->column];
        folded[entry->column] = uses[entry->column] == 1 && is_auxiliary_name(variable->name) &&
                                !variable->integer && fold_auxiliary(draft, entry);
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

Model *draft_finish(Draft *draft)
{
    Model *model = draft->model;
    for (int j = 0; j < model->info.variable_count; j++) {
        if (draft->column_flags.items[j] & SEMI_CONTINUOUS) {
            model->variables[j].lower = fmin(model->variables[j].lower, 0);
            model->variables[j].upper = fmax(model->variables[j].upper, 0);
        }
    }
    draft_report(
        draft, &draft->semi_continuous,
        "is semi-continuous, and was relaxed to take any value from 0 to its bounds" RELAXED);
    draft_report(draft, &draft->special_sets, "is an SOS constraint, and was left out" RELAXED);
    draft_report(draft, &draft->indicators, "is an indicator constraint, and was left out" RELAXED);
    if (draft->has_auxiliaries) {
        fold_auxiliaries(draft);
    }
    if (is_placeholder(draft->objective_name) && !draft_has_objective_terms(draft)) {
        draft->sense = SLT_NO_OBJECTIVE;
    }
    make_rows(draft);
    const Constraint *row = model->constraints;
    if (model->info.constraint_count == 1 && is_placeholder(row->name) && row->linear &&
        model->nonzero_count == 0 && row->lower <= 0 && row->upper >= 0) {
        model->info.constraint_count = 0;
        model->constraint_names = (NameTable){0};
    }
    return model;
}
