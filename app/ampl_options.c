/* "a=1", "a = 1" and "a 1" are alike, and a switch by itself is on. */
#include "ampl_options.h"

#include "study/setting.h"
#include "support/numeral.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

static const char *const SWITCHES[SWITCH_COUNT] = {
    [SWITCH_DIAGNOSE] = "diagnose", [SWITCH_OUTLEV] = "outlev", [SWITCH_IISFIND] = "iisfind",
    [SWITCH_RELAX] = "relax",       [SWITCH_ALL] = "all",       [SWITCH_FULL] = "full",
    [SWITCH_WANTSOL] = "wantsol",
};

/* The name of our own option, to free(): time_limit is time-limit. */
static char *option_name(const char *keyword, size_t length)
{
    size_t dashes = strspn(keyword, "-");
    char *name = must_format("%.*s", (int)(length - dashes), keyword + dashes);
    for (char *at = strchr(name, '_'); at; at = strchr(at, '_')) {
        *at = '-';
    }
    return name;
}

/* SWITCH_COUNT if it is none. */
static AmplSwitch switch_named(const char *name)
{
    AmplSwitch found = 0;
    while (found < SWITCH_COUNT && strcmp(SWITCHES[found], name) != 0) {
        found++;
    }
    return found;
}

static bool takes_name(const char *keyword)
{
    return strncmp(keyword, "soft", strlen("soft")) == 0 || strcmp(keyword, "hard") == 0 ||
           strcmp(keyword, "weight") == 0;
}

/* Whether the text opens with KEYWORD=. */
static bool starts_option(const char *text)
{
    size_t length = strcspn(text, SPACES "=");
    char *name = option_name(text, length);
    bool known = setting_find(name) || switch_named(name) < SWITCH_COUNT || takes_name(name);
    free(name);
    return known && text[length + strspn(text + length, SPACES)] == '=';
}

/* Of brackets. One that nothing could close does not count. */
static int depth_after(const char *at, int depth)
{
    return depth + (strchr("[(", *at) && strpbrk(at, "])")) - (strchr("])", *at) && depth > 0);
}

/* Pyomo does not escape the quotes in a name's subscript. */
static const char *closing_quote(const char *open)
{
    const char *at = open + 1;
    for (int depth = 0; *at && (*at != *open || depth > 0); at++) {
        depth = depth_after(at, depth);
    }
    return at;
}

/* A value ends at a space outside brackets. Pyomo and JuMP give each option an argument of its own,
 * unquoted, so there a name goes on until another option begins. */
static const char *value_end(const char *start, bool spaced)
{
    int depth = 0;
    const char *at = start;
    for (; *at; at++) {
        depth = depth_after(at, depth);
        const char *next = at + strspn(at, SPACES);
        if (next > at && depth == 0 && (!spaced || !*next || starts_option(next))) {
            break;
        }
    }
    return at;
}

static void add_words(Strings *words, const char *text, bool is_argument)
{
    bool after_equals = false;
    for (const char *at = text + strspn(text, SPACES); *at; at += strspn(at, SPACES)) {
        if (*at == '=' && !after_equals) {
            after_equals = true;
            at++;
            continue;
        }
        bool quoted = *at == '"' || *at == '\'';
        bool spaced = is_argument && words->count > 0 && takes_name(words->items[words->count - 1]);
        const char *start = at + quoted;
        const char *end = quoted         ? closing_quote(at)
                          : after_equals ? value_end(start, spaced)
                                         : start + strcspn(start, SPACES "=");
        APPEND(*words, must_format("%.*s", (int)(end - start), start));
        at = end + (quoted && *end);
        after_equals = false;
    }
}

static bool parse_truth(const char *word, bool *truth)
{
    static const char *const WORDS[] = {"false", "true", "no", "yes", "off", "on", "n", "y"};
    for (int i = 0; i < COUNT_OF(WORDS); i++) {
        if (strcasecmp(word, WORDS[i]) == 0) {
            *truth = i % 2;
            return true;
        }
    }
    double number = 1;
    bool numeric = parse_number(word, &number);
    *truth = !numeric || number != 0;
    return numeric;
}

static void add_options(AmplRequest *request, const Strings *words)
{
    for (int i = 0; i < words->count; i++) {
        char *name = option_name(words->items[i], strlen(words->items[i]));
        const char *value = i + 1 < words->count ? words->items[i + 1] : "";
        AmplSwitch found = switch_named(name);
        if (found < SWITCH_COUNT) {
            i += parse_truth(value, &request->on[found]); /* any other word is the next keyword */
        } else {
            APPEND(request->arguments, must_format("--%s=%s", name, value));
            i++;
        }
        free(name);
    }
}

AmplRequest ampl_request(int argc, char **argv)
{
    AmplRequest request = {.on = {[SWITCH_OUTLEV] = true, [SWITCH_IISFIND] = true}};
    Strings words = {0};
    const char *environment = getenv("slater_options");
    add_words(&words, environment ? environment : "", false);
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-AMPL") == 0 || strcmp(argv[i], "-s") == 0) {
            continue;
        }
        if (request.stub) {
            add_words(&words, argv[i], true);
        } else {
            request.stub = argv[i];
        }
    }
    APPEND(request.arguments, must_copy(argv[0]));
    add_options(&request, &words);
    for (AmplSwitch flag = SWITCH_ALL; flag <= SWITCH_FULL; flag++) {
        if (request.on[flag]) {
            APPEND(request.arguments, must_format("--%s", SWITCHES[flag]));
        }
    }
    APPEND(request.arguments, NULL);
    strings_free(&words);
    return request;
}
