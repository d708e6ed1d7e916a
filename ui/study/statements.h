/* Edits that the program writes for the user, as .slt statements. */
#ifndef STUDY_STATEMENTS_H
#define STUDY_STATEMENTS_H

#include "support/buffer.h"

#include <slater/slater.h>

/* Appends "KEYWORD NAME REST;", with the name or glob quoted where it needs that. */
void add_statement(Buffer *statements, const char *keyword, const char *name, const char *rest);

#endif
