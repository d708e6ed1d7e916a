#include "diagnose/conflict/linear/candidate.h"

#include "linalg/sum.h"
#include "tolerances.h"

typedef struct ColumnSum {
    int column;
    Sum sum;
} ColumnSum;

typedef struct Summary {
    MemberList members;
    double excess;
    bool balanced;
} Summary;

static void add_member(Pool *pool, const LinearSystem *system, Summary *summary, Member member)
{
    summary->excess -= member.multiplier * side_sign(member.side) * *system_limit(system, member);
    PUSH(pool, summary->members, member);
}

static Member weighted_member(slt_kind kind, int index, double weight)
{
    return (Member){kind, weight > 0 ? SLT_UPPER : SLT_LOWER, index, fabs(weight)};
}

static double largest_weight(const LinearSystem *system, TermList weights)
{
    double largest = 0;
    for (int i = 0; i < weights.count; i++) {
        Term weight = weights.items[i];
        largest = fmax(largest, fabs(weight.coefficient) / system->row_scales[weight.variable]);
    }
    return largest;
}

static Summary summarise(Pool *pool, const LinearSystem *system, TermList weights, double noise)
{
    Summary summary = {.balanced = true};
    LIST(ColumnSum) sums = {0};
    int *places = system->column_marks; /* in `sums`, from 1 */
    double largest = largest_weight(system, weights);
    for (int i = 0; i < weights.count; i++) {
        Term weight = weights.items[i];
        Member member = weighted_member(SLT_CONSTRAINT, weight.variable, weight.coefficient);
        if (!(member.multiplier > noise * largest * system->row_scales[member.index]) ||
            !isfinite(*system_limit(system, member))) {
            continue;
        }
        add_member(pool, system, &summary, member);
        const Row *row = &system->rows[member.index];
        for (int k = 0; k < row->term_count; k++) {
            int j = row->terms[k].variable;
            if (places[j] == 0) {
                PUSH(pool, sums, (ColumnSum){.column = j});
                places[j] = sums.count;
            }
            sum_add(&sums.items[places[j] - 1].sum, weight.coefficient * row->terms[k].coefficient);
        }
    }
    for (int k = 0; k < sums.count; k++) {
        ColumnSum left = sums.items[k];
        places[left.column] = 0;
        Member bound = weighted_member(SLT_BOUND, left.column, -(double)left.sum.value);
        if (!isfinite(*system_limit(system, bound))) {
            double negligible = STATED_RESIDUAL * largest / system->column_scales[left.column];
            summary.balanced &=
                sum_cancels(left.sum, CANDIDATE_RESIDUAL) || bound.multiplier <= negligible;
        } else if (!sum_cancels(left.sum, STATED_RESIDUAL)) {
            add_member(pool, system, &summary, bound);
        }
    }
    pool_release(sums.items);
    summary.excess *= system->unit;
    return summary;
}

Candidates candidates_new(Pool *pool, double feasibility_tolerance)
{
    return (Candidates){.pool = pool, .tolerance = feasibility_tolerance, .ranking.pool = pool};
}

const Candidate *candidates_offer(Candidates *candidates, const LinearSystem *system,
                                  TermList weights)
{
    Pool *pool = candidates->pool;
    Summary summary = summarise(pool, system, weights, ROUNDING_RESIDUAL);
    if (!summary.balanced || !(summary.excess > 0 && summary.excess < INFINITY)) {
        pool_release(summary.members.items);
        return NULL;
    }
    Candidate *candidate = NEW(pool, Candidate, 1);
    *candidate = (Candidate){
        .weights = {COPY(pool, Term, weights.items, weights.count), weights.count, weights.count},
        .members = summary.members,
        .excess = summary.excess,
        .decisive = misses_decisively(summary.members.items, summary.members.count, summary.excess,
                                      candidates->tolerance),
    };
    double size = summary.members.count;
    heap_push(&candidates->ranking, candidate->decisive ? -1 / size : size, candidates->all.count);
    PUSH(pool, candidates->all, candidate);
    return candidate;
}

const Candidate *candidates_offer_duals(Candidates *candidates, const LinearSystem *system,
                                        const Subsystem *part, const double *row_duals)
{
    TermList weights = {0};
    for (int i = 0; row_duals && i < part->rows.count; i++) {
        if (row_duals[i] != 0) {
            PUSH(candidates->pool, weights, (Term){part->rows.items[i], -row_duals[i]});
        }
    }
    const Candidate *candidate = candidates_offer(candidates, system, weights);
    pool_release(weights.items);
    return candidate;
}

static bool is_live(const LinearSystem *system, const Candidate *candidate)
{
    for (int i = 0; i < candidate->members.count; i++) {
        if (!isfinite(*system_limit(system, candidate->members.items[i]))) {
            return false;
        }
    }
    return true;
}

const Candidate *candidates_best(Candidates *candidates, const LinearSystem *system)
{
    for (; candidates->ranking.count > 0; heap_pop(&candidates->ranking)) {
        const Candidate *best = candidates->all.items[candidates->ranking.items[0].index];
        if (is_live(system, best)) {
            return best;
        }
    }
    return NULL;
}

int candidates_leading(Candidates *candidates, const LinearSystem *system,
                       const Candidate **leading, int most)
{
    if (most == 0 || !(leading[0] = candidates_best(candidates, system))) {
        return 0;
    }
    HeapItem first = heap_pop(&candidates->ranking);
    int count = 1 + candidates_leading(candidates, system, leading + 1, most - 1);
    heap_push(&candidates->ranking, first.key, first.index);
    return count;
}

void candidates_forget(Candidates *candidates)
{
    candidates->ranking.count = 0;
}

MemberList candidate_in_full(Pool *pool, const LinearSystem *system, const Candidate *candidate)
{
    return summarise(pool, system, candidate->weights, 0).members;
}
