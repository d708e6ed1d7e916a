/* How often the adaptive method ends in `limit` on models with a known answer.
 *
 *     bench-planted COUNT DECADES    solves seeds 0 to COUNT - 1
 *     bench-planted 0 DECADES SEED   prints one model
 */
#include "base/guard.h"
#include "core/method/planted.h"

#include <stdio.h>
#include <stdlib.h>

static int measure(Pool *pool, int count, double decades)
{
    static const char *const NAMES[] = {"right", "limit", "unfinished", "wrong"};
    int totals[LENGTH(NAMES)] = {0};
    long all_steps = 0;
    for (int seed = 0; seed < count; seed++) {
        Pool *scratch = pool_new(pool);
        Planted planted = planted_model(scratch, seed, decades);
        long steps;
        Judgement judgement = planted_judge(&planted, NULL, &steps);
        if (judgement != JUDGED_RIGHT) {
            printf("seed %d: %s after %ld steps\n", seed, NAMES[judgement], steps);
        }
        totals[judgement]++;
        all_steps += steps;
        pool_free(scratch);
    }
    for (int i = 0; i < LENGTH(NAMES); i++) {
        printf("%d %s, ", totals[i], NAMES[i]);
    }
    printf("%.1f steps a model\n", (double)all_steps / count);
    return totals[JUDGED_WRONG] > 0;
}

int main(int argc, char **argv)
{
    int count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 2000, status = 0;
    double decades = argc > 2 ? strtod(argv[2], NULL) : 6;
    Guard guard;
    GUARD(&guard, NULL, 2);
    if (argc > 3) {
        Planted planted = planted_model(guard.scratch, (int)strtol(argv[3], NULL, 10), decades);
        printf("# %s %.17g\n%s", planted.feasible ? "optimum" : "least violation", planted.value,
               planted.text);
    } else {
        status = measure(guard.scratch, count, decades);
    }
    guard_leave(&guard);
    return status;
}
