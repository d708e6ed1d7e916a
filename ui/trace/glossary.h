/* The symbols and words of the screens, as `?` and `help` explain them. */
#ifndef TRACE_GLOSSARY_H
#define TRACE_GLOSSARY_H

#include <stdbool.h>

typedef struct GlossaryEntry {
    const char *term, *meaning;
    const char *other_names; /* by which `help` finds it, between commas */
} GlossaryEntry;

/* Ends with a NULL term. Each entry uses only those before it, as far as it can. */
extern const GlossaryEntry GLOSSARY[];

bool glossary_entry_is_named(const GlossaryEntry *entry, const char *name);

#endif
