#include "language/provenance.h"

#include "language/script.h"
#include "model/selector.h"

#include <string.h>

static bool has_text(const Model *model)
{
    return model->script && model->script->text;
}

const Places *places_of(const Model *model)
{
    return model->script ? model->script->root->places : model->places;
}

slt_source source_in_text(const Model *model, size_t offset)
{
    const Script *script = model->script;
    int count = has_text(model) ? script->passages.count : 0;
    while (count > 0 && script->passages.items[count - 1].start > offset) {
        count--;
    }
    if (count == 0 || !script->passages.items[count - 1].source.file) {
        return (slt_source){0};
    }
    Passage passage = script->passages.items[count - 1];
    Source rest = {.text = script->text + passage.start, .length = offset - passage.start};
    passage.source.line += source_line(&rest, script->text + offset) - 1;
    return passage.source;
}

static void add_passage(Pool *pool, PassageList *passages, size_t start, slt_source source)
{
    source.file = source.file ? pool_string(pool, source.file) : NULL;
    PUSH(pool, *passages, (Passage){start, source});
}

PassageList passages_of(Pool *pool, const Document *document, const Model *old)
{
    PassageList passages = {0};
    for (int i = 0; i < document->origins.count; i++) {
        Origin origin = document->origins.items[i];
        const Source *source = origin.source;
        if (source == document->edit || strcmp(source->name, OVERRIDE_SOURCE) == 0) {
            add_passage(pool, &passages, origin.start, (slt_source){0});
            continue;
        }
        add_passage(
            pool, &passages, origin.start,
            old ? source_in_text(old, origin.offset)
                : (slt_source){source->name, source_line(source, source->text + origin.offset)});
        size_t end = i + 1 < document->origins.count ? document->origins.items[i + 1].start
                                                     : document->text.length;
        for (int k = 0; old && has_text(old) && k < old->script->passages.count; k++) {
            Passage within = old->script->passages.items[k];
            if (within.start > origin.offset && within.start - origin.offset < end - origin.start) {
                add_passage(pool, &passages, origin.start + (within.start - origin.offset),
                            within.source);
            }
        }
    }
    return passages;
}

/* The line of a side, a bound or a coefficient; failing that, of the declaration. */
static slt_source place_of(const Places *places, const Model *model, slt_part what, Member member,
                           int variable)
{
    const char *name = member_name(model, member);
    int index = member.kind == SLT_BOUND ? slt_model_find_variable(places->model, name)
                                         : slt_model_find_constraint(places->model, name);
    if (index < 0 || index >= places->lines[member.kind].count) {
        return (slt_source){0};
    }
    Lines lines = places->lines[member.kind].items[index];
    int line = what == SLT_PART_SIDE || what == SLT_PART_BOUND ? lines.sides[member.side] : 0;
    int column = what == SLT_PART_COEFFICIENT
                     ? slt_model_find_variable(places->model, model->variables[variable].name)
                     : -1;
    for (int k = 0; column >= 0 && k < places->terms.count && line == 0; k++) {
        TermLine term = places->terms.items[k];
        line = term.row == index && term.column == column ? term.line : 0;
    }
    line = line ? line : lines.declared;
    return (slt_source){line ? places->model->info.name : NULL, line};
}

static bool declares(const slt_statement *statement, const Model *model, Member member)
{
    if (member.kind == SLT_CONSTRAINT) {
        return member.index >= statement->first_function &&
               member.index < statement->first_function + statement->function_count;
    }
    return strcmp(statement->keyword, "var") == 0 && statement->name &&
           name_matches(MATCH_FAMILY, statement->name, member_name(model, member));
}

slt_source model_source(const Model *model, slt_part what, Member member, int variable)
{
    if (places_of(model)) {
        return place_of(places_of(model), model, what, member, variable);
    }
    /* A later statement may state one member of a family anew. */
    Outline outline = has_text(model) ? model->script->outline : (Outline){0};
    for (int i = outline.count - 1; i >= 0; i--) {
        if (declares(&outline.items[i], model, member)) {
            return source_in_text(model, outline.items[i].start);
        }
    }
    return (slt_source){0};
}

slt_source slt_model_source(const slt_model *model, slt_kind kind, int index, slt_side side)
{
    bool rows = kind == SLT_CONSTRAINT;
    if (!model || index < 0 || index >= model_name_count(model, rows)) {
        return (slt_source){0};
    }
    Member member = {rows ? SLT_CONSTRAINT : SLT_BOUND, side == SLT_UPPER ? SLT_UPPER : SLT_LOWER,
                     index, 0};
    return model_source(model, rows ? SLT_PART_SIDE : SLT_PART_BOUND, member, -1);
}
