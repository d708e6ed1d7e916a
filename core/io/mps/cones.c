/* MOSEK's CSECTION: a header with the cone's name, a parameter and its type, then a column a line.
 *
 *     QUAD    x1 >= ‖(x2, ...)‖
 *     RQUAD   2·x1·x2 >= ‖(x3, ...)‖², with x1, x2 >= 0
 *     PPOW    x1^α · x2^(1 - α) >= ‖(x3, ...)‖, with the parameter α */
#include "io/mps/reader.h"

#include <math.h>

void mps_open_cone(MpsReader *reader)
{
    const Card *card = &reader->card;
    MpsCone cone = {.name = card->fields[card->count > 1], .type = card->fields[card->count - 1]};
    if (card->count < 3 || card->count > 4 ||
        (card->count == 4 && !word_number(card->fields[2], &cone.parameter))) {
        FAIL_MPS(reader, card->start, "CSECTION needs a name, a number and a type");
    }
    if (!word_is(cone.type, "quad|rquad|ppow")) {
        FAIL_MPS(reader, cone.type.start,
                 "the cone type '%.*s' is not supported, only QUAD, RQUAD and PPOW",
                 SHOWN(cone.type));
    }
    if (word_is(cone.type, "ppow") && !(cone.parameter > 0 && cone.parameter < 1)) {
        FAIL_MPS(reader, cone.type.start, "a PPOW cone needs a parameter between 0 and 1");
    }
    PUSH(reader->draft.pool, reader->cones, cone);
}

void mps_take_cone_member(MpsReader *reader)
{
    PUSH(reader->draft.pool, reader->cones.items[reader->cones.count - 1].columns,
         card_rest(&reader->card, 0));
}

/* Σ squares - x1², or - 2·x1·x2. */
static const Expression *squared_form(Pool *pool, const Expression **members, int count, int axes)
{
    Product *products = NEW(pool, Product, count);
    for (int k = axes; k < count; k++) {
        products[k] = (Product){members[k]->variable, members[k]->variable, 1};
    }
    products[0] = (Product){members[0]->variable, members[axes - 1]->variable, -axes};
    return expression_quadratic(pool, products, count);
}

static const Expression *norm_form(Pool *pool, const MpsCone *cone, const Expression **members,
                                   int count, int axes)
{
    const Expression *axis = members[0];
    if (word_is(cone->type, "ppow")) {
        const Expression *powers[2];
        for (int k = 0; k < 2; k++) {
            const Expression *pair[] = {
                members[k], expression_constant(pool, k ? 1 - cone->parameter : cone->parameter)};
            powers[k] = expression_apply(pool, OP_POWER, pair, 2);
        }
        axis = expression_product(pool, powers, 2);
    } else if (axes == 2) {
        axis = expression_sum(pool, 0, members, (double[]){M_SQRT1_2, M_SQRT1_2}, 2);
        members[1] = expression_sum(pool, 0, members, (double[]){M_SQRT1_2, -M_SQRT1_2}, 2);
        axes = 1;
    }
    const Expression *norm = count > axes
                                 ? expression_apply(pool, OP_NORM, members + axes, count - axes)
                                 : expression_constant(pool, 0);
    return expression_sum(pool, 0, (const Expression *[]){norm, axis}, (double[]){1, -1}, 2);
}

/* Where the bounds keep the first columns positive, the cone becomes the quadratic row that other
 * solvers write for it, and so can be exported. */
static void add_cone(const MpsReader *reader, Model *model, const MpsCone *cone)
{
    int count = cone->columns.count, axes = word_is(cone->type, "quad") ? 1 : 2;
    if (count < axes) {
        FAIL_MPS(reader, cone->name.start, "the cone '%.*s' has too few columns",
                 SHOWN(cone->name));
    }
    if (names_find(&model->constraint_names, cone->name.start, cone->name.length) >= 0) {
        FAIL_MPS(reader, cone->name.start, "the cone '%.*s' has the name of a row or another cone",
                 SHOWN(cone->name));
    }
    const Expression **members = NEW(reader->draft.pool, const Expression *, count);
    bool squared = !word_is(cone->type, "ppow");
    for (int k = 0; k < count; k++) {
        Word name = cone->columns.items[k];
        int column = draft_find_column(&reader->draft, name);
        if (column < 0) {
            FAIL_MPS(reader, name.start, "the cone's column '%.*s' is not in COLUMNS", SHOWN(name));
        }
        members[k] = expression_variable(model->pool, column);
        squared = squared && (k >= axes || model->variables[column].lower >= 0);
    }
    const Expression *body = squared ? squared_form(model->pool, members, count, axes)
                                     : norm_form(model->pool, cone, members, count, axes);
    model_add_constraint(model,
                         pool_substring(reader->draft.pool, cone->name.start, cone->name.length),
                         -INFINITY, 0, function_of_expression(model->pool, body));
}

void mps_add_cones(const MpsReader *reader, Model *model)
{
    for (int k = 0; k < reader->cones.count; k++) {
        add_cone(reader, model, &reader->cones.items[k]);
    }
}
