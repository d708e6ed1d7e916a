/* libslater: convex optimisation and the diagnosis of infeasible models.
 *
 * Conventions of the whole library:
 * - A call that can fail takes an slt_error (or NULL) last, and returns NULL or false.
 *   An error is never a verdict: an infeasible model is a successful call.
 * - It never prints or handles signals, and ends the process only if GMP runs out of memory.
 * - Objects may be used from any thread, one at a time; a finished model may be shared between
 *   threads.
 * - A returned `char *` is the caller's, to free(). A returned const pointer lives as long as
 *   the object that gave it.
 * - A number that does not apply is NAN, and a missing side is an infinity.
 * - Structs that the library hands out by pointer may gain fields at the end, and enums may gain
 *   values. Structs that the caller fills begin with their own size. The rest are marked "fixed".
 */
#ifndef SLATER_SLATER_H
#define SLATER_SLATER_H

#include <slater/answer.h>
#include <slater/common.h>
#include <slater/files.h>
#include <slater/model.h>
#include <slater/modelling.h>
#include <slater/run.h>
#include <slater/settings.h>

#endif
