/* Conflicts (IIS): that the members cannot hold together, and that none can be spared. */
#include "base/hash_table.h"
#include "certificate/exact/equations.h"
#include "certificate/exact/exact.h"
#include "certificate/verify/audit.h"
#include "certificate/verify/integer.h"
#include "linalg/sum.h"
#include "model/submodel.h"
#include "tolerances.h"

#include <string.h>

typedef struct ConflictClaim {
    Pool *pool; /* for this conflict alone */
    int number; /* from 1 */
    MemberList members;
    bool irreducible;
    double excess;
    const json_t *evidence;
} ConflictClaim;

static uint64_t member_key(Member member)
{
    return 4 * (uint64_t)member.index + 2 * (uint64_t)member.kind + member.side;
}

static void require_distinct_members(const Audit *audit, const ConflictClaim *claim)
{
    if (claim->members.count == 0) {
        reject("conflict %d has no members", claim->number);
    }
    HashTable seen = {.pool = claim->pool};
    for (int k = 0; k < claim->members.count; k++) {
        Member member = claim->members.items[k];
        if (hash_find(&seen, member_key(member)) >= 0) {
            reject("conflict %d lists %s twice", claim->number, member_words(audit, member));
        }
        hash_set(&seen, member_key(member), k);
    }
}

/* The stated multipliers must give the contradiction themselves, since readers are shown them. */
static void require_stated_sum(const Audit *audit, const ConflictClaim *claim)
{
    const Model *model = audit->model;
    Sum *sums = NEW(claim->pool, Sum, model->info.variable_count);
    Sum excess = {0};
    for (int k = 0; k < claim->members.count; k++) {
        Member member = claim->members.items[k];
        if (isnan(member.multiplier) || (claim->irreducible && member.multiplier == 0)) {
            reject("conflict %d has no multiplier for %s", claim->number,
                   member_words(audit, member));
        }
        double weight = side_sign(member.side) * member.multiplier;
        Term bound;
        Function body = member_body(model, member, &bound);
        combination_add(sums, weight, body.terms, body.term_count);
        sum_add(&excess, -weight * member_limit(model, member));
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        if (!sum_cancels(sums[j], STATED_RESIDUAL) || isinf(sums[j].size)) {
            reject("the multipliers of conflict %d leave %.3g of '%s' in the sum", claim->number,
                   (double)sums[j].value, model->variables[j].name);
        }
    }
    double stated = isnan(claim->excess) ? (double)excess.value : claim->excess;
    if (!(stated > 0 && sum_cancels((Sum){stated - excess.value, excess.size}, STATED_RESIDUAL))) {
        reject("the multipliers of conflict %d give the excess %.9g, not %.9g", claim->number,
               (double)excess.value, claim->excess);
    }
}

static void require_exact_proof(const Audit *audit, const ConflictClaim *claim)
{
    for (int k = 0; k < claim->members.count; k++) {
        if (!member_is_linear(audit->model, claim->members.items[k])) {
            reject("conflict %d has a nonlinear member, so its proof cannot be exact",
                   claim->number);
        }
    }
    Member *members = COPY(claim->pool, Member, claim->members.items, claim->members.count);
    double excess;
    ExactFinding finding = exact_judge(claim->pool, audit->model, members, claim->members.count,
                                       &excess, audit->job.watch);
    watch_check(audit->job.watch, "verifying");
    if (finding == EXACT_NOT_PROVED) {
        reject("the members of conflict %d are not shown to contradict each other", claim->number);
    }
    if (claim->irreducible && finding != EXACT_IRREDUCIBLE) {
        reject("conflict %d is not irreducible", claim->number);
    }
    require_stated_sum(audit, claim);
    /* Those of an IIS are unique but for a factor. The sum would not show a change in a tiny one.
     */
    double factor = claim->members.items[0].multiplier / members[0].multiplier;
    for (int k = 1; claim->irreducible && k < claim->members.count; k++) {
        double stated = claim->members.items[k].multiplier, exact = factor * members[k].multiplier;
        if (!agrees(stated, exact, DBL_MIN)) {
            reject("the multiplier of %s in conflict %d is %.9g, not %.9g",
                   member_words(audit, members[k]), claim->number, exact, stated);
        }
    }
}

/* A nonlinear member's multiplier is the total of its cuts'. */
static void require_cut_totals(const Audit *audit, const ConflictClaim *claim, const Model *part,
                               const Certificate *certificate)
{
    const double *duals = duals_of_certificate(claim->pool, part, certificate);
    for (int k = 0; k < claim->members.count; k++) {
        Member member = claim->members.items[k];
        if (member.kind == SLT_CONSTRAINT && part->bodies[member.index].curved &&
            fabs(fabs(duals[member.index]) - member.multiplier) >
                CUT_TOTAL_AGREEMENT * fabs(duals[member.index])) {
            reject("the cuts of conflict %d give %s the multiplier %.9g, not %.9g", claim->number,
                   member_words(audit, member), fabs(duals[member.index]), member.multiplier);
        }
    }
}

static void require_numeric_proof(Audit *audit, const ConflictClaim *claim, const Model *part)
{
    Certificate certificate = read_certificate(audit, claim->evidence);
    for (int i = 0; i < certificate.cuts.count; i++) {
        const ProofCut *cut = &certificate.cuts.items[i];
        if (cut->function == SLT_OBJECTIVE ||
            isinf(member_limit(part, (Member){SLT_CONSTRAINT, cut->side, cut->function, 0}))) {
            reject("conflict %d has a cut of '%s', which is not among its members", claim->number,
                   model_function_name(audit->model, cut->function));
        }
    }
    /* A convex form must follow from the members alone. */
    const Model *whole = audit->model;
    const Model *form =
        audit->uses_convex_form ? convex_form(claim->pool, part, audit->job.watch).model : part;
    audit->model = form == part ? whole : form;
    part = form;
    require_valid_cuts(audit, part, &certificate);
    audit->model = whole;
    require_cut_totals(audit, claim, part, &certificate);
    certificate.members = claim->members;
    if (!(certificate_violation_bound(claim->pool, part, &certificate, true, NULL) > 0)) {
        reject("the multipliers of conflict %d do not add up to a contradiction", claim->number);
    }
}

static void require_points_without(Audit *audit, const ConflictClaim *claim, Model *part)
{
    const json_t *points = read_array(claim->evidence, "points_without");
    if (json_array_size(points) != (size_t)claim->members.count) {
        reject("conflict %d is called irreducible, but lacks a point for each member left out",
               claim->number);
    }
    for (int k = 0; k < claim->members.count; k++) {
        Member member = claim->members.items[k];
        const double *x = read_shared_point(audit, json_array_get(points, (size_t)k));
        watch_check(audit->job.watch, "verifying");
        model_set_limit(part, member, side_sign(member.side) * INFINITY);
        MissList misses =
            point_misses(claim->pool, part, x, audit->job.settings.feasibility_tolerance);
        model_set_limit(part, member, member_limit(audit->model, member));
        if (misses.count > 0) {
            reject("conflict %d is not shown to need %s: the point without it violates %s by %.3g",
                   claim->number, member_words(audit, member),
                   member_words(audit, misses.items[0].member), misses.items[0].violation);
        }
    }
}

static void check_conflict(Audit *audit, const json_t *conflict, ConflictClaim *claim)
{
    claim->members = read_members(audit, conflict, "members");
    DomainList domains = read_domains(audit, conflict);
    for (int k = 0; k < domains.count; k++) {
        PUSH(audit->pool, claim->members,
             (Member){SLT_CONSTRAINT, SLT_LOWER, audit->model->info.constraint_count + k,
                      domains.items[k].multiplier});
    }
    if (domains.count > 0) {
        audit->model = model_with_domains(claim->pool, audit->model, domains.items, domains.count);
    }
    claim->irreducible = read_truth(conflict, "irreducible");
    claim->excess = read_number(conflict, "excess");
    require_distinct_members(audit, claim);
    const char *proof = read_word(conflict, "proof");
    bool exact = strcmp(proof, "exact") == 0;
    if (exact) {
        require_exact_proof(audit, claim);
    } else if (strcmp(proof, "numeric") == 0) {
        Model *part =
            model_of_members(claim->pool, audit->model, claim->members.items, claim->members.count);
        require_numeric_proof(audit, claim, part);
        if (claim->irreducible) {
            require_points_without(audit, claim, part);
        }
    } else {
        reject("the \"proof\" of conflict %d must be \"exact\" or \"numeric\"", claim->number);
    }
    confirm(audit, "the members of conflict %d cannot hold together%s (%s)", claim->number,
            claim->irreducible ? ", and none can be spared" : "",
            exact ? "in exact arithmetic" : "in floating point");
}

void check_conflicts(Audit *audit)
{
    const json_t *conflicts = read_array(audit->answer, "conflicts");
    const json_t *evidence = read_array(audit->evidence, "conflicts");
    for (size_t i = 0; i < json_array_size(conflicts); i++) {
        ConflictClaim claim = {pool_new(audit->pool), (int)i + 1,
                               .evidence = json_array_get(evidence, i)};
        const json_t *conflict = json_array_get(conflicts, i);
        if (read_truth(conflict, "integer")) {
            check_integer_conflict(audit, claim.pool, claim.number, conflict, claim.evidence);
        } else {
            check_conflict(audit, conflict, &claim);
        }
        audit->model = audit->written;
        pool_free(claim.pool);
        audit->conflict_count++;
    }
}
