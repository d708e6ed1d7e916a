#include "model/convexity/curvature.h"

#include "model/convexity/composition.h"

slt_curvature function_curvature(Pool *pool, const Model *model, const Function *function)
{
    static const slt_curvature CURVATURES[] = {
        [SHAPE_UNKNOWN] = SLT_UNPROVED,
        [SHAPE_CONVEX] = SLT_CONVEX,
        [SHAPE_CONCAVE] = SLT_CONCAVE,
        [SHAPE_AFFINE] = SLT_AFFINE,
    };
    if (!function->curved) {
        return SLT_AFFINE;
    }
    Analysis analysis =
        analysis_new(pool_new(pool), model, &(Function){.curved = function->curved});
    Shape shape = shape_of(&analysis, analysis.graph.node_count - 1);
    pool_free(analysis.pool);
    return CURVATURES[shape];
}

bool curvature_suits(slt_curvature curvature, double sign)
{
    return curvature == SLT_AFFINE || curvature == (sign > 0 ? SLT_CONVEX : SLT_CONCAVE);
}

bool expression_is_norm(Pool *pool, const Expression *expression)
{
    return expression_is_root(expression) &&
           function_curvature(pool, NULL, &(Function){.curved = expression}) == SLT_CONVEX;
}
