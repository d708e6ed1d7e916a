/* The dual simplex method (Lemke, 1954) in rationals, on  y >= 0, Σ y·a = 0. Where two bases tie to
 * sixteen digits, floating point may take one whose exact multipliers are not all positive. From
 * that basis a true solution is a few pivots away. */
#include "base/heap.h"
#include "certificate/exact/equations.h"
#include "certificate/exact/exact.h"
#include "certificate/exact/tableau.h"

#include <math.h>

/* A start that needs more than this was not nearly right. */
enum { BASE_WORK = 30000000, WORK_PER_MEMBER = 300 };

/* In an equation, the entry of the unknown that raises the basic one fastest, or NO_ENTRY. */
static int entering_entry(const Tableau *tableau, int equation, int fixed)
{
    int best = NO_ENTRY;
    double fastest = 0;
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        double rise = -tableau_fall_rate(tableau, entry);
        if (rise > fastest && tableau->entries.items[entry].line[UNKNOWN] != fixed) {
            best = entry;
            fastest = rise;
        }
    }
    return best;
}

/* Lists the equations whose basic multipliers are negative, the most negative first. */
static void list_negative(Tableau *tableau, int fixed, Heap *equations)
{
    FOR_ENTRIES(entry, tableau, UNKNOWN, fixed)
    {
        double depth = tableau_fall_rate(tableau, entry);
        if (depth > 0) {
            heap_push(equations, -depth, tableau->entries.items[entry].line[EQUATION]);
        }
        tableau_charge(tableau, tableau->entries.items[entry].value, false);
    }
}

static bool is_negative(const Tableau *tableau, int equation, int fixed)
{
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        if (tableau->entries.items[entry].line[UNKNOWN] == fixed) {
            return tableau_fall_rate(tableau, entry) > 0;
        }
    }
    return false;
}

/* The member with the largest terms in the sum. Its multiplier is held at 1, and being the longest
 * as a rule, it would fill the tableau if it were basic. */
static int heaviest_member(const Model *model, MemberList members)
{
    int heaviest = 0;
    double most = 0;
    for (int i = 0; i < members.count; i++) {
        Term bound;
        Function body = member_body(model, members.items[i], &bound);
        double weight = 0;
        for (int k = 0; k < body.term_count; k++) {
            weight += members.items[i].multiplier * fabs(body.terms[k].coefficient);
        }
        heaviest = weight > most ? i : heaviest;
        most = fmax(most, weight);
    }
    return heaviest;
}

/* A long model has a tie in every few rows, so one list serves for many pivots. */
static bool reach_vertex(Tableau *tableau, int fixed)
{
    Heap negative = {.pool = tableau->pool};
    for (int pivots = 0; pivots < tableau->line_count[UNKNOWN] && !tableau->stopped;) {
        if (negative.count == 0) {
            list_negative(tableau, fixed, &negative);
        }
        if (negative.count == 0) {
            return true;
        }
        int equation = heap_pop(&negative).index;
        if (is_negative(tableau, equation, fixed)) {
            int entering = entering_entry(tableau, equation, fixed);
            if (entering == NO_ENTRY) {
                return false;
            }
            tableau_exchange(tableau, entering);
            pivots++;
        }
    }
    return false;
}

ExactFinding exact_dual_simplex(Pool *pool, const Model *model, MemberList *conflict,
                                double *excess, Watch *watch)
{
    MemberList members = *conflict;
    Pool *scratch = pool_new(pool);
    int fixed = heaviest_member(model, members);
    double *sizes = NEW(scratch, double, members.count);
    for (int i = 0; i < members.count; i++) {
        sizes[i] = i == fixed ? SIZE_TO_STAY_FREE : members.items[i].multiplier;
    }
    Tableau *tableau =
        tableau_new(scratch, member_equations(scratch, model, members.items, members.count),
                    members.count, watch);
    tableau->most_work = BASE_WORK + (long)WORK_PER_MEMBER * members.count;
    *conflict = (MemberList){0};
    if (tableau_reduce(tableau, sizes) && tableau->lines[UNKNOWN][fixed].pivot == NO_ENTRY &&
        reach_vertex(tableau, fixed)) {
        PUSH(pool, *conflict, members.items[fixed]);
        conflict->items[0].multiplier = 1;
        FOR_ENTRIES(entry, tableau, UNKNOWN, fixed)
        {
            Member member = members.items[tableau_basic(tableau, entry)->line[UNKNOWN]];
            member.multiplier = -tableau_fall_rate(tableau, entry);
            PUSH(pool, *conflict, member);
        }
    }
    pool_free(scratch);
    return exact_reduce(pool, model, conflict, excess, watch);
}
