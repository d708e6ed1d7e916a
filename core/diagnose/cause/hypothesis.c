/* A single wrong number lies in every IIS, so the members of a conflict are the only candidates. */
#include "diagnose/cause/hypothesis.h"

#include "base/heap.h"
#include "model/elastic.h"
#include "model/integer.h"

#include <math.h>
#include <stdlib.h>

/* Bounds on the work: conflicts, their members and a row's terms that are scored, and names that
 * are compared in the search for siblings. */
enum { MOST_CONFLICTS = 8, MOST_MEMBERS = 400, MOST_TERMS = 24, MOST_MISSING_TERMS = 6 };
static const double MOST_COMPARISONS = 2e7;
/* A guessed value with less evidence than this is no better than any other that would do. A sense,
 * or a coefficient of ±1, is seldom typed as data, and needs more. */
static const double LEAST_EVIDENCE = -0.5, LEAST_STRUCTURAL_EVIDENCE = 1;
/* A change with no slip behind it scores at most this, and less for a value like its siblings. */
static const double UNEXPLAINED_SCORE = -3.5, UNEXPLAINED_SLOPE = 0.3;

/* From this score on a slip is some times likelier than none. Among many members one will look odd
 * by chance, so the ratio must also reach this share of their number. */
static const double STANDS_OUT = 1.5, CHANCE_SHARE = 0.5;
/* What a change of sign counts for, beside the logarithm of a change of size. */
enum { OTHER_SIGN = 4 };

typedef struct Scorer {
    Pool *pool;
    Families *families;
    Watch *watch;
    HypothesisList found;
    SeriesSearch series;
} Scorer;

Density datum_density(Families *families, Datum datum, Positions series)
{
    Siblings siblings = siblings_of(families, datum_kind(datum), datum.index, series);
    return density_of(sibling_values(families, &siblings, datum));
}

Edit datum_edit(const Model *model, Datum datum, double to)
{
    if (datum.what == SLT_PART_COEFFICIENT) {
        return edit_of_term(datum.index, (Term){datum.variable, to});
    }
    if (datum.what == SLT_PART_SENSE) {
        double limit = integer_limit(model, datum_member(datum));
        return edit_of_sides(SLT_CONSTRAINT, datum.index, to < 0 ? limit : -INFINITY,
                             to > 0 ? limit : INFINITY);
    }
    return datum_is_equality(model, datum) ? edit_of_sides(datum_kind(datum), datum.index, to, to)
                                           : edit_of_side(datum_member(datum), to);
}

/* Returns the most evidence that any guess has. */
static double add_guesses(Scorer *scorer, Hypothesis hypothesis, const Density *density,
                          double lowest, double highest)
{
    Datum datum = hypothesis.datum;
    double value = datum_value(scorer->families->model, datum);
    bool structural =
        datum.what == SLT_PART_SENSE || (datum.what == SLT_PART_COEFFICIENT && fabs(value) == 1);
    Guesses guesses = guess_values(density, datum.what, value, lowest, highest);
    double most = -INFINITY;
    for (int k = 0; k < guesses.count; k++) {
        hypothesis.guess = guesses.items[k];
        hypothesis.score = hypothesis.guess.evidence;
        most = fmax(most, hypothesis.score);
        if (hypothesis.score > (structural ? LEAST_STRUCTURAL_EVIDENCE : LEAST_EVIDENCE)) {
            PUSH(scorer->pool, scorer->found, hypothesis);
        }
    }
    return most;
}

static Density density_among(Scorer *scorer, const Siblings *siblings, Datum datum)
{
    return density_of(sibling_values(scorer->families, siblings, datum));
}

static bool is_moved(const slt_repair *repair, Member member)
{
    for (int k = 0; repair && k < repair->change_count && k < MOST_CONFLICTS; k++) {
        Member moved = repair->changes[k].member;
        if (moved.kind == member.kind && moved.index == member.index) {
            return true;
        }
    }
    return false;
}

static void score_limit(Scorer *scorer, const Siblings *siblings, Hypothesis hypothesis)
{
    double needed = hypothesis.needed;
    Datum datum = hypothesis.datum;
    Density density = density_among(scorer, siblings, datum);
    double value = datum_value(scorer->families->model, datum);
    double limit = value + side_sign(datum.side) * needed * (1 - 1e-6);
    double most =
        add_guesses(scorer, hypothesis, &density, datum.side == SLT_UPPER ? limit : -INFINITY,
                    datum.side == SLT_LOWER ? limit : INFINITY);
    add_series_hypotheses(&scorer->series, hypothesis);
    /* A small move is the more plausible. One from or past 0, as to a negative demand, is the
     * least. */
    double stretch = value * limit < 0 || value == 0 ? 2 * OTHER_SIGN : log1p(needed / fabs(value));
    hypothesis.guess = (Guess){SLT_SLIP_NONE, NAN, NAN, -1, 0};
    hypothesis.score =
        UNEXPLAINED_SCORE +
        UNEXPLAINED_SLOPE * (fmin(evidence_of_any_slip(&density, value), 2) - 2 - stretch);
    /* What a least repair moves is a small change that is known to help. */
    hypothesis.score += is_moved(scorer->series.answer->repair, datum_member(datum)) *
                        UNEXPLAINED_SLOPE * OTHER_SIGN;
    /* A guess that is too weak to be told still orders the changes. */
    hypothesis.score =
        fmax(hypothesis.score, fmin(most, LEAST_EVIDENCE) - UNEXPLAINED_SLOPE * stretch);
    PUSH(scorer->pool, scorer->found, hypothesis);
}

static void score_sense(Scorer *scorer, const Siblings *siblings, Hypothesis hypothesis)
{
    hypothesis.datum.what = SLT_PART_SENSE;
    if (!isnan(datum_value(scorer->families->model, hypothesis.datum))) {
        Density density = density_among(scorer, siblings, hypothesis.datum);
        double opposite = -side_sign(hypothesis.datum.side);
        add_guesses(scorer, hypothesis, &density, opposite, opposite);
        add_series_hypotheses(&scorer->series, hypothesis);
    }
}

static void score_coefficient(Scorer *scorer, const Siblings *siblings, Hypothesis hypothesis,
                              int variable)
{
    hypothesis.datum.what = SLT_PART_COEFFICIENT;
    hypothesis.datum.variable = variable;
    Density density = density_among(scorer, siblings, hypothesis.datum);
    add_guesses(scorer, hypothesis, &density, -INFINITY, INFINITY);
    add_series_hypotheses(&scorer->series, hypothesis);
}

/* 0 for equal numbers, and more the more their sizes and signs differ. */
static double unlikeness(double first, double second)
{
    if (first == second || !isfinite(first) || !isfinite(second) || first == 0 || second == 0) {
        return first == second ? 0 : OTHER_SIGN;
    }
    return fabs(log(fabs(first)) - log(fabs(second))) + ((first < 0) != (second < 0)) * OTHER_SIGN;
}

/* In a long row, the terms that differ most from the terms beside them. */
static void score_terms(Scorer *scorer, const Siblings *siblings, Hypothesis hypothesis)
{
    const Function *body = &scorer->families->model->bodies[hypothesis.datum.index];
    Heap oddest = {.pool = scorer->pool};
    for (int k = 0; k < body->term_count; k++) {
        double least = INFINITY;
        for (int m = k - MOST_TERMS / 2; body->term_count > MOST_TERMS && m <= k + MOST_TERMS / 2;
             m++) {
            if (m >= 0 && m < body->term_count && m != k && least > 0) {
                least =
                    fmin(least, unlikeness(body->terms[k].coefficient, body->terms[m].coefficient));
            }
        }
        heap_push(&oddest, -least, k);
    }
    for (int k = 0; k < MOST_TERMS && oddest.count > 0; k++) {
        score_coefficient(scorer, siblings, hypothesis,
                          body->terms[heap_pop(&oddest).index].variable);
    }
    pool_release(oddest.items);
}

/* Terms that the row lacks, where its nearest siblings have their like. */
static void score_missing_terms(Scorer *scorer, const Siblings *siblings, Hypothesis hypothesis)
{
    enum { SIBLINGS_ASKED = 4 };
    Families *families = scorer->families;
    const NameIndex *rows = &families->names[SLT_CONSTRAINT];
    Datum datum = {SLT_PART_COEFFICIENT, hypothesis.datum.side, hypothesis.datum.index, -1};
    int tried[MOST_MISSING_TERMS];
    int count = 0;
    for (int k = 0; k < SIBLINGS_ASKED * siblings->count; k++) {
        const SiblingGroup *group = &siblings->groups[k % siblings->count];
        if (k / siblings->count >= group->count || group->kinship == SAME_SHAPE) {
            continue;
        }
        int sibling = group->items[k / siblings->count].index;
        const Function *body = &families->model->bodies[sibling];
        bool longer = body->term_count > families->model->bodies[datum.index].term_count;
        for (int t = 0; longer && t < body->term_count && count < MOST_MISSING_TERMS; t++) {
            datum.variable = analogous_name(&families->names[SLT_BOUND], body->terms[t].variable,
                                            rows, sibling, datum.index);
            bool fresh = datum.variable >= 0 && datum_value(families->model, datum) == 0;
            for (int m = 0; m < count; m++) {
                fresh = fresh && tried[m] != datum.variable;
            }
            if (fresh) {
                tried[count++] = datum.variable;
                score_coefficient(scorer, siblings, hypothesis, datum.variable);
            }
        }
    }
}

static void score_member(Scorer *scorer, const slt_conflict *conflict, int position, int member)
{
    Member own = conflict->members[member];
    bool bound = own.kind == SLT_BOUND;
    Siblings siblings = siblings_of(scorer->families, own.kind, own.index, 0);
    Hypothesis hypothesis = {
        .datum = {bound ? SLT_PART_BOUND : SLT_PART_SIDE, own.side, own.index, -1},
        .conflict = position,
        .threshold =
            fmax(STANDS_OUT, log(CHANCE_SHARE * fmin(conflict->member_count, MOST_MEMBERS))),
        .needed = own.multiplier > 0 ? fmax(conflict->excess, 0) / own.multiplier : 0,
    };
    score_limit(scorer, &siblings, hypothesis);
    if (!bound && scorer->families->model->constraints[own.index].linear) {
        score_sense(scorer, &siblings, hypothesis);
        score_terms(scorer, &siblings, hypothesis);
        score_missing_terms(scorer, &siblings, hypothesis);
        add_row_series_hypotheses(&scorer->series, hypothesis);
    }
}

static double member_distance(const Model *model, Member member, int other)
{
    Member sibling = member;
    sibling.index = other;
    double distance = unlikeness(integer_limit(model, member), integer_limit(model, sibling));
    if (member.kind == SLT_CONSTRAINT) {
        const Function *first = &model->bodies[member.index];
        const Function *second = &model->bodies[other];
        distance += first->term_count != second->term_count;
        for (int k = 0; first->term_count == second->term_count && k < first->term_count; k++) {
            distance += unlikeness(first->terms[k].coefficient, second->terms[k].coefficient);
        }
    }
    return distance;
}

/* A quick measure, for a conflict with too many members to score: the distance to the most similar
 * of its neighbours in its family. The first member that is met of each family gets its turn. */
static double oddness(const Families *families, Member member, HashTable *met)
{
    enum { NEIGHBOURS = 8 };
    const NameIndex *names = &families->names[member.kind];
    IndexedName name = names->names[member.index];
    IntList family = names->families.items[name.family];
    uint64_t key = 2 * (uint64_t)name.family + member.kind;
    double least = INFINITY;
    if (hash_find(met, key) < 0) {
        hash_set(met, key, 0);
        return least;
    }
    for (int rank = name.rank - NEIGHBOURS; rank <= name.rank + NEIGHBOURS && least > 0; rank++) {
        if (rank >= 0 && rank < family.count && rank != name.rank) {
            least = fmin(least, member_distance(families->model, member, family.items[rank]));
        }
    }
    return least;
}

/* The range of a binary variable and the side of an SOS set are types, and no one's data. */
static bool may_be_mistyped(const Model *model, Member member)
{
    return !member_is_marked_hard(model, member) &&
           !(member.kind == SLT_BOUND ? variable_is_binary(&model->variables[member.index])
                                      : constraint_is_sos(&model->constraints[member.index]));
}

static void score_conflict(Scorer *scorer, const slt_conflict *conflict, int position, int most)
{
    Heap oddest = {.pool = scorer->pool};
    HashTable met = {.pool = scorer->pool};
    for (int m = 0; m < conflict->member_count; m++) {
        Member member = conflict->members[m];
        if (may_be_mistyped(scorer->families->model, member)) {
            double key = conflict->member_count <= most ? 0
                         : is_moved(scorer->series.answer->repair, member)
                             ? -INFINITY
                             : -oddness(scorer->families, member, &met);
            heap_push(&oddest, key, m);
        }
    }
    for (int k = 0; k < most && oddest.count > 0 && !watch_stopped(scorer->watch, RANKING_STAGE);
         k++) {
        score_member(scorer, conflict, position, heap_pop(&oddest).index);
    }
}

static int compare_scores(const void *first, const void *second)
{
    const Hypothesis *a = first;
    const Hypothesis *b = second;
    return a->score != b->score ? (a->score > b->score ? -1 : 1) : a->order - b->order;
}

HypothesisList form_hypotheses(Pool *pool, Families *families, const slt_answer *answer,
                               Watch *watch)
{
    Scorer scorer = {.pool = pool, .families = families, .watch = watch};
    scorer.series = (SeriesSearch){pool, families, answer, {.pool = pool}, &scorer.found};
    int count = answer->conflict_count < MOST_CONFLICTS ? answer->conflict_count : MOST_CONFLICTS;
    double members = 1;
    for (int c = 0; c < count; c++) {
        members += answer->conflicts[c]->member_count;
    }
    families->reach = (int)(MOST_COMPARISONS / 2 / fmin(members, MOST_MEMBERS));
    for (int c = 0; c < count; c++) {
        score_conflict(&scorer, answer->conflicts[c], c, MOST_MEMBERS / count);
    }
    for (int k = 0; k < scorer.found.count; k++) {
        scorer.found.items[k].order = k;
    }
    if (scorer.found.count > 0) {
        qsort(scorer.found.items, (size_t)scorer.found.count, sizeof(Hypothesis), compare_scores);
    }
    return scorer.found;
}
