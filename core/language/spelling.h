/* How names are spelled: in the model (`balance[3,north]`) and in statements. */
#ifndef LANGUAGE_SPELLING_H
#define LANGUAGE_SPELLING_H

#include "language/evaluate/tuples.h"

/* A name is quoted if it could be taken for a number, or holds blanks or punctuation. */
void spell_atom(Text *text, Atom atom);
void spell_string(Text *text, const char *string, char quote);
/* family[a,b], or just the family for an empty tuple. */
void spell_member(Text *text, const char *family, const Atom *tuple, int dimension);
/* A name or a glob as a statement must have it: in backquotes where need be. */
void spell_name(Text *text, const char *name);

#endif
