#include "diagnose/conflict/conflict.h"

#include "base/text/text.h"
#include "certificate/farkas_check.h"
#include "certificate/feasibility.h"
#include "diagnose/conflict/deletion_filter.h"
#include "diagnose/conflict/linear/linear.h"
#include "method/direct/warm_start.h"
#include "method/solve.h"
#include "model/convexity/convexity.h"
#include "model/elastic.h"
#include "model/integer.h"
#include "model/submodel.h"
#include "tolerances.h"

#include <math.h>

typedef struct IisSearch {
    Pool *scratch;
    Answer *answer;
    const Model *model;
    const Job *job;
    Model *rest; /* without the constraints of the conflicts so far; NULL for a linear model */
    LinearIisSearch *linear;
} IisSearch;

/* Whether the excess is more than this share of the sides that make it up. */
static bool exceeds_share(const Model *model, const slt_conflict *conflict, double share)
{
    double size = 0;
    for (int k = 0; k < conflict->member_count; k++) {
        size += conflict->members[k].multiplier * fabs(member_limit(model, conflict->members[k]));
    }
    return conflict->excess > share * size;
}

/* In large units, rounding in the data can be above the tolerance. */
static bool is_decisive(const IisSearch *search, const Conflict *conflict)
{
    double tolerance = search->job->settings.feasibility_tolerance;
    return conflict &&
           misses_decisively(conflict->shown.members, conflict->shown.member_count,
                             conflict->shown.excess, tolerance) &&
           (feasibility_is_absolute(tolerance) ||
            exceeds_share(search->model, &conflict->shown, ROUNDING_RESIDUAL));
}

/* Whether a conflict is only a near one, since x satisfies its members within the tolerance. */
static bool is_near_conflict(const IisSearch *search, IisResult found)
{
    if (!found.x || is_decisive(search, found.conflict)) {
        return false;
    }
    Pool *scratch = pool_new(search->scratch);
    const slt_conflict *conflict = &found.conflict->shown;
    Model *part =
        model_of_members(scratch, search->model, conflict->members, conflict->member_count);
    bool near =
        point_is_feasible(scratch, part, found.x, search->job->settings.feasibility_tolerance) ||
        !exceeds_share(search->model, conflict, RELATIVE_VIOLATION);
    pool_free(scratch);
    return near;
}

/* A conflict among the linear members is cheaper to find, and has an exact proof. */
static IisResult next_iis(IisSearch *search)
{
    IisResult linear = linear_iis_next(search->linear, search->answer->pool);
    if (!search->rest || !linear.x || is_decisive(search, linear.conflict)) {
        return linear;
    }
    IisResult found = deletion_filter(search->answer, search->rest, search->job);
    if (found.x && linear.conflict) {
        found.conflict = linear.conflict;
    }
    return found;
}

void remove_conflict(Model *copy, const slt_conflict *conflict)
{
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        for (member.side = SLT_LOWER;
             member.kind == conflict->members[0].kind && member.side <= SLT_UPPER; member.side++) {
            set_integer_limit(copy, member, side_sign(member.side) * INFINITY);
        }
    }
}

static void set_aside(IisSearch *search, const slt_conflict *conflict)
{
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        if (member.kind != conflict->members[0].kind) {
            break;
        }
        linear_iis_drop(search->linear, member);
    }
    if (search->rest) {
        remove_conflict(search->rest, conflict);
    }
}

static void add_conflict(IisSearch *search, Conflict *conflict)
{
    answer_add_conflict(search->answer, conflict);
    if (conflict->shown.irreducible) {
        return;
    }
    bool stopped = watch_stopped(search->job->watch, SEARCH_STAGE);
    answer_warn(search->answer, "%s, so it may have members that it does not need",
                stopped ? "the search was stopped before a conflict was proved irreducible"
                        : "a conflict could not be proved irreducible");
    if (!stopped && conflict->certificate.cuts.count == 0) {
        answer_warn(
            search->answer,
            "a linear conflict has no exact proof; its variables cancel to nine digits or more");
    }
}

/* True if the rest of the model is shown to be feasible. */
static bool find_the_others(IisSearch *search, const Conflict *first)
{
    Watch *watch = search->job->watch;
    IisResult found = {0};
    for (const Conflict *last = first; last && !watch_stopped(watch, SEARCH_STAGE);
         last = found.conflict) {
        set_aside(search, &last->shown);
        found = next_iis(search);
        if (found.conflict ? is_near_conflict(search, found) : found.x != NULL) {
            return true;
        }
        bool out_of_work = watch_stopped(watch, SEARCH_STAGE) && !watch->stopped;
        if (found.conflict && (found.conflict->shown.irreducible || !out_of_work)) {
            add_conflict(search, found.conflict);
        }
    }
    return false;
}

/* For a conflict that the search, with its absolute tolerances, did not see. */
static Conflict *conflict_of_proof(IisSearch *search, const Certificate *proof)
{
    double excess;
    MemberList members = farkas_conflict(search->scratch, search->model,
                                         certificate_rows(search->scratch, search->model, proof),
                                         &excess, search->job->watch);
    if (members.count == 0) {
        return NULL;
    }
    Conflict *conflict = conflict_new(search->answer->pool, members, excess);
    conflict->shown.irreducible = conflict->shown.exact = true;
    return conflict;
}

/* How far a model misses depends on which members are hard. So where a proof leaves it in doubt,
 * the verdict is the one that solving gives. */
static slt_status settle_by_solving(IisSearch *search, IisResult *found, WarmStart *start)
{
    Job job = *search->job;
    job.settings.method = SLT_AUTOMATIC;
    job.warm_start = start;
    Answer *solved =
        solve_model(search->scratch, model_without_objective(search->scratch, search->model), &job);
    if (solved->shown.status == SLT_OPTIMAL) {
        found->x = solved->shown.x;
    }
    if (solved->shown.status == SLT_INFEASIBLE && !found->conflict && solved->violation_proof) {
        found->conflict = conflict_of_proof(search, solved->violation_proof);
    }
    if (solved->shown.status == SLT_INFEASIBLE && found->conflict) {
        return SLT_INFEASIBLE;
    }
    for (int i = 0; !found->x && i < solved->shown.warning_count; i++) {
        answer_warn(search->answer, "%s", solved->shown.warnings[i]);
    }
    return found->x ? SLT_FEASIBLE : SLT_LIMIT;
}

/* False if it may have missed a conflict that was asked for. */
static bool search_for_conflicts(Answer *answer, const Model *model, const Job *job,
                                 double further_work)
{
    Pool *scratch = pool_new(answer->pool);
    IisSearch search = {
        .scratch = scratch,
        .answer = answer,
        .model = model,
        .job = job,
        .rest = model_constraints_linear(model) ? NULL : model_without_objective(scratch, model),
        .linear = linear_iis_new(scratch, model, job),
    };
    double start = job->watch->work;
    IisResult found = next_iis(&search);
    if (found.x &&
        !point_is_feasible(scratch, model, found.x, job->settings.feasibility_tolerance)) {
        found.x = NULL;
    }
    bool decisive = is_decisive(&search, found.conflict);
    bool shared = warm_start_is_for(job->warm_start, model);
    WarmStart *basis = shared ? job->warm_start : warm_start_new(scratch, model);
    if (found.conflict && (shared || !decisive)) {
        linear_iis_leave_basis(search.linear, basis);
        warm_start_from_conflict(basis, &found.conflict->shown, job->watch->work - start);
    }
    slt_status status = decisive                     ? SLT_INFEASIBLE
                        : found.x && !found.conflict ? SLT_FEASIBLE
                                                     : settle_by_solving(&search, &found, basis);
    answer->shown.status = status;
    if (status == SLT_FEASIBLE) {
        answer_set_point(answer, model, found.x);
        answer->shown.marginal = found.conflict != NULL;
    }
    if (status == SLT_LIMIT && !watch_stopped(job->watch, SEARCH_STAGE)) {
        answer_warn(answer, "the search found neither a conflict that it could prove nor a "
                            "feasible point");
    }
    if (status != SLT_LIMIT && found.conflict) {
        add_conflict(&search, found.conflict);
    }
    bool complete = status != SLT_LIMIT;
    if (status == SLT_INFEASIBLE && job->settings.all_conflicts) {
        double outer_limit = watch_limit_work(job->watch, further_work);
        complete = find_the_others(&search, found.conflict);
        watch_lift_limit(job->watch, outer_limit);
    }
    pool_free(scratch);
    return complete;
}

Answer *linear_conflicts_within(Pool *pool, const Model *model, const Job *job, double further_work,
                                bool *complete)
{
    Job search = *job;
    search.settings.all_conflicts = true;
    Answer *answer = answer_new(pool);
    answer->shown.convexity_proved = true;
    *complete = search_for_conflicts(answer, model, &search, further_work);
    return answer;
}

Answer *find_conflicts(Pool *pool, const Model *model, const Job *job)
{
    Answer *answer = answer_new(pool);
    Pool *scratch = pool_new(pool);
    Convexity convexity = {.proved = true};
    if (!model_constraints_linear(model)) {
        convexity = model_convexity(scratch, model_without_objective(scratch, model), job->watch);
    }
    answer->shown.convexity_proved = convexity.proved;
    if (convexity.witness) {
        pool_adopt(answer->pool, scratch);
        answer->shown.status = SLT_NONCONVEX;
        answer->shown.witness = convexity.witness;
        return answer;
    }
    pool_free(scratch);
    if (!search_for_conflicts(answer, model, job, INFINITY) &&
        answer->shown.status == SLT_INFEASIBLE) {
        answer_warn(answer, "the rest of the model was not shown to be feasible, so there may be "
                            "more conflicts");
    }
    return answer;
}

Answer *find_convex_conflicts(Pool *pool, const Model *model, const Job *job)
{
    Model *convex = model_without_objective(pool, model);
    MemberList unproved = convex_form(convex->pool, convex, job->watch).unproved;
    for (int k = 0; k < unproved.count; k++) {
        remove_side(convex, unproved.items[k]);
    }
    return find_conflicts(pool, convex, job);
}

Answer *conflicts_of(Pool *pool, const Model *model, const Job *job, bool all)
{
    Job search = *job;
    search.settings.all_conflicts = all;
    return find_conflicts(pool, model, &search);
}

Answer *find_hard_conflict(Pool *pool, const Model *model, const Job *job)
{
    Model *hard = hardened_copy(pool, model, NULL);
    MemberList soft = soft_sides(hard->pool, model, true);
    for (int s = 0; s < soft.count; s++) {
        remove_side(hard, soft.items[s]);
    }
    return conflicts_of(pool, hard, job, false);
}
