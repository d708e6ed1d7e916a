/* Splices texts together, and maps places in the result back to their sources. */
#include "language/parse/document.h"

#include "base/guard.h"
#include "base/limits.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CAUSE_SIZE = 400 };

const Source *typed_source(Pool *pool, const char *name, const char *typed)
{
    static const char BYTE_ORDER_MARK[] = "\uFEFF";
    if (strlen(typed) > LIMIT_TEXT_BYTES) {
        fail(SLT_ERROR_LIMIT, "%s: past the limit of %d bytes of text", name, LIMIT_TEXT_BYTES);
    }
    json_t *checked = json_string(typed); /* Jansson takes only valid UTF-8 */
    if (!checked) {
        fail(SLT_ERROR_INPUT, "%s: the text is not UTF-8", name);
    }
    json_decref(checked);
    Text text = text_new(pool);
    for (; *typed; typed++) {
        if (strncmp(typed, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
            typed += strlen(BYTE_ORDER_MARK) - 1;
        } else if (*typed != '\r') {
            text_add_char(&text, *typed);
        } else if (typed[1] != '\n') {
            text_add_char(&text, '\n');
        }
    }
    Source source = {name, text.bytes, text.length};
    return COPY(pool, Source, &source, 1);
}

Document *document_of(Pool *pool, const Source *source)
{
    Document *document = NEW(pool, Document, 1);
    document->text = text_new(pool);
    text_add_bytes(&document->text, source->text, source->length);
    PUSH(pool, document->origins, (Origin){0, source, 0});
    return document;
}

const char *document_end(const Document *document)
{
    return document->text.bytes + document->text.length;
}

static int origin_index(const Document *document, size_t offset)
{
    int low = 0;
    int high = document->origins.count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (document->origins.items[middle].start <= offset) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return low;
}

static void copy_span(Document *copy, const Document *from, Span span)
{
    size_t start = (size_t)(span.start - from->text.bytes);
    size_t end = (size_t)(span.end - from->text.bytes);
    for (int i = origin_index(from, start); i < from->origins.count && start < end; i++) {
        Origin origin = from->origins.items[i];
        if (origin.start >= end) {
            break;
        }
        size_t first = origin.start > start ? origin.start : start;
        origin.offset += first - origin.start;
        origin.start = copy->text.length + (first - start);
        PUSH(copy->text.pool, copy->origins, origin);
    }
    text_add_bytes(&copy->text, span.start, end - start);
}

static int compare_splices(const void *first, const void *second)
{
    const Splice *one = *(const Splice *const *)first;
    const Splice *other = *(const Splice *const *)second;
    if (one->old.start != other->old.start) {
        return one->old.start < other->old.start ? -1 : 1;
    }
    bool one_inserts = one->old.start == one->old.end;
    if (one_inserts != (other->old.start == other->old.end)) {
        return one_inserts ? -1 : 1;
    }
    return (one > other) - (one < other);
}

Document *document_spliced(Pool *pool, const Document *document, SpliceList splices)
{
    const Splice **sorted = NEW(pool, const Splice *, splices.count);
    for (int i = 0; i < splices.count; i++) {
        sorted[i] = &splices.items[i];
    }
    qsort(sorted, (size_t)splices.count, sizeof *sorted, compare_splices);

    Document *copy = NEW(pool, Document, 1);
    *copy = (Document){text_new(pool), .edit = document->edit, .edit_place = document->edit_place};
    PUSH(pool, copy->origins, document->origins.items[0]);
    const char *done = document->text.bytes;
    for (int i = 0; i < splices.count; i++) {
        const Splice *splice = sorted[i];
        if (splice->old.start < done && splice->old.start < splice->old.end) {
            continue;
        }
        if (splice->old.start >= done) {
            copy_span(copy, document, (Span){done, splice->old.start});
            done = splice->old.end;
        }
        text_add(&copy->text, splice->before ? splice->before : "");
        if (splice->from) {
            copy_span(copy, splice->from, splice->copied);
        }
        text_add(&copy->text, splice->after ? splice->after : "");
    }
    copy_span(copy, document, (Span){done, document_end(document)});
    if (copy->text.length > LIMIT_TEXT_BYTES) {
        reject_limit(copy, copy->text.bytes, LIMIT_TEXT_BYTES, "bytes of text");
    }
    return copy;
}

static const Origin *origin_at(const Document *document, const char *at)
{
    return &document->origins.items[origin_index(document, (size_t)(at - document->text.bytes))];
}

const Source *document_source(const Document *document, const char *at)
{
    return origin_at(document, at)->source;
}

/* Maps a place back to its source. Text inserted between two parts maps to the end of the first. */
static const char *original(const Document *document, const char *at)
{
    const Origin *origin = origin_at(document, at);
    size_t offset = origin->offset + ((size_t)(at - document->text.bytes) - origin->start);
    const Source *source = origin->source;
    return source->text + (offset < source->length ? offset : source->length);
}

char *document_place(Pool *pool, const Document *document, const char *at)
{
    const Source *source = document_source(document, at);
    return pool_format(pool, "%s:%d", source->name, source_line(source, original(document, at)));
}

static _Noreturn void report(slt_error_code code, const Document *document, const char *at,
                             const char *cause)
{
    const Source *source = document_source(document, at);
    if (document->edit && source != document->edit) {
        fail_at(code, document->edit, document->edit_place, "this breaks line %d of the model: %s",
                source_line(source, original(document, at)), cause);
    }
    fail_at(code, source, original(document, at), "%s", cause);
}

void reject_at(const Document *document, const char *at, const char *format, ...)
{
    char cause[CAUSE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    report(SLT_ERROR_INPUT, document, at, cause);
}

void reject_limit(const Document *document, const char *at, int limit, const char *what)
{
    char cause[CAUSE_SIZE];
    snprintf(cause, sizeof cause, "past the limit of %d %s", limit, what);
    report(SLT_ERROR_LIMIT, document, at, cause);
}
