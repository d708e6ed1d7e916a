/* The model inside the library. Readers and reformulations build it; then it does not change. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/hash_table.h"
#include "model/expression/expression.h"

#include <math.h>
#include <slater/answer.h>
#include <stdatomic.h>

typedef slt_model Model;
typedef slt_variable Variable;
typedef slt_constraint Constraint;
typedef slt_member Member;
typedef LIST(Member) MemberList;

struct slt_model {
    Pool *pool;
    atomic_int references;
    slt_model_info info;
    Variable *variables;     /* info.variable_count of them */
    Constraint *constraints; /* info.constraint_count of them */
    Function *bodies;        /* of the constraints; their constants are 0 */
    Function objective;      /* as the user wrote it, whatever the sense; 0 if there is none */
    NameTable variable_names, constraint_names;
    int variable_capacity, constraint_capacity, body_capacity, warning_capacity;
    long nonzero_count;
    const struct Script *script;        /* the .slt text behind the model, if there is one */
    const struct Places *places;        /* the lines of an LP or MPS file; see places_of() */
    const struct NlOptions *nl_options; /* what a .sol file repeats from its .nl file */
};

/* The model gets a child of `parent` as its pool. Allocate its functions from model->pool. */
Model *model_new(Pool *parent, const char *name);
/* Makes room for so many in all. */
void model_reserve(Model *model, int columns, int rows);
/* A copy to change or extend. It borrows names, their tables and functions, so the source must take
 * no more names while the copy is in use. It has no script or warnings. */
Model *model_derive(Pool *parent, const Model *source);
/* Keeps a model that the library's caller owns alive until `holder` is freed. */
void model_retain(Pool *holder, const Model *model);

/* These copy the name and return the index. They fail on a repeated name or past a limit; a
 * reader looks first, so as to give the place. A NULL name suits a model that is never shown. */
int model_add_variable(Model *model, const char *name, double lower, double upper);
int model_add_constraint(Model *model, const char *name, double lower, double upper, Function body);
/* Replaces a constraint's body, moving the body's constant into the sides. */
void model_set_body(Model *model, int constraint, Function body);
void model_set_objective(Model *model, const char *name, slt_sense sense, Function objective);
__attribute__((format(printf, 2, 3))) void model_warn(Model *model, const char *format, ...);

const Function *model_function(const Model *model, int function);
const char *model_function_name(const Model *model, int function);
/* -1 when maximising, else 1: f = sign · objective. */
double model_objective_sign(const Model *model);
/* False for a dropped or free row, which every analysis ignores. */
static inline bool constraint_binds(const Constraint *constraint)
{
    return constraint->lower > -INFINITY || constraint->upper < INFINITY;
}
bool model_constraints_linear(const Model *model);

/* +1 for an upper side and -1 for a lower: a side's violation is sign · (body - side). */
static inline double side_sign(slt_side side)
{
    return side == SLT_UPPER ? 1 : -1;
}
const char *member_name(const Model *model, Member member);
/* The side or bound itself; infinite if the model has none there. */
static inline double member_limit(const Model *model, Member member)
{
    if (member.kind == SLT_BOUND) {
        const Variable *variable = &model->variables[member.index];
        return member.side == SLT_UPPER ? variable->upper : variable->lower;
    }
    const Constraint *constraint = &model->constraints[member.index];
    return member.side == SLT_UPPER ? constraint->upper : constraint->lower;
}
void model_set_limit(Model *model, Member member, double limit);

/* Whether the user's marks make it one of the f_j. An unmarked linear equality is hard, unless the
 * hard constraints had no common point and `equalities_softened` is set. */
static inline bool constraint_is_soft(const Constraint *constraint, bool equalities_softened)
{
    if (!constraint->linear || constraint->mark != SLT_UNMARKED) {
        return !constraint->linear || constraint->mark == SLT_SOFT;
    }
    return constraint->lower != constraint->upper || equalities_softened;
}
static inline bool member_is_soft(const Model *model, Member member, bool equalities_softened)
{
    return member.kind == SLT_BOUND
               ? model->variables[member.index].soft_bounds
               : constraint_is_soft(&model->constraints[member.index], equalities_softened);
}

#endif
