#include "command/table.h"

#include "trace/glossary.h"

#include <stdlib.h>
#include <string.h>

static void command_help(Call *call);

const Command COMMANDS[] = {
    {"step", "[N]", "take one step, or N", command_step, COMPLETE_NOTHING, false},
    {"back", "[N]", "go back one step, or N", command_back, COMPLETE_NOTHING, false},
    {"goto", "K|end", "go to step K", command_goto, COMPLETE_NOTHING, false},
    {"run", "", "step until the answer is proved", command_run, COMPLETE_NOTHING, false},
    {"until", "EVENT", "step until N doubles, eps shrinks, first feasible...", command_until,
     COMPLETE_EVENT, false},
    {"why", "[K]", "work out this step, or step K, as on paper", command_why, COMPLETE_NOTHING,
     false},
    {"reset", "", "start the run again from k = 0", command_reset, COMPLETE_NOTHING, false},
    {"set", "[NAME VALUE]", "change N, eps, the method or a parameter from here on", command_set,
     COMPLETE_SETTING, true},
    {"start", "X=V ...|centre", "move the start, and go on from there", command_start,
     COMPLETE_NAME, false},
    {"drop", "NAME", "leave out a constraint, a family or a glob", command_mark, COMPLETE_NAME,
     false},
    {"restore", "NAME", "bring it back", command_mark, COMPLETE_NAME, false},
    {"hard", "NAME", "never violate it", command_mark, COMPLETE_NAME, false},
    {"soft", "NAME", "allow it, or a variable's bounds, to be violated", command_mark,
     COMPLETE_NAME, false},
    {"weight", "NAME W", "the price of moving it in a repair", command_mark, COMPLETE_NAME, false},
    {"bound", "X LOW HIGH", "set a variable's bounds; also `bound x <= 5`", command_sides,
     COMPLETE_NAME, false},
    {"move", "NAME LOW HIGH", "set a constraint's sides, in the same way", command_sides,
     COMPLETE_NAME, false},
    {"delete", "NAME", "remove a declaration from the model", command_mark, COMPLETE_NAME, false},
    {"edit", "", "edit the model in $EDITOR", command_edit, COMPLETE_NOTHING, false},
    {"undo", "", "take back the last change", command_undo, COMPLETE_NOTHING, false},
    {"redo", "", "make it again", command_redo, COMPLETE_NOTHING, false},
    {"diagnose", "", "the verdict, suspects, conflicts and a repair", command_diagnose,
     COMPLETE_NOTHING, false},
    {"conflict", "[all]", "one conflict (an IIS), or all separate ones", command_conflict,
     COMPLETE_NOTHING, false},
    {"repair", "[NORM]", "the least change by l1, l2, linf or count", command_repair, COMPLETE_NORM,
     false},
    {"apply", "[NORM|WHAT]", "make the repair's changes; or: suspect [N], blame, other",
     command_apply, COMPLETE_NORM, false},
    {"blame", "[FILE]", "what to undo since the pinned or last feasible version", command_blame,
     COMPLETE_PATH, false},
    {"sweep", "P FROM TO [N]", "solve over a range of a parameter or a side", command_sweep,
     COMPLETE_NAME, false},
    {"pin", "[NAME]", "keep this run, to compare later ones with it", command_pin, COMPLETE_NOTHING,
     false},
    {"unpin", "[NAME]", "forget a pinned run, or all", command_unpin, COMPLETE_NOTHING, false},
    {"compare", "[METHOD...]", "run up to four methods from the start, and pin them",
     command_compare, COMPLETE_METHOD, false},
    {"show", "[WHAT|NAME]", "points, model, constraints, variables, edits...", command_show,
     COMPLETE_TOPIC, false},
    {"new", "", "begin an empty model", command_new, COMPLETE_NOTHING, true},
    {"new!", "", "the same, without asking about unsaved edits", command_new, COMPLETE_NOTHING,
     true},
    {"load", "FILE", "open a model, a study or a sample", command_load, COMPLETE_MODEL, true},
    {"load!", "FILE", "the same, without asking about unsaved edits", command_load, COMPLETE_MODEL,
     true},
    {"save", "[FILE]", "save the study; to .slt, .lp or .mps, the model", command_save,
     COMPLETE_PATH, false},
    {"export", "[WHAT] FILE", "the trace, a figure, the report or the sweep", command_export,
     COMPLETE_EXPORT, false},
    {"dump", "[FILE]", "the screen as text", command_dump, COMPLETE_PATH, false},
    {"recover", "[discard]", "bring back edits that were never saved", command_recover,
     COMPLETE_NOTHING, true},
    {"help", "[WORD]", "this list, a command, a symbol, or the `glossary`", command_help,
     COMPLETE_COMMAND, true},
    {"quit", "", "leave", command_quit, COMPLETE_NOTHING, true},
    {"quit!", "", "leave without asking about unsaved edits", command_quit, COMPLETE_NOTHING, true},
    {0},
};

const Command *command_named(const char *name)
{
    static const char *const ALIASES[][2] = {
        {"n", "step"}, {"b", "back"},   {"r", "run"},     {"solve", "run"}, {"?", "help"},
        {"q", "quit"}, {"q!", "quit!"}, {"exit", "quit"}, {"w", "save"},    {"open", "load"},
    };
    for (int i = 0; i < COUNT_OF(ALIASES); i++) {
        name = strcmp(ALIASES[i][0], name) == 0 ? ALIASES[i][1] : name;
    }
    for (const Command *command = COMMANDS; command->name; command++) {
        if (strcmp(command->name, name) == 0) {
            return command;
        }
    }
    return NULL;
}

Choices command_choices(void)
{
    Choices choices = {0};
    for (const Command *command = COMMANDS; command->name; command++) {
        APPEND(choices, command->name);
    }
    return choices;
}

void refuse_usage(Call *call)
{
    const Command *command = command_named(call->name);
    refuse(call, "usage: %s%s%s (%s)", command->name, *command->arguments ? " " : "",
           command->arguments, command->summary);
}

static void say_command(Call *call, const Command *command)
{
    char *usage = must_format("%s %s", command->name, command->arguments);
    respond(call, "%-21s %s", usage, command->summary);
    free(usage);
}

static void say_choices(Call *call, const char *lead, Choices choices)
{
    respond(call, "%s", lead);
    for (int i = 0; i < choices.count; i++) {
        buffer_format(&call->reply, "%s %s", i ? "," : "", choices.items[i]);
    }
    free(choices.items);
}

/* Returns whether the glossary has the word. */
static bool say_meanings(Call *call, const char *word)
{
    bool found = false;
    for (const GlossaryEntry *entry = GLOSSARY; entry->term; entry++) {
        if (strcmp(word, "glossary") == 0 || glossary_entry_is_named(entry, word)) {
            respond(call, "%s: %s", entry->term, entry->meaning);
            found = true;
        }
    }
    return found;
}

static void command_help(Call *call)
{
    if (call->words.count == 0) {
        for (const Command *command = COMMANDS; command->name; command++) {
            say_command(call, command);
        }
        respond(
            call,
            "\nAny model statement is a command too, such as `cap: x + y <= 4` or `var z >= 0`.");
        return;
    }
    const Command *command = command_named(call->arguments);
    if (!command && say_meanings(call, call->arguments)) {
        return;
    }
    if (!command) {
        Choices choices = command_choices();
        for (const GlossaryEntry *entry = GLOSSARY; entry->term; entry++) {
            APPEND(choices, entry->term);
        }
        refuse_unknown(call, "command or term", call->arguments, choices.items, choices.count);
        free(choices.items);
        return;
    }
    say_command(call, command);
    if (command->completion == COMPLETE_EVENT) {
        say_choices(call, "EVENT is one of", event_choices());
    } else if (command->completion == COMPLETE_TOPIC) {
        say_choices(call, "WHAT is one of", topic_choices());
    } else if (command->completion == COMPLETE_EXPORT) {
        say_choices(call, "WHAT is one of", export_choices());
    }
}
