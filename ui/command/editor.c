/* `edit`: the model in the user's editor. */
#include "command/table.h"
#include "command/versions.h"
#include "support/paths.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *chosen_editor(void)
{
    static const char *const VARIABLES[] = {"EDITOR", "VISUAL"};
    for (int i = 0; i < COUNT_OF(VARIABLES); i++) {
        const char *editor = getenv(VARIABLES[i]);
        if (editor && *editor) {
            return editor;
        }
    }
    return access("/usr/bin/editor", X_OK) == 0 ? "editor" : "vi";
}

/* True if the script exited with 0. Meanwhile Ctrl-C goes to the editor only. */
static bool run_in_shell(char *const *words)
{
    static const int SIGNALS[] = {SIGINT, SIGQUIT, SIGPIPE, SIGXFSZ};
    struct sigaction ignore = {.sa_handler = SIG_IGN};
    struct sigaction earlier[COUNT_OF(SIGNALS)];
    sigset_t restored;
    sigemptyset(&restored);
    for (int i = 0; i < COUNT_OF(SIGNALS); i++) {
        sigaction(SIGNALS[i], &ignore, &earlier[i]);
        sigaddset(&restored, SIGNALS[i]);
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    pid_t child = 0;
    int status = -1;
    if (posix_spawn(&child, "/bin/sh", NULL, &attributes, words, environ) == 0) {
        while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
        }
    }
    posix_spawnattr_destroy(&attributes);
    for (int i = 0; i < COUNT_OF(SIGNALS); i++) {
        sigaction(SIGNALS[i], &earlier[i], NULL);
    }
    return status == 0;
}

/* The editor's name is a shell command, as everywhere; the path reaches it only as an argument. */
static bool run_editor(const Host *host, const char *path, int line)
{
    Strings words = {0};
    APPEND(words, must_copy("sh"));
    APPEND(words, must_copy("-c"));
    APPEND(words, must_format("%s \"$@\"", chosen_editor()));
    APPEND(words, must_copy("sh"));
    if (line > 0) {
        APPEND(words, must_format("+%d", line));
    }
    APPEND(words, must_copy(path));
    APPEND(words, NULL);
    host->lend_terminal(true, host->context);
    bool ended_well = run_in_shell(words.items);
    host->lend_terminal(false, host->context);
    strings_free(&words);
    return ended_well;
}

/* The text as the editor left it, to free(); NULL if the call has failed. */
static char *edited_text(Call *call, const char *text)
{
    const char *temporary = getenv("TMPDIR");
    char *path =
        must_format("%s/slater-XXXXXX.slt", temporary && *temporary ? temporary : P_tmpdir);
    int file = mkstemps(path, (int)strlen(".slt"));
    char *edited = NULL;
    slt_error error;
    if (file < 0) {
        refuse(call, "cannot make %s: %s", path, strerror(errno));
        free(path);
        return NULL;
    }
    close(file);
    bool written = slt_write_file(path, text, strlen(text), &error);
    if (written && !run_editor(&call->session->host, path, call->session->rejected_line)) {
        refuse(call, "the editor '%s' failed, so nothing changed; set $EDITOR to choose another",
               chosen_editor());
    } else if (!written || !(edited = slt_read_text(path, &error))) {
        refuse_error(call, &error);
    }
    if (edited || !written || error.code == SLT_OK) {
        unlink(path);
    } else {
        respond(call, "Your text is in %s.", path);
    }
    free(path);
    return edited;
}

static void reject(Call *call, char *text, const slt_error *error)
{
    Session *session = call->session;
    session->rejected_text = text;
    session->rejected_line = error->line;
    refuse_error(call, error);
    respond(call, "Your text is kept: `edit` opens it again at the error.");
    /* Also saved to a file, in case the program ends. */
    char *copy = state_path("rejected.slt");
    if (copy && slt_write_file(copy, text, strlen(text), NULL)) {
        respond(call, "A copy is in %s.", copy);
    }
    free(copy);
}

static void edit_text(Call *call, const char *original)
{
    Session *session = call->session;
    char *text = edited_text(call, session->rejected_text ? session->rejected_text : original);
    if (!text) {
        return;
    }
    free(session->rejected_text);
    session->rejected_text = NULL;
    session->rejected_line = 0;
    if (strcmp(text, original) == 0 || text[strspn(text, " \n")] == '\0') {
        respond(call, "The model is unchanged.");
        free(text);
        return;
    }
    slt_error error;
    slt_model *model = parse_model_text(session, text, &error);
    if (!model) {
        reject(call, text, &error);
        return;
    }
    if (make_change(call, (Change){.description = "edit", .model = model})) {
        free(text);
    } else {
        session->rejected_text = text;
    }
}

void command_edit(Call *call)
{
    if (!call->session->host.lend_terminal) {
        refuse(call, "`edit` needs a terminal; give the statements as commands instead");
        return;
    }
    slt_error error;
    slt_listing *listing = slt_model_listing(current_version(call)->model, &error);
    if (!listing) {
        refuse_error(call, &error);
        return;
    }
    edit_text(call, listing->text);
    slt_listing_free(listing);
}
