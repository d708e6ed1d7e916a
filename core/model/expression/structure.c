#include "model/expression/structure.h"

#include "base/hash_table.h"
#include "model/convexity/curvature.h"
#include "model/derivative/sweep.h"

#include <math.h>

/* Products, beyond those in proportion to the function: a dense matrix of order 700. */
static const double MOST_EXTRA_PRODUCTS = 250000;

/* A quadratic is its own Taylor polynomial at the origin. */
bool function_as_quadratic(Pool *pool, const Function *function, Quadratic *quadratic)
{
    *quadratic = (Quadratic){0};
    if (function->curved && function->curved->degree == NOT_QUADRATIC) {
        return false;
    }
    Pool *scratch = pool_new(pool);
    Tape *tape = tape_new(scratch, function, 0);
    const Graph *graph = &tape->graph;
    quadratic->constant = tape_sweep(tape, NULL);
    bool done = !isnan(quadratic->constant) &&
                tape_second_sweep(tape, 1, MOST_EXTRA_PRODUCTS, pool, &quadratic->products);
    for (int j = 0; done && j < graph->variable_count; j++) {
        if (tape->adjoints[j] != 0) {
            PUSH(pool, quadratic->terms, (Term){graph->variables[j], tape->adjoints[j]});
        }
    }
    hessian_to_products(&quadratic->products);
    pool_free(scratch);
    return done;
}

static bool is_fixed(const Model *model, int variable)
{
    Range range = variable_range(model, variable);
    return range.low == range.high;
}

int products_without_fixed(const Model *model, ProductList *products)
{
    int kept = 0;
    for (int k = 0; k < products->count; k++) {
        Product product = products->items[k];
        if (!is_fixed(model, product.first) && !is_fixed(model, product.second)) {
            products->items[kept++] = product;
        }
    }
    return products->count = kept;
}

/* ---- Parts and pieces ---- */

typedef struct Splitting {
    Pool *pool;
    const Model *model;
    HashTable opened;
    FunctionList pieces;
} Splitting;

static bool add_piece(Splitting *splitting, const Expression *node, double weight)
{
    Pool *pool = splitting->pool;
    Function piece = function_of_expression(pool, expression_sum(pool, 0, &node, &weight, 1));
    PUSH(pool, splitting->pieces, piece);
    return curvature_suits(function_curvature(pool, splitting->model, &piece), 1);
}

static bool is_maximum(const Expression *node, double weight)
{
    return weight > 0 ? node->op == OP_MAX || node->op == OP_ABS : node->op == OP_MIN;
}

/* Adds the pieces of weight · node, a maximum of them. False unless all are convex. */
static bool add_pieces(Splitting *splitting, const Expression *node, double weight)
{
    if (hash_find(&splitting->opened, (uintptr_t)node) >= 0) {
        return true;
    }
    hash_set(&splitting->opened, (uintptr_t)node, 0);
    if (node->op == OP_ABS) {
        return add_piece(splitting, node->operands[0], weight) &&
               add_piece(splitting, node->operands[0], -weight);
    }
    for (int i = 0; i < node->count; i++) {
        const Expression *operand = node->operands[i];
        int before = splitting->pieces.count;
        if (!is_maximum(operand, weight) || !add_pieces(splitting, operand, weight)) {
            splitting->pieces.count = before;
            if (!add_piece(splitting, operand, weight)) {
                return false;
            }
        }
    }
    return true;
}

/* Whether it holds an abs, max or min, or a norm that can be 0. */
static bool has_kink(Pool *pool, const Model *model, const Expression *term)
{
    if (!term->may_hold_kink) {
        return false;
    }
    Pool *scratch = pool_new(pool);
    Graph graph = graph_new(scratch, &(Function){.curved = term}, 0);
    const Range *ranges = graph_ranges(scratch, &graph, model);
    bool found = false;
    for (int n = graph.variable_count; !found && n < graph.node_count - 1; n++) {
        const Node *node = &graph.nodes[n];
        found = node->op == OP_ABS || node->op == OP_MAX || node->op == OP_MIN ||
                (ranges[n].low <= 0 &&
                 (node->op == OP_NORM || expression_is_norm(scratch, node->source)));
    }
    pool_free(scratch);
    return found;
}

/* The pieces of a term that is a part of its own, or none. */
static FunctionList pieces_of_term(Pool *pool, const Model *model, const Expression *term,
                                   double weight, bool alone)
{
    Splitting splitting = {.pool = pool, .model = model, .opened = {.pool = pool}};
    if (is_maximum(term, weight) && add_pieces(&splitting, term, weight)) {
        return splitting.pieces;
    }
    splitting.pieces.count = 0;
    bool own = !alone && has_kink(pool, model, term) && add_piece(&splitting, term, weight);
    return own ? splitting.pieces : (FunctionList){0};
}

Split function_split(Pool *pool, const Model *model, const Function *function, double sign)
{
    LIST(Part) parts = {0};
    Function *rest = NEW(pool, Function, 1);
    PUSH(pool, parts, (Part){1, rest});
    Summands summands = function_summands(function);
    double *weights = NEW(pool, double, summands.count); /* in the rest */
    for (int i = 0; i < summands.count; i++) {
        weights[i] = sign * summands.weights[i];
        FunctionList pieces =
            pieces_of_term(pool, model, summands.operands[i], weights[i], summands.count == 1);
        if (pieces.count > 0) {
            PUSH(pool, parts, (Part){pieces.count, pieces.items});
            weights[i] = 0;
        }
    }
    const Expression *curved = expression_sum(pool, 0, summands.operands, weights, summands.count);
    *rest = function_scaled(
        pool, &(Function){function->constant, function->term_count, function->terms, NULL}, sign);
    rest->curved = curved->op == OP_CONSTANT ? NULL : curved;
    if (parts.count > 1 && !curvature_suits(function_curvature(pool, model, rest), 1)) {
        /* The whole may be convex only with the help of the other parts. */
        parts.count = 1;
        rest->curved = expression_sum(pool, 0, &function->curved, &sign, 1);
    }
    return (Split){parts.count, parts.items};
}

/* ---- The domain ---- */

typedef struct Domain {
    Pool *pool;
    Graph graph;
    const Range *ranges;
    bool *listed;
    FunctionList functions;
} Domain;

/* Lists sign · node, or its factors if each has one sign. */
static void require_positive(Domain *domain, int index, double sign)
{
    const Graph *graph = &domain->graph;
    const Range *ranges = domain->ranges;
    const Node *node = &graph->nodes[index];
    if (domain->listed[index] || range_scale(ranges[index], sign).low > 0) {
        return;
    }
    domain->listed[index] = true;
    const int *operands = graph->operands + node->first;
    if ((node->op == OP_MULTIPLY || node->op == OP_DIVIDE) &&
        range_sign(ranges[operands[0]]) != 0 && range_sign(ranges[operands[1]]) != 0) {
        require_positive(domain, operands[0], range_sign(ranges[operands[0]]));
        require_positive(domain, operands[1], range_sign(ranges[operands[1]]));
        return;
    }
    Pool *pool = domain->pool;
    const Expression *source = graph_expression(pool, graph, index);
    PUSH(pool, domain->functions,
         function_of_expression(pool, expression_sum(pool, 0, &source, &sign, 1)));
}

FunctionList function_domain(Pool *pool, const Model *model, const Function *function)
{
    Pool *scratch = pool_new(pool);
    Domain domain = {.pool = pool,
                     .graph = graph_new(scratch, &(Function){.curved = function->curved}, 0)};
    const Graph *graph = &domain.graph;
    domain.ranges = graph_ranges(scratch, graph, model);
    domain.listed = NEW(scratch, bool, graph->node_count);
    const bool *needed = graph_unconditional(scratch, graph);
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        const Node *node = &graph->nodes[n];
        int divisor = node->op == OP_DIVIDE          ? graph_operand(graph, n, 1)
                      : graph_exponent(graph, n) < 0 ? graph_operand(graph, n, 0)
                                                     : -1;
        if (needed[n] && needs_positive_operand(graph, n)) {
            if (node->op == OP_LOG || node->op == OP_LOG10 ||
                !expression_is_norm(scratch, node->source)) {
                require_positive(&domain, graph_operand(graph, n, 0), 1);
            }
        } else if (needed[n] && divisor >= 0 && range_sign(domain.ranges[divisor]) != 0) {
            require_positive(&domain, divisor, range_sign(domain.ranges[divisor]));
        }
    }
    pool_free(scratch);
    return domain.functions;
}

bool function_has_oracle(const Function *function)
{
    return function->curved && function->curved->holds_oracle;
}

bool model_has_oracle(const Model *model)
{
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        if (function_has_oracle(model_function(model, i))) {
            return true;
        }
    }
    return false;
}
