/* The nearest value of a side that mends a model: the least, for an upper side, that its body takes
 * over the model without that side. */
#include "diagnose/cause/check/edit_oracle_state.h"
#include "model/integer.h"

#include <math.h>

static void set_costs(EditOracle *oracle, Row row, double factor)
{
    for (int k = 0; k < row.term_count; k++) {
        simplex_set_cost(oracle->simplex, row.terms[k].variable, factor * row.terms[k].coefficient);
    }
}

/* The body's least value in the direction of the side, once the side is gone. */
static double optimise_body(EditOracle *oracle, Member side)
{
    int number = oracle->numbers[side.kind][side.index] - 1;
    Term itself = {number, 1};
    Row body = side.kind == SLT_BOUND ? (Row){.term_count = 1, .terms = &itself}
                                      : oracle->part.program.rows.items[number];
    set_costs(oracle, body, side_sign(side.side));
    Solution solution = oracle_solve_part(oracle);
    set_costs(oracle, body, 0);
    if (solution.outcome != OUTCOME_OPTIMAL) {
        return NAN;
    }
    if (oracle->part_is_whole) {
        oracle_take_point(oracle, &oracle->part, solution.x);
    }
    return (double)row_activity(body.terms, body.term_count, solution.x).value;
}

static Model *with_body_as_objective(Pool *pool, Model *copy, Member side)
{
    Function body = side.kind == SLT_BOUND
                        ? function_of_terms(pool, 0, &(Term){side.index, 1}, 1, NULL)
                        : copy->bodies[side.index];
    model_set_objective(copy, NULL, side.side == SLT_UPPER ? SLT_MINIMIZE : SLT_MAXIMIZE, body);
    return copy;
}

/* The same by a solve of the whole model. */
static double optimise_in_whole(EditOracle *oracle, Pool *pool, EditList edits, Member side)
{
    Model *copy = with_body_as_objective(pool, edited_copy(pool, oracle->model, edits), side);
    const Answer *solved = oracle_solve_copy(oracle, pool, copy);
    return solved->shown.status == SLT_OPTIMAL ? solved->shown.objective : NAN;
}

/* The same over the integer points: of the whole model, or failing that of its conflicts' rows. */
static double optimise_with_integers(EditOracle *oracle, Pool *pool, EditList edits, Member side)
{
    IntegerCheck *check = &oracle->integer_check;
    Model *copy = edited_copy(pool, oracle->model, edits);
    /* An indicator row's side counts only where the row is switched on. */
    if (side.kind == SLT_CONSTRAINT && copy->constraints[side.index].logic == SLT_INDICATOR) {
        Variable *indicator = &copy->variables[copy->constraints[side.index].indicator];
        indicator->lower = indicator->upper = copy->constraints[side.index].indicator_value;
    }
    Solution best = search_integers(check, pool, with_body_as_objective(pool, copy, side), NULL);
    if (best.outcome != OUTCOME_OPTIMAL && check->rows.count > 0) {
        copy = with_body_as_objective(pool, integer_conflict_rows(check, pool, copy), side);
        best = search_integers(check, pool, copy, NULL);
    }
    return best.outcome == OUTCOME_OPTIMAL ? best.objective : NAN;
}

static double optimise_relaxed(EditOracle *oracle, Pool *pool, EditList edits, EditList without,
                               Member side)
{
    if (!oracle->linear) {
        return oracle_may_solve_whole(oracle) ? optimise_in_whole(oracle, pool, without, side)
                                              : NAN;
    }
    if (oracle->simplex && oracle->numbers[side.kind][side.index]) {
        system_set_edits(&oracle->edited, without);
        return optimise_body(oracle, side);
    }
    system_set_edits(&oracle->edited, edits);
    return member_limit(oracle->model, side) +
           side_sign(side.side) * system_least_move(&oracle->edited, side);
}

double least_limit(EditOracle *oracle, EditList edits, Member side)
{
    Pool *scratch = pool_new(oracle->pool);
    /* An equality moves as a whole, so its other side goes too. */
    double other = integer_limit(oracle->model, (Member){side.kind, !side.side, side.index, 0});
    Edit removal = other == integer_limit(oracle->model, side)
                       ? edit_of_sides(side.kind, side.index, -INFINITY, INFINITY)
                       : edit_of_side(side, side_sign(side.side) * INFINITY);
    EditList without = edits_joined(scratch, edits, (EditList){&removal, 1, 1});
    double limit = oracle->integers ? optimise_with_integers(oracle, scratch, without, side) : NAN;
    if (isnan(limit) && oracle->integer_check.rows.count == 0) {
        limit = optimise_relaxed(oracle, scratch, edits, without, side);
    }
    pool_free(scratch);
    return isfinite(limit) ? limit : NAN;
}
