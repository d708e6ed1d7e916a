/* Oddities of a model that are worth a look, whatever its verdict. */
#include "report/fold.h"
#include "report/names.h"
#include "report/sections.h"

#include <limits.h>
#include <stdlib.h>

enum { FINDINGS_LISTED = 4 };

typedef ARRAY(const slt_finding *) Findings;

static const char *row_name(const Writer *writer, int row)
{
    return slt_model_constraint(writer->model, row)->name;
}

static void say_empty_rows(Writer *writer, const Findings *findings)
{
    const char **names = ALLOCATE(const char *, findings->count);
    for (int k = 0; k < findings->count; k++) {
        names[k] = row_name(writer, findings->items[k]->index);
    }
    int width = writer->options.complete ? INT_MAX : writer->options.width - 1;
    say(writer, ROLE_PROSE,
        "%s no variables, which often means a sum over an empty set or data that is missing: %s.",
        phrase(writer, "%s %s", counted(writer, findings->count, "empty row"),
               findings->count == 1 ? "has" : "have"),
        names_within(writer, names, findings->count, width));
    free(names);
}

static void say_duplicates(Writer *writer, const Findings *findings)
{
    say(writer, ROLE_PROSE,
        "%s %s the left side of an earlier row, up to a factor, and %s it from the same side:",
        counted(writer, findings->count, "duplicate row"), findings->count == 1 ? "has" : "have",
        findings->count == 1 ? "limits" : "limit");
    int listed = listed_count(writer, findings->count, FINDINGS_LISTED);
    TextTable table = {0};
    for (int k = 0; k < listed; k++) {
        const slt_finding *finding = findings->items[k];
        APPEND(table, (TableRow){{row_name(writer, finding->index),
                                  phrase(writer, "repeats %s",
                                         shown_name(writer, row_name(writer, finding->other)))}});
    }
    say_table(writer, &table, "nl");
    say_more(writer, findings->count - listed, "row");
}

static int by_spread(const void *first, const void *second)
{
    const slt_finding *a = *(const slt_finding *const *)first;
    const slt_finding *b = *(const slt_finding *const *)second;
    double order = b->largest / b->smallest - a->largest / a->smallest;
    return order != 0 ? (order > 0) - (order < 0) : a->index - b->index;
}

static void say_scaling(Writer *writer, Findings *findings, bool rows)
{
    const char *noun = rows ? "row" : "column";
    say(writer, ROLE_PROSE,
        "%s %s coefficients of such sizes that solvers lose accuracy. Other units may help:",
        counted(writer, findings->count, phrase(writer, "badly scaled %s", noun)),
        findings->count == 1 ? "has" : "have");
    qsort(findings->items, (size_t)findings->count, sizeof *findings->items, by_spread);
    int listed = listed_count(writer, findings->count, FINDINGS_LISTED);
    TextTable table = {0};
    for (int k = 0; k < listed; k++) {
        const slt_finding *finding = findings->items[k];
        const char *name = rows ? row_name(writer, finding->index)
                                : slt_model_variable(writer->model, finding->index)->name;
        APPEND(table, (TableRow){{name, phrase(writer, "from %s to %s",
                                               numeral(finding->smallest, BRIEF_DIGITS).text,
                                               numeral(finding->largest, BRIEF_DIGITS).text)}});
    }
    say_table(writer, &table, "nl");
    say_more(writer, findings->count - listed, noun);
}

void say_findings(Writer *writer, const slt_answer *answer)
{
    if (answer->finding_count > 0) {
        say(writer, ROLE_HEADING, "Also worth a look");
    }
    for (slt_flaw flaw = SLT_EMPTY_ROW; flaw <= SLT_BADLY_SCALED_COLUMN; flaw++) {
        Findings findings = {0};
        for (int k = 0; k < answer->finding_count; k++) {
            if (answer->findings[k]->flaw == flaw) {
                APPEND(findings, answer->findings[k]);
            }
        }
        if (findings.count == 0) {
            continue;
        }
        if (flaw == SLT_EMPTY_ROW) {
            say_empty_rows(writer, &findings);
        } else if (flaw == SLT_DUPLICATE_ROW) {
            say_duplicates(writer, &findings);
        } else {
            say_scaling(writer, &findings, flaw == SLT_BADLY_SCALED_ROW);
        }
        free(findings.items);
    }
}
