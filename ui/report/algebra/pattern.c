#include "report/algebra/pattern.h"

#include "report/fold.h"
#include "support/buffer.h"

#include <stdlib.h>
#include <string.h>

static const char LETTERS[] = "ijklmn";

/* Names of one skeleton, one for each constraint of the family. */
typedef struct Column {
    NameParts *names;
    int count, field_count;
} Column;

const char *shape_key(Writer *writer, int constraint)
{
    const slt_model *model = writer->model;
    const slt_constraint *row = slt_model_constraint(model, constraint);
    Buffer key = {0};
    /* An indicator row or a set shares its formula with no other. */
    buffer_format(&key, "%d %d %s", row->logic == SLT_ALWAYS ? -1 : constraint, row->linear,
                  name_skeleton(writer, row->name));
    int count = 0;
    const slt_term *terms = slt_model_terms(model, constraint, &count);
    for (int k = 0; k < count; k++) {
        const char *skeleton =
            name_skeleton(writer, slt_model_variable(model, terms[k].variable)->name);
        buffer_format(&key, " %a %zu %s", terms[k].coefficient, strlen(skeleton), skeleton);
    }
    return keep(writer, buffer_take(&key));
}

/* The names of the constraints themselves if `term` is negative, else those of that term. */
static Column column_of(const slt_model *model, const slt_member *members, int count, int term)
{
    Column column = {ALLOCATE(NameParts, count), count, 0};
    for (int m = 0; m < count; m++) {
        int term_count = 0;
        const slt_term *terms = slt_model_terms(model, members[m].index, &term_count);
        column.names[m] =
            name_parts(term < 0 ? member_label(model, members[m])
                                : slt_model_variable(model, terms[term].variable)->name);
    }
    column.field_count = column.names[0].fields.count;
    return column;
}

static void column_free(Column *column)
{
    for (int m = 0; m < column->count; m++) {
        name_parts_free(&column->names[m]);
    }
    free(column->names);
}

static const char *field_at(const Column *column, int member, int field)
{
    return column->names[member].fields.items[field];
}

static bool varies(const Column *column, int field)
{
    for (int m = 1; m < column->count; m++) {
        if (strcmp(field_at(column, m, field), field_at(column, 0, field)) != 0) {
            return true;
        }
    }
    return false;
}

/* Whether a variable's field is the row's field plus the same offset in every constraint. */
static bool tracks(const Column *variables, int field, const Column *rows, int index, long *offset)
{
    for (int m = 0; m < rows->count; m++) {
        const char *own = field_at(variables, m, field);
        const char *other = field_at(rows, m, index);
        long difference = 0;
        bool numbers = field_distance(other, own, &difference);
        if ((!numbers && strcmp(own, other) != 0) || (m > 0 && difference != *offset)) {
            return false;
        }
        *offset = difference;
    }
    return true;
}

/* "i" or "i-1", or NULL if the field follows none of the row's indices. */
static char *field_formula(Writer *writer, const Column *variables, int field, const Column *rows)
{
    const char *letter = LETTERS;
    for (int index = 0; index < rows->field_count && *letter; index++) {
        if (!varies(rows, index)) {
            continue;
        }
        long offset = 0;
        if (tracks(variables, field, rows, index, &offset)) {
            return offset ? phrase(writer, "%c%+ld", *letter, offset)
                          : phrase(writer, "%c", *letter);
        }
        letter++;
    }
    return NULL;
}

static const char *general_name(Writer *writer, const Column *variables, const Column *rows)
{
    char **fields = ALLOCATE(char *, variables->field_count);
    bool *general = ALLOCATE(bool, variables->field_count);
    bool found = true;
    for (int f = 0; f < variables->field_count && found; f++) {
        general[f] = varies(variables, f);
        fields[f] = general[f] ? field_formula(writer, variables, f, rows)
                               : variables->names[0].fields.items[f];
        found = fields[f] != NULL;
    }
    const char *name = found ? keep(writer, name_from_fields(variables->names[0].skeleton, fields,
                                                             general, variables->field_count))
                             : NULL;
    free(general);
    free(fields);
    return name;
}

static bool one_shape(Writer *writer, const slt_member *members, int count)
{
    const char *shape = shape_key(writer, members[0].index);
    for (int m = 1; m < count; m++) {
        if (strcmp(shape_key(writer, members[m].index), shape) != 0) {
            return false;
        }
    }
    return slt_model_constraint(writer->model, members[0].index)->linear;
}

Pieces pattern_pieces(Writer *writer, const slt_member *members, int count)
{
    Pieces pieces = {0};
    if (!one_shape(writer, members, count)) {
        return pieces;
    }
    int term_count = 0;
    const slt_term *terms = slt_model_terms(writer->model, members[0].index, &term_count);
    const char **names = ALLOCATE(const char *, term_count);
    Column rows = column_of(writer->model, members, count, -1);
    bool found = true;
    for (int k = 0; k < term_count && found; k++) {
        Column variables = column_of(writer->model, members, count, k);
        names[k] = general_name(writer, &variables, &rows);
        found = names[k] != NULL;
        column_free(&variables);
    }
    if (found) {
        pieces = linear_pieces(writer, terms, names, term_count, false);
    }
    column_free(&rows);
    free(names);
    return pieces;
}
