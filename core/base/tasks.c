#include "base/tasks.h"

#include "base/guard.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

/* While it waits for the others, the caller asks its watch at this interval. */
enum { WAIT_NANOSECONDS = 10000000, NANOSECONDS = 1000000000 };
/* As much as a main thread usually has, since walks over expressions recurse. */
enum { STACK_BYTES = 8 << 20, MOST_THREADS = 64 };

typedef struct Batch {
    Task task;
    void *context;
    int count;
    Pool **pools;
    double start_work, *works; /* each task counts from the same start */
    atomic_int next;
    atomic_bool cancelled;

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t worker_ended;
    int ended_workers, first_failed;
    slt_error error;
} Batch;

typedef struct Worker {
    Batch *batch;
    Watch watch;
    pthread_t thread;
} Worker;

int core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static bool run_guarded(Batch *batch, int index, Watch *watch, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    watch->work = batch->start_work;
    batch->task(batch->context, index, batch->pools[index], watch);
    batch->works[index] = watch->work - batch->start_work;
    guard_leave(&guard);
    return true;
}

/* Tasks are taken in order, so all before a failed one have been taken, and none after is needed.
 */
static void take_tasks(Batch *batch, Watch *watch)
{
    for (int index; (index = atomic_fetch_add(&batch->next, 1)) < batch->count;) {
        slt_error error;
        if (!run_guarded(batch, index, watch, &error)) {
            atomic_store(&batch->next, batch->count);
            pthread_mutex_lock(&batch->lock);
            if (index < batch->first_failed) {
                batch->first_failed = index;
                batch->error = error;
            }
            pthread_mutex_unlock(&batch->lock);
        }
    }
}

static void *work(void *argument)
{
    Worker *worker = argument;
    Batch *batch = worker->batch;
    take_tasks(batch, &worker->watch);
    pthread_mutex_lock(&batch->lock);
    batch->ended_workers++;
    pthread_cond_signal(&batch->worker_ended);
    pthread_mutex_unlock(&batch->lock);
    return NULL;
}

/* Returns how many started; the caller makes up for the others. They leave signals to the host. */
static int start_workers(Worker *workers, int count)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int started = 0;
    while (started < count &&
           pthread_create(&workers[started].thread, &attributes, work, &workers[started]) == 0) {
        started++;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static void wait_for_workers(Batch *batch, int count, Watch *watch, const char *stage)
{
    pthread_mutex_lock(&batch->lock);
    while (batch->ended_workers < count) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += WAIT_NANOSECONDS;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
        pthread_cond_timedwait(&batch->worker_ended, &batch->lock, &until);
        pthread_mutex_unlock(&batch->lock);
        watch_stopped(watch, stage);
        pthread_mutex_lock(&batch->lock);
    }
    pthread_mutex_unlock(&batch->lock);
}

/* Even with one thread each task counts its own work, so that limits on it fall the same way. */
void run_tasks(Pool *pool, Watch *watch, const char *stage, int count, Task task, void *context)
{
    Watch unlimited = watch_start(INFINITY, NULL, NULL);
    watch = watch ? watch : &unlimited;
    Batch batch = {task,
                   context,
                   count,
                   NEW(pool, Pool *, count),
                   watch->work,
                   NEW(pool, double, count),
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .worker_ended = PTHREAD_COND_INITIALIZER,
                   .first_failed = count};
    for (int index = 0; index < count; index++) {
        batch.pools[index] = pool_new(pool);
    }
    Watch before = *watch;
    int others = (int)fmin(fmin(watch->threads, count), MOST_THREADS) - 1;
    if (others > 0) {
        Worker *workers = NEW(pool, Worker, others);
        watch->threads = 1;
        watch->cancelled = &batch.cancelled;
        for (int k = 0; k < others; k++) {
            workers[k] = (Worker){.batch = &batch, .watch = *watch};
            workers[k].watch.progress = NULL;
        }
        others = start_workers(workers, others);
        take_tasks(&batch, watch);
        wait_for_workers(&batch, others, watch, stage);
        for (int k = 0; k < others; k++) {
            pthread_join(workers[k].thread, NULL);
        }
        watch->stopped |= atomic_load(&batch.cancelled);
        watch->cancelled = before.cancelled;
        watch->threads = before.threads;
        pool_release(workers);
    } else {
        take_tasks(&batch, watch);
    }
    watch->work = before.work;
    for (int index = 0; index < count; index++) {
        watch->work += batch.works[index];
    }
    pool_release(batch.pools);
    pool_release(batch.works);
    if (batch.first_failed < count) {
        fail_with(&batch.error);
    }
}
