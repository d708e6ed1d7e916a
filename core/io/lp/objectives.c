/* Several objectives, as Gurobi and CPLEX write them: "name: Priority=2 Weight=1", then terms. */
#include "io/lp/reader.h"

#include "base/text/text.h"

typedef struct RankedObjective {
    Word name;
    double priority, weight;
    LpToken terms;
} RankedObjective;

static RankedObjective take_heading(LpReader *reader)
{
    RankedObjective objective = {lp_take_label(reader), .weight = 1};
    if (objective.name.length == 0) {
        lp_fail_expecting(reader, "the name of an objective, or Subject To");
    }
    while (word_is(reader->token.text, "priority|weight|abstol|reltol") &&
           lp_peek(reader).kind == LP_EQUAL) {
        Word attribute = reader->token.text;
        lp_advance(reader);
        lp_advance(reader);
        double value = lp_take_value(reader);
        objective.priority = word_is(attribute, "priority") ? value : objective.priority;
        objective.weight = word_is(attribute, "weight") ? value : objective.weight;
    }
    objective.terms = reader->token;
    return objective;
}

/* They come before any row, so the draft holds no entries but those of the last one read. */
static void take_terms(LpReader *reader)
{
    Draft *draft = &reader->draft;
    draft->entries.count = draft->products.count = 0;
    draft->constant = 0;
    const char *after = NULL;
    if (lp_label_at(&reader->scanner, &reader->token, &after).length == 0 &&
        !lp_at_section_end(reader)) {
        lp_take_objective_terms(reader);
    }
}

void lp_take_ranked_objectives(LpReader *reader)
{
    Draft *draft = &reader->draft;
    RankedObjective first = {0};
    int count = 0;
    do {
        RankedObjective objective = take_heading(reader);
        first = count++ == 0 || objective.priority > first.priority ? objective : first;
        take_terms(reader);
    } while (!lp_at_section_end(reader));
    LpToken end = reader->token;
    reader->token = first.terms;
    take_terms(reader);
    reader->token = end;
    draft->objective_name = pool_substring(draft->pool, first.name.start, first.name.length);
    draft_rank_objective(draft, count, first.weight);
}
