/* Functions as algebra, with no more brackets than they need. */
#ifndef LANGUAGE_PRINT_FORMULA_H
#define LANGUAGE_PRINT_FORMULA_H

#include "base/hash_table.h"
#include "base/text/text.h"
#include "model/model.h"

/* Start from `{.text = text, .model = model, .numbers = {.pool = pool}}`. */
typedef struct Printer {
    Text *text;
    const Model *model;
    HashTable numbers;             /* from a node to its place in `parts` */
    LIST(struct SharedPart) parts; /* operands before their users */
    int next_part, last_name;
    size_t line_start;
    bool wraps;
} Printer;

/* Notes the nodes that a function shares. Survey every function before printing any. */
void printer_survey(Printer *printer, const Function *function);
/* Appends `lead` and `name = formula` for the next large shared node, which is printed by that name
 * from then on. Returns the name, or NULL if no such node is left. */
const char *printer_define(Printer *printer, const char *lead);
void print_function(Printer *printer, const Function *function);

#endif
