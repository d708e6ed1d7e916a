#include "diagnose/cause/describe.h"

#include "base/text/number.h"
#include "language/provenance.h"
#include "model/integer.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_WITNESSES = 3 };

slt_suspect *suspect_new(Pool *pool, const Model *model, slt_part what, Member member)
{
    slt_suspect suspect = {
        .what = what,
        .kind = member.kind,
        .index = member.index,
        .name = pool_string(pool, member_name(model, member)),
        .side = member.side,
        .variable = -1,
        .from = NAN,
        .to = NAN,
        .limit = NAN,
        .conflict = -1,
        .parameter_from = NAN,
        .parameter_to = NAN,
    };
    return COPY(pool, slt_suspect, &suspect, 1);
}

/* ---- Reasons ---- */

static void add_short_number(Text *text, double number)
{
    enum { DIGITS = 6 };
    double error = fabs(number) * pow(10, -DIGITS);
    text_add_number(text, shortest_between(number - error, number + error).value);
}

static const char *sense_word(double sense)
{
    return sense > 0 ? "<=" : sense < 0 ? ">=" : "=";
}

/* "its siblings have 60 to 75", or "most of its siblings have 400". */
static void describe_siblings(Text *text, const SiblingGroup *group, const Hypothesis *hypothesis)
{
    double meant = hypothesis->guess.to;
    int agreeing = 0;
    int nonzero = 0;
    double lowest = INFINITY, highest = -INFINITY;
    for (int k = 0; k < group->count; k++) {
        double value = group->items[k].value;
        agreeing += value == meant;
        nonzero += value != 0;
        lowest = value != 0 ? fmin(lowest, value) : lowest;
        highest = value != 0 ? fmax(highest, value) : highest;
    }
    bool sense = hypothesis->datum.what == SLT_PART_SENSE;
    bool usual = sense || 2 * agreeing > group->count;
    int described = usual ? agreeing : nonzero;
    text_add(text, described == group->count      ? ""
                   : 2 * described > group->count ? "most of "
                                                  : "some of ");
    text_add(text, hypothesis->in_row             ? "the other like terms in its row have "
                   : group->kinship == SAME_ROW   ? "the like terms in its row have "
                   : group->kinship == SAME_SHAPE ? "the rows of its shape have "
                   : hypothesis->series           ? "the siblings outside the series have "
                   : group->count == 1            ? "its sibling has "
                                                  : "its siblings have ");
    if (sense) {
        text_add(text, sense_word(meant));
        return;
    }
    add_short_number(text, usual ? meant : lowest);
    if (!usual && highest > lowest) {
        text_add(text, " to ");
        add_short_number(text, highest);
    }
}

/* Zeros alone say nothing about a number's size. */
static bool says_something(const SiblingGroup *group)
{
    for (int k = 0; group && k < group->count; k++) {
        if (group->items[k].value != 0) {
            return true;
        }
    }
    return false;
}

static void describe_slip(Text *text, const Hypothesis *hypothesis)
{
    Guess guess = hypothesis->guess;
    if (guess.slip == SLT_SLIP_FACTOR) {
        text_format(text, "it may be %.0f times too %s", fmax(guess.factor, 1 / guess.factor),
                    guess.factor < 1 ? "large" : "small");
    } else {
        text_add(text, guess.slip == SLT_SLIP_SIGN    ? "its sign may be wrong"
                       : guess.slip == SLT_SLIP_SENSE ? "its sense may be wrong"
                       : guess.slip != SLT_SLIP_ZERO  ? "it may be mistyped"
                       : hypothesis->datum.what == SLT_PART_COEFFICIENT
                           ? "the term may be missing"
                           : "its value may be missing");
    }
}

static const char *reason_for(Pool *pool, const SiblingGroup *group, const Hypothesis *hypothesis)
{
    if (hypothesis->guess.slip == SLT_SLIP_NONE) {
        return "changing it would do, but nothing suggests a mistake in it";
    }
    Text text = text_new(pool);
    if (says_something(group)) {
        describe_siblings(&text, group, hypothesis);
        text_add(&text, ", so ");
    } else if (hypothesis->series) {
        text_add(&text, "one slip in the whole series would explain the conflicts, so ");
    }
    describe_slip(&text, hypothesis);
    return text.bytes;
}

/* ---- The suspect ---- */

static int compare_siblings(const void *first, const void *second)
{
    return ((const slt_sibling *)first)->index - ((const slt_sibling *)second)->index;
}

static void add_siblings(Pool *pool, slt_suspect *suspect, const SiblingGroup *group, double value)
{
    suspect->sibling_count = group->count + 1;
    suspect->siblings = NEW(pool, slt_sibling, suspect->sibling_count);
    for (int k = 0; k < group->count; k++) {
        suspect->siblings[k] = group->items[k];
    }
    suspect->siblings[group->count] = (slt_sibling){suspect->index, value};
    qsort(suspect->siblings, (size_t)suspect->sibling_count, sizeof(slt_sibling), compare_siblings);
}

slt_suspect *describe_suspect(Pool *pool, Families *families, const Hypothesis *hypothesis,
                              CorrectionList corrections)
{
    const Model *model = families->model;
    Datum datum = hypothesis->datum;
    double value = datum_value(model, datum);
    bool sense = datum.what == SLT_PART_SENSE;
    slt_suspect *suspect = suspect_new(pool, model, datum.what, datum_member(datum));
    suspect->equality = datum.what != SLT_PART_COEFFICIENT && datum_is_equality(model, datum);
    suspect->variable = datum.variable;
    suspect->from = sense ? integer_limit(model, datum_member(datum)) : value;
    suspect->to = sense ? suspect->from : hypothesis->guess.to;
    suspect->slip = hypothesis->guess.slip;
    suspect->conflict = hypothesis->conflict;

    Density density = hypothesis->in_row ? row_series_density(families, datum)
                                         : datum_density(families, datum, hypothesis->series);
    const SiblingGroup *group = most_telling_group(&density, value, hypothesis->guess.to);
    /* Two siblings make no rule, except that a round factor is seldom chance. */
    int witnesses = says_something(group) ? group->count + (suspect->slip == SLT_SLIP_FACTOR) : 0;
    suspect->stands_out = hypothesis->score >= hypothesis->threshold &&
                          (witnesses >= LEAST_WITNESSES || hypothesis->series);
    suspect->reason = reason_for(pool, group, hypothesis);
    if (hypothesis->in_row) {
        suspect->reason = pool_format(pool, "%s, here and in %d more terms", suspect->reason,
                                      corrections.count - 1);
    }
    if (group && group->kinship != SAME_ROW) {
        add_siblings(pool, suspect, group, value);
    }

    EditList edits = {0};
    suspect->also_count = hypothesis->in_row ? 0 : corrections.count - 1;
    suspect->also_variable_count = corrections.count - 1 - suspect->also_count;
    suspect->also_variables = NEW(pool, int, suspect->also_variable_count);
    suspect->also = NEW(pool, slt_sibling, suspect->also_count);
    for (int k = 0; k < corrections.count; k++) {
        Correction correction = corrections.items[k];
        PUSH(pool, edits, datum_edit(model, correction.datum, correction.to));
        if (k > 0 && hypothesis->in_row) {
            suspect->also_variables[k - 1] = correction.datum.variable;
        } else if (k > 0) {
            suspect->also[k - 1] =
                (slt_sibling){correction.datum.index, datum_value(model, correction.datum)};
        }
    }
    suspect->statements = edit_statements(pool, model, model->info.variable_count, edits);
    pool_release(edits.items);
    return suspect;
}

void add_sources(Pool *pool, const Model *model, slt_suspect **suspects, int count, Watch *watch)
{
    for (int k = 0; k < count; k++) {
        slt_suspect *suspect = suspects[k];
        if (suspect->index >= 0) {
            suspect->source = model_source(
                model, suspect->what, (Member){suspect->kind, suspect->side, suspect->index, NAN},
                suspect->variable);
            suspect->source.file =
                suspect->source.file ? pool_string(pool, suspect->source.file) : NULL;
        }
    }
    trace_parameters(pool, model, suspects, count, watch);
}
