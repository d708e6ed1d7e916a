/* Sparse Hessians by the second-order chain rule: H = Σ adjoint(n) · ∂²n/∂a∂b · ∇a ∇bᵀ, over the
 * nodes n and the pairs a, b of their operands. */
#include "model/derivative/sweep.h"
#include "model/expression/operation.h"

#include <math.h>

/* About 100 MB of entries. A denser Hessian is of no use to a method. */
static const double MOST_EXTRA_ENTRIES = 6e6;
/* This many entries for each edge of the graph are always allowed. */
static const double ENTRIES_PER_EDGE = 16;

/* weight · (∇a ∇bᵀ + ∇b ∇aᵀ) for nodes a and b */
typedef struct OuterProduct {
    int a, b;
    double weight;
} OuterProduct;

typedef struct Span {
    int first, count;
} Span;

typedef struct Assembly {
    Pool *pool;
    const Tape *tape;
    LIST(OuterProduct) outers;
    Span *gradients; /* of the nodes, in `terms`, where a variable is its node's index */
    TermList terms;
    double *triangle; /* by rows, if the entries are added up here */
} Assembly;

static void add_outer(Assembly *assembly, int a, int b, double weight)
{
    if (weight != 0 && !tape_holds_fixed(assembly->tape, a) &&
        !tape_holds_fixed(assembly->tape, b)) {
        PUSH(assembly->pool, assembly->outers, (OuterProduct){a, b, weight});
    }
}

static void add_square(Assembly *assembly, int node, double weight)
{
    add_outer(assembly, node, node, weight / 2);
}

static void add_outers_of(Assembly *assembly, int index, double adjoint)
{
    const Tape *tape = assembly->tape;
    const Node *node = &tape->graph.nodes[index];
    const int *operands = tape->graph.operands + node->first;
    const double *partials = tape->partials + node->first;
    const double *values = tape->values;
    double value = values[index];
    if (node->op == OP_QUADRATIC) {
        for (int i = 0; i < node->count; i += 2) {
            add_outer(assembly, operands[i], operands[i + 1],
                      adjoint * tape->graph.weights[node->first + i]);
        }
    } else if (node->op == OP_LOG_SUM_EXP || (node->op == OP_NORM && value > 0)) {
        double scale = node->op == OP_NORM ? adjoint / value : adjoint;
        for (int i = 0; i < node->count; i++) {
            add_square(assembly, operands[i], node->op == OP_NORM ? scale : scale * partials[i]);
        }
        add_square(assembly, index, -scale);
    } else if (tape->norms && tape->norms[index] > 0 && value == 0) {
        return; /* a norm's kink */
    } else if (node->op == OP_POWER && tape->graph.nodes[operands[1]].op == OP_CONSTANT) {
        add_square(assembly, operands[0],
                   adjoint * power_derivatives(values[operands[0]], values[operands[1]]).second);
    } else if ((node->op >= OP_MULTIPLY && node->op <= OP_POWER) || node->op == OP_ATAN2) {
        Partials slopes =
            binary_partials((Operator)node->op, values[operands[0]], values[operands[1]], value);
        add_square(assembly, operands[0], adjoint * slopes.aa);
        add_outer(assembly, operands[0], operands[1], adjoint * slopes.ab);
        add_square(assembly, operands[1], adjoint * slopes.bb);
    } else if (node->op >= OP_ABS) {
        add_square(assembly, operands[0],
                   adjoint *
                       unary_derivatives((Operator)node->op, values[operands[0]], value).second);
    }
}

/* Appends the node's gradient. places[j] is where variable j was last put. */
static void add_gradient(Assembly *assembly, int index, int *places)
{
    const Tape *tape = assembly->tape;
    const Node *node = &tape->graph.nodes[index];
    TermList *terms = &assembly->terms;
    int first = terms->count;
    if (node->op == OP_VARIABLE) {
        PUSH(assembly->pool, *terms, (Term){index, 1});
    }
    for (int e = node->first; e < node->first + node->count; e++) {
        Span span = assembly->gradients[tape->graph.operands[e]];
        for (int i = 0; tape->partials[e] != 0 && i < span.count; i++) {
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the span is in the list
            Term term = terms->items[span.first + i];
            term.coefficient *= tape->partials[e];
            if (places[term.variable] >= first) {
                terms->items[places[term.variable]].coefficient += term.coefficient;
            } else {
                places[term.variable] = terms->count;
                PUSH(assembly->pool, *terms, term);
            }
        }
    }
    assembly->gradients[index] = (Span){first, terms->count - first};
}

/* The sparse gradients that the outer products need. False if they are past the limit. */
static bool find_gradients(Assembly *assembly, double limit)
{
    const Tape *tape = assembly->tape;
    const Graph *graph = &tape->graph;
    bool *needed = NEW(assembly->pool, bool, graph->node_count);
    for (int i = 0; i < assembly->outers.count; i++) {
        needed[assembly->outers.items[i].a] = needed[assembly->outers.items[i].b] = true;
    }
    for (int n = graph->node_count - 1; n >= graph->variable_count; n--) {
        const Node *node = &graph->nodes[n];
        for (int e = node->first; needed[n] && e < node->first + node->count; e++) {
            needed[graph->operands[e]] |= tape->partials[e] != 0;
        }
    }
    assembly->gradients = NEW(assembly->pool, Span, graph->node_count);
    int *places = NEW(assembly->pool, int, graph->variable_count);
    for (int n = 0; n < graph->node_count && assembly->terms.count <= limit; n++) {
        if (needed[n]) {
            add_gradient(assembly, n, places);
        }
    }
    return assembly->terms.count <= limit;
}

static void expand_outer(const Assembly *assembly, OuterProduct outer, Pool *pool,
                         ProductList *entries)
{
    const int *variables = assembly->tape->graph.variables;
    Span a = assembly->gradients[outer.a];
    Span b = assembly->gradients[outer.b];
    bool square = outer.a == outer.b;
    for (int p = 0; p < a.count; p++) {
        Term left = assembly->terms.items[a.first + p];
        for (int q = square ? p : 0; q < b.count; q++) {
            Term right = assembly->terms.items[b.first + q];
            int low = left.variable < right.variable ? left.variable : right.variable;
            int high = left.variable + right.variable - low;
            double entry = outer.weight * left.coefficient * right.coefficient;
            entry *= square || low == high ? 2 : 1;
            if (assembly->triangle) {
                assembly->triangle[(size_t)high * (high + 1) / 2 + low] += entry;
            } else if (entry != 0) {
                PUSH(pool, *entries, (Product){variables[low], variables[high], entry});
            }
        }
    }
}

static bool assemble(Assembly *assembly, double limit, Pool *pool, ProductList *entries)
{
    const Graph *graph = &assembly->tape->graph;
    double repeated = 0;
    for (int i = 0; i < assembly->outers.count; i++) {
        OuterProduct outer = assembly->outers.items[i];
        double count = assembly->gradients[outer.a].count;
        repeated +=
            count * (outer.a == outer.b ? (count + 1) / 2 : assembly->gradients[outer.b].count);
    }
    int size = graph->variable_count;
    double dense = (double)size * (size + 1) / 2;
    if (fmin(repeated, dense) > limit) {
        return false;
    }
    if (dense < repeated) {
        assembly->triangle = NEW(assembly->pool, double, dense);
    }
    for (int i = 0; i < assembly->outers.count; i++) {
        expand_outer(assembly, assembly->outers.items[i], pool, entries);
    }
    for (int low = 0; assembly->triangle && low < size; low++) {
        for (int high = low; high < size; high++) {
            double entry = assembly->triangle[(size_t)high * (high + 1) / 2 + low];
            if (entry != 0) {
                PUSH(pool, *entries,
                     (Product){graph->variables[low], graph->variables[high], entry});
            }
        }
    }
    return true;
}

bool tape_second_sweep(Tape *tape, double factor, double extra, Pool *pool, ProductList *entries)
{
    const Graph *graph = &tape->graph;
    Assembly assembly = {.pool = pool_new(pool), .tape = tape};
    for (int n = graph->variable_count; n < graph->node_count; n++) {
        if (tape->adjoints[n] != 0) {
            add_outers_of(&assembly, n, factor * tape->adjoints[n]);
        }
    }
    int before = entries->count;
    double limit = extra + ENTRIES_PER_EDGE * graph->edge_count;
    bool done = find_gradients(&assembly, limit) && assemble(&assembly, limit, pool, entries);
    for (int i = before; done && i < entries->count; i++) {
        done = isfinite(entries->items[i].coefficient);
    }
    entries->count = done ? entries->count : before;
    pool_free(assembly.pool);
    return done;
}

bool tape_hessian(Tape *tape, const double *x, double factor, Pool *pool, ProductList *entries)
{
    return !tape->has_oracle && !isnan(tape_sweep(tape, x)) &&
           tape_second_sweep(tape, factor, MOST_EXTRA_ENTRIES, pool, entries);
}

void hessian_to_products(ProductList *entries)
{
    entries->count = products_merge(entries->items, entries->count);
    for (int k = 0; k < entries->count; k++) {
        entries->items[k].coefficient /=
            entries->items[k].first == entries->items[k].second ? 2 : 1;
    }
}
