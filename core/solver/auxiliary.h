/* The linear program whose optimum shows that another program is unbounded. */
#ifndef SOLVER_AUXILIARY_H
#define SOLVER_AUXILIARY_H

#include "model/program.h"

/* Minimises the cost over the directions, within a unit box, that meet no side and along which the
 * products are flat. Below 0, its optimum is a ray. */
Program recession_program(Pool *pool, const Program *program);

#endif
