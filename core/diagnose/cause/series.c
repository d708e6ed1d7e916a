/* A series is one slip in all the members of a family whose names differ only at some positions, as
 * when one plant's data has the wrong unit. Its members look fine beside each other, so they are
 * compared with the siblings outside it. */
#include "diagnose/cause/hypothesis.h"

#include "model/elastic.h"

#include <math.h>

/* Bounds on the work: series that are scored, members that speak for each, conflicts that count. */
enum { MOST_SERIES = 200, SAMPLE = 7, MOST_CONFLICTS_COUNTED = 4, LONGEST_ROW = 12 };
/* Within a row: values that are scored, and how often one must occur. */
enum { MOST_ROW_VALUES = 40, LEAST_REPEATS = 3 };
static const double LEAST_ROW_EVIDENCE = 0;
/* Log odds. A series is the rarer mistake, but one cause for several conflicts is likelier than a
 * cause for each, and several different values that fit one slip say more than one does. */
static const double SERIES_PRIOR = -2, FURTHER_CONFLICT = 1.5, FURTHER_VALUE = 0.5;
/* A series of equal values is one number, such as a capacity, which may well differ from the next
 * plant's by a round factor. */
static const double MOST_EVIDENCE_OF_ONE_VALUE = 4;
/* A series is kept if it has this score, or failing that this evidence. */
static const double LEAST_SCORE = -1, LEAST_EVIDENCE = -1;

static bool in_series(const NameIndex *names, int seed, Positions series, int other)
{
    return names->names[seed].family == names->names[other].family &&
           (differing_positions(names, seed, other) & ~series) == 0;
}

/* The datum in another member of the series, with the value that the guess gives it, or NAN. */
static Correction correction_at(Families *families, const Hypothesis *hypothesis, int member)
{
    const Model *model = families->model;
    Datum seed = hypothesis->datum;
    Guess guess = hypothesis->guess;
    Correction correction = {analogous_datum(families, seed, member), NAN};
    if (correction.datum.index < 0 ||
        member_is_marked_hard(model, datum_member(correction.datum))) {
        return correction;
    }
    double value = datum_value(model, correction.datum);
    if (guess.slip == SLT_SLIP_SENSE) {
        correction.to = value == datum_value(model, seed) ? guess.to : NAN;
    } else if (guess.slip != SLT_SLIP_ZERO) {
        correction.to = value != 0 && !isnan(value) ? scaled_value(value, guess.factor) : NAN;
    } else if (value == 0) {
        /* Missing values are taken from the series of the seed's donor. */
        NameIndex *names = &families->names[datum_kind(seed)];
        int donor = analogous_name(names, guess.donor, names, seed.index, member);
        Datum given = donor < 0 ? seed : analogous_datum(families, correction.datum, donor);
        correction.to = given.index < 0 ? NAN : datum_value(model, given);
        correction.to = isnan(correction.to) || donor < 0 ? guess.to : correction.to;
    }
    correction.to = isfinite(correction.to) && correction.to != value ? correction.to : NAN;
    return correction;
}

static IntList series_members(Pool *pool, const Families *families, Datum seed, Positions series)
{
    const NameIndex *names = &families->names[datum_kind(seed)];
    IntList family = names->families.items[names->names[seed.index].family];
    IntList members = {0};
    for (int k = 0; k < family.count; k++) {
        if (family.items[k] != seed.index &&
            in_series(names, seed.index, series, family.items[k])) {
            PUSH(pool, members, family.items[k]);
        }
    }
    return members;
}

static bool is_like_term(const Families *families, Datum datum, Term term)
{
    const IndexedName *names = families->names[SLT_BOUND].names;
    return names[term.variable].family == names[datum.variable].family;
}

CorrectionList corrections_of(Pool *pool, Families *families, const Hypothesis *hypothesis)
{
    CorrectionList corrections = {0};
    PUSH(pool, corrections, (Correction){hypothesis->datum, hypothesis->guess.to});
    IntList members = hypothesis->series
                          ? series_members(pool, families, hypothesis->datum, hypothesis->series)
                          : (IntList){0};
    for (int k = 0; k < members.count; k++) {
        Correction correction = correction_at(families, hypothesis, members.items[k]);
        if (!isnan(correction.to)) {
            PUSH(pool, corrections, correction);
        }
    }
    Datum datum = hypothesis->datum;
    const Function *body = hypothesis->in_row ? &families->model->bodies[datum.index] : NULL;
    double value = datum_value(families->model, datum);
    for (int k = 0; body && k < body->term_count; k++) {
        Term term = body->terms[k];
        if (term.coefficient == value && term.variable != datum.variable &&
            is_like_term(families, datum, term)) {
            PUSH(pool, corrections,
                 (Correction){{datum.what, datum.side, datum.index, term.variable},
                              hypothesis->guess.to});
        }
    }
    return corrections;
}

static int conflicts_met(const SeriesSearch *search, Datum seed, Positions series)
{
    const NameIndex *names = &search->families->names[datum_kind(seed)];
    int met = 0;
    for (int c = 0; c < search->answer->conflict_count && c < 4 * MOST_CONFLICTS_COUNTED; c++) {
        const slt_conflict *conflict = search->answer->conflicts[c];
        bool meets = false;
        for (int m = 0; m < conflict->member_count && !meets; m++) {
            Member member = conflict->members[m];
            meets = member.kind == datum_kind(seed) && member.side == seed.side &&
                    in_series(names, seed.index, series, member.index);
        }
        met += meets;
    }
    return met < MOST_CONFLICTS_COUNTED ? met : MOST_CONFLICTS_COUNTED;
}

/* Other members of the series, spread over it. */
typedef struct Sample {
    int count;
    double values[SAMPLE];
    Density densities[SAMPLE];
} Sample;

static void take_sample(Families *families, Datum seed, Positions series, IntList members,
                        Sample *sample)
{
    bool missing = seed.what != SLT_PART_SENSE && datum_value(families->model, seed) == 0;
    int picks = members.count < SAMPLE ? members.count : SAMPLE;
    sample->count = 0;
    for (int k = 0; k < picks; k++) {
        long position = (2L * k + 1) * members.count / (2L * picks);
        Datum datum = analogous_datum(families, seed, members.items[position]);
        double value = datum.index < 0 ? NAN : datum_value(families->model, datum);
        /* Zeros are the same in any unit. */
        if (!isnan(value) && (value != 0 || missing || seed.what == SLT_PART_SENSE)) {
            sample->values[sample->count] = value;
            sample->densities[sample->count++] = datum_density(families, datum, series);
        }
    }
}

/* -INFINITY if a member of the sample cannot have slipped in this way. */
static double sample_evidence(const Sample *sample, Guess guess, double seed_value)
{
    bool scales = guess.slip == SLT_SLIP_FACTOR || guess.slip == SLT_SLIP_SIGN;
    double total = guess.evidence;
    int further_values = 0;
    for (int k = 0; k < sample->count; k++) {
        if (!scales && sample->values[k] != seed_value) {
            return -INFINITY;
        }
        total += guess_evidence(&sample->densities[k], guess, sample->values[k]);
        further_values += sample->values[k] != (k > 0 ? sample->values[k - 1] : seed_value);
    }
    /* What the members add is how much likelier their values become, beside the slip's own chance.
     */
    double mean = total / (sample->count + 1);
    double gain = scales ? mean - log(scaling_chance(guess.factor)) : 0;
    return further_values == 0 && guess.slip == SLT_SLIP_FACTOR
               ? fmin(mean, MOST_EVIDENCE_OF_ONE_VALUE)
               : mean + gain * FURTHER_VALUE * sqrt(further_values);
}

static void score_series(SeriesSearch *search, Hypothesis hypothesis)
{
    Families *families = search->families;
    Datum seed = hypothesis.datum;
    Pool *scratch = pool_new(search->pool);
    IntList members = series_members(scratch, families, seed, hypothesis.series);
    Density density = datum_density(families, seed, hypothesis.series);
    double value = datum_value(families->model, seed);
    double outwards = seed.what == SLT_PART_COEFFICIENT ? 0 : side_sign(seed.side);
    outwards *= seed.what == SLT_PART_SENSE ? -1 : 1;
    double beyond = nextafter(value, outwards > 0 ? INFINITY : -INFINITY);
    Guesses guesses = guess_values(&density, seed.what, value, outwards > 0 ? beyond : -INFINITY,
                                   outwards < 0 ? beyond : INFINITY);
    double prior =
        SERIES_PRIOR + FURTHER_CONFLICT * (conflicts_met(search, seed, hypothesis.series) - 1);
    Sample *sample = NULL;
    for (int k = 0; k < guesses.count && members.count > 0; k++) {
        Guess guess = hypothesis.guess = guesses.items[k];
        if (guess.slip == SLT_SLIP_OUTLIER || (guess.slip == SLT_SLIP_ZERO && guess.donor < 0) ||
            fmax(prior, 0) + guess.evidence < LEAST_EVIDENCE + 2 * SERIES_PRIOR) {
            continue;
        }
        if (!sample) {
            sample = NEW(scratch, Sample, 1);
            take_sample(families, seed, hypothesis.series, members, sample);
        }
        hypothesis.score = prior + sample_evidence(sample, guess, value);
        if ((hypothesis.score > LEAST_SCORE || hypothesis.score - prior > LEAST_EVIDENCE) &&
            sample->count > 0) {
            PUSH(search->pool, *search->found, hypothesis);
        }
    }
    pool_free(scratch);
}

static void consider_series(SeriesSearch *search, Hypothesis seed, Positions series)
{
    const Families *families = search->families;
    Datum datum = seed.datum;
    uint64_t key = series_hash(&families->names[datum_kind(datum)], datum.index, series);
    key = hash_mix(key, 2 * (uint64_t)datum.what + datum.side);
    double value = datum_value(families->model, datum);
    key = hash_mix(key, value == 0);
    if (datum.what == SLT_PART_COEFFICIENT) {
        key = hash_mix(key, (uint64_t)families->names[SLT_BOUND].names[datum.variable].family);
        key = hash_number(key, value);
    }
    if (hash_find(&search->seen, key) < 0 && search->seen.count < MOST_SERIES) {
        hash_set(&search->seen, key, 0);
        seed.series = series;
        score_series(search, seed);
    }
}

void add_series_hypotheses(SeriesSearch *search, Hypothesis seed)
{
    const Families *families = search->families;
    Datum datum = seed.datum;
    if (datum.what == SLT_PART_COEFFICIENT &&
        families->model->bodies[datum.index].term_count > LONGEST_ROW) {
        return;
    }
    /* Along one subscript, along all but one, and the whole family. */
    int count = families->names[datum_kind(datum)].names[datum.index].count;
    Positions all = (1U << count) - 1;
    for (int p = count - 1; p >= 0; p--) {
        consider_series(search, seed, 1U << p);
    }
    for (int p = 0; count > 2 && p < count; p++) {
        consider_series(search, seed, all & ~(1U << p));
    }
    if (count > 1) {
        consider_series(search, seed, all);
    }
}

/* ---- Within one row, as a plant's emission factor is in a cap over all hours ---- */

Density row_series_density(const Families *families, Datum datum)
{
    const Function *body = &families->model->bodies[datum.index];
    double value = datum_value(families->model, datum);
    SiblingGroup group = {.kinship = SAME_ROW};
    for (int k = 0; k < body->term_count && group.count < GROUP_SIZE; k++) {
        Term term = body->terms[k];
        bool fresh = term.coefficient != value && is_like_term(families, datum, term);
        for (int m = 0; fresh && m < group.count; m++) {
            fresh = group.items[m].value != term.coefficient;
        }
        if (fresh) {
            group.items[group.count++] = (slt_sibling){term.variable, term.coefficient};
        }
    }
    return density_of((Siblings){group.count > 0, {group}});
}

void add_row_series_hypotheses(SeriesSearch *search, Hypothesis seed)
{
    const Families *families = search->families;
    const Function *body = &families->model->bodies[seed.datum.index];
    HashTable repeats = {.pool = pool_new(search->pool)};
    seed.datum.what = SLT_PART_COEFFICIENT;
    seed.in_row = true;
    for (int k = 0, scored = 0; k < body->term_count && scored < MOST_ROW_VALUES; k++) {
        Term term = body->terms[k];
        uint64_t family = (uint64_t)families->names[SLT_BOUND].names[term.variable].family;
        uint64_t key = hash_number(hash_mix(0, family), term.coefficient);
        int count = hash_find(&repeats, key) + 1;
        hash_set(&repeats, key, count);
        if (count + 1 != LEAST_REPEATS || fabs(term.coefficient) == 1) {
            continue;
        }
        scored++;
        seed.datum.variable = term.variable;
        Density density = row_series_density(families, seed.datum);
        Guesses guesses =
            guess_values(&density, SLT_PART_COEFFICIENT, term.coefficient, -INFINITY, INFINITY);
        for (int g = 0; g < guesses.count; g++) {
            seed.guess = guesses.items[g];
            seed.score = fmin(seed.guess.evidence, MOST_EVIDENCE_OF_ONE_VALUE);
            if (seed.guess.slip == SLT_SLIP_FACTOR && seed.score > LEAST_ROW_EVIDENCE) {
                PUSH(search->pool, *search->found, seed);
            }
        }
    }
    pool_free(repeats.pool);
}
