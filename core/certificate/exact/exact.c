/* Farkas' lemma in rationals. Members a·x <= b are infeasible when some y >= 0 has Σ y·a = 0 and Σ
 * y·b < 0, and an IIS when that is their only dependence (van Loon, 1981). The unknowns are the y,
 * with an equation for each variable. Where there are more dependences, each is used to bring one
 * more y to zero (Carathéodory). */
#include "certificate/exact/exact.h"

#include "base/heap.h"
#include "certificate/exact/equations.h"
#include "certificate/exact/lifting.h"
#include "certificate/exact/tableau.h"

#include <math.h>

/* Whole multipliers read better than fractions while they stay this small. */
enum { LARGEST_WHOLE_MULTIPLIER = 100 };
/* An elimination's numbers have swollen after this much work, and so much more for each entry. */
enum { SWELLING_WORK = 100000, SWELLING_WORK_EACH = 4 };
enum { SUM, TERM, ERROR_BOUND, SCALE, SCRATCH_COUNT };

typedef struct FarkasSystem {
    Pool *pool;
    const Model *model;
    Member *members;
    int count;
    Tableau *tableau;
    /* A nearly exact solution, in floating point. It only steers: nothing rests on it. */
    double *estimate;
    mpq_ptr multipliers, scratch;
    /* Sums of very long multipliers are slow, so these are rounded, and the error is bounded. */
    bool shortened;
} FarkasSystem;

static void set_right_side(const FarkasSystem *proof, mpq_ptr right, int index)
{
    Member member = proof->members[index];
    rational_set_decimal(right, side_sign(member.side) * member_limit(proof->model, member));
}

/* The sign of Σ y·b along the dependence that raises a free unknown. */
static int right_side_slope(const FarkasSystem *proof, int unknown)
{
    Tableau *tableau = proof->tableau;
    mpq_ptr sum = &proof->scratch[SUM];
    mpq_ptr term = &proof->scratch[TERM];
    set_right_side(proof, sum, unknown);
    FOR_ENTRIES(entry, tableau, UNKNOWN, unknown)
    {
        const TableauEntry *basic = tableau_basic(tableau, entry);
        set_right_side(proof, term, basic->line[UNKNOWN]);
        mpq_mul(term, term, tableau->entries.items[entry].value);
        mpq_div(term, term, basic->value);
        rational_shorten(term);
        mpq_sub(sum, sum, term);
        tableau_charge(tableau, tableau->entries.items[entry].value, false);
    }
    return mpq_sgn(sum);
}

/* Moves the estimate along a free unknown's dependence, the way that does not raise Σ y·b, until an
 * unknown reaches zero, and removes that one. False if none does: the dependence is a conflict. */
static bool push(FarkasSystem *proof, int unknown)
{
    Tableau *tableau = proof->tableau;
    double direction = right_side_slope(proof, unknown) < 0 ? 1 : -1;
    double step = direction < 0 ? proof->estimate[unknown] : INFINITY;
    int blocking = NO_ENTRY;
    FOR_ENTRIES(entry, tableau, UNKNOWN, unknown)
    {
        double rate = direction * tableau_fall_rate(tableau, entry);
        double room = proof->estimate[tableau_basic(tableau, entry)->line[UNKNOWN]];
        if (rate > 0 && room / rate < step) {
            step = room / rate;
            blocking = entry;
        }
    }
    if (step == INFINITY) {
        return false;
    }
    FOR_ENTRIES(entry, tableau, UNKNOWN, unknown)
    {
        double *value = &proof->estimate[tableau_basic(tableau, entry)->line[UNKNOWN]];
        *value = fmax(0, *value - step * direction * tableau_fall_rate(tableau, entry));
    }
    proof->estimate[unknown] += direction * step;
    if (blocking != NO_ENTRY) {
        unknown = tableau_basic(tableau, blocking)->line[UNKNOWN];
        tableau_exchange(tableau, blocking);
    }
    tableau_remove(tableau, unknown);
    return true;
}

/* The free unknown whose dependence is left to judge, or -1. Short dependences go first: they are
 * cheap, and a conflict among them is small. */
static int last_free_unknown(FarkasSystem *proof)
{
    Tableau *tableau = proof->tableau;
    const TableauLine *unknowns = tableau->lines[UNKNOWN];
    Heap shortest = {.pool = proof->pool};
    for (int i = 0; i < proof->count; i++) {
        if (unknowns[i].pivot == NO_ENTRY) {
            heap_push(&shortest, unknowns[i].count, i);
        }
    }
    while (shortest.count > 0 && !tableau->stopped) {
        HeapItem item = heap_pop(&shortest);
        if (shortest.count > 0 && unknowns[item.index].count > 2 * item.key) {
            heap_push(&shortest, unknowns[item.index].count, item.index);
        } else if (shortest.count == 0 || !push(proof, item.index)) {
            return item.index;
        }
    }
    return -1;
}

/* Stores the free unknown's dependence. */
static void take_dependence(FarkasSystem *proof, int unknown)
{
    Tableau *tableau = proof->tableau;
    mpq_set_ui(&proof->multipliers[unknown], 1, 1);
    FOR_ENTRIES(entry, tableau, UNKNOWN, unknown)
    {
        const TableauEntry *basic = tableau_basic(tableau, entry);
        mpq_ptr multiplier = &proof->multipliers[basic->line[UNKNOWN]];
        mpq_div(multiplier, tableau->entries.items[entry].value, basic->value);
        mpq_neg(multiplier, multiplier);
        tableau_charge(tableau, multiplier, false);
        proof->shortened |= rational_shorten(multiplier);
        if (tableau->stopped) {
            return;
        }
    }
}

/* Gives the dependence the sign that most of the estimate's weight has. */
static void orient(FarkasSystem *proof)
{
    double agreement = 0;
    for (int i = 0; i < proof->count; i++) {
        agreement += mpq_sgn(&proof->multipliers[i]) * proof->estimate[i];
    }
    for (int i = 0; i < proof->count && agreement < 0; i++) {
        mpq_neg(&proof->multipliers[i], &proof->multipliers[i]);
    }
}

/* A negative multiplier is a positive one on the other side, if that exists and may be taken. */
static bool make_positive(FarkasSystem *proof, bool may_change_sides)
{
    for (int i = 0; i < proof->count; i++) {
        Member *member = &proof->members[i];
        if (mpq_sgn(&proof->multipliers[i]) < 0) {
            member->side = member->side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
            mpq_neg(&proof->multipliers[i], &proof->multipliers[i]);
            if (!may_change_sides || !member_is_linear(proof->model, *member)) {
                return false;
            }
        }
    }
    return true;
}

/* The factor that makes the constraints' multipliers small whole numbers, or else the largest of
 * them 1. Those of the bounds follow from the coefficients, and have no say. */
static void choose_scale(const FarkasSystem *proof, mpq_ptr scale)
{
    mpq_srcptr largest = NULL;
    for (int i = 0; i < proof->count; i++) {
        mpq_srcptr multiplier = &proof->multipliers[i];
        if (proof->members[i].kind == SLT_CONSTRAINT && mpq_sgn(multiplier) > 0 &&
            (!largest || rational_quotient(multiplier, largest) > 1)) {
            largest = multiplier;
        }
    }
    mpq_set_ui(scale, 1, 1);
    if (!largest) {
        return;
    }
    mpz_ptr whole = mpq_numref(scale);
    mpq_ptr share = &proof->scratch[TERM];
    for (int i = 0; i < proof->count; i++) {
        if (proof->members[i].kind == SLT_CONSTRAINT) {
            mpq_div(share, &proof->multipliers[i], largest);
            mpz_lcm(whole, whole, mpq_denref(share));
        }
        if (mpz_cmp_ui(whole, LARGEST_WHOLE_MULTIPLIER) > 0) {
            mpz_set_ui(whole, 1);
            break;
        }
    }
    mpq_div(scale, scale, largest);
}

/* If the multipliers sum the right sides below zero, rounds them into the members. */
static bool conclude(FarkasSystem *proof, double *excess)
{
    mpq_ptr sum = &proof->scratch[SUM];
    mpq_ptr term = &proof->scratch[TERM];
    mpq_ptr scale = &proof->scratch[SCALE];
    mpq_ptr error_bound = &proof->scratch[ERROR_BOUND];
    mpq_set_ui(sum, 0, 1);
    for (int i = 0; i < proof->count; i++) {
        set_right_side(proof, term, i);
        mpq_mul(term, term, &proof->multipliers[i]);
        mpq_sub(sum, sum, term);
        if (proof->shortened) {
            mpq_abs(term, term);
            mpq_add(error_bound, error_bound, term);
        }
    }
    mpq_div_2exp(error_bound, error_bound, SHORTENED_BITS - 1);
    if (mpq_cmp(sum, error_bound) <= 0) {
        return false;
    }
    choose_scale(proof, scale);
    for (int i = 0; i < proof->count; i++) {
        mpq_mul(term, scale, &proof->multipliers[i]);
        proof->members[i].multiplier = rational_rounded(term);
    }
    mpq_mul(sum, sum, scale);
    *excess = rational_rounded(sum);
    return true;
}

/* Elimination goes first. If its numbers swell, lifting is far quicker, but it needs the members to
 * have just one dependence. */
static bool find_dependence(FarkasSystem *proof, Watch *watch)
{
    SparseMatrix equations =
        member_equations(proof->pool, proof->model, proof->members, proof->count);
    Pool *first_try = pool_new(proof->pool);
    proof->tableau = tableau_new(first_try, equations, proof->count, watch);
    proof->tableau->most_forward_work =
        SWELLING_WORK + (long)SWELLING_WORK_EACH * equations.starts[equations.size];
    if (!tableau_reduce(proof->tableau, proof->estimate)) {
        if (proof->tableau->work > proof->tableau->most_work ||
            watch_stopped(watch, "proving a conflict")) {
            return false;
        }
        proof->tableau = NULL;
        pool_free(first_try);
        if (lift_dependence(proof->pool, equations, proof->count, proof->multipliers, watch)) {
            proof->shortened = true;
            return true;
        }
        proof->tableau = tableau_new(proof->pool, equations, proof->count, watch);
        tableau_reduce(proof->tableau, proof->estimate);
    }
    int unknown = proof->tableau->stopped ? -1 : last_free_unknown(proof);
    if (unknown >= 0) {
        take_dependence(proof, unknown);
    }
    return unknown >= 0 && !proof->tableau->stopped;
}

static bool prove(FarkasSystem *proof, bool may_change_sides, double *excess, Watch *watch)
{
    proof->estimate = NEW(proof->pool, double, proof->count);
    for (int i = 0; i < proof->count; i++) {
        if (!member_is_linear(proof->model, proof->members[i])) {
            return false;
        }
        double hint = proof->members[i].multiplier;
        proof->estimate[i] = isfinite(hint) ? fmax(hint, 0) : 1;
    }
    proof->scratch = rationals_new(proof->pool, SCRATCH_COUNT);
    proof->multipliers = rationals_new(proof->pool, proof->count);
    if (!find_dependence(proof, watch)) {
        return false;
    }
    orient(proof);
    return make_positive(proof, may_change_sides) && conclude(proof, excess);
}

/* With a proof, the members that have a positive multiplier are an irreducible conflict. */
static ExactFinding prove_in_place(Pool *pool, const Model *model, Member *members, int count,
                                   bool may_change_sides, double *excess, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    FarkasSystem proof = {
        .pool = scratch,
        .model = model,
        .members = COPY(scratch, Member, members, count),
        .count = count,
    };
    bool proved = prove(&proof, may_change_sides, excess, watch);
    for (int i = 0; i < count && proved; i++) {
        members[i] = proof.members[i];
    }
    bool abandoned = proof.tableau && proof.tableau->stopped;
    pool_free(scratch);
    return proved ? EXACT_INFEASIBLE : abandoned ? EXACT_ABANDONED : EXACT_NOT_PROVED;
}

ExactFinding exact_judge(Pool *pool, const Model *model, Member *members, int count, double *excess,
                         Watch *watch)
{
    if (prove_in_place(pool, model, members, count, false, excess, watch) != EXACT_INFEASIBLE) {
        return EXACT_NOT_PROVED;
    }
    for (int i = 0; i < count; i++) {
        if (members[i].multiplier == 0) {
            return EXACT_INFEASIBLE;
        }
    }
    return EXACT_IRREDUCIBLE;
}

ExactFinding exact_reduce(Pool *pool, const Model *model, MemberList *members, double *excess,
                          Watch *watch)
{
    ExactFinding finding =
        prove_in_place(pool, model, members->items, members->count, true, excess, watch);
    if (finding != EXACT_INFEASIBLE) {
        return finding;
    }
    int kept = 0;
    for (int i = 0; i < members->count; i++) {
        if (members->items[i].multiplier > 0) {
            members->items[kept++] = members->items[i];
        }
    }
    members->count = kept;
    return EXACT_IRREDUCIBLE;
}

void exact_slacks(Pool *pool, const Model *model, const double *x, const Member *members, int count,
                  double *slacks)
{
    Pool *scratch = pool_new(pool);
    mpq_ptr point = rationals_new(scratch, model->info.variable_count);
    mpq_ptr sum = rationals_new(scratch, 1);
    mpq_ptr term = rationals_new(scratch, 1);
    for (int j = 0; j < model->info.variable_count; j++) {
        rational_set_decimal(&point[j], x[j]);
    }
    for (int i = 0; i < count; i++) {
        Term bound;
        Function body = member_body(model, members[i], &bound);
        rational_set_decimal(sum, member_limit(model, members[i]));
        for (int k = 0; k < body.term_count; k++) {
            rational_set_decimal(term, body.terms[k].coefficient);
            mpq_mul(term, term, &point[body.terms[k].variable]);
            mpq_sub(sum, sum, term);
        }
        slacks[i] = side_sign(members[i].side) * rational_rounded(sum);
    }
    pool_free(scratch);
}
