#include "certificate/verify/evidence_json.h"

#include "base/hash_table.h"
#include "certificate/verify/integer_json.h"
#include "model/derivative/tape.h"
#include "model/elastic.h"

#include <math.h>

const char *side_word(slt_side side)
{
    return side == SLT_UPPER ? "upper" : "lower";
}

void put_point(JsonWriter *json, const char *key, const Model *model, const double *x)
{
    if (!x) {
        put_string(json, key, NULL);
        return;
    }
    put_open(json, key, '{');
    for (int j = 0; j < model->info.variable_count; j++) {
        put_number(json, model->variables[j].name, x[j]);
    }
    put_close(json, '}');
}

void put_member_keys(JsonWriter *json, const Model *model, Member member)
{
    put_string(json, "name", member_name(model, member));
    put_string(json, "kind", member.kind == SLT_BOUND ? "bound" : "constraint");
    put_string(json, "side", side_word(member.side));
    if (!isnan(member.multiplier)) {
        put_number(json, "multiplier", member.multiplier);
    }
}

void put_members(JsonWriter *json, const char *key, const Model *model, const Member *members,
                 int count)
{
    put_open(json, key, '[');
    for (int i = 0; i < count; i++) {
        put_open(json, NULL, '{');
        put_member_keys(json, model, members[i]);
        if (member_is_marked_hard(model, members[i])) {
            put_bool(json, "background", true);
        }
        put_close(json, '}');
    }
    put_close(json, ']');
}

/* A point that the evidence names by its number. */
typedef struct SharedPoint {
    const double *x;
    bool whole;      /* else only the values that its cuts depend on are written */
    TermList values; /* those, with repeats */
} SharedPoint;

typedef struct Writer {
    Pool *pool;
    JsonWriter *json;
    const Model *model;
    HashTable point_numbers, cut_before;
    LIST(SharedPoint) points;
    Tape **tapes; /* the objective's, then the constraints' */
} Writer;

static int point_number(Writer *writer, const double *x)
{
    int number = hash_find(&writer->point_numbers, (uintptr_t)x);
    if (number < 0) {
        number = writer->points.count;
        hash_set(&writer->point_numbers, (uintptr_t)x, number);
        PUSH(writer->pool, writer->points, (SharedPoint){.x = x});
    }
    return number;
}

static int cut_point_number(Writer *writer, const ProofCut *cut)
{
    int number = point_number(writer, cut->point);
    uint64_t pair = (uint64_t)number << 32 | (uint64_t)(cut->function + 1);
    if (hash_find(&writer->cut_before, pair) >= 0) {
        return number;
    }
    hash_set(&writer->cut_before, pair, 0);
    Tape **tape = &writer->tapes[cut->function + 1];
    if (!*tape) {
        *tape = tape_new(writer->pool, model_function(writer->model, cut->function),
                         writer->model->info.variable_count);
    }
    int count;
    const int *support = tape_support(*tape, &count);
    for (int i = 0; i < count; i++) {
        PUSH(writer->pool, writer->points.items[number].values, (Term){support[i], 1});
    }
    return number;
}

static void put_cuts(Writer *writer, const Certificate *certificate)
{
    JsonWriter *json = writer->json;
    put_open(json, "cuts", '[');
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (!(cut->multiplier > 0) || !cut->point) {
            continue;
        }
        put_open(json, NULL, '{');
        if (cut->function == SLT_OBJECTIVE) {
            put_string(json, "kind", "objective");
            put_number(json, "multiplier", cut->multiplier);
        } else {
            put_member_keys(json, writer->model,
                            (Member){SLT_CONSTRAINT, cut->side, cut->function, cut->multiplier});
        }
        if (cut->part != WHOLE_FUNCTION) {
            put_number(json, "part", cut->part);
            put_number(json, "piece", cut->piece);
        } else if (cut->piece >= 0) {
            put_number(json, "direction", cut->piece);
        }
        put_number(json, "point", cut_point_number(writer, cut));
        put_close(json, '}');
    }
    put_close(json, ']');
    if (certificate->directions.count > 0) {
        put_numbers(json, "directions", certificate->directions.items,
                    certificate->directions.count);
    }
}

/* `allowance` is NAN for a proof that has none. */
static void put_proof(Writer *writer, const char *key, const Certificate *proof, double allowance)
{
    if (!proof) {
        return;
    }
    /* A row may be linear in its convex form alone. */
    MemberList used = {0};
    for (int i = 0; i < proof->members.count; i++) {
        Member member = proof->members.items[i];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0 &&
            isfinite(member.multiplier + member_limit(writer->model, member))) {
            PUSH(writer->pool, used, member);
        }
    }
    put_open(writer->json, key, '{');
    if (!isnan(allowance)) {
        put_number(writer->json, "allowance", allowance);
    }
    put_members(writer->json, "members", writer->model, used.items, used.count);
    put_cuts(writer, proof);
    if (proof->residuals.count > 0) {
        put_open(writer->json, "residuals", '[');
        for (int k = 0; k < proof->residuals.count; k++) {
            put_number(writer->json, NULL, proof->residuals.items[k]);
        }
        put_close(writer->json, ']');
    }
    put_close(writer->json, '}');
}

static void put_conflict(Writer *writer, const Conflict *conflict)
{
    JsonWriter *json = writer->json;
    put_open(json, NULL, '{');
    if (conflict->certificate.cuts.count > 0) {
        put_cuts(writer, &conflict->certificate);
    }
    put_cases(json, writer->model, &conflict->shown);
    if (conflict->points_without) {
        put_open(json, "points_without", '[');
        for (int i = 0; i < conflict->shown.member_count + conflict->shown.domain_count; i++) {
            const double *x = conflict->points_without[i];
            int number = x ? point_number(writer, x) : -1;
            if (x) {
                // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the point is in the list
                writer->points.items[number].whole = true;
            }
            put_number(json, NULL, x ? (double)number : NAN);
        }
        put_close(json, ']');
    }
    put_close(json, '}');
}

static void put_shared_point(const Writer *writer, SharedPoint *point)
{
    int count = point->whole ? writer->model->info.variable_count
                             : terms_merge(point->values.items, point->values.count);
    put_open(writer->json, NULL, '{');
    for (int i = 0; i < count; i++) {
        int j = point->whole ? i : point->values.items[i].variable;
        if (point->x[j] != 0) {
            put_number(writer->json, writer->model->variables[j].name, point->x[j]);
        }
    }
    put_close(writer->json, '}');
}

void write_evidence(JsonWriter *json, const Model *model, const Answer *answer)
{
    Pool *pool = pool_new(json->text.pool);
    Writer writer = {
        .pool = pool,
        .json = json,
        .model = model,
        .point_numbers = {.pool = pool},
        .cut_before = {.pool = pool},
        .tapes = NEW(pool, Tape *, model->info.constraint_count + 1),
    };
    put_open(json, NULL, '{');
    if (!answer->shown.convexity_proved) {
        put_bool(json, "convex_form", true);
    }
    put_proof(&writer, "bound", answer->objective_proof, answer->allowance);
    put_proof(&writer, "least_violation_bound", answer->violation_proof, NAN);
    put_open(json, "conflicts", '[');
    for (int i = 0; i < answer->shown.conflict_count; i++) {
        put_conflict(&writer, (const Conflict *)answer->shown.conflicts[i]);
    }
    put_close(json, ']');
    put_open(json, "points", '[');
    for (int i = 0; i < writer.points.count; i++) {
        put_shared_point(&writer, &writer.points.items[i]);
    }
    put_close(json, ']');
    put_bool(json, "unit_free", true);
    put_close(json, '}');
    pool_free(pool);
}
