/* Geometric scaling and then equilibration, with one factor for all the rows of a cone, which keeps
 * it a cone. */
#include "solver/conic/conic_form.h"

#include "linalg/sum.h"

enum { GEOMETRIC_PASSES = 6, EQUILIBRATION_PASSES = 2 };
/* A smaller entry than this share of the largest has no say in a geometric mean. */
static const double WIDEST_SPREAD = 1e-8;

/* sign · (Σ terms - limit) */
typedef struct Surplus {
    int origin;
    double sign, limit;
    int term_count;
    const Term *terms;
} Surplus;
typedef LIST(Surplus) SurplusList;

static void add_sides(Pool *pool, ConicForm *form, SurplusList *rows, Row row, int origin)
{
    bool equality = row.lower == row.upper;
    for (int upper = 0; upper <= !equality; upper++) {
        double limit = upper ? row.upper : row.lower;
        if (isfinite(limit)) {
            PUSH(pool, form->blocks, (Block){rows->count, 1, equality});
            PUSH(pool, *rows, (Surplus){origin, upper ? -1 : 1, limit, row.term_count, row.terms});
        }
    }
}

/* The scaling mixes a cone's rows, so each gets a term for every variable of the cone. */
static void add_cone(Pool *pool, ConicForm *form, SurplusList *rows, const Program *program,
                     Cone cone)
{
    TermList pattern = {0};
    for (int i = cone.first; i < cone.first + cone.count; i++) {
        for (int k = 0; k < program->rows.items[i].term_count; k++) {
            PUSH(pool, pattern, (Term){program->rows.items[i].terms[k].variable, 1});
        }
    }
    int count = terms_merge(pattern.items, pattern.count);
    PUSH(pool, form->blocks, (Block){rows->count, cone.count, false});
    for (int i = cone.first; i < cone.first + cone.count; i++) {
        Row row = program->rows.items[i];
        Term *terms = COPY(pool, Term, pattern.items, count);
        for (int k = 0, own = 0; k < count; k++) {
            bool present = own < row.term_count && row.terms[own].variable == terms[k].variable;
            terms[k].coefficient = present ? row.terms[own++].coefficient : 0;
        }
        PUSH(pool, *rows, (Surplus){i, 1, row.lower, count, terms});
    }
}

static SurplusList list_rows(Pool *pool, ConicForm *form, const Program *program, ConeList cones)
{
    SurplusList rows = {0};
    for (int i = 0, next = 0; i < program->rows.count; i++) {
        if (next < cones.count && cones.items[next].first == i) {
            add_cone(pool, form, &rows, program, cones.items[next]);
            i += cones.items[next++].count - 1;
        } else {
            add_sides(pool, form, &rows, program->rows.items[i], i);
        }
    }
    Term *singles = NEW(pool, Term, program->columns.count);
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        singles[j] = (Term){j, 1};
        add_sides(pool, form, &rows, (Row){column.lower, column.upper, 1, &singles[j]}, -1);
    }
    return rows;
}

typedef struct Spread {
    double least, most; /* of the entries that are not 0 */
} Spread;

static void spread_add(Spread *spread, double entry)
{
    spread->least =
        entry > 0 && (spread->most == 0 || entry < spread->least) ? entry : spread->least;
    spread->most = fmax(spread->most, entry);
}

static double spread_centre(Spread spread, bool geometric)
{
    return spread.most == 0 ? 1
           : geometric      ? sqrt(fmax(spread.least, WIDEST_SPREAD * spread.most) * spread.most)
                            : spread.most;
}

/* Scales the blocks, and then the columns. A column's unit multiplies its entries, and a row's
 * divides them. */
static void scaling_pass(Pool *pool, ConicForm *form, const SurplusList *rows, bool geometric)
{
    int columns = form->standard.columns;
    double *units = form->standard.units;
    Spread *spreads = NEW(pool, Spread, columns);
    for (int b = 0; b < form->blocks.count; b++) {
        Block block = form->blocks.items[b];
        Spread own = {0};
        for (int i = block.first; i < block.first + block.size; i++) {
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a block's rows are in the list
            for (int k = 0; k < rows->items[i].term_count; k++) {
                Term term = rows->items[i].terms[k];
                spread_add(&own, fabs(term.coefficient) * units[term.variable]);
            }
        }
        for (int i = block.first; i < block.first + block.size; i++) {
            units[columns + i] = spread_centre(own, geometric);
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a block's rows are in the list
            for (int k = 0; rows->items[i].origin >= 0 && k < rows->items[i].term_count; k++) {
                Term term = rows->items[i].terms[k];
                spread_add(&spreads[term.variable],
                           fabs(term.coefficient) * units[term.variable] / units[columns + i]);
            }
        }
    }
    for (int j = 0; j < columns; j++) {
        units[j] /= spread_centre(spreads[j], geometric);
    }
    pool_release(spreads);
}

/* The root mean square of the rows' limits and the squares' centres, or of the bounds' if those are
 * all 0. A bound is often far away, and says little of the solution's size. */
static double typical_limit(const ConicForm *form, const SurplusList *rows, const Program *program)
{
    double squares[2] = {0}, counts[2] = {0};
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        double cost =
            product.first == product.second ? program->columns.items[product.first].cost : 0;
        squares[0] +=
            pow(cost / (2 * product.coefficient) / form->standard.units[product.first], 2);
        counts[0] += cost != 0;
    }
    for (int i = 0; i < rows->count; i++) {
        double limit = rows->items[i].limit / form->standard.units[form->standard.columns + i];
        squares[rows->items[i].origin < 0] += limit * limit;
        counts[rows->items[i].origin < 0] += limit != 0;
    }
    int kind = counts[0] == 0;
    return counts[kind] > 0 ? sqrt(squares[kind] / counts[kind]) : 1;
}

static void set_objective(StandardForm *form, const Program *program)
{
    const double *units = form->units;
    for (int j = 0; j < form->columns; j++) {
        form->cost[j] = program->columns.items[j].cost * units[j];
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        if (product.first == product.second) {
            form->diagonal[product.first] +=
                2 * product.coefficient * units[product.first] * units[product.first];
        }
    }
    double unit = fmax(largest_entry(form->cost, form->columns),
                       largest_entry(form->diagonal, form->columns));
    form->objective_unit = unit > 0 ? unit : 1;
    for (int j = 0; j < form->columns; j++) {
        form->cost[j] /= form->objective_unit;
        form->diagonal[j] /= form->objective_unit;
    }
}

static void set_matrix(Pool *pool, StandardForm *form, const Program *program,
                       const SurplusList *rows)
{
    const double *units = form->units;
    form->matrix.size = form->size;
    while (sparse_pass(pool, &form->matrix)) {
        for (int k = 0; k < program->products.count; k++) {
            Product product = program->products.items[k];
            if (product.first != product.second) {
                sparse_add(&form->matrix, product.second, product.first,
                           product.coefficient * units[product.first] * units[product.second] /
                               form->objective_unit);
            }
        }
        for (int i = 0; i < rows->count; i++) {
            for (int k = 0; k < rows->items[i].term_count; k++) {
                Term term = rows->items[i].terms[k];
                sparse_add(&form->matrix, form->columns + i, term.variable,
                           term.coefficient * units[term.variable] / units[form->columns + i]);
            }
        }
    }
}

ConicForm conic_form_new(Pool *pool, const Program *program, ConeList cones)
{
    ConicForm form = {0};
    SurplusList rows = list_rows(pool, &form, program, cones);
    int columns = program->columns.count, size = columns + rows.count;
    form.standard = (StandardForm){
        .columns = columns,
        .size = size,
        .diagonal = NEW(pool, double, size),
        .cost = NEW(pool, double, columns),
        .units = NEW(pool, double, size),
    };
    form.rows = rows.count;
    form.limits = NEW(pool, double, rows.count);
    form.origins = NEW(pool, int, rows.count);
    for (int j = 0; j < columns; j++) {
        form.standard.units[j] = 1;
    }
    for (int pass = 0; pass < GEOMETRIC_PASSES + EQUILIBRATION_PASSES; pass++) {
        scaling_pass(pool, &form, &rows, pass < GEOMETRIC_PASSES);
    }
    double *units = form.standard.units, typical = typical_limit(&form, &rows, program);
    for (int k = 0; k < size; k++) {
        units[k] *= typical;
    }
    for (int i = 0; i < rows.count; i++) {
        units[columns + i] *= rows.items[i].sign;
        form.limits[i] = rows.items[i].limit / units[columns + i];
        form.origins[i] = rows.items[i].origin;
    }
    set_objective(&form.standard, program);
    set_matrix(pool, &form.standard, program, &rows);
    return form;
}

Solution conic_form_unscale(Pool *pool, const ConicForm *form, const Program *program,
                            const double *x, const double *z)
{
    const StandardForm *standard = &form->standard;
    Solution solution = {
        .outcome = OUTCOME_OPTIMAL,
        .x = NEW(pool, double, standard->columns),
        .row_duals = NEW(pool, double, program->rows.count),
    };
    for (int j = 0; j < standard->columns; j++) {
        Column column = program->columns.items[j];
        solution.x[j] = fmin(fmax(x[j] * standard->units[j], column.lower), column.upper);
        solution.objective += column.cost * solution.x[j];
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        solution.objective +=
            product.coefficient * solution.x[product.first] * solution.x[product.second];
    }
    for (int i = 0; i < form->rows; i++) {
        if (form->origins[i] >= 0) {
            solution.row_duals[form->origins[i]] +=
                z[i] * standard->objective_unit / standard->units[standard->columns + i];
        }
    }
    return solution;
}
