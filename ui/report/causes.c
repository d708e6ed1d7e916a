/* Why a model is infeasible: what changed since it worked, and the numbers that look mistyped. */
#include "report/algebra/algebra.h"
#include "report/fold.h"
#include "report/names.h"
#include "report/sections.h"
#include "support/buffer.h"
#include "support/paths.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SUSPECTS_IN_FULL = 3, CHANGES_LISTED = 3, DIFFERENCES_LISTED = 8, VALUE_DIGITS = 9 };

static const char *number(Writer *writer, double value)
{
    return phrase(writer, "%s", numeral(value, VALUE_DIGITS).text);
}

static const char *variable_name(Writer *writer, const slt_suspect *suspect)
{
    return shown_name(writer, slt_model_variable(writer->model, suspect->variable)->name);
}

static void begin_suspect(Writer *writer, const slt_suspect *suspect)
{
    slt_member member = {suspect->kind, suspect->side, suspect->index, NAN};
    Subject *subject = begin_subject(writer, NULL, 0);
    subject->suspect = suspect;
    subject->statements = suspect->statements;
    for (int k = -1; suspect->index >= 0 && k < suspect->also_count; k++) {
        member.index = k < 0 ? suspect->index : suspect->also[k].index;
        /* A coefficient belongs to no side, so its row is shown with one that it has. */
        if (isinf(member_side(writer->model, member))) {
            member.side = member.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
        }
        APPEND(subject->members, member);
    }
}

/* "line 10", with the file if it is not the model's own; or NULL. */
static const char *place_phrase(Writer *writer, slt_source source)
{
    if (!source.file) {
        return NULL;
    }
    bool own = strcmp(title_of(source.file), title_of(slt_model_about(writer->model)->name)) == 0;
    return phrase(writer, "line %d%s%s", source.line, own ? "" : " of ",
                  own ? "" : title_of(source.file));
}

/* What the model says now, as a clause. */
static const char *statement_phrase(Writer *writer, const slt_suspect *suspect)
{
    const char *name = shown_name(writer, suspect->name);
    const char *from = number(writer, suspect->from);
    bool upper = suspect->side == SLT_UPPER;
    switch (suspect->what) {
    case SLT_PART_BOUND:
        return suspect->equality ? phrase(writer, "%s is fixed at %s", name, from)
                                 : phrase(writer, "%s has %s bound of %s", name,
                                          upper ? "an upper" : "a lower", from);
    case SLT_PART_COEFFICIENT:
        return suspect->from == 0
                   ? phrase(writer, "%s has no term in %s", name, variable_name(writer, suspect))
                   : phrase(writer, "%s has the coefficient %s on %s", name, from,
                            variable_name(writer, suspect));
    case SLT_PART_SENSE:
        return phrase(writer, "%s is written with %s", name,
                      suspect->equality ? "=" : relation_sign(suspect->side));
    default:
        return phrase(writer, "%s %s %s", name,
                      suspect->equality ? "asks for"
                      : upper           ? "allows at most"
                                        : "asks for at least",
                      from);
    }
}

static const char *turned_sign(const slt_suspect *suspect)
{
    return relation_sign(suspect->side == SLT_UPPER ? SLT_LOWER : SLT_UPPER);
}

static const char *effect_phrase(Writer *writer, const slt_suspect *suspect, int conflict_count)
{
    if (suspect->effect == SLT_MENDS_CONFLICT) {
        return conflict_count > 1 && suspect->conflict >= 0
                   ? phrase(writer, "conflict %d is gone", suspect->conflict + 1)
                   : "its conflict is gone, though others may remain";
    }
    return suspect->effect == SLT_MENDS_MODEL
               ? "the model is feasible"
               : "the relaxation is feasible (an integer point is not known)";
}

static void say_effect(Writer *writer, const slt_suspect *suspect, const char *effect)
{
    const char *to = number(writer, suspect->to);
    const char *limit = number(writer, suspect->limit);
    bool guessed = isfinite(suspect->limit) && strcmp(to, limit) != 0;
    /* Moving one side further only adds points. That is not so for an equality or a coefficient. */
    bool monotone = suspect->what <= SLT_PART_BOUND && !suspect->equality;
    int others = suspect->also_count + suspect->also_variable_count;
    if (others > 0) {
        say_also(writer, "With all %s changed%s, %s.", count_numeral(others + 1).text,
                 suspect->what == SLT_PART_SENSE ? "" : phrase(writer, " (this one to %s)", to),
                 effect);
    } else if (suspect->what == SLT_PART_SENSE) {
        say_also(writer, "With %s, %s.", turned_sign(suspect), effect);
    } else if (monotone) {
        say_also(writer, "At %s or %s%s %s.", guessed ? limit : to,
                 suspect->side == SLT_UPPER ? "more" : "less",
                 guessed ? phrase(writer, ", such as %s,", to) : "", effect);
    } else {
        say_also(writer, "At %s%s %s%s.", to, suspect->effect == SLT_MENDS_CONFLICT ? "," : "",
                 effect,
                 guessed ? phrase(writer, "; the nearest value that will do is %s", limit) : "");
    }
}

static void say_origin(Writer *writer, const slt_suspect *suspect)
{
    const char *place =
        place_phrase(writer, suspect->parameter ? suspect->parameter_source : suspect->source);
    if (!suspect->parameter) {
        if (place) {
            say_also(writer, "It is on %s.", place);
        }
        return;
    }
    bool scaled = isfinite(suspect->parameter_to) && suspect->parameter_to != suspect->to;
    say_also(writer, "It comes from %s%s%s%s.", suspect->parameter, place ? ", " : "",
             place ? place : "",
             scaled ? phrase(writer, ", which would go from %s to %s",
                             number(writer, suspect->parameter_from),
                             number(writer, suspect->parameter_to))
                    : "");
}

static const char *series_names(Writer *writer, const slt_suspect *suspect, int width)
{
    const char **names = ALLOCATE(const char *, suspect->also_count + 1);
    names[0] = suspect->name;
    for (int k = 0; k < suspect->also_count; k++) {
        slt_member member = {suspect->kind, .index = suspect->also[k].index};
        names[k + 1] = member_label(writer->model, member);
    }
    const char *list = names_within(writer, names, suspect->also_count + 1, width);
    free(names);
    return list;
}

/* `lead` numbers it. */
static void say_suspect(Writer *writer, const slt_suspect *suspect, const char *lead,
                        int conflict_count)
{
    begin_suspect(writer, suspect);
    say(writer, ROLE_PROSE, "%s%s; %s.", lead, statement_phrase(writer, suspect), suspect->reason);
    if (suspect->also_count > 0) {
        say_also(writer, "The same goes for the series %s.",
                 series_names(writer, suspect, writer->options.width - LINE_MARGIN));
    }
    say_effect(writer, suspect, effect_phrase(writer, suspect, conflict_count));
    say_origin(writer, suspect);
    end_subject(writer);
}

/* The change as an order: "lower balance[4] from 800 to 80". */
static const char *change_phrase(Writer *writer, const slt_suspect *change)
{
    const char *name = shown_name(writer, change->name);
    const char *values =
        phrase(writer, "from %s to %s", number(writer, change->from), number(writer, change->to));
    const char *side = change->side == SLT_UPPER ? "upper" : "lower";
    const char *verb = change->to > change->from ? "raise" : "lower";
    switch (change->what) {
    case SLT_PART_SIDE:
    case SLT_PART_BOUND:
        if (isinf(change->to)) {
            return phrase(writer, "remove the %s limit of %s on %s", side,
                          number(writer, change->from), name);
        }
        return change->what == SLT_PART_SIDE || change->equality
                   ? phrase(writer, "%s %s %s", verb, name, values)
                   : phrase(writer, "%s the %s bound of %s %s", verb, side, name, values);
    case SLT_PART_COEFFICIENT:
        return phrase(writer, "in %s, change the coefficient of %s %s", name,
                      variable_name(writer, change), values);
    case SLT_PART_SENSE:
        return phrase(writer, "write %s with %s", name, turned_sign(change));
    case SLT_PART_FORMULA:
        return phrase(writer, "restore the formula of %s", name);
    case SLT_PART_TYPE:
        return phrase(writer, "make %s continuous again", name);
    case SLT_PART_ADDED:
        return phrase(writer, "take out %s, which is new", name);
    default:
        return phrase(writer, "bring back %s, which was removed", name);
    }
}

/* One line, or more with a hanging indent. */
static void say_change(Writer *writer, const slt_suspect *change, const char *lead,
                       const char *remark)
{
    const char *place =
        place_phrase(writer, change->parameter ? change->parameter_source : change->source);
    Buffer notes = {0};
    int others = change->also_count + change->also_variable_count;
    const char *const parts[] = {
        others > 0 ? phrase(writer, "and %s like it", count_numeral(others).text) : NULL, remark,
        change->parameter, place};
    for (int k = 0; k < COUNT_OF(parts); k++) {
        if (parts[k]) {
            buffer_format(&notes, "%s%s", notes.length ? ", " : " (", parts[k]);
        }
    }
    buffer_add(&notes, notes.length ? ")" : "");
    char *text =
        phrase(writer, "%s%s", change_phrase(writer, change), keep(writer, buffer_take(&notes)));
    Pieces words = {0};
    for (char *word; (word = strsep(&text, " "));) {
        APPEND(words, word);
    }
    int indent = INDENT + shown_width(lead);
    Strings lines = flow_pieces(writer, &words, writer->options.width - indent - INDENT, INT_MAX);
    begin_suspect(writer, change);
    for (int k = 0; k < lines.count; k++) {
        say(writer, ROLE_ALGEBRA, "%*s%s", k ? indent + INDENT : indent, k ? "" : lead,
            lines.items[k]);
    }
    end_subject(writer);
    strings_free(&lines);
    free(words.items);
}

/* The first that stands out, and then the first for each further conflict. */
static bool merits_paragraph(const Writer *writer, const slt_answer *answer, int index, int told)
{
    const slt_suspect *suspect = answer->suspects[index];
    if (!suspect->stands_out || writer->options.complete) {
        return suspect->stands_out;
    }
    for (int k = 0; k < index; k++) {
        const slt_suspect *earlier = answer->suspects[k];
        if (earlier->effect != SLT_MENDS_CONFLICT || earlier->conflict == suspect->conflict) {
            return false;
        }
    }
    return told < SUSPECTS_IN_FULL;
}

void say_suspects(Writer *writer, const slt_answer *answer)
{
    int count = answer->suspect_count;
    if (count == 0) {
        if (answer->suspects && !answer->interrupted) {
            say(writer, ROLE_PROSE,
                "No number stands out as a mistake, and no single change was found to mend the "
                "model.");
        }
        return;
    }
    bool any = answer->suspects[0]->stands_out;
    say(writer, ROLE_HEADING, "%s",
        any ? "Suspects: a guess at the mistake, likeliest first"
        : answer->suspects[0]->effect == SLT_MENDS_CONFLICT
            ? "No number stands out as a mistake, but one change would mend a conflict"
            : "No number stands out as a mistake, but one change would do");
    bool *told = ALLOCATE(bool, count);
    int told_count = 0;
    for (int k = 0; k < count; k++) {
        told[k] = any && merits_paragraph(writer, answer, k, told_count);
        if (told[k]) {
            say_suspect(writer, answer->suspects[k], phrase(writer, "%d. ", k + 1),
                        answer->conflict_count);
            told_count++;
        }
    }
    int others = count - told_count;
    int listed = listed_count(writer, others, CHANGES_LISTED);
    /* Beside a difference that is known to be to blame, arbitrary changes are noise. */
    if (any && answer->blame && answer->blame->change_count > 0 && !writer->options.complete) {
        writer->shortened |= others > 0;
        listed = others = 0;
    }
    if (any && others > 0) {
        say(writer, ROLE_PROSE, "Other single changes that would do:");
    }
    for (int k = 0, left = listed; left > 0; k++) {
        const slt_suspect *suspect = answer->suspects[k];
        const char *remark = suspect->effect == SLT_MENDS_MODEL        ? NULL
                             : suspect->effect == SLT_MENDS_RELAXATION ? "mends the relaxation"
                             : answer->conflict_count > 1 && suspect->conflict >= 0
                                 ? phrase(writer, "mends conflict %d", suspect->conflict + 1)
                             : any || answer->suspects[0]->effect != SLT_MENDS_CONFLICT
                                 ? "mends the conflict"
                                 : NULL;
        if (!told[k]) {
            say_change(writer, suspect, phrase(writer, "%d. ", k + 1), remark);
            left--;
        }
    }
    say_more(writer, others - listed, "change");
    free(told);
}

void say_blame(Writer *writer, const slt_answer *answer)
{
    const slt_blame *blame = answer->blame;
    if (!blame || answer->status != SLT_INFEASIBLE) {
        return;
    }
    bool same_file = strcmp(blame->earlier, slt_model_about(writer->model)->name) == 0;
    const char *earlier = same_file ? "the earlier version" : title_of(blame->earlier);
    const char *differences = counted(writer, blame->difference_count, "difference");
    if (blame->change_count == 0) {
        say(writer, ROLE_HEADING, "Against %s: %s, and none to blame", earlier, differences);
        say(writer, ROLE_PROSE, "%s",
            blame->earlier_infeasible ? "That model is infeasible too."
                                      : "No set of them was shown to mend the model.");
        return;
    }
    begin_subject(writer, NULL, 0)->statements = blame->statements;
    say(writer, ROLE_HEADING, "Against %s: undo %s of %s", earlier,
        count_numeral(blame->change_count).text, differences);
    end_subject(writer);
    int listed = listed_count(writer, blame->change_count, DIFFERENCES_LISTED);
    for (int k = 0; k < listed; k++) {
        const slt_suspect *change = blame->changes[k];
        say_change(writer, change, "", change->what == SLT_PART_SENSE ? change->reason : NULL);
    }
    say_more(writer, blame->change_count - listed, "difference");
    say(writer, ROLE_PROSE, "With %s undone, %s.", blame->change_count == 1 ? "that" : "those",
        effect_phrase(writer, blame->changes[0], 0));
    if (blame->change_count > 1) {
        say_also(writer, blame->irreducible ? "Each of them is needed." : "Fewer may be enough.");
    }
}

void report_suspect(Report *report, const slt_model *model, const slt_suspect *suspect, int width)
{
    Writer writer = writer_start(report, model, (ReportOptions){.width = width, .complete = true});
    if (suspect->stands_out) {
        say_suspect(&writer, suspect, "", 0);
    } else {
        say_change(&writer, suspect, "", NULL);
    }
    writer_finish(&writer);
}
