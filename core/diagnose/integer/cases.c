/* Branch and bound for a small tree, not for speed: strong branching prefers the split that leaves
 * the fewest feasible cases, and a split that its cases make no use of is taken out again. Each
 * leaf is an IIS of its case, so it is exact and short enough to read. */
#include "diagnose/integer/cases.h"

#include "certificate/integer.h"
#include "diagnose/conflict/conflict.h"
#include "linalg/sum.h"
#include "model/integer.h"
#include "solver/integer/program.h"
#include "solver/simplex/simplex.h"

enum { MOST_LEAVES = 400, MOST_DEPTH = 200, MOST_CANDIDATES = 12 };
/* The solves allowed, times the entries of each. */
static const double MOST_WORK = 5e6;
enum { SOLVE_ENTRIES = 300 };
static const double FRACTIONAL = 1e-9;

typedef LIST(slt_split) SplitList;

typedef struct CaseSearch {
    Pool *pool; /* for the tree */
    Job job;
    Simplex *simplex;
    double work, solve_work;
    int leaves;
    int *degrees; /* of each variable: how many rows hold it */
} CaseSearch;

/* The point of a case's relaxation, or NULL if it seems to have none. */
static const double *relaxed_point(CaseSearch *search, Pool *pool, const Model *model)
{
    const Model *plain = model_with_indicators_on(pool, model);
    for (int j = 0; j < plain->info.variable_count; j++) {
        simplex_set_bounds(search->simplex, j, plain->variables[j].lower,
                           plain->variables[j].upper);
    }
    for (int i = 0; i < plain->info.constraint_count; i++) {
        if (model->constraints[i].logic == SLT_INDICATOR) {
            simplex_set_row_sides(search->simplex, i, plain->constraints[i].lower,
                                  plain->constraints[i].upper);
        }
    }
    search->work += search->solve_work;
    Solution solution = simplex_solve(search->simplex, (SimplexOptions){0}, search->job.watch);
    return solution.outcome == OUTCOME_OPTIMAL
               ? COPY(pool, double, solution.x, plain->info.variable_count)
               : NULL;
}

static Model *case_of(Pool *pool, const Model *model, slt_split split, bool second)
{
    Model *copy = model_derive(pool, model);
    impose_case(copy, split, second);
    return copy;
}

static void add_integer_split(Pool *pool, const Model *model, int index, double value,
                              SplitList *splits)
{
    const Variable *variable = &model->variables[index];
    if (variable->lower < variable->upper) {
        double below = fmax(fmin(floor(value), ceil(variable->upper) - 1), floor(variable->lower));
        PUSH(pool, *splits, (slt_split){SLT_BOUND, index, below, below + 1});
    }
}

static void add_sos_split(Pool *pool, const Model *model, int row, const double *x,
                          SplitList *splits)
{
    const Term *members = sos_members(pool, model, row);
    int first = -1;
    int last = -1;
    for (int k = 0; k < model->bodies[row].term_count; k++) {
        if (fabs(x[members[k].variable]) > FRACTIONAL) {
            first = first < 0 ? k : first;
            last = k;
        }
    }
    bool single = model->constraints[row].logic == SLT_SOS1;
    int middle = (first + last) / 2;
    if (last - first > !single) {
        PUSH(pool, *splits,
             (slt_split){SLT_CONSTRAINT, row, members[middle].coefficient,
                         members[middle + single].coefficient});
    }
}

/* Splits that cut x off. Failing that, x owes its feasibility to a big M, and any split may help.
 */
static SplitList candidates_at(Pool *pool, const Model *model, const double *x)
{
    SplitList splits = {0};
    for (int j = 0; j < model->info.variable_count; j++) {
        double below = fmin(model->variables[j].semi_threshold, 0);
        double above = fmax(model->variables[j].semi_threshold, 0);
        if (x[j] > below + FRACTIONAL && x[j] < above - FRACTIONAL) {
            PUSH(pool, splits, (slt_split){SLT_BOUND, j, below, above});
        } else if (model->variables[j].integer && fabs(x[j] - round(x[j])) > FRACTIONAL) {
            add_integer_split(pool, model, j, x[j], &splits);
        }
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        Sum activity = row_activity(model->bodies[i].terms, model->bodies[i].term_count, x);
        if (constraint_is_sos(row)) {
            add_sos_split(pool, model, i, x, &splits);
        } else if (row->logic == SLT_INDICATOR && indicator_is_on(row, round(x[row->indicator])) &&
                   activity_violation(activity, row->logic_lower, row->logic_upper) > FRACTIONAL) {
            const Variable *indicator = &model->variables[row->indicator];
            if (indicator->lower < 1 && indicator->upper > 0) {
                PUSH(pool, splits, (slt_split){SLT_BOUND, row->indicator, 0, 1});
            }
        }
    }
    bool stuck = splits.count == 0;
    for (int j = 0; stuck && j < model->info.variable_count; j++) {
        if (model->variables[j].integer) {
            add_integer_split(pool, model, j, x[j], &splits);
        }
    }
    return splits;
}

static int degree_of(const CaseSearch *search, slt_split split)
{
    return split.kind == SLT_BOUND ? search->degrees[split.index] : 0;
}

/* Tries the candidates in order of degree. */
static slt_split best_split(CaseSearch *search, Pool *pool, const Model *model, SplitList splits)
{
    slt_split best = splits.items[0];
    int most_closed = -1;
    for (int tried = 0; tried < MOST_CANDIDATES && splits.count > 0 && most_closed < 2; tried++) {
        int next = 0;
        for (int k = 1; k < splits.count; k++) {
            next = degree_of(search, splits.items[k]) > degree_of(search, splits.items[next])
                       ? k
                       : next;
        }
        slt_split split = splits.items[next];
        splits.items[next] = splits.items[--splits.count];
        Pool *scratch = pool_new(pool);
        int closed = !relaxed_point(search, scratch, case_of(scratch, model, split, false)) +
                     !relaxed_point(search, scratch, case_of(scratch, model, split, true));
        pool_free(scratch);
        if (closed > most_closed) {
            most_closed = closed;
            best = split;
        }
    }
    return best;
}

static slt_case *make_leaf(CaseSearch *search, Pool *pool, const Model *model)
{
    const Model *plain = model_with_indicators_on(pool, model);
    const slt_answer *found = &find_conflicts(pool, plain, &search->job)->shown;
    search->work += 10 * search->solve_work;
    if (found->conflict_count == 0 || !found->conflicts[0]->exact ||
        ++search->leaves > MOST_LEAVES) {
        return NULL;
    }
    const slt_conflict *conflict = found->conflicts[0];
    int count = conflict->member_count;
    slt_case *leaf = NEW(search->pool, slt_case, 1);
    *leaf = (slt_case){.member_count = count,
                       COPY(search->pool, Member, conflict->members, count),
                       NEW(search->pool, double, count),
                       conflict->excess};
    for (int k = 0; k < count; k++) {
        leaf->limits[k] = member_limit(plain, leaf->members[k]);
    }
    return leaf;
}

/* Whether a proof for a narrower case holds in this model too. It does if each of its leaves'
 * limits is the model's own, or comes from a split inside it. */
static bool holds_in(Pool *pool, const slt_case *proof, const Model *model)
{
    Pool *scratch = pool_new(pool);
    bool holds = true;
    if (proof->first) {
        holds = holds_in(scratch, proof->first, case_of(scratch, model, proof->split, false)) &&
                holds_in(scratch, proof->second, case_of(scratch, model, proof->split, true));
    } else {
        const Model *plain = model_with_indicators_on(scratch, model);
        for (int k = 0; holds && k < proof->member_count; k++) {
            holds = member_limit(plain, proof->members[k]) == proof->limits[k];
        }
    }
    pool_free(scratch);
    return holds;
}

static slt_case *refute(CaseSearch *search, Pool *parent, const Model *model, int depth);

static slt_case *refute_by_split(CaseSearch *search, Pool *pool, const Model *model,
                                 slt_split split, int depth)
{
    slt_case *halves[2];
    for (int half = 0; half < 2; half++) {
        halves[half] = refute(search, pool, case_of(pool, model, split, half), depth + 1);
        if (!halves[half] || holds_in(pool, halves[half], model)) {
            return halves[half];
        }
    }
    slt_case *node = NEW(search->pool, slt_case, 1);
    *node = (slt_case){halves[0], halves[1], split, .excess = NAN};
    return node;
}

/* NULL if it gives up. */
static slt_case *refute(CaseSearch *search, Pool *parent, const Model *model, int depth)
{
    if (depth > MOST_DEPTH || search->work > MOST_WORK ||
        watch_stopped(search->job.watch, "proving the conflict")) {
        return NULL;
    }
    Pool *pool = pool_new(parent);
    const double *x = relaxed_point(search, pool, model);
    SplitList splits = x ? candidates_at(pool, model, x) : (SplitList){0};
    slt_case *proof =
        splits.count == 0
            ? make_leaf(search, pool, model)
            : refute_by_split(search, pool, model, best_split(search, pool, model, splits), depth);
    pool_free(pool);
    return proof;
}

static void renumber(slt_case *proof, const IntegerPart *part)
{
    for (int k = 0; k < proof->member_count; k++) {
        Member *member = &proof->members[k];
        member->index =
            (member->kind == SLT_BOUND ? part->columns : part->rows).items[member->index];
    }
    if (proof->first) {
        slt_split *split = &proof->split;
        split->index = (split->kind == SLT_BOUND ? part->columns : part->rows).items[split->index];
        renumber(proof->first, part);
        renumber(proof->second, part);
    }
}

void prove_by_cases(Pool *pool, const Model *model, slt_conflict *conflict, const Job *job)
{
    Pool *scratch = pool_new(pool);
    IntegerPart part = integer_part(scratch, model, conflict->members, conflict->member_count);
    if (!model_constraints_linear(part.model)) {
        pool_free(scratch);
        return;
    }
    Pool *kept = pool_new(scratch);
    LIST(slt_rounding) roundings = {0};
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        slt_rounding rounding = round_side(model, member, job->settings.feasibility_tolerance);
        if (side_sign(member.side) * (integer_limit(model, member) - rounding.to) > 0) {
            PUSH(kept, roundings, rounding);
            set_integer_limit(part.model, part.members.items[k], rounding.to);
        }
    }
    Program program = program_of_model(scratch, part.model);
    CaseSearch search = {kept, *job, simplex_new(scratch, &program),
                         .solve_work = SOLVE_ENTRIES + program_size(&program),
                         .degrees = NEW(scratch, int, program.columns.count)};
    search.job.settings.all_conflicts = false;
    search.job.settings.integers = SLT_RELAX_INTEGERS;
    for (int i = 0; i < program.rows.count; i++) {
        for (int k = 0; k < program.rows.items[i].term_count; k++) {
            search.degrees[program.rows.items[i].terms[k].variable]++;
        }
    }
    conflict->cases = refute(&search, scratch, part.model, 0);
    if (conflict->cases) {
        renumber(conflict->cases, &part);
        conflict->exact = true;
        conflict->rounding_count = roundings.count;
        conflict->roundings = roundings.items;
        pool_adopt(pool, kept);
    }
    pool_free(scratch);
}
