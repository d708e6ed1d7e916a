/* A starting basis for a staircase program, such as a year of hours. Without the few rows that link
 * one stretch to the next, it falls into independent blocks. Their optimal bases and the linking
 * rows' logicals make a dual feasible basis of the whole, in which only linking rows are violated.
 * Blocks fit in the cache, and are solved side by side. */
#include "base/tasks.h"
#include "linalg/levels.h"
#include "solver/simplex/state.h"

#include <limits.h>
#include <math.h>

/* A block has at least so many rows, and so many for each row that links it to the next. */
enum { BLOCK_ROWS = 4000, ROWS_PER_LINK = 200 };
/* With more of its rows left out, the blocks say too little about a program. */
static const double MOST_LINKING_SHARE = 0.05;

typedef struct Blocks {
    Simplex *whole;
    SparseMatrix members; /* of each block: its columns, and then its rows' logicals */
    int *places;          /* of each column in its block */
    double work_per_row;  /* that a block may take */
    Effort *efforts;
} Blocks;

typedef struct Span {
    int first, last;
} Span;

/* The least and the greatest label of a row's columns. */
static Span row_span(const Simplex *simplex, int logical, const int *labels)
{
    SparseMatrix rows = simplex->form->matrix;
    Span span = {INT_MAX, INT_MIN};
    for (int p = rows.starts[logical]; p < rows.starts[logical + 1]; p++) {
        int label = labels[rows.indices[p]];
        span =
            (Span){label < span.first ? label : span.first, label > span.last ? label : span.last};
    }
    return span;
}

/* Sets each level's block, and returns the number of blocks. */
static int cut_levels(Pool *pool, const Simplex *simplex, Levels levels, int *blocks)
{
    int *starting = NEW(pool, int, levels.count), *ending = NEW(pool, int, levels.count);
    for (int k = simplex->columns; k < simplex->size; k++) {
        Span span = row_span(simplex, k, levels.of_node);
        if (levels.of_node[k] != DENSE_NODE && span.first >= 0 && span.first <= span.last) {
            starting[span.first]++;
            ending[span.last]++;
        }
    }
    int block = 0, rows = 0, links = 0, left = simplex->rows;
    for (int level = 0; level < levels.count; level++) {
        blocks[level] = block;
        rows += starting[level];
        left -= starting[level];
        links += starting[level] - ending[level];
        if (fmin(rows, 2.0 * left) >= fmax(BLOCK_ROWS, (double)ROWS_PER_LINK * links)) {
            block++;
            rows = 0;
        }
    }
    return block + 1;
}

/* The variables of each block; no blocks if the program is no staircase. */
static SparseMatrix find_blocks(Pool *pool, const Simplex *simplex)
{
    Levels levels = levels_of(pool, simplex->form->matrix);
    int *blocks = NEW(pool, int, levels.count), *labels = levels.of_node, linking = 0;
    SparseMatrix members = {.size = cut_levels(pool, simplex, levels, blocks)};
    for (int j = 0; j < simplex->columns; j++) {
        labels[j] = labels[j] == DENSE_NODE ? NONE : blocks[labels[j]];
    }
    for (int k = simplex->columns; k < simplex->size; k++) {
        Span span = row_span(simplex, k, labels);
        labels[k] = span.first == span.last ? span.first : NONE;
        linking += labels[k] == NONE;
    }
    if (members.size < 2 || linking > MOST_LINKING_SHARE * simplex->rows) {
        return (SparseMatrix){0};
    }
    while (sparse_pass(pool, &members)) {
        for (int k = 0; k < simplex->size; k++) {
            if (labels[k] != NONE) {
                sparse_add(&members, labels[k], k, 0);
            }
        }
    }
    return members;
}

static Program block_program(Pool *pool, const Blocks *blocks, const int *members, int count)
{
    const StandardForm *form = blocks->whole->form;
    Program program = {.pool = pool};
    long entries = 0;
    for (int m = 0; m < count; m++) {
        entries += sparse_count(form->matrix, members[m]);
    }
    Term *terms = NEW(pool, Term, entries);
    for (int m = 0; m < count; m++) {
        int k = members[m];
        if (k < form->columns) {
            blocks->places[k] =
                program_add_column(&program, form->lower[k], form->upper[k], form->cost[k]);
            continue;
        }
        const Term *first = terms;
        for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
            *terms++ = (Term){blocks->places[form->matrix.indices[p]], form->matrix.values[p]};
        }
        program_add_row(&program, form->lower[k], form->upper[k], first, (int)(terms - first));
    }
    return program;
}

/* Whatever the outcome, the block's last basis takes the places of its rows in the whole. */
static void solve_block(void *context, int index, Pool *pool, Watch *watch)
{
    const Blocks *blocks = context;
    if (watch_stopped(watch, "solving")) {
        return;
    }
    Simplex *whole = blocks->whole;
    const int *members = blocks->members.indices + blocks->members.starts[index];
    Pool *scratch = pool_new(pool);
    Program program = block_program(scratch, blocks, members, sparse_count(blocks->members, index));
    Simplex *part = simplex_new(scratch, &program);
    SimplexOptions options = {.work_limit = blocks->work_per_row * (part->rows + 1)};
    Solution solution = simplex_solve(part, options, watch);
    blocks->efforts[index] =
        (Effort){solution.iterations, solution.outcome == OUTCOME_UNKNOWN ? 0 : part->work};
    for (int j = 0; j < part->size; j++) {
        int place = part->positions[j];
        if (place != NONE) {
            place = members[part->columns + place] - whole->columns;
            whole->basic[place] = members[j];
        }
        whole->positions[members[j]] = place;
        whole->moves[members[j]] = part->moves[j];
        whole->weights[members[j]] = part->dual_weights ? part->weights[j] : 1;
    }
    pool_free(scratch);
}

Effort simplex_start_from_blocks(Simplex *simplex, double work_limit, Watch *watch)
{
    Effort total = {0};
    if (simplex->rows < 2 * BLOCK_ROWS || watch_stopped(watch, "solving")) {
        return total;
    }
    Pool *pool = pool_new(simplex->pool);
    SparseMatrix members = find_blocks(pool, simplex);
    Blocks blocks = {simplex, members, NEW(pool, int, simplex->columns), work_limit / simplex->rows,
                     NEW(pool, Effort, members.size)};
    reset_weights(simplex, true);
    run_tasks(pool, watch, "solving", members.size, solve_block, &blocks);
    for (int b = 0; b < members.size; b++) {
        total.iterations += blocks.efforts[b].iterations;
        total.work += blocks.efforts[b].work;
    }
    pool_free(pool);
    return total;
}
