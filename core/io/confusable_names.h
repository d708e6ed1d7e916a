/* Names that look the same and are not. */
#ifndef IO_CONFUSABLE_NAMES_H
#define IO_CONFUSABLE_NAMES_H

#include "model/model.h"

/* An accent can be part of its letter or a character of its own, so two names can look the same. */
void warn_of_confusable_names(Pool *pool, Model *model);

#endif
