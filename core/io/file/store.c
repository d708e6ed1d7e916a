/* Atomic writes: a temporary file in the same folder, then rename(). Files that cannot be replaced,
 * such as devices and hard links, are written in place. */
#include "io/file/store.h"

#include "base/guard.h"
#include "base/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <slater/files.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Functions that return an int give 0 or an errno, so that their callers can clean up. */

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 1000, NEW_FILE_MODE = 0666, PERMISSIONS = 07777 };

static int write_until_done(int descriptor, Bytes bytes)
{
    while (bytes.size > 0) {
        ssize_t count = write(descriptor, bytes.start, bytes.size);
        if (count >= 0) {
            bytes = (Bytes){bytes.start + count, bytes.size - (size_t)count};
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* SIGPIPE and SIGXFSZ would end the caller's process. They are blocked in this thread and then
 * consumed, which leaves the caller's handlers alone. */
static int write_all(int descriptor, Bytes bytes)
{
    sigset_t fatal;
    sigset_t before;
    sigemptyset(&fatal);
    sigaddset(&fatal, SIGPIPE);
    sigaddset(&fatal, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    int cause = write_until_done(descriptor, bytes);
    if (cause == EPIPE || cause == EFBIG) {
        sigtimedwait(&fatal, NULL, &(struct timespec){0});
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause;
}

static int close_after(int descriptor, int cause)
{
    return close(descriptor) != 0 && cause == 0 ? errno : cause;
}

static int write_stream(const char *path, Bytes bytes)
{
    int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, bytes));
}

/* For a file that cannot be replaced. The bytes past its old end are written first, so that a full
 * disk is found before any old text is overwritten. */
static int overwrite(const char *path, Bytes bytes, size_t old_size)
{
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    size_t shared = bytes.size < old_size ? bytes.size : old_size;
    lseek(descriptor, (off_t)shared, SEEK_SET);
    int cause = write_all(descriptor, (Bytes){bytes.start + shared, bytes.size - shared});
    if (cause == 0) {
        lseek(descriptor, 0, SEEK_SET);
        cause = write_all(descriptor, (Bytes){bytes.start, shared});
    }
    if (ftruncate(descriptor, (off_t)(cause == 0 ? bytes.size : old_size)) != 0 && cause == 0) {
        cause = errno;
    }
    return close_after(descriptor, cause);
}

/* With its final slash, or empty. */
static char *folder_of(Pool *pool, const char *path)
{
    const char *slash = strrchr(path, '/');
    return pool_substring(pool, path, slash ? (size_t)(slash + 1 - path) : 0);
}

static int take_after(int descriptor, const struct stat *old)
{
    /* Only root may give a file away; for others it becomes their own, as in any editor. */
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0 && errno == EIO) {
        return errno;
    }
    /* Some file systems have no permissions to keep. */
    return fchmod(descriptor, old->st_mode & PERMISSIONS) != 0 && errno == EIO ? errno : 0;
}

/* `old` is NULL for a new file. */
static int replace(Pool *pool, const char *path, Bytes bytes, const struct stat *old)
{
    const char *folder = folder_of(pool, path);
    const char *temporary = NULL;
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0; attempt++) {
        temporary = pool_format(pool, "%s.slater-%ld-%d.tmp", folder, (long)getpid(), attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                          old ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
        if (descriptor < 0 && (errno != EEXIST || attempt == MOST_TEMPORARY_NAMES)) {
            return errno;
        }
    }
    int cause = write_all(descriptor, bytes);
    if (cause == 0 && old) {
        cause = take_after(descriptor, old);
    }
    if (cause == 0 && fsync(descriptor) != 0 && errno != EINVAL) {
        cause = errno;
    }
    cause = close_after(descriptor, cause);
    if (cause == 0 && rename(temporary, path) != 0) {
        cause = errno;
    }
    if (cause != 0) {
        unlink(temporary);
    }
    return cause;
}

/* Where the links lead, whether or not a file is there. NULL if they lead to an open descriptor,
 * as /dev/stdout does: whoever opened it expects the bytes in that very file. */
static const char *follow_links(Pool *pool, const char *path)
{
    char buffer[PATH_MAX];
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        ssize_t length = readlink(path, buffer, sizeof buffer);
        if (length <= 0) {
            break;
        }
        const char *folder = folder_of(pool, path);
        path = pool_format(pool, "%s%.*s", *buffer == '/' ? "" : folder, (int)length, buffer);
        if (realpath(folder, buffer) && strncmp(buffer, "/proc/", strlen("/proc/")) == 0) {
            return NULL;
        }
    }
    return path;
}

static bool is_standard_output(const struct stat *status)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == status->st_dev &&
           output.st_ino == status->st_ino;
}

static int write_standard_output(Bytes bytes)
{
    fflush(stdout); /* so that the caller's own output stays in order */
    return write_all(STDOUT_FILENO, bytes);
}

static int store(Pool *pool, const char *path, Bytes bytes)
{
    const char *target = follow_links(pool, path);
    struct stat old;
    if (stat(path, &old) != 0) {
        return errno == ENOENT && target && *path ? replace(pool, target, bytes, NULL) : errno;
    }
    if (!target && is_standard_output(&old)) {
        return write_standard_output(bytes);
    }
    if (!target || !S_ISREG(old.st_mode)) {
        return write_stream(path, bytes);
    }
    if (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0) {
        return errno;
    }
    /* Replacing would part a file from its hard links. It is also barred in a folder that is not
     * ours, and for a file that is mounted on its own. */
    int cause = old.st_nlink > 1 ? EBUSY : replace(pool, target, bytes, &old);
    bool irreplaceable = cause == EBUSY || cause == EACCES || cause == EPERM || cause == EROFS;
    return irreplaceable ? overwrite(path, bytes, (size_t)old.st_size) : cause;
}

void store_file(Pool *pool, const char *path, Bytes bytes)
{
    bool standard = strcmp(path, "-") == 0;
    int cause = standard ? write_standard_output(bytes) : store(pool, path, bytes);
    if (cause != 0) {
        fail(SLT_ERROR_FILE, "cannot write %s: %s", standard ? "to standard output" : path,
             strerror(cause));
    }
}

bool slt_write_file(const char *path, const void *bytes, size_t size, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    if (!path || (!bytes && size > 0)) {
        fail(SLT_ERROR_ARGUMENT, "the path or the bytes are NULL");
    }
    store_file(guard.scratch, path, (Bytes){bytes ? bytes : "", size});
    guard_leave(&guard);
    return true;
}
