/* Edits as .slt statements. */
#include "base/hash_table.h"
#include "diagnose/cause/check/edit.h"
#include "language/script.h"
#include "language/spelling.h"

#include <math.h>

static void write_command(Text *text, const char *keyword, const char *name, double lower,
                          double upper)
{
    text_format(text, "%s ", keyword);
    spell_name(text, name);
    if (lower == upper) {
        text_add(text, " = ");
        text_add_number(text, lower);
    } else {
        write_sides(text, lower, upper);
    }
    text_add(text, ";\n");
}

/* Only a declaration can change a row's terms or a variable's type. */
static void write_declarations_of(Text *text, const Model *model, int declared, EditList edits)
{
    Pool *scratch = pool_new(text->pool);
    HashTable positions = {.pool = scratch};
    HashTable new_variables = {.pool = scratch};
    IntList rows = {0};
    LIST(Function) bodies = {0};
    for (int k = 0; k < edits.count; k++) {
        Edit edit = edits.items[k];
        if (edit.continuous) {
            Variable variable = model->variables[edit.index];
            variable.integer = false;
            write_variable(text, &variable, NULL);
        }
        if (!edit.body && edit.term.variable < 0) {
            continue;
        }
        if (edit.term.variable >= declared && hash_find(&new_variables, edit.term.variable) < 0) {
            hash_set(&new_variables, edit.term.variable, 0);
            write_variable(text, &model->variables[edit.term.variable], NULL);
        }
        int position = hash_find(&positions, edit.index);
        if (position < 0 || position >= bodies.count) {
            position = bodies.count;
            hash_set(&positions, edit.index, rows.count);
            PUSH(scratch, rows, edit.index);
            PUSH(scratch, bodies, edit.body ? *edit.body : model->bodies[edit.index]);
        }
        Function *body = &bodies.items[position];
        if (edit.term.variable >= 0) {
            body->terms = terms_with(scratch, body->terms, false, &body->term_count, edit.term);
        }
    }
    for (int k = 0; k < rows.count; k++) {
        write_row_as(text, model, rows.items[k], &bodies.items[k]);
    }
    pool_free(scratch);
}

const char *edit_statements(Pool *pool, const Model *model, int declared, EditList edits)
{
    Text text = text_new(pool);
    write_declarations_of(&text, model, declared, edits);
    for (int k = 0; k < edits.count; k++) {
        Edit edit = edits.items[k];
        const char *name = member_name(model, (Member){edit.kind, .index = edit.index});
        if (edit.kind == SLT_CONSTRAINT && edit.lower == -INFINITY && edit.upper == INFINITY) {
            write_command(&text, "drop", name, NAN, NAN);
        } else if (!isnan(edit.lower) || !isnan(edit.upper)) {
            write_command(&text, edit.kind == SLT_BOUND ? "bound" : "move", name, edit.lower,
                          edit.upper);
        }
    }
    return text.bytes;
}
