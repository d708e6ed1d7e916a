/* A text put together from sources (a model, its data files, edits), which remembers where each
 * part came from, so that an error points into what the user wrote. */
#ifndef LANGUAGE_PARSE_DOCUMENT_H
#define LANGUAGE_PARSE_DOCUMENT_H

#include "base/text/source.h"
#include "base/text/text.h"

typedef struct Origin {
    size_t start; /* in the document; the part lasts until the next one starts */
    const Source *source;
    size_t offset; /* in the source */
} Origin;

typedef struct Document {
    Text text;
    LIST(Origin) origins;
    /* An error that an edit causes elsewhere in the text is reported at `edit_place`, in the edit.
     */
    const Source *edit;
    const char *edit_place;
} Document;

/* A stretch of a document's text. */
typedef struct Span {
    const char *start, *end;
} Span;

/* `old` is replaced by `before`, then `copied` of the document `from`, then `after`.
 * Any of the three may be absent. */
typedef struct Splice {
    Span old;
    const char *before;
    const Document *from;
    Span copied;
    const char *after;
} Splice;
typedef LIST(Splice) SpliceList;

/* Text that a caller typed, which no decoder has seen. It fails unless the text is UTF-8. */
const Source *typed_source(Pool *pool, const char *name, const char *typed);
/* The source must outlive the document and those made from it. */
Document *document_of(Pool *pool, const Source *source);
/* Splices at one place keep their order. One that starts inside an earlier one is left out. */
Document *document_spliced(Pool *pool, const Document *document, SpliceList splices);

const char *document_end(const Document *document);
const Source *document_source(const Document *document, const char *at);
/* "file:line", for a warning. */
char *document_place(Pool *pool, const Document *document, const char *at);

__attribute__((format(printf, 3, 4))) _Noreturn void
reject_at(const Document *document, const char *at, const char *format, ...);
_Noreturn void reject_limit(const Document *document, const char *at, int limit, const char *what);

#endif
