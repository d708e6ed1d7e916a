/* The cut of a sum of norms and squares by dual vectors: ‖u‖ >= w·u if ‖w‖ <= 1 (Cauchy-Schwarz),
 * and ‖u‖² >= 2w·u - ‖w‖² for any w. It needs no gradient, so it holds at a cone's apex too. */
#include "certificate/lagrangian.h"
#include "linalg/dense.h"
#include "model/expression/norm_sum.h"

#include <float.h>

typedef struct Tangent {
    const Lagrangian *lagrangian;
    Minorant minorant;
    TermList terms, sizes;
} Tangent;

/* `size` is that of the weight, as far as its rounding goes. */
static void add_affine(Tangent *tangent, const Function *affine, double weight, double size)
{
    Minorant own = affine_minorant(tangent->lagrangian, affine, weight, 0);
    tangent->minorant.value += own.value;
    tangent->minorant.rounding += 4 * fabs(weight) * own.rounding;
    for (int k = 0; k < affine->term_count; k++) {
        Term term = affine->terms[k];
        PUSH(tangent->lagrangian->pool, tangent->terms,
             (Term){term.variable, weight * term.coefficient});
        PUSH(tangent->lagrangian->pool, tangent->sizes,
             (Term){term.variable, size * fabs(term.coefficient)});
    }
}

static void add_term(Tangent *tangent, const NormTerm *term, const double *duals)
{
    double length = sqrt(dense_dot(duals, duals, term->entries.count));
    for (int i = 0; i < term->entries.count; i++) {
        const Function *entry = &term->entries.items[i];
        if (term->squared) {
            Sum value = row_activity(entry->terms, entry->term_count, tangent->lagrangian->origin);
            add_affine(tangent, entry, 2 * duals[i],
                       2 * fmax(length, value.size + fabs(entry->constant)));
            tangent->minorant.value -= (long double)duals[i] * duals[i];
        } else {
            add_affine(tangent, entry, duals[i] / fmax(length, 1), 1);
        }
    }
}

Minorant norm_tangent(const Lagrangian *lagrangian, const CutFunction *source, double limit,
                      const Certificate *certificate, int first)
{
    Pool *pool = lagrangian->pool;
    NormSum sum;
    if (!function_as_norm_sum(pool, source->function, source->sign, &sum) ||
        sum.entry_count > certificate->directions.count - first) {
        return (Minorant){.value = NAN};
    }
    Tangent tangent = {
        lagrangian,
        .minorant = {.value = -limit, .rounding = fabs(limit) * DBL_EPSILON, .sign = 1}};
    add_affine(&tangent, &sum.affine, 1, 1);
    add_affine(&tangent, &sum.remainder, 1, 1);
    for (int k = 0; k < sum.terms.count; first += sum.terms.items[k++].entries.count) {
        add_term(&tangent, &sum.terms.items[k], certificate->directions.items + first);
    }
    tangent.minorant.term_count = terms_merge(tangent.terms.items, tangent.terms.count);
    tangent.minorant.terms = tangent.terms.items;
    tangent.sizes.count = terms_merge(tangent.sizes.items, tangent.sizes.count);
    tangent.minorant.inner_sizes = tangent.sizes;
    return tangent.minorant;
}
