/* A program in the form that the active-set solver works on:
 *
 *     minimise    Σ products + costs·x + Σ_groups cost · (the largest of the group's faces)
 *     subject to  face <= 0 for each face that is in no group.
 */
#ifndef SOLVER_ACTIVE_SET_EPIGRAPH_FORM_H
#define SOLVER_ACTIVE_SET_EPIGRAPH_FORM_H

#include "model/program.h"

enum { NO_GROUP = -1 };

/* sign · Σ terms + constant: one side of a row, or one bound. */
typedef struct Face {
    const Term *terms;
    int term_count;
    double sign, constant;
    int group;
    bool equality;   /* the opposite face is there too */
    int row, column; /* where it comes from; the other is -1 */
} Face;

typedef struct Group {
    int column;
    double cost;
} Group;

typedef struct EpigraphForm {
    int size;
    int *columns; /* the program's column for each entry of x */
    double *costs;
    ProductList products; /* with first <= second */
    LIST(Face) faces;
    LIST(Group) groups;
} EpigraphForm;

EpigraphForm epigraph_form_of(Pool *pool, const Program *program);
/* The face's value at x; `magnitude` gets the sum of its terms' magnitudes. */
double face_value(const Face *face, const double *x, double *magnitude);
/* vector += factor · the face's gradient */
void face_add(const Face *face, double factor, double *vector);
/* What the duals of a solution give as this face's multiplier; not positive if it was inactive. */
double face_multiplier(const Face *face, const Solution *solution);
/* The program's solution from x and the faces' multipliers. Without x these are a Farkas ray. */
Solution epigraph_solution(Pool *pool, const Program *program, const EpigraphForm *form,
                           const double *x, const double *multipliers);

#endif
