/* Edits. Those that only adjust the model are applied to a copy; the rest revise its text, which
 * is then read again. */
#include "base/guard.h"
#include "language/evaluate/reader.h"
#include "language/script.h"

#include <math.h>
#include <slater/files.h>
#include <string.h>

typedef struct Editor {
    Pool *pool;
    const Model *model;
    Script script;
    Watch watch;
} Editor;

static Script script_of(const Model *model)
{
    return model->script ? *model->script : (Script){.root = model};
}

static bool is_listed(const char *const *names, const char *name)
{
    while (names && *names && strcmp(*names, name) != 0) {
        names++;
    }
    return names && *names;
}

static bool names_objective(const Editor *editor, const char *name)
{
    const char *used = editor->model->info.objective_name;
    return ((used && strcmp(used, name) == 0) || is_listed(editor->script.objectives, name)) &&
           slt_model_find_constraint(editor->model, name) < 0;
}

/* Whether it can be evaluated without the model's declarations. */
static bool is_self_contained(const Editor *editor, const Node *node, bool is_subscript)
{
    if (!node) {
        return true;
    }
    if (node->kind == NODE_NAME) {
        return is_subscript && node->count == 0 &&
               !is_listed(editor->script.parameters, node->text);
    }
    bool alone = node->kind != NODE_INDEXING;
    for (int i = 0; alone && i < node->count; i++) {
        alone = is_self_contained(editor, node->children[i], false);
    }
    return alone;
}

static bool only_adjusts(const Editor *editor, const Statement *statement)
{
    if (statement->kind < STATEMENT_LET || statement->kind == STATEMENT_UNFIX ||
        statement->indexing) {
        return statement->kind == STATEMENT_SKIPPED;
    }
    bool switches = statement->kind == STATEMENT_DROP || statement->kind == STATEMENT_RESTORE;
    for (int i = 0; i < statement->targets->count; i++) {
        const Node *target = statement->targets->children[i];
        if ((statement->kind == STATEMENT_LET &&
             is_listed(editor->script.parameters, target->text)) ||
            (switches && names_objective(editor, target->text))) {
            return false;
        }
        for (int j = 0; j < target->count; j++) {
            if (!is_self_contained(editor, target->children[j], true)) {
                return false;
            }
        }
    }
    return is_self_contained(editor, statement->value, false) &&
           is_self_contained(editor, statement->lower, false) &&
           is_self_contained(editor, statement->upper, false);
}

static void copy_warnings(Model *model, const Model *from, int first)
{
    for (int i = first; i < from->info.warning_count; i++) {
        model_warn(model, "%s", from->info.warnings[i]);
    }
}

/* The copy retains only the root, so the intermediate models of a chain of edits can be freed. */
Model *copy_to_adjust(Pool *pool, const Model *original)
{
    Script script = script_of(original);
    Model *model = model_derive(pool, original);
    model->variable_names = names_copy(model->pool, &original->variable_names);
    model->constraint_names = names_copy(model->pool, &original->constraint_names);
    model_retain(model->pool, script.root);
    model->script = COPY(model->pool, Script, &script, 1);
    copy_warnings(model, original, 0);
    return model;
}

static Model *adjusted(Editor *editor, Syntax *edit)
{
    Model *model = copy_to_adjust(editor->pool, editor->model);
    syntax_link(edit);
    Reader *reader = reader_new(editor->pool, edit, model, &editor->watch);
    reader_run(reader);
    Adjuster adjuster = {model, NULL, editor->script.parameters};
    for (int i = 0; i < reader->actions.count; i++) {
        watch_check(&editor->watch, "editing the model");
        if (!action_apply(&adjuster, &reader->actions.items[i])) {
            action_reject(&adjuster, edit->document, editor->pool, &reader->actions.items[i]);
        }
    }
    return model;
}

static Model *revised(Editor *editor, const Syntax *edit, const Source *source)
{
    const Model *old = editor->model;
    Text text = text_new(editor->pool);
    if (editor->script.text) {
        text_add(&text, editor->script.text);
    } else {
        write_declarations(&text, old, NULL, &editor->watch);
    }
    Source original = {old->info.name, text.bytes, text.length};
    Document *document = document_of(editor->pool, &original);
    document->edit = source;
    document->edit_place =
        source->text + (edit->statements.items[0]->span.start - edit->document->text.bytes);

    Pool *scratch = pool_new(editor->pool);
    Revision revision = {old, edit, 0};
    document = revise_document(editor->pool, syntax_parse(scratch, document, false, &editor->watch),
                               old->info.objective_name, edit, &revision.adjustments);
    pool_free(scratch);
    Model *model = read_document(editor->pool, old->info.name, document, &revision, &editor->watch);
    warn_of_overridden_sides(old, model);
    copy_warnings(model, old, editor->script.warning_count);
    return model;
}

slt_model *slt_model_edit(const slt_model *model, const char *statements,
                          slt_progress_callback progress, void *progress_context, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !statements) {
        fail(SLT_ERROR_ARGUMENT, "an edit needs a model and statements");
    }
    Editor editor = {guard.scratch, model, script_of(model),
                     .watch = watch_start(INFINITY, progress, progress_context)};
    const Source *source = typed_source(editor.pool, "edit", statements);
    Syntax *edit = syntax_parse(editor.pool, document_of(editor.pool, source), true, &editor.watch);
    bool quick = true;
    for (int i = 0; quick && i < edit->statements.count; i++) {
        quick = only_adjusts(&editor, edit->statements.items[i]);
    }
    Model *edited = quick ? adjusted(&editor, edit) : revised(&editor, edit, source);
    pool_adopt(NULL, edited->pool);
    guard_leave(&guard);
    return edited;
}
