#include "study/recovery.h"

#include "study/study_file.h"
#include "support/paths.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The start of the file's name: the FNV-1a hash of the study's origin. */
static char *prefix_for(const Study *study)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (const char *at = study->origin ? study->origin : study->title; *at; at++) {
        hash = (hash ^ (unsigned char)*at) * 0x100000001b3U;
    }
    return must_format("%016" PRIx64 "-", hash);
}

char *recovery_path_for(const Study *study)
{
    char *prefix = prefix_for(study);
    char *name = must_format("recovery/%s%ld.study", prefix, (long)getpid());
    char *path = state_path(name);
    free(name);
    free(prefix);
    return path;
}

static bool is_abandoned(const char *name)
{
    const char *dash = strchr(name, '-');
    long process = dash ? strtol(dash + 1, NULL, 10) : 0;
    return is_study_path(name) && process > 0 && kill((pid_t)process, 0) != 0 && errno == ESRCH;
}

static bool is_later(struct timespec first, struct timespec second)
{
    return first.tv_sec != second.tv_sec ? first.tv_sec > second.tv_sec
                                         : first.tv_nsec > second.tv_nsec;
}

char *recovery_find(const Study *study)
{
    char *folder = state_path("recovery/");
    DIR *listing = folder ? opendir(folder) : NULL;
    char *prefix = study ? prefix_for(study) : must_copy("");
    char *newest = NULL;
    struct timespec newest_time = {0};
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        struct stat status;
        if (strncmp(entry->d_name, prefix, strlen(prefix)) == 0 && is_abandoned(entry->d_name) &&
            fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 &&
            is_later(status.st_mtim, newest_time)) {
            free(newest);
            newest = must_format("%s%s", folder, entry->d_name);
            newest_time = status.st_mtim;
        }
    }
    if (listing) {
        closedir(listing);
    }
    free(prefix);
    free(folder);
    return newest;
}
