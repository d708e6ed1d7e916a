/* Scaling in logarithms, as in Curtis and Reid (1972), carried over to expressions. The terms of a
 * sum are about as large as its constant or side, a variable as its bounds, and the argument of exp
 * or sin about 1. Each such relation is linear in z = log magnitude:  Σ power · z = constant.
 * They are solved breadth first, by medians, so that one stray number does not set a scale. */
#include "model/magnitudes.h"

#include "linalg/sparse.h"
#include "model/expression/graph.h"

#include <math.h>
#include <stdlib.h>

/* A side or bound this large stands for infinity. */
static const double NO_LIMIT = 1e20;
/* On |z|. It keeps products of magnitudes and coefficients within the doubles. */
static const double LARGEST_LOG = 150;

/* A term that is not used has the power 0. */
typedef struct Relation {
    Term terms[3];
    double constant;
} Relation;

/* The first unknowns are the variables; the rest are rows and the nodes of expressions. */
typedef struct LogSystem {
    Pool *pool;
    DoubleList logs; /* NAN until known */
    LIST(Relation) relations;
    SparseMatrix by_unknown;
    IntList queue;
    DoubleList estimates;
} LogSystem;

/* It is known from the start if `magnitude` gives a scale. */
static int add_unknown(LogSystem *system, double magnitude)
{
    bool known = magnitude != 0 && fabs(magnitude) < NO_LIMIT * NO_LIMIT;
    PUSH(system->pool, system->logs, known ? log(fabs(magnitude)) : NAN);
    return system->logs.count - 1;
}

/* |whole| ≈ |factor · first · second|, each of the two to the power in its term. */
static void relate(LogSystem *system, int whole, double factor, Term first, Term second)
{
    if (first.variable == second.variable) {
        first.coefficient += second.coefficient;
        second.coefficient = 0;
    }
    if (factor != 0 && isfinite(factor)) {
        PUSH(system->pool, system->relations,
             (Relation){{{whole, -1}, first, second}, -log(fabs(factor))});
    }
}

static void relate_plainly(LogSystem *system, int whole, double factor, int part)
{
    relate(system, whole, factor, (Term){part, 1}, (Term){part, 0});
}

static void suggest(LogSystem *system, int unknown, double magnitude)
{
    if (fabs(magnitude) < NO_LIMIT) {
        relate(system, unknown, magnitude, (Term){0}, (Term){0});
    }
}

static bool has_pure_argument(int op)
{
    return op == OP_EXP || op == OP_LOG_SUM_EXP ||
           (op >= OP_SIN && op <= OP_ATANH && op != OP_ATAN2);
}

/* `unknowns` has those of the nodes up to this one. */
static void relate_node(LogSystem *system, const Graph *graph, int index, const int *unknowns)
{
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    int own = unknowns[index];
    double exponent = graph_exponent(graph, index);
    if (!isnan(exponent)) {
        relate(system, own, 1, (Term){unknowns[operands[0]], exponent}, (Term){0});
    } else if (node->op == OP_MULTIPLY || node->op == OP_DIVIDE || node->op == OP_QUADRATIC) {
        for (int e = 0; e < node->count; e += 2) {
            relate(system, own, node->op == OP_QUADRATIC ? graph->weights[node->first + e] : 1,
                   (Term){unknowns[operands[e]], 1},
                   (Term){unknowns[operands[e + 1]], node->op == OP_DIVIDE ? -1 : 1});
        }
    } else if (node->op == OP_SUM || node->op == OP_ABS ||
               (node->op >= OP_MAX && node->op <= OP_IF)) {
        for (int e = node->op == OP_IF; e < node->count; e++) {
            relate_plainly(system, own, node->op == OP_SUM ? graph->weights[node->first + e] : 1,
                           unknowns[operands[e]]);
        }
    } else if (has_pure_argument(node->op) || node->op == OP_LOG || node->op == OP_LOG10) {
        system->logs.items[own] = 0;
        for (int e = 0; has_pure_argument(node->op) && e < node->count; e++) {
            suggest(system, unknowns[operands[e]], 1);
        }
    }
}

/* c·x + q·x² turns at about c/q, which no other relation shows if x is alone. */
static void suggest_vertices(LogSystem *system, const Function *function)
{
    const Expression *curved = function->curved;
    for (int k = 0, t = 0; curved->op == OP_QUADRATIC && k < curved->count; k++) {
        Product product = curved->products[k];
        while (t < function->term_count && function->terms[t].variable < product.first) {
            t++;
        }
        if (t < function->term_count && function->terms[t].variable == product.second) {
            suggest(system, product.first, function->terms[t].coefficient / product.coefficient);
        }
    }
}

static void relate_function(LogSystem *system, const Function *function, double magnitude)
{
    int root = add_unknown(system, magnitude);
    if (!function->curved || function->curved->holds_oracle) {
        for (int k = 0; k < function->term_count; k++) {
            relate_plainly(system, root, function->terms[k].coefficient,
                           function->terms[k].variable);
        }
        return;
    }
    suggest_vertices(system, function);
    Pool *scratch = pool_new(system->pool);
    Graph graph = graph_new(scratch, function, 0);
    int *unknowns = NEW(scratch, int, graph.node_count);
    for (int n = 0; n < graph.node_count; n++) {
        const Node *node = &graph.nodes[n];
        double number = node->op == OP_SUM || node->op == OP_CONSTANT ? node->number : 0;
        unknowns[n] = n < graph.variable_count    ? graph.variables[n]
                      : n == graph.node_count - 1 ? root
                                                  : add_unknown(system, number);
        if (n >= graph.variable_count) {
            relate_node(system, &graph, n, unknowns);
        }
    }
    pool_free(scratch);
}

static int ascending(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* The lower median of what the relations say of it, from the others that are known; or NAN. */
static double estimate(LogSystem *system, int unknown)
{
    SparseMatrix matrix = system->by_unknown;
    DoubleList *estimates = &system->estimates;
    estimates->count = 0;
    for (int p = matrix.starts[unknown]; p < matrix.starts[unknown + 1]; p++) {
        const Relation *relation = &system->relations.items[matrix.indices[p]];
        double rest = relation->constant;
        for (int k = 0; k < LENGTH(relation->terms); k++) {
            Term term = relation->terms[k];
            if (term.coefficient != 0 && term.variable != unknown) {
                rest -= term.coefficient * system->logs.items[term.variable];
            }
        }
        if (!isnan(rest)) {
            PUSH(system->pool, *estimates, rest / matrix.values[p]);
        }
    }
    if (estimates->count == 0) {
        return NAN;
    }
    qsort(estimates->items, estimates->count, sizeof(double), ascending);
    return estimates->items[(estimates->count - 1) / 2];
}

/* Queues the unknowns that this one is the last to determine. `queued` marks them for good. */
static void queue_neighbours(LogSystem *system, int unknown, bool *queued)
{
    SparseMatrix matrix = system->by_unknown;
    for (int p = matrix.starts[unknown]; p < matrix.starts[unknown + 1]; p++) {
        const Relation *relation = &system->relations.items[matrix.indices[p]];
        int open = -1, open_count = 0;
        for (int k = 0; k < LENGTH(relation->terms); k++) {
            Term term = relation->terms[k];
            if (term.coefficient != 0 && isnan(system->logs.items[term.variable])) {
                open = term.variable;
                open_count++;
            }
        }
        if (open_count == 1 && !queued[open]) {
            queued[open] = true;
            PUSH(system->pool, system->queue, open);
        }
    }
}

static void propagate(LogSystem *system, bool *queued)
{
    for (int head = 0; head < system->queue.count; head++) {
        int unknown = system->queue.items[head];
        if (isnan(system->logs.items[unknown])) {
            system->logs.items[unknown] = estimate(system, unknown);
        }
        queue_neighbours(system, unknown, queued);
    }
    system->queue.count = 0;
}

static void relate_model(LogSystem *system, const Model *model)
{
    for (int j = 0; j < model->info.variable_count; j++) {
        add_unknown(system, 0);
        suggest(system, j, model->variables[j].lower);
        suggest(system, j, model->variables[j].upper);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        double lower = fabs(row->lower), upper = fabs(row->upper);
        if (constraint_binds(row)) {
            relate_function(system, &model->bodies[i],
                            fmin(lower > 0 ? lower : INFINITY, upper > 0 ? upper : INFINITY));
        }
    }
    relate_function(system, &model->objective, 0);
    system->by_unknown.size = system->logs.count;
    while (sparse_pass(system->pool, &system->by_unknown)) {
        for (int r = 0; r < system->relations.count; r++) {
            for (int k = 0; k < LENGTH(system->relations.items[r].terms); k++) {
                Term term = system->relations.items[r].terms[k];
                if (term.coefficient != 0) {
                    sparse_add(&system->by_unknown, term.variable, r, term.coefficient);
                }
            }
        }
    }
}

double *variable_magnitudes(Pool *pool, const Model *model)
{
    int count = model->info.variable_count;
    LogSystem system = {.pool = pool_new(pool)};
    relate_model(&system, model);
    double *logs = system.logs.items;
    bool *queued = NEW(system.pool, bool, system.logs.count);
    for (int u = 0; u < system.logs.count; u++) {
        queue_neighbours(&system, u, queued);
    }
    propagate(&system, queued);
    /* Variables that no number reaches: first those with a start. */
    for (int k = 0; k < 2 * count; k++) {
        double start = k < count ? fabs(model->variables[k].start) : 1;
        if (isnan(logs[k % count]) && start > 0) {
            logs[k % count] = log(start);
            queue_neighbours(&system, k % count, queued);
            propagate(&system, queued);
        }
    }
    double *magnitudes = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        double settled = estimate(&system, j);
        magnitudes[j] =
            exp(fmin(fmax(isnan(settled) ? logs[j] : settled, -LARGEST_LOG), LARGEST_LOG));
    }
    pool_free(system.pool);
    return magnitudes;
}
