/* From a typed line to a command. */
#include "command/table.h"
#include "command/versions.h"
#include "support/numeral.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char SPACES[] = " \t\r\n";

Session session_new(Host host, const slt_settings *settings)
{
    enum { USUAL_WIDTH = 80 };
    return (Session){
        .host = host,
        .settings = settings ? *settings : slt_default_settings(),
        .width = USUAL_WIDTH,
    };
}

void session_free(Session *session)
{
    if (session->finished) {
        forget_recovery(session);
    }
    study_free(session->study);
    free(session->rejected_text);
    free(session->recovery_path);
    *session = (Session){0};
}

/* To free(). A lone final semicolon goes too, so that `run;` is `run`. */
static char *trimmed(const char *line)
{
    line += strspn(line, SPACES);
    size_t length = strlen(line);
    while (length > 0 && strchr(SPACES, line[length - 1])) {
        length--;
    }
    length -= length > 0 && strchr(line, ';') == line + length - 1;
    return must(strndup(line, length));
}

static Strings split_words(const char *text)
{
    Strings words = {0};
    while (*(text += strspn(text, SPACES))) {
        size_t length = strcspn(text, SPACES);
        APPEND(words, must(strndup(text, length)));
        text += length;
    }
    return words;
}

static bool is_statement(const char *word, const char *rest)
{
    static const char *const KEYWORDS[] = {"var",     "param", "minimize",  "maximize",
                                           "subject", "s.t.",  "subj",      "let",
                                           "fix",     "unfix", "objective", "data"};
    for (int i = 0; i < COUNT_OF(KEYWORDS); i++) {
        size_t length = strlen(KEYWORDS[i]);
        if (strncmp(word, KEYWORDS[i], length) == 0 && !isalnum((unsigned char)word[length]) &&
            word[length] != '_') {
            return true;
        }
    }
    return strpbrk(word, ":{") || *rest == ':' || *rest == '{';
}

/* Fails the call for `land = 12` where land is no variable: as a constraint that would say 10 = 12.
 */
static bool looks_like_assignment(Call *call, const slt_model *model)
{
    size_t length = strcspn(call->line, " \t=");
    const char *rest = call->line + length + strspn(call->line + length, SPACES);
    const char *value = rest + strspn(rest, "= \t");
    char *name = must(strndup(call->line, length));
    double number = 0;
    if (*rest == '=' && !strpbrk(name, "<>+-*/^(") && parse_number(value, &number) &&
        slt_model_find_variable(model, name) < 0) {
        refuse(call, "'%s' is not a variable; did you mean `set %s %s`?", name, name, value);
    }
    free(name);
    return call->failed;
}

static void dispatch(Call *call, const char *word)
{
    const Command *command = command_named(word);
    bool loaded = call->session->study != NULL;
    bool relation =
        strpbrk(call->line, "<>=") || strstr(call->line, "≤") || strstr(call->line, "≥");
    /* One-letter aliases are also likely names of variables, and so are words such as `new`. */
    bool variable = loaded && slt_model_find_variable(current_version(call)->model, word) >= 0;
    if (command && relation &&
        (word[1] == '\0' || (variable && (command->completion == COMPLETE_NOTHING ||
                                          command->completion == COMPLETE_METHOD)))) {
        command = NULL;
    }
    if (is_statement(word, call->arguments)) {
        command_statement(call);
    } else if (command) {
        call->name = command->name;
        if (!loaded && !command->without_model) {
            refuse(call, "no model is open; use `load FILE`, or `new` to begin one");
        } else if (!*command->arguments && call->words.count > 0) {
            refuse_usage(call);
        } else {
            command->run(call);
        }
    } else {
        Choices choices = command_choices();
        const char *nearest = slt_nearest_word(word, choices.items, choices.count);
        if (loaded && relation && (!nearest || variable || word[1] == '\0')) {
            if (!looks_like_assignment(call, current_version(call)->model)) {
                command_constraint(call);
            }
        } else {
            refuse_unknown(call, "command", word, choices.items, choices.count);
            buffer_add(&call->reply, nearest ? "" : "; `help` lists the commands");
        }
        free(choices.items);
    }
}

Reply session_run(Session *session, const char *line)
{
    Call call = call_begin(session);
    char *text = trimmed(line);
    if (*text && *text != '#') {
        size_t length = strcspn(text, SPACES);
        char *word = must(strndup(text, length));
        call.line = text;
        call.arguments = text + length + strspn(text + length, SPACES);
        call.words = split_words(call.arguments);
        dispatch(&call, word);
        free(word);
    }
    free(text);
    return call_end(&call);
}
