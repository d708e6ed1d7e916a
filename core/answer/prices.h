/* What an optimum's duals say beyond themselves: reduced costs, and prices that hold one way only.
 */
#ifndef ANSWER_PRICES_H
#define ANSWER_PRICES_H

#include "base/job.h"
#include "certificate/answer.h"

/* Sets `reduced_costs` and, as far as a bounded effort goes, `rates_down` and `rates_up`. */
void add_prices(Answer *answer, const Model *model, const Job *job);

#endif
