/* Slater beside Ipopt and NLopt's SLSQP, which get their derivatives from our tapes. */
#ifndef PEERS_PEERS_H
#define PEERS_PEERS_H

#include "model/derivative/tape.h"
#include "model/model.h"

/* The violation that every solver may leave, and the gap relative to max(1, |f|). */
#define ACCURACY 1e-6

/* A peer is tried at each of these settings, from the loosest, until it reaches the accuracy. */
enum { PEER_SETTINGS = 3 };

/* These start from x and leave their last point there. They return the processor seconds of the
 * solver's own call: making tapes and finding the Hessian's pattern are not counted. */
double run_ipopt(Pool *pool, const Model *model, int setting, double *x);
double run_slsqp(Pool *pool, const Model *model, int setting, double *x);

double processor_seconds(void);
/* The objective's tape, then the constraints'. */
Tape **model_tapes(Pool *pool, const Model *model);
/* The value, and the gradient times the factor as a dense row (unless that is NULL). */
double dense_gradient(Tape *tape, const double *x, double factor, int size, double *row);

/* Smooth convex models of several kinds, as .slt text. */
int kind_count(void);
const char *kind_name(int kind);
const char *generate_model(Pool *pool, int kind, int variable_count);

#endif
