#include "command/call.h"

#include "support/clock.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

Call call_begin(Session *session)
{
    session->started = clock_seconds();
    session->stopped = false;
    return (Call){.session = session, .line = "", .name = "", .arguments = ""};
}

Reply call_end(Call *call)
{
    strings_free(&call->words);
    return (Reply){call->failed, buffer_take(&call->reply)};
}

__attribute__((format(printf, 2, 0))) static void add_line(Call *call, const char *format,
                                                           va_list arguments)
{
    buffer_add(&call->reply, call->reply.length > 0 ? "\n" : "");
    buffer_format_list(&call->reply, format, arguments);
}

void respond(Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_line(call, format, arguments);
    va_end(arguments);
}

bool refuse(Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_line(call, format, arguments);
    va_end(arguments);
    call->failed = true;
    return false;
}

bool refuse_error(Call *call, const slt_error *error)
{
    return refuse(call, "%s", error->message);
}

bool refuse_unknown(Call *call, const char *what, const char *word, const char *const *candidates,
                    int count)
{
    enum { MOST_LISTED = 16 };
    const char *nearest = slt_nearest_word(word, candidates, count);
    refuse(call, "unknown %s '%s'", what, word);
    if (nearest) {
        buffer_format(&call->reply, "; did you mean '%s'?", nearest);
    }
    for (int i = 0; !nearest && count <= MOST_LISTED && i < count; i++) {
        buffer_format(&call->reply, "%s%s", i ? ", " : "; choose from ", candidates[i]);
    }
    return false;
}

void say_and_free(Call *call, char *text)
{
    size_t length = strlen(text);
    respond(call, "%.*s", (int)length - (length > 0 && text[length - 1] == '\n'), text);
    free(text);
}

void say_warnings(Call *call, const char *const *warnings, int count)
{
    for (int i = 0; i < count; i++) {
        respond(call, "warning: %s", warnings[i]);
    }
}

Version *current_version(const Call *call)
{
    Study *study = call->session->study;
    return &study->versions.items[study->current];
}

bool show_screen(const Call *call, Screen screen)
{
    const Host *host = &call->session->host;
    if (host->show) {
        host->show(screen, host->context);
    }
    return host->show != NULL;
}

bool confirmed(Call *call, const char *question, const char *forced)
{
    const Host *host = &call->session->host;
    if (call->session->scripted) {
        return true;
    }
    if (!host->confirm) {
        return refuse(call, "%s Use `%s` to go on.", question, forced);
    }
    return host->confirm(question, host->context);
}

bool may_replace(Call *call, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return true;
    }
    char *question = must_format("%s exists. Replace it?", path);
    char *other = must_format("%s OTHER-NAME", call->name);
    bool agreed = confirmed(call, question, other);
    free(other);
    free(question);
    return agreed;
}

char *typed_path(const char *text)
{
    int length = (int)strlen(text);
    if (length >= 2 && strchr("\"'", text[0]) && text[length - 1] == text[0]) {
        text++;
        length -= 2;
    }
    const char *home = getenv("HOME");
    if (home && length >= 2 && strncmp(text, "~/", 2) == 0) {
        return must_format("%s%.*s", home, length - 1, text + 1);
    }
    return must_format("%.*s", length, text);
}

bool session_progress(const slt_progress *progress, void *context)
{
    Session *session = context;
    /* One command may make many calls of the library; the user sees one wait. */
    slt_progress whole = {progress->stage, clock_seconds() - session->started, progress->known};
    if (!session->stopped && session->host.progress) {
        session->stopped = !session->host.progress(&whole, session->host.context);
    }
    return !session->stopped;
}

slt_settings watched_settings(Session *session, slt_settings settings)
{
    settings.progress = session_progress;
    settings.progress_context = session;
    return settings;
}
