/* The bytes of a file. */
#ifndef IO_FILE_LOAD_H
#define IO_FILE_LOAD_H

#include "base/pool.h"
#include "base/watch.h"

typedef struct Bytes {
    const char *start;
    size_t size;
} Bytes;

/* "-" is standard input. The bytes are a block of the pool, and a NUL follows them. */
Bytes load_file(Pool *pool, const char *path, Watch *watch);

/* What messages call the file. */
const char *shown_path(const char *path);

_Noreturn void fail_past_text_limit(const char *name);

#endif
