/* The message at the top of a .sol file, which is all that many users of AMPL and Pyomo see. */
#ifndef ANSWER_SOL_MESSAGE_H
#define ANSWER_SOL_MESSAGE_H

#include "base/text/text.h"
#include "model/model.h"

/* Appends its lines, and returns AMPL's solve_result_num. */
int add_sol_message(Text *text, const Model *model, const slt_answer *answer);

#endif
