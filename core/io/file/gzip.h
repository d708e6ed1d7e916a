/* gzip, both ways. */
#ifndef IO_FILE_GZIP_H
#define IO_FILE_GZIP_H

#include "io/file/load.h"

/* Gives the bytes back as they are unless they are packed; otherwise a block of the pool, with a
 * NUL after it. Other kinds of archive are refused by name. */
Bytes gzip_unpack(Pool *pool, const char *name, Bytes bytes, Watch *watch);
Bytes gzip_pack(Pool *pool, Bytes bytes);

#endif
