/* Where two ways to the contradiction tie to sixteen digits, floating point may take the one whose
 * exact multipliers are not all positive. The dual simplex method, in rationals and from that very
 * basis, then reaches a true solution of  y >= 0, Σ y·a = 0  close by, in a few pivots.
 */
#include "certificate/exact/equations.h"
#include "certificate/exact/exact.h"

#include <math.h>

/* A start that needs more than this was not nearly right. */
enum { BASE_WORK = 30000000, WORK_PER_MEMBER = 300 };

/* In an equation, the entry of the unknown that raises the basic one fastest, or NO_ENTRY. */
static int best_riser(const Tableau *tableau, int equation, int anchor)
{
    int best = NO_ENTRY;
    double fastest = 0;
    FOR_ENTRIES(entry, tableau, EQUATION, equation)
    {
        double rise = -tableau_fall_rate(tableau, entry);
        if (rise > fastest && tableau->entries.items[entry].line[UNKNOWN] != anchor) {
            best = entry;
            fastest = rise;
        }
    }
    return best;
}

/* The entry of the anchor beside the most negative multiplier, or NO_ENTRY. */
static int most_negative(const Tableau *tableau, int anchor)
{
    int worst = NO_ENTRY;
    double deepest = 0;
    FOR_ENTRIES(entry, tableau, UNKNOWN, anchor)
    {
        double depth = tableau_fall_rate(tableau, entry);
        if (depth > deepest) {
            worst = entry;
            deepest = depth;
        }
    }
    return worst;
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

static bool reach_vertex(Tableau *tableau, int anchor)
{
    for (int pivots = 0; pivots < tableau->line_count[UNKNOWN] && !tableau->stopped; pivots++) {
        int worst = most_negative(tableau, anchor);
        if (worst == NO_ENTRY) {
            return true;
        }
        int riser = best_riser(tableau, tableau->entries.items[worst].line[EQUATION], anchor);
        if (riser == NO_ENTRY) {
            return false;
        }
        tableau_exchange(tableau, riser);
    }
    return false;
}

MemberList exact_mend(Pool *pool, const Model *model, MemberList members, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    int anchor = heaviest_member(model, members);
    double *sizes = NEW(scratch, double, members.count);
    for (int i = 0; i < members.count; i++) {
        sizes[i] = i == anchor ? SIZE_TO_STAY_FREE : members.items[i].multiplier;
    }
    Tableau *tableau = member_equations(scratch, model, members.items, members.count, watch);
    tableau->most_work = BASE_WORK + (long)WORK_PER_MEMBER * members.count;
    MemberList mended = {0};
    if (tableau_reduce(tableau, sizes) && tableau->lines[UNKNOWN][anchor].pivot == NO_ENTRY &&
        reach_vertex(tableau, anchor)) {
        PUSH(pool, mended, members.items[anchor]);
        mended.items[0].multiplier = 1;
        FOR_ENTRIES(entry, tableau, UNKNOWN, anchor)
        {
            Member member = members.items[tableau_basic(tableau, entry)->line[UNKNOWN]];
            member.multiplier = -tableau_fall_rate(tableau, entry);
            PUSH(pool, mended, member);
        }
    }
    pool_free(scratch);
    return mended;
}
