/* Independent pieces of work, on as many threads as the watch allows. A task may write only to what
 * is its own, so that results depend neither on the number of threads nor on their timing. It must
 * call no oracle, since it may be on any thread. */
#ifndef BASE_TASKS_H
#define BASE_TASKS_H

#include "base/pool.h"
#include "base/watch.h"

/* The pool is the task's own. Its watch stops with the caller's, and allows no further threads. */
typedef void (*Task)(void *context, int index, Pool *pool, Watch *watch);

/* Runs the tasks 0 to count - 1, even after a stop, and returns when all have ended. Their pools
 * become children of `pool`. If some fail, so does this, with the error of the first. The progress
 * callback is called from the caller's thread alone. */
void run_tasks(Pool *pool, Watch *watch, const char *stage, int count, Task task, void *context);

/* The cores that this process may use. */
int core_count(void);

#endif
