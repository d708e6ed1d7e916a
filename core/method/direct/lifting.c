/* Epigraph forms (Lobo, Vandenberghe, Boyd and Lebret, 1998): ‖u‖ <= t is a cone as it stands, and
 * ‖u‖² <= ρ·t is ‖(t - ρ, 2u)‖ <= t + ρ. A long u is a tree of short ones: ‖(u, v)‖ = ‖(‖u‖, ‖v‖)‖.
 */
#include "method/direct/lifting.h"

#include "linalg/sum.h"

/* The entries of one cone. More make the KKT system denser, and fewer the tree deeper. */
enum { MOST_ENTRIES = 8 };

static double entry_value(const Function *entry, const double *x)
{
    return (double)(entry->constant + row_activity(entry->terms, entry->term_count, x).value);
}

static void add_cone_row(Lifting *lifting, const Function *entry, double factor, double shift)
{
    Pool *pool = lifting->linear->pool;
    Function scaled = function_scaled(pool, entry, factor);
    PUSH(pool, lifting->rows,
         (Row){-scaled.constant - shift, INFINITY, scaled.term_count, scaled.terms});
    lifting->cones.items[lifting->cones.count - 1].count++;
}

/* Returns a new variable t with ‖entries‖ <= t, or with ‖entries‖² <= unit · t if `unit` is not 0.
 * `rows` receives the row of each entry. */
static Function add_epigraph(Lifting *lifting, const Function *entries, int count, double unit,
                             int *rows)
{
    Pool *pool = lifting->linear->pool;
    if (count > MOST_ENTRIES) {
        int groups = (count + MOST_ENTRIES - 1) / MOST_ENTRIES;
        Function *lengths = NEW(pool, Function, groups);
        for (int g = 0; g < groups; g++) {
            int first = (int)((long)g * count / groups), end = (int)((g + 1L) * count / groups);
            lengths[g] = add_epigraph(lifting, entries + first, end - first, 0, rows + first);
        }
        return add_epigraph(lifting, lengths, groups, unit, NEW(pool, int, groups));
    }
    Term term = {model_add_variable(lifting->linear, NULL, -INFINITY, INFINITY), 1};
    Function bound = function_of_terms(pool, 0, &term, 1, NULL);
    PUSH(pool, lifting->cones, (Cone){lifting->rows.count, 0});
    double factor = unit > 0 ? 0.5 : 1;
    add_cone_row(lifting, &bound, factor, unit / 2);
    if (unit > 0) {
        add_cone_row(lifting, &bound, factor, -unit / 2);
    }
    for (int i = 0; i < count; i++) {
        rows[i] = lifting->rows.count;
        add_cone_row(lifting, &entries[i], 1, 0);
    }
    return bound;
}

/* The function with a variable in the place of each term. The objective keeps its squares. */
static Function lift_function(Lifting *lifting, LiftedFunction *lifted, double sign, double limit)
{
    Pool *pool = lifting->linear->pool;
    const NormSum *sum = &lifted->sum;
    bool is_objective = lifted->function == SLT_OBJECTIVE;
    const Function *parts[] = {&sum->affine, is_objective ? &sum->quadratic : &sum->remainder};
    double constant = parts[0]->constant + parts[1]->constant;
    TermList terms = {0};
    for (int p = 0; p < LENGTH(parts); p++) {
        for (int k = 0; k < parts[p]->term_count; k++) {
            PUSH(pool, terms, parts[p]->terms[k]);
        }
    }
    lifted->rows = NEW(pool, int, sum->entry_count);
    for (int k = 0, first = 0; k < sum->terms.count; first += sum->terms.items[k++].entries.count) {
        const NormTerm *term = &sum->terms.items[k];
        if (term->squared && is_objective) {
            for (int i = 0; i < term->entries.count; i++) {
                lifted->rows[first + i] = -1;
            }
            continue;
        }
        /* The cone is best conditioned where ρ is near ‖u‖. */
        double room = fabs(sign * limit - constant);
        if (lifting->near && term->squared) {
            room = 0;
            for (int i = 0; i < term->entries.count; i++) {
                room += pow(entry_value(&term->entries.items[i], lifting->near), 2);
            }
        }
        double unit = !term->squared ? 0 : room > 0 ? sqrt(room) : 1;
        Function bound = add_epigraph(lifting, term->entries.items, term->entries.count, unit,
                                      lifted->rows + first);
        PUSH(pool, terms, (Term){bound.terms[0].variable, term->squared ? unit : 1});
    }
    Function whole = function_of_terms(pool, constant, terms.items, terms.count, parts[1]->curved);
    return function_scaled(pool, &whole, sign);
}

bool lift_model(Pool *pool, const Model *model, const double *near, Lifting *lifting)
{
    *lifting = (Lifting){.linear = model_derive(pool, model), .near = near};
    Model *linear = lifting->linear;
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Function *function = model_function(model, i);
        Constraint *row = i == SLT_OBJECTIVE ? NULL : &linear->constraints[i];
        if (!function->curved) {
            continue;
        }
        if (row && !constraint_binds(row)) {
            model_set_body(linear, i, (Function){0});
            continue;
        }
        double sign = !row ? model_objective_sign(model) : isfinite(row->upper) ? 1 : -1;
        LiftedFunction lifted = {.function = i, .side = sign > 0 ? SLT_UPPER : SLT_LOWER};
        if ((row && isfinite(row->upper - row->lower)) ||
            !function_as_norm_sum(linear->pool, function, sign, &lifted.sum)) {
            return false;
        }
        Function body = lift_function(lifting, &lifted, sign,
                                      !row       ? 0
                                      : sign > 0 ? row->upper
                                                 : row->lower);
        PUSH(linear->pool, lifting->functions, lifted);
        if (row) {
            model_set_body(linear, i, body);
            row->mark = SLT_SOFT;
        } else {
            linear->objective = body;
        }
    }
    return function_as_quadratic(linear->pool, &linear->objective, &lifting->objective);
}

Solution solve_lifted(Pool *pool, const Lifting *lifting, const Formulation *formulation,
                      Watch *watch)
{
    Program program = formulation->program;
    int first = program.rows.count;
    program.pool = pool;
    program.rows.items = COPY(pool, Row, program.rows.items, first);
    program.rows.capacity = first;
    for (int i = 0; i < lifting->rows.count; i++) {
        PUSH(pool, program.rows, lifting->rows.items[i]);
    }
    ConeList cones = {0};
    for (int k = 0; k < lifting->cones.count; k++) {
        PUSH(pool, cones,
             (Cone){first + lifting->cones.items[k].first, lifting->cones.items[k].count});
    }
    double constant = model_objective_sign(lifting->linear) * lifting->objective.constant;
    return conic_solve(pool, &program, cones, formulation->minimises_violation ? 0 : constant,
                       watch);
}

/* Appends each entry's dual over the function's multiplier, or its value if it is in no cone. */
static void add_directions(Pool *pool, Certificate *certificate, const LiftedFunction *lifted,
                           const double *duals, double multiplier, const double *x)
{
    const int *row = lifted->rows;
    for (int k = 0; k < lifted->sum.terms.count; k++) {
        const NormTerm *term = &lifted->sum.terms.items[k];
        for (int i = 0; i < term->entries.count; i++, row++) {
            PUSH(pool, certificate->directions,
                 *row < 0 ? entry_value(&term->entries.items[i], x)
                          : -duals[*row] / multiplier / (term->squared ? 2 : 1));
        }
    }
}

Certificate lifted_certificate(Pool *pool, const Lifting *lifting, const Formulation *formulation,
                               Solution solution, double negligible)
{
    const Program *program = &formulation->program;
    double *duals = NEW(pool, double, program->rows.count),
           *shares = NEW(pool, double, program->rows.count);
    for (int i = 0; i < program->rows.count; i++) {
        for (int k = 0; k < program->rows.items[i].term_count; k++) {
            shares[i] = fmax(shares[i], fabs(solution.row_duals[i] *
                                             program->rows.items[i].terms[k].coefficient));
        }
    }
    drop_small_entries(shares, shares, program->rows.count, negligible);
    for (int i = 0; i < program->rows.count; i++) {
        duals[i] = shares[i] > 0 ? solution.row_duals[i] : 0;
    }
    Certificate linear = certificate_of_duals(pool, formulation, duals), certificate = {0};
    double *multipliers = side_multipliers(pool, lifting->linear, &linear);
    for (int k = 0; k < lifting->functions.count; k++) {
        const LiftedFunction *lifted = &lifting->functions.items[k];
        double multiplier = !formulation->minimises_violation;
        if (lifted->function != SLT_OBJECTIVE) {
            multiplier = multipliers[2 * lifted->function + lifted->side];
            multipliers[2 * lifted->function + lifted->side] = 0;
        }
        if (multiplier > 0) {
            PUSH(pool, certificate.cuts,
                 (ProofCut){lifted->function, lifted->side, WHOLE_FUNCTION,
                            certificate.directions.count, solution.x, multiplier});
            add_directions(pool, &certificate, lifted,
                           solution.row_duals + formulation->program.rows.count, multiplier,
                           solution.x);
        }
    }
    for (int k = 0; k < linear.members.count; k++) {
        Member member = linear.members.items[k];
        if (member.kind == SLT_BOUND || multipliers[2 * member.index + member.side] > 0) {
            PUSH(pool, certificate.members, member);
        }
    }
    return certificate;
}
