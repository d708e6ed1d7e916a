/* The public way to write a model. */
#include "base/guard.h"
#include "base/limits.h"
#include "io/export.h"
#include "io/file/gzip.h"
#include "io/file/store.h"
#include "io/format.h"

#include <slater/files.h>
#include <stdlib.h>

static void release_listing(void *listing)
{
    slt_listing_free(listing);
}

static void add_listing(Text *text, const Model *model)
{
    slt_error error;
    slt_listing *listing = slt_model_listing(model, &error);
    if (!listing) {
        fail_with(&error);
    }
    pool_defer(text->pool, release_listing, listing);
    text_add(text, listing->text);
    if (text->length > 0 && text->bytes[text->length - 1] != '\n') {
        text_add_char(text, '\n');
    }
}

static Bytes model_text(Pool *pool, const Model *model, const char *path, Format format,
                        Text *notes)
{
    Text text = text_new(pool);
    if (format == FORMAT_SLT) {
        add_listing(&text, model);
    } else if (format == FORMAT_LP || format == FORMAT_MPS) {
        const Writer *writer = format == FORMAT_LP ? &LP_WRITER : &MPS_WRITER;
        Export export = export_model(pool, model, writer, notes);
        writer->write(&text, &export);
    } else {
        fail(SLT_ERROR_ARGUMENT, "cannot write %s: a model is written as .slt, .lp or .mps", path);
    }
    if (text.length > LIMIT_TEXT_BYTES) {
        fail_past_text_limit(path);
    }
    return (Bytes){text.bytes, text.length};
}

static void release_string(void *holder)
{
    free(*(char **)holder);
}

bool slt_model_write(const slt_model *model, const char *path, const char *format, char **notes,
                     slt_error *error)
{
    if (notes) {
        *notes = NULL;
    }
    Guard guard;
    GUARD(&guard, error, false);
    if (!model || !path) {
        fail(SLT_ERROR_ARGUMENT, "the model or the path is NULL");
    }
    Pool *pool = guard.scratch;
    Text lost = text_new(pool);
    Bytes bytes =
        model_text(pool, model, path, format ? format_named(format) : format_of_path(path), &lost);
    /* The notes are copied first, so that nothing can fail once the file is there. */
    char **copy = NEW(pool, char *, 1);
    pool_defer(pool, release_string, copy);
    *copy = notes && lost.length > 0 ? string_for_caller(lost.bytes) : NULL;
    store_file(pool, path, path_is_packed(path) ? gzip_pack(pool, bytes) : bytes);
    if (notes) {
        *notes = *copy;
        *copy = NULL;
    }
    guard_leave(&guard);
    return true;
}
