#include "view/diagnosis/actions.h"

#include "report/algebra/algebra.h"
#include "report/names.h"
#include "study/statements.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const slt_model *model_of(const Workbench *workbench)
{
    return study_now(workbench->session->study)->model;
}

/* "VERB NAME", or "VERB NAME and 5 more", for the list of edits. To free(). */
static char *description_of(const slt_model *model, const char *verb, const Subject *subject)
{
    if (subject->members.count == 0) {
        return must_format("%s %s", verb,
                           subject->suspect ? subject->suspect->name : "all that is blamed");
    }
    size_t length = 0;
    const char *name = slt_plain_name(member_label(model, subject->members.items[0]), &length);
    return subject->members.count == 1 ? must_format("%s %.*s", verb, (int)length, name)
                                       : must_format("%s %.*s and %d more", verb, (int)length, name,
                                                     subject->members.count - 1);
}

/* Takes both strings. */
static void make_edit(Workbench *workbench, char *description, char *statements)
{
    workbench_take_reply(workbench, session_edit(workbench->session, description, statements));
    free(description);
    free(statements);
}

static void add_side(Buffer *statements, const slt_model *model, slt_member member,
                     const char *relation, const char *value)
{
    char *side = must_format("%s %s", relation, value);
    add_statement(statements, member.kind == SLT_BOUND ? "bound" : "move",
                  member_label(model, member), side);
    free(side);
}

static const char *relation_of(slt_member member)
{
    return member.side == SLT_UPPER ? "<=" : ">=";
}

bool can_apply(const Subject *subject)
{
    return subject && (subject->statements || subject->changes.count > 0);
}

void apply_subject(Workbench *workbench, const Subject *subject)
{
    const slt_model *model = model_of(workbench);
    Buffer statements = {0};
    buffer_add(&statements, subject->statements ? subject->statements : "");
    for (int k = 0; k < subject->changes.count; k++) {
        slt_change change = subject->changes.items[k];
        add_side(&statements, model, change.member, relation_of(change.member),
                 exact_numeral(change.to).text);
    }
    /* A single short statement says best what was done. */
    enum { LONGEST_QUOTED = 70 };
    const char *text = statements.bytes ? statements.bytes : "";
    size_t length = strcspn(text, ";");
    bool quoted = length <= LONGEST_QUOTED && !text[length + strspn(text + length, ";\n")];
    char *description =
        quoted ? must_format("%.*s", (int)length, text) : description_of(model, "change", subject);
    make_edit(workbench, description, buffer_take(&statements));
}

void drop_subject(Workbench *workbench, const Subject *subject)
{
    const slt_model *model = model_of(workbench);
    Buffer statements = {0};
    for (int m = 0; m < subject->members.count; m++) {
        slt_member member = subject->members.items[m];
        if (member.kind == SLT_BOUND) {
            add_side(&statements, model, member, relation_of(member),
                     member.side == SLT_UPPER ? "Infinity" : "-Infinity");
        } else {
            add_statement(&statements, "drop", member_label(model, member), "");
        }
    }
    bool bound = subject->members.items[0].kind == SLT_BOUND;
    make_edit(workbench, description_of(model, bound ? "drop the bound of" : "drop", subject),
              buffer_take(&statements));
}

/* To free(). */
static char *edit_command(const slt_model *model, const Subject *subject)
{
    const slt_suspect *suspect = subject->suspect;
    if (suspect && suspect->parameter) {
        double value =
            isfinite(suspect->parameter_to) ? suspect->parameter_to : suspect->parameter_from;
        return must_format("let %s := %s", suspect->parameter, exact_numeral(value).text);
    }
    Buffer command = {0};
    slt_member member = subject->members.items[0];
    if (suspect && suspect->also_count == 0) {
        buffer_add(&command, suspect->statements);
    } else {
        double value =
            subject->changes.count > 0 ? subject->changes.items[0].to : member_side(model, member);
        bool both = member_of_equality(model, member) && subject->changes.count == 0;
        add_side(&command, model, member, both ? "=" : relation_of(member),
                 exact_numeral(value).text);
    }
    char *text = buffer_take(&command);
    /* One statement loses its semicolon, so that the cursor stands at the number. */
    char *end = strrchr(text, ';');
    if (end) {
        end[end != strchr(text, ';')] = '\0';
    }
    return text;
}

void edit_subject(Workbench *workbench, const Subject *subject)
{
    char *command = edit_command(model_of(workbench), subject);
    workbench_prompt(workbench, command);
    free(command);
}

void show_family(Workbench *workbench, const Subject *subject)
{
    slt_member member = subject->members.items[0];
    show_constraints_family(workbench, member.kind == SLT_BOUND, member.index);
}

static void say_row(Writer *writer, slt_member member)
{
    const slt_model *model = writer->model;
    const char *name = member_label(model, member);
    const char *plain = plain_name(writer, name);
    say(writer, ROLE_HEADING, "%s%s", plain,
        plain == name ? "" : phrase(writer, " (%s in the file)", name));
    if (member.kind == SLT_BOUND) {
        const slt_variable *variable = slt_model_variable(model, member.index);
        say(writer, ROLE_ALGEBRA, "%*sbetween %s and %s%s", INDENT, "",
            exact_numeral(variable->lower).text, exact_numeral(variable->upper).text,
            variable->integer ? ", integer" : "");
    } else {
        say(writer, ROLE_ALGEBRA, "%*s%s", INDENT, "",
            keep(writer, constraint_text(model, member.index)));
    }
}

Report subject_details(const Study *study, const Subject *subject, int width)
{
    const slt_model *model = study_now(study)->model;
    Report report = {0};
    bool single = subject->members.count == 1;
    if (subject->suspect) {
        report_suspect(&report, model, subject->suspect, width);
    } else {
        report_subject(&report, model, subject, width);
    }
    Writer writer = writer_start(&report, model, (ReportOptions){.width = width, .complete = true});
    if (single) {
        say_row(&writer, subject->members.items[0]);
    } else if (subject->suspect && subject->members.count > 1) {
        say(&writer, ROLE_HEADING, "The series");
        report_subject(&report, model, subject, width);
    }
    writer_finish(&writer);
    if (single) {
        report_source(&report, study, subject, width);
    }
    return report;
}
