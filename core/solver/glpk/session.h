/* GLPK aborts on bad arguments and on a lack of memory. Inside a session that becomes fail().
 *
 * GLPK keeps one environment for each thread. One that is made here is freed as soon as no session
 * or hold needs it, so a thread leaves nothing behind. A host program's own environment is shared:
 * its objects last unless GLPK aborts, but its hooks are cleared, as GLPK cannot report them. */
#ifndef SOLVER_GLPK_SESSION_H
#define SOLVER_GLPK_SESSION_H

#include "base/text/text.h"
#include "base/watch.h"

#include <glpk.h>

/* Runs work(argument), which may call GLPK but must not fail() itself. GLPK's printing is added to
 * `log`, or dropped if that is NULL. After an abort, every GLPK object of the thread is gone.
 * The watch is asked whenever GLPK prints, and a stop fails with SLT_ERROR_INTERRUPTED. In a host's
 * environment the work runs to its end, since a stop would leak. */
void glpk_session(void (*work)(void *), void *argument, Text *log, Watch *watch);

typedef enum Attempt { ATTEMPT_FINISHED, ATTEMPT_STOPPED, ATTEMPT_ABORTED } Attempt;

/* A session for a solver, which fails only when memory runs out. It stops for the watch, and when
 * GLPK keeps warning of instability. That leaves the work at once: its objects are fit only to be
 * deleted.
 */
Attempt glpk_attempt(void (*work)(void *), void *argument, Watch *watch);

/* glp_simplex() for such a session. In a host's environment it runs in slices, and stops between
 * them. */
int glpk_simplex(glp_prob *problem, const glp_smcp *control);

/* Keeps GLPK's objects alive between sessions, until the pool is freed. */
void glpk_hold(Pool *pool);
/* It changes when the thread's GLPK objects are destroyed. */
unsigned long glpk_generation(void);

#endif
