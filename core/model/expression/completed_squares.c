/* Lagrange's completion of squares, with the 2 by 2 pivots of Bunch and Parlett (1971). With R_i
 * the i-th row of the matrix M times (x, 1), a pivot takes R_i² / M_ii out of the form, and a pair
 * with a zero diagonal takes 2·R_i·R_j / M_ij = ((R_i + R_j)² - (R_i - R_j)²) / (2·M_ij). */
#include "model/expression/completed_squares.h"

#include "model/expression/graph.h"
#include "tolerances.h"

#include <math.h>

/* The elimination is dense, and takes about a second at this order. */
enum { LARGEST_BLOCK = 1200 };

/* The form's unknowns are the graph's affine nodes. */
typedef struct Completion {
    Pool *pool, *scratch;
    Graph graph;
    ProductList products;
    double *linear; /* by node */
    double constant, constant_size;
    CompletedSquares *squares;
} Completion;

/* Unknowns that products connect. Its last row and column stand for the constant 1. */
typedef struct Block {
    IntList nodes;
    ProductList products;
    double *matrix; /* of order nodes.count + 1 */
    double *sizes;  /* of the terms that made up each diagonal entry, then each linear one */
} Block;

static void collect(Completion *completion, int index, double weight)
{
    const Graph *graph = &completion->graph;
    const Node *node = &graph->nodes[index];
    const int *operands = graph->operands + node->first;
    if (node->op == OP_VARIABLE) {
        completion->linear[index] += weight;
    } else if (node->op == OP_SUM || node->op == OP_CONSTANT) {
        completion->constant += weight * node->number;
        completion->constant_size += fabs(weight * node->number);
        for (int i = 0; i < node->count; i++) {
            collect(completion, operands[i], weight * graph->weights[node->first + i]);
        }
    } else {
        for (int i = 0; i < node->count; i += 2) {
            PUSH(completion->scratch, completion->products,
                 (Product){operands[i], operands[i + (node->op != OP_POWER)],
                           weight * graph->weights[node->first + i]});
        }
    }
}

/* Appends factor · (Σ row[i] · unknown i + row[count]) to the list. */
static void add_square(Completion *completion, const Block *block, const double *row, double factor,
                       FunctionList *list)
{
    Pool *pool = pool_new(completion->scratch);
    ExpressionList operands = {0};
    DoubleList weights = {0};
    for (int i = 0; i < block->nodes.count; i++) {
        if (row[i] != 0) {
            PUSH(pool, operands, graph_expression(pool, &completion->graph, block->nodes.items[i]));
            PUSH(pool, weights, factor * row[i]);
        }
    }
    PUSH(completion->pool, *list,
         function_of_expression(completion->pool,
                                expression_sum(pool, factor * row[block->nodes.count],
                                               operands.items, weights.items, operands.count)));
    pool_free(pool);
}

/* Moves row² / pivot from the matrix to the squares. */
static void take_square(Completion *completion, Block *block, const double *row, double pivot)
{
    int count = block->nodes.count;
    add_square(completion, block, row, 1 / sqrt(fabs(pivot)),
               pivot > 0 ? &completion->squares->positive : &completion->squares->negative);
    for (int i = 0; i < count; i++) {
        double factor = row[i] / pivot;
        for (int j = 0; factor != 0 && j <= count; j++) {
            block->matrix[(size_t)i * (count + 1) + j] -= factor * row[j];
        }
        block->sizes[i] += fabs(factor * row[i]);
        block->sizes[count + i] += fabs(factor * row[count]);
    }
    completion->constant -= row[count] * row[count] / pivot;
    completion->constant_size += fabs(row[count] * row[count] / pivot);
}

static double *entry(const Block *block, int i, int j)
{
    return &block->matrix[(size_t)i * (block->nodes.count + 1) + j];
}

/* A copy of a row, whose unknown then leaves the matrix. */
static double *pivot_row(Pool *pool, const Block *block, int i, const bool *done)
{
    double *row = COPY(pool, double, entry(block, i, 0), block->nodes.count + 1);
    for (int j = 0; j < block->nodes.count; j++) {
        row[j] = done[j] ? 0 : row[j];
    }
    return row;
}

/* The diagonal entry of this sign that has lost the least to cancellation, or -1. */
static int diagonal_pivot(const Block *block, const bool *done, double sign)
{
    int best = -1;
    double largest = SEMIDEFINITE_TOLERANCE;
    for (int i = 0; i < block->nodes.count; i++) {
        if (!done[i] && sign * *entry(block, i, i) > largest * block->sizes[i]) {
            largest = sign * *entry(block, i, i) / block->sizes[i];
            best = i;
        }
    }
    return best;
}

static bool take_pair(Completion *completion, Block *block, bool *done)
{
    int count = block->nodes.count;
    for (int i = 0; i < count; i++) {
        for (int j = 0; !done[i] && j < i; j++) {
            double pivot = *entry(block, i, j);
            if (done[j] ||
                fabs(pivot) <= SEMIDEFINITE_TOLERANCE * sqrt(block->sizes[i] * block->sizes[j])) {
                continue;
            }
            double *sum = pivot_row(completion->scratch, block, i, done);
            double *difference = pivot_row(completion->scratch, block, j, done);
            for (int k = 0; k <= count; k++) {
                double first = sum[k];
                sum[k] += difference[k];
                difference[k] = first - difference[k];
            }
            take_square(completion, block, sum, 2 * pivot);
            take_square(completion, block, difference, -2 * pivot);
            return done[i] = done[j] = true;
        }
    }
    return false;
}

static void complete_block(Completion *completion, Block *block, const int *places)
{
    Pool *pool = completion->scratch;
    int count = block->nodes.count;
    block->matrix = NEW(pool, double, (size_t)count *(count + 1));
    block->sizes = NEW(pool, double, 2 * count);
    for (int k = 0; k < block->products.count; k++) {
        Product product = block->products.items[k];
        *entry(block, places[product.first], places[product.second]) += product.coefficient / 2;
        *entry(block, places[product.second], places[product.first]) += product.coefficient / 2;
    }
    for (int i = 0; i < count; i++) {
        *entry(block, i, count) = completion->linear[block->nodes.items[i]] / 2;
        block->sizes[i] = fabs(*entry(block, i, i));
        block->sizes[count + i] = fabs(*entry(block, i, count));
    }
    bool *done = NEW(pool, bool, count);
    for (bool more = true; more;) {
        int i = diagonal_pivot(block, done, 1);
        i = i < 0 ? diagonal_pivot(block, done, -1) : i;
        if (i >= 0) {
            take_square(completion, block, pivot_row(pool, block, i, done), *entry(block, i, i));
            done[i] = true;
        }
        more = i >= 0 || take_pair(completion, block, done);
    }
    for (int i = 0; i < count; i++) {
        double left = *entry(block, i, count);
        bool gone = done[i] || fabs(left) <= COEFFICIENT_TOLERANCE * block->sizes[count + i];
        completion->linear[block->nodes.items[i]] = gone ? 0 : 2 * left;
    }
    pool_release(block->matrix);
}

static int root_of(int *parents, int node)
{
    while (parents[node] != node) {
        node = parents[node] = parents[parents[node]];
    }
    return node;
}

static bool complete_blocks(Completion *completion)
{
    Pool *pool = completion->scratch;
    int count = completion->graph.node_count;
    const ProductList *products = &completion->products;
    int *parents = NEW(pool, int, count);
    bool *used = NEW(pool, bool, count);
    for (int n = 0; n < count; n++) {
        parents[n] = n;
    }
    for (int k = 0; k < products->count; k++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the product is in the list
        Product product = products->items[k];
        int root = root_of(parents, product.first);
        parents[root_of(parents, product.second)] = root;
        used[product.first] = used[product.second] = true;
    }
    Block *blocks = NEW(pool, Block, count);
    int *places = NEW(pool, int, count);
    for (int n = 0; n < count; n++) {
        Block *block = &blocks[root_of(parents, n)];
        places[n] = block->nodes.count;
        if (used[n]) {
            PUSH(pool, block->nodes, n);
        }
        if (block->nodes.count > LARGEST_BLOCK) {
            return false;
        }
    }
    for (int k = 0; k < products->count; k++) {
        Block *block = &blocks[root_of(parents, products->items[k].first)];
        PUSH(pool, block->products, products->items[k]);
    }
    for (int n = 0; n < count; n++) {
        if (blocks[n].nodes.count > 0) {
            complete_block(completion, &blocks[n], places);
        }
    }
    return true;
}

static bool complete(Pool *pool, Pool *scratch, const Function *function, CompletedSquares *squares)
{
    Completion completion = {pool, scratch, graph_new(scratch, function, 0), .squares = squares};
    const Graph *graph = &completion.graph;
    completion.linear = NEW(scratch, double, graph->node_count);
    collect(&completion, graph->node_count - 1, 1);
    ProductList *products = &completion.products;
    products->count = products_merge(products->items, products->count);
    if (!complete_blocks(&completion)) {
        return false;
    }
    Block rest = {0};
    DoubleList row = {0};
    for (int n = 0; n < graph->node_count; n++) {
        PUSH(scratch, rest.nodes, n);
        PUSH(scratch, row, completion.linear[n]);
    }
    bool cancels = fabs(completion.constant) <= COEFFICIENT_TOLERANCE * completion.constant_size;
    PUSH(scratch, row, cancels ? 0 : completion.constant);
    FunctionList list = {0};
    add_square(&completion, &rest, row.items, 1, &list);
    squares->rest = list.items[0];
    return isfinite(completion.constant_size);
}

bool complete_squares(Pool *pool, const Function *function, bool multiply_out,
                      CompletedSquares *squares)
{
    *squares = (CompletedSquares){0};
    Pool *scratch = pool_new(pool);
    Function form = *function;
    Quadratic quadratic;
    bool done = !function->curved || function->curved->degree < NOT_QUADRATIC;
    if (done && multiply_out && (done = function_as_quadratic(scratch, function, &quadratic))) {
        form = function_of_terms(
            scratch, quadratic.constant, quadratic.terms.items, quadratic.terms.count,
            expression_quadratic(scratch, quadratic.products.items, quadratic.products.count));
    }
    done = done && complete(pool, scratch, &form, squares);
    pool_free(scratch);
    return done;
}
