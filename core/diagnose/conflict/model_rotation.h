/* Finds the points that show many members of a conflict to be needed from the point of one. */
#ifndef DIAGNOSE_CONFLICT_MODEL_ROTATION_H
#define DIAGNOSE_CONFLICT_MODEL_ROTATION_H

#include "base/job.h"
#include "model/model.h"

/* The members cannot hold together, and points[known] satisfies all of them but that one. Fills in
 * such points, from `pool`, for as many of the other members as it can reach. */
void rotate_points(Pool *pool, const Model *model, MemberList members, double **points, int known,
                   const Job *job);

#endif
