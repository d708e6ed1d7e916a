/* The commands. Help and completion are made from the same table that runs them. */
#ifndef COMMAND_TABLE_H
#define COMMAND_TABLE_H

#include "command/call.h"

typedef enum Completion {
    COMPLETE_NOTHING,
    COMPLETE_NAME, /* of a variable, constraint or parameter */
    COMPLETE_PATH,
    COMPLETE_MODEL, /* a path or a sample */
    COMPLETE_COMMAND,
    COMPLETE_SETTING,
    COMPLETE_METHOD,
    COMPLETE_NORM,
    COMPLETE_EVENT,
    COMPLETE_TOPIC,
    COMPLETE_EXPORT,
} Completion;

typedef struct Command {
    const char *name, *arguments, *summary;
    void (*run)(Call *call);
    Completion completion;
    bool without_model; /* it can run before anything is loaded */
} Command;

/* Ends with a NULL name. */
extern const Command COMMANDS[];
const Command *command_named(const char *name);
/* Fails the call with the command's usage. */
void refuse_usage(Call *call);

typedef ARRAY(const char *) Choices;
Choices command_choices(void);

/* stepping.c */
void command_step(Call *call);
void command_back(Call *call);
void command_goto(Call *call);
void command_run(Call *call);
void command_until(Call *call);
void command_why(Call *call);
Choices event_choices(void);
/* Says nothing, unless it fails. */
void step_towards_verdict(Call *call, int most);

/* declaring.c */
void command_new(Call *call);
void command_statement(Call *call);
/* The line is a bare relation, such as `x + y <= 3`. */
void command_constraint(Call *call);

/* editing.c */
void command_mark(Call *call);
void command_sides(Call *call);
void command_start(Call *call);
void command_set(Call *call);
void command_reset(Call *call);

/* versions.c */
void command_undo(Call *call);
void command_redo(Call *call);

/* comparing.c */
void command_pin(Call *call);
void command_unpin(Call *call);
void command_compare(Call *call);
void say_comparison(Call *call);

/* editor.c */
void command_edit(Call *call);

/* diagnose.c, blame.c and sweep.c */
void command_diagnose(Call *call);
void command_conflict(Call *call);
void command_repair(Call *call);
void command_apply(Call *call);
void command_blame(Call *call);
void command_sweep(Call *call);
Choices norm_choices(void);
/* The run's method and step limit are for watching it; an analysis takes what is quickest. */
slt_settings analysis_settings(const Call *call);
bool diagnose_study(Call *call);
/* Adds the blame to the diagnosis, if a version is already known to be feasible. */
void blame_known_version(Call *call);
/* On the Diagnosis screen, or else as text. */
void present_answer(Call *call, const slt_answer *answer);
void say_report(Call *call, const slt_answer *answer, bool complete);
void say_sweep(Call *call);

/* show.c */
void command_show(Call *call);
void command_dump(Call *call);
Choices topic_choices(void);

/* files.c and export.c */
void command_load(Call *call);
void command_save(Call *call);
void command_recover(Call *call);
void command_quit(Call *call);
/* True if nothing is unsaved, the command is the `forced` one, or the user agrees. */
bool may_lose_edits(Call *call, const char *question, const char *forced);
void command_export(Call *call);
Choices export_choices(void);
/* Writes the text to a path as the user typed it, and says so. */
void write_typed_path(Call *call, const char *typed, const char *text);

#endif
