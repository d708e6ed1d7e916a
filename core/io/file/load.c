#include "io/file/load.h"

#include "base/guard.h"
#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1 << 16, LARGEST_READ = 1 << 24, PATIENCE_MILLISECONDS = 50 };

const char *shown_path(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

void fail_past_text_limit(const char *name)
{
    fail(SLT_ERROR_LIMIT, "%s: past the limit of 2 GB of text after unpacking", name);
}

static _Noreturn void fail_to_read(const char *path, int cause)
{
    fail(SLT_ERROR_FILE, "cannot read %s: %s", shown_path(path), strerror(cause));
}

static void close_descriptor(void *descriptor)
{
    close(*(int *)descriptor);
}

static int open_for(Pool *holder, const char *path)
{
    if (strcmp(path, "-") == 0) {
        return STDIN_FILENO;
    }
    int *descriptor = NEW(holder, int, 1);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (*descriptor < 0) {
        fail_to_read(path, errno);
    }
    pool_defer(holder, close_descriptor, descriptor);
    return *descriptor;
}

/* Returns 0 only at the end. A silent pipe must not keep the caller from cancelling. */
static size_t read_some(int descriptor, char *buffer, size_t room, const char *path, Watch *watch)
{
    for (;;) {
        watch_check(watch, "reading");
        if (poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) == 0) {
            continue;
        }
        ssize_t count = read(descriptor, buffer, room < LARGEST_READ ? room : LARGEST_READ);
        if (count >= 0) {
            return (size_t)count;
        }
        if (errno != EINTR && errno != EAGAIN) {
            fail_to_read(path, errno);
        }
    }
}

Bytes load_file(Pool *pool, const char *path, Watch *watch)
{
    Pool *holder = pool_new(pool);
    int descriptor = open_for(holder, path);
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        fail_to_read(path, errno);
    }
    if (status.st_size > LIMIT_TEXT_BYTES) {
        fail_past_text_limit(shown_path(path));
    }
    size_t size = 0;
    size_t capacity = (size_t)status.st_size + FIRST_CAPACITY;
    char *bytes = pool_resize(pool, NULL, capacity, 1);
    for (size_t count;
         (count = read_some(descriptor, bytes + size, capacity - size, path, watch));) {
        size += count;
        if (size > LIMIT_TEXT_BYTES) {
            fail_past_text_limit(shown_path(path));
        }
        if (size == capacity) {
            capacity = capacity > LIMIT_TEXT_BYTES / 2 ? LIMIT_TEXT_BYTES + 1 : 2 * capacity;
            bytes = pool_resize(pool, bytes, capacity, 1);
        }
    }
    bytes[size] = '\0';
    pool_free(holder);
    return (Bytes){bytes, size};
}
