/* Column-wise models, as in chapter 16 of the AMPL book: a variable's `obj`, `coeff` and `cover`
 * phrases give terms to rows that are built later. The terms stand where the row says `to_come`,
 * or else at the end of its body. */
#include "language/evaluate/addends.h"

#include <math.h>
#include <string.h>

static NameTable *table_for(Reader *reader, bool objective)
{
    return objective ? &reader->columns.objectives : &reader->columns.constraints;
}

static void give_term(Reader *reader, const Node *phrase, int variable)
{
    const Node *target = phrase->children[0];
    double coefficient = phrase->count > 1 ? number_of(reader, phrase->children[1]) : 1;
    if (!isfinite(coefficient)) {
        reject_at(reader->document, phrase->at, "a coefficient must be finite");
    }
    Atom tuple[LIMIT_DIMENSION];
    subscripts_of(reader, target, tuple);
    const char *name = reader_spell(reader, target->text, tuple, target->count);
    bool objective = phrase->kind == NODE_OBJ;
    int index = names_find(table_for(reader, objective), name, strlen(name));
    if (index < 0) {
        index = reader->columns.rows.count;
        name = pool_string(reader->pool, name);
        names_set(reader->pool, table_for(reader, objective), name, index);
        PUSH(reader->pool, reader->columns.rows,
             (ColumnTerms){name, target->at, .taken = objective});
    }
    PUSH(reader->pool, reader->columns.rows.items[index].terms, (Term){variable, coefficient});
}

void columns_give(Reader *reader, const Statement *declaration, int variable)
{
    for (int i = 0; declaration->phrases && i < declaration->phrases->count; i++) {
        const Node *phrase = declaration->phrases->children[i];
        for (Iterator *iterator = iterate_terms(reader, phrase->condition);
             iterator_next(iterator);) {
            give_term(reader, phrase, variable);
        }
    }
}

void columns_open(Reader *reader, const Statement *row, const Atom *tuple)
{
    reader->columns.to_come = (TermList){0};
    reader->columns.placed = false;
    if (row->value->kind == NODE_TO_COME && reader->columns.objectives.count == 0) {
        reject_at(
            reader->document, row->name_at,
            "this objective has no terms; write 'name: x + y', or give variables an 'obj' phrase");
    }
    if (reader->columns.rows.count == 0) {
        return;
    }
    const char *name = reader_spell(reader, row->name, tuple, subscript_count(row));
    int index = names_find(table_for(reader, row->kind == STATEMENT_OBJECTIVE), name, strlen(name));
    if (index >= 0 && !row->sos_type) {
        reader->columns.rows.items[index].taken = true;
        reader->columns.to_come = reader->columns.rows.items[index].terms;
    }
}

double columns_expand(Reader *reader, const Node *place)
{
    if (reader->caching > 0) {
        reject_at(reader->document, place->at, "'to_come' belongs in a constraint or an objective");
    }
    reader->columns.placed = true;
    TermList terms = reader->columns.to_come;
    return push_function(reader, place,
                         &(Function){.term_count = terms.count, .terms = terms.items});
}

Function columns_close(Reader *reader, const Node *place, Function body)
{
    if (reader->columns.placed || reader->columns.to_come.count == 0) {
        return body;
    }
    int mark = reader->addends.count;
    double constant = push_function(reader, place, &body);
    columns_expand(reader, place);
    return pop_function(reader, place, mark, constant);
}

void columns_check_taken(Reader *reader)
{
    for (int i = 0; i < reader->columns.rows.count; i++) {
        const ColumnTerms *row = &reader->columns.rows.items[i];
        if (!row->taken) {
            reject_at(reader->document, row->at, "there is no constraint %s to take this term",
                      row->name);
        }
    }
}
