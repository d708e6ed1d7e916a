#include "io/row_names.h"

#include "base/text/text.h"

static bool name_row(Model *model, int row, Word name)
{
    if (names_find(&model->constraint_names, name.start, name.length) >= 0) {
        return false;
    }
    model->constraints[row].name = pool_substring(model->pool, name.start, name.length);
    names_set(model->pool, &model->constraint_names, model->constraints[row].name, row);
    return true;
}

/* The file's names are reserved first, so that no generated name collides with one. */
void name_rows(Draft *draft, WordList labels, const char *stem)
{
    Model *model = draft->model;
    Tally repeated = {0};
    for (int i = 0; i < labels.count; i++) {
        draft_tick(draft);
        if (labels.items[i].length > 0 && !name_row(model, i, labels.items[i])) {
            tally_add(&repeated, labels.items[i]);
        }
    }
    Text name = text_new(draft->pool);
    for (int i = 0; i < labels.count; i++) {
        draft_tick(draft);
        if (*model->constraints[i].name) {
            continue;
        }
        Word label = labels.items[i];
        name.length = 0;
        text_format(&name, "%.*s%s%d", (int)label.length, label.start, label.length ? "#" : stem,
                    i + 1);
        while (!name_row(model, i, word_of(name.bytes))) {
            text_add_char(&name, '_');
        }
    }
    draft_report(draft, &repeated,
                 "names more than one row; the later ones have # and their row's number added");
}
