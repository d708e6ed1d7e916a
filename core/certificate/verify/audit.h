/* One reading of a JSON answer against a model. */
#ifndef CERTIFICATE_VERIFY_AUDIT_H
#define CERTIFICATE_VERIFY_AUDIT_H

#include "base/job.h"
#include "base/text/json.h"
#include "certificate/certificate.h"
#include "certificate/feasibility.h"
#include "certificate/point.h"
#include "model/convexity/convex_form.h"
#include "model/domain_rows.h"

typedef struct Audit {
    Pool *pool;
    const Model *model; /* what the current check is about: `written`, or its convex form */
    const Model *written;
    bool uses_convex_form; /* false for an answer from before there were any */
    ConvexForm form;
    Job job;
    const json_t *answer, *evidence;
    slt_status status;
    bool equalities_softened;
    Text report;
    double **points; /* the evidence's, each read at its first use */

    /* What the checks have established so far. */
    const double *x; /* the point of the model as it stands, not of a repaired one; or NULL */
    PointCheck at_x;
    MissList misses;                         /* of x */
    double gap;                              /* how far the objective at x may lie from its bound */
    double objective_bound, violation_bound; /* on f and on φ, or -INFINITY */
    double gain;    /* what x owes to its violations, at the prices of the proof */
    bool may_touch; /* that proof rests on curved sides, and no room is claimed in them */
    int conflict_count;
    int assumed_count; /* of sides whose convexity is used but not proved */
} Audit;

/* Ends the current check with a line that says what is wrong. */
__attribute__((format(printf, 1, 2))) _Noreturn void reject(const char *format, ...);
__attribute__((format(printf, 2, 3))) void report_line(Audit *audit, const char *format, ...);
#define confirm(audit, ...) report_line(audit, "checked: " __VA_ARGS__)
/* For a claim that has no evidence in the answer. */
#define leave_open(audit, ...) report_line(audit, "not checked: " __VA_ARGS__)
/* Whether a stated number is the one worked out, but for rounding in terms of that size. */
bool agrees(double stated, double found, double size);
/* A member in words, for a message. */
const char *member_words(const Audit *audit, Member member);

/* ---- Reading. These reject a value of the wrong kind, and a name that the model lacks. ---- */

/* NULL for a key that is absent or null; `object` may be NULL. */
const json_t *read_object(const json_t *object, const char *key);
const json_t *read_array(const json_t *object, const char *key);
/* NAN, false or "" for a key that is absent or null. */
double read_number(const json_t *object, const char *key);
bool read_truth(const json_t *object, const char *key);
const char *read_word(const json_t *object, const char *key);
/* A value for every variable; NULL for a key that is absent or null. */
const double *read_point(Audit *audit, const json_t *object, const char *key);
/* The evidence's point with this number, in which a variable that is not named is 0. */
const double *read_shared_point(Audit *audit, const json_t *number);
slt_side read_side(const json_t *object);
int read_constraint(const Audit *audit, const char *name);
Member read_member(const Audit *audit, const json_t *object);
MemberList read_members(Audit *audit, const json_t *object, const char *key);
DomainList read_domains(Audit *audit, const json_t *conflict);
/* Its "members" and "cuts". */
Certificate read_certificate(Audit *audit, const json_t *object);

/* ---- Convexity ---- */

/* Rejects a side that is shown to be nonconvex, and counts one that is not proved convex. */
void require_convex(Audit *audit, const Model *model, int function, slt_side side);
/* The same for each cut, over a set that holds its point. `part` is the audit's model, or that
 * model without some of its sides and bounds. */
void require_valid_cuts(Audit *audit, const Model *part, const Certificate *certificate);

/* ---- The checks, in the order in which they rest on each other ---- */

void check_point(Audit *audit);
void check_objective_bound(Audit *audit);
void check_least_violation(Audit *audit);
void check_conflicts(Audit *audit);
void check_repair(Audit *audit);
void check_slater(Audit *audit);
void check_verdict(Audit *audit);

/* Rejects unless the object's "objective" is the value at the checked point. */
void require_objective(const Audit *audit, const json_t *object, const double *x, double value);
/* Rejects a point that misses a side of the model, which is named by `where`. */
void require_no_miss(const Audit *audit, MissList misses, const char *where);
/* The object that holds the solution of (4), which a repair's takes the place of; or NULL. */
const json_t *solution_object(const Audit *audit);

#endif
