/* Putting bytes in a file without ever leaving half of them there. */
#ifndef IO_FILE_STORE_H
#define IO_FILE_STORE_H

#include "io/file/load.h"

/* As slt_write_file(). */
void store_file(Pool *pool, const char *path, Bytes bytes);

#endif
