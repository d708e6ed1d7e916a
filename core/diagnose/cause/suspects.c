/* The hypotheses are checked in the order of their scores, and those that hold are the suspects. */
#include "diagnose/cause/suspects.h"

#include "base/text/number.h"
#include "diagnose/cause/check/edit_oracle.h"
#include "diagnose/cause/describe.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SUSPECTS = 6,
    MOST_PARTIAL_CHECKS = 8,
    MOST_UNEXPLAINED_IN_A_FAMILY = 2,
    FEW_SUSPECTS = 3
};
/* From this score on, a number is worth naming even though the model has a further fault. */
static const double STANDS_OUT_ALONE = 3.5;
/* A limit is rounded outwards by up to this share of its move, and inwards by a solver's error. */
static const double LIMIT_ROUNDING = 1e-4, LIMIT_ERROR = 1e-12;

typedef struct SuspectSearch {
    const Diagnosis *diagnosis;
    Pool *pool;
    Families families;
    EditOracle *oracle;
    bool *named[2];   /* by slt_kind: in a suspect already */
    bool *touched[2]; /* scratch, by slt_kind */
    LIST(slt_suspect *) suspects;
} SuspectSearch;

/* A hypothesis while it is checked. */
typedef struct Trial {
    const Hypothesis *hypothesis;
    Pool *pool;
    CorrectionList corrections;
    EditList edits;
    EditList aside; /* these drop the conflicts that it has no part in */
    double limit;
} Trial;

static void mark_touched(SuspectSearch *search, CorrectionList corrections, bool touched)
{
    for (int k = 0; k < corrections.count; k++) {
        Datum datum = corrections.items[k].datum;
        search->touched[datum_kind(datum)][datum.index] = touched;
    }
}

static void set_other_conflicts_aside(SuspectSearch *search, Trial *trial)
{
    const slt_answer *shown = &search->diagnosis->answer->shown;
    mark_touched(search, trial->corrections, true);
    for (int c = 0; c < shown->conflict_count; c++) {
        const slt_conflict *conflict = shown->conflicts[c];
        bool touches = false;
        for (int m = 0; m < conflict->member_count; m++) {
            touches |= search->touched[conflict->members[m].kind][conflict->members[m].index];
        }
        /* Conflicts may share bounds, so those stay unless they cross. */
        for (int m = 0; !touches && m < conflict->member_count; m++) {
            Member member = conflict->members[m];
            if (member.kind == conflict->members[0].kind) {
                PUSH(trial->pool, trial->aside,
                     edit_of_sides(member.kind, member.index, -INFINITY, INFINITY));
            }
        }
    }
    mark_touched(search, trial->corrections, false);
}

static Trial trial_new(SuspectSearch *search, const Hypothesis *hypothesis)
{
    Trial trial = {.hypothesis = hypothesis, .pool = pool_new(search->pool), .limit = NAN};
    trial.corrections = corrections_of(trial.pool, &search->families, hypothesis);
    for (int k = 0; k < trial.corrections.count; k++) {
        Correction correction = trial.corrections.items[k];
        Datum datum = correction.datum;
        PUSH(trial.pool, trial.edits,
             isnan(correction.to)
                 ? edit_of_side(datum_member(datum), side_sign(datum.side) * INFINITY)
                 : datum_edit(search->families.model, datum, correction.to));
    }
    set_other_conflicts_aside(search, &trial);
    return trial;
}

static EditResult try_with_aside(SuspectSearch *search, const Trial *trial, EditList edits)
{
    return try_edits(search->oracle, edits_joined(trial->pool, trial->aside, edits));
}

static double rounded_limit(double from, double least)
{
    double move = least - from;
    double error = copysign(fmin(LIMIT_ERROR * fabs(least) + LIMIT_ERROR, fabs(move) / 2), move);
    double outwards = copysign(LIMIT_ROUNDING * fmin(fabs(move), fabs(least)), move);
    return shortest_between(least - error, least + error + outwards).value;
}

/* Finds the nearest value of a side that does as well as `result`, and returns what it does. */
static EditResult find_limit(SuspectSearch *search, Trial *trial, EditResult result)
{
    const Model *model = search->families.model;
    Datum datum = trial->hypothesis->datum;
    double from = datum_value(model, datum);
    double least = least_limit(search->oracle, trial->aside, datum_member(datum));
    if (!(side_sign(datum.side) * (least - from) > 0)) {
        return EDITS_UNDECIDED;
    }
    /* An equality may hold at one value alone, which rounding would miss. */
    double values[] = {rounded_limit(from, least), least};
    for (int k = 0; k < LENGTH(values); k++) {
        Edit edit = datum_edit(model, datum, values[k]);
        EditResult own = try_with_aside(search, trial, (EditList){&edit, 1, 1});
        if (own >= result) {
            trial->limit = values[k];
            return own;
        }
        if (own != EDITS_FAIL || !datum_is_equality(model, datum)) {
            break;
        }
    }
    return EDITS_UNDECIDED;
}

static void add_suspect(SuspectSearch *search, const Trial *trial, slt_effect effect)
{
    Answer *answer = search->diagnosis->answer;
    Hypothesis hypothesis = *trial->hypothesis;
    if (isnan(hypothesis.guess.to)) {
        hypothesis.guess.to = trial->corrections.items[0].to = trial->limit;
    }
    slt_suspect *suspect =
        describe_suspect(answer->pool, &search->families, &hypothesis, trial->corrections);
    suspect->limit = trial->limit;
    suspect->effect = effect;
    PUSH(answer->pool, search->suspects, suspect);
    for (int k = 0; k < trial->corrections.count; k++) {
        Datum datum = trial->corrections.items[k].datum;
        search->named[datum_kind(datum)][datum.index] = true;
    }
}

static void check_hypothesis(SuspectSearch *search, const Hypothesis *hypothesis)
{
    Trial trial = trial_new(search, hypothesis);
    slt_part what = hypothesis->datum.what;
    edit_oracle_allow_whole(search->oracle, hypothesis->score >= STANDS_OUT_ALONE);
    EditResult result = try_with_aside(search, &trial, trial.edits);
    if (result >= EDITS_MEND_LOCALLY && isnan(hypothesis->guess.to)) {
        result = find_limit(search, &trial, EDITS_MEND_LOCALLY);
    } else if (result >= EDITS_MEND_LOCALLY && !hypothesis->series &&
               (what == SLT_PART_SIDE || what == SLT_PART_BOUND)) {
        find_limit(search, &trial, result);
    }
    if (result >= EDITS_MEND_LOCALLY) {
        add_suspect(search, &trial,
                    trial.aside.count > 0 || result == EDITS_MEND_LOCALLY ? SLT_MENDS_CONFLICT
                    : result == EDITS_MEND                                ? SLT_MENDS_MODEL
                                                                          : SLT_MENDS_RELAXATION);
    }
    pool_free(trial.pool);
}

/* A row or variable is named once. Changes that nothing speaks for should be of different kinds,
 * and one that turns a sign, as of a demand or a flow, comes in only for want of others. */
static bool is_worth_checking(const SuspectSearch *search, const Hypothesis *hypothesis)
{
    Datum datum = hypothesis->datum;
    const IndexedName *names = search->families.names[datum_kind(datum)].names;
    if (search->named[datum_kind(datum)][datum.index] || search->suspects.count >= MOST_SUSPECTS) {
        return false;
    }
    int alike = 0;
    for (int s = 0; s < search->suspects.count; s++) {
        const slt_suspect *other = search->suspects.items[s];
        alike += other->kind == datum_kind(datum) && other->slip == SLT_SLIP_NONE &&
                 names[other->index].family == names[datum.index].family;
    }
    double value = datum_value(search->families.model, datum);
    bool sign =
        (datum.what == SLT_PART_BOUND && value == 0) ||
        value * (value + side_sign(datum.side) * hypothesis->needed * (1 - LIMIT_ROUNDING)) < 0;
    return hypothesis->guess.slip != SLT_SLIP_NONE ||
           search->suspects.count < (sign                                    ? 1
                                     : alike >= MOST_UNEXPLAINED_IN_A_FAMILY ? FEW_SUSPECTS
                                                                             : MOST_SUSPECTS);
}

/* Adds it if the rows of its conflict then hold, whatever becomes of the model. */
static bool check_in_conflict(SuspectSearch *search, const Hypothesis *hypothesis)
{
    const Model *model = search->families.model;
    const slt_conflict *conflict = search->diagnosis->answer->shown.conflicts[hypothesis->conflict];
    Datum datum = hypothesis->datum;
    Trial trial = trial_new(search, hypothesis);
    bool unexplained = hypothesis->guess.slip == SLT_SLIP_NONE;
    if (unexplained) {
        double from = datum_value(model, datum);
        trial.limit = rounded_limit(from, from + side_sign(datum.side) * hypothesis->needed);
        trial.edits.count = 0;
        PUSH(trial.pool, trial.edits, datum_edit(model, datum, trial.limit));
    }
    /* The members of an exact IIS have one Farkas ray, so a move that undoes it is enough. */
    bool resolves = unexplained && conflict->exact && !conflict->integer
                        ? conflict->irreducible
                        : edits_resolve(search->oracle, trial.edits, conflict);
    if (resolves) {
        add_suspect(search, &trial, SLT_MENDS_CONFLICT);
    }
    pool_free(trial.pool);
    return resolves;
}

/* Where two faults share rows, no one change mends the model or a separate conflict. A number that
 * stands out and resolves its conflict is still the likeliest cause, and goes first. */
static void add_partial_suspects(SuspectSearch *search, HypothesisList hypotheses)
{
    int mending = search->suspects.count;
    int checks = 0;
    for (int k = 0; k < hypotheses.count && checks < MOST_PARTIAL_CHECKS; k++) {
        const Hypothesis *hypothesis = &hypotheses.items[k];
        bool strong = hypothesis->score >= STANDS_OUT_ALONE;
        if (strong ? search->named[datum_kind(hypothesis->datum)][hypothesis->datum.index]
                   : mending > 0 || hypothesis->guess.slip != SLT_SLIP_NONE ||
                         !is_worth_checking(search, hypothesis)) {
            continue;
        }
        checks++;
        if (check_in_conflict(search, hypothesis)) {
            slt_suspect **items = search->suspects.items + search->suspects.count - 1 - mending;
            slt_suspect *added = items[mending];
            memmove(items + 1, items, (size_t)mending * sizeof *items);
            items[0] = added;
        }
    }
}

void add_suspects(const Diagnosis *diagnosis)
{
    const Model *model = diagnosis->model;
    Answer *answer = diagnosis->answer;
    if (answer->shown.conflict_count == 0 || diagnosis_stopped(diagnosis, RANKING_STAGE)) {
        return;
    }
    Pool *pool = pool_new(answer->pool);
    int rows = model->info.constraint_count;
    int columns = model->info.variable_count;
    SuspectSearch search = {
        .diagnosis = diagnosis,
        .pool = pool,
        .families = families_of(pool, model),
        .oracle = edit_oracle_new(diagnosis, pool, model, false),
        .named = {NEW(pool, bool, rows), NEW(pool, bool, columns)},
        .touched = {NEW(pool, bool, rows), NEW(pool, bool, columns)},
    };
    HypothesisList hypotheses =
        form_hypotheses(pool, &search.families, &answer->shown, diagnosis->job.watch);
    for (int k = 0; k < hypotheses.count && search.suspects.count < MOST_SUSPECTS &&
                    !edit_oracle_exhausted(search.oracle);
         k++) {
        if (is_worth_checking(&search, &hypotheses.items[k])) {
            check_hypothesis(&search, &hypotheses.items[k]);
        }
    }
    if (search.suspects.count == 0 || !search.suspects.items[0]->stands_out) {
        add_partial_suspects(&search, hypotheses);
    }
    answer->shown.suspect_count = search.suspects.count;
    answer->shown.suspects = search.suspects.items;
    add_sources(answer->pool, model, search.suspects.items, search.suspects.count,
                diagnosis->job.watch);
    pool_free(pool);
}
