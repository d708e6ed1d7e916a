#include "view/diagnosis/repairs.h"

enum { NORM, TOTAL, MOVED, OBJECTIVE, MEANING };

static void draw_repair(Grid *grid, const Rect *cells, int norm, void *context)
{
    static const char *const MEANINGS[NORM_COUNT] = {
        [SLT_NORM_L1] = "least sum of moves",
        [SLT_NORM_L2] = "least sum of squares",
        [SLT_NORM_LINF] = "least largest move",
        [SLT_NORM_COUNT] = "fewest sides moved",
    };
    const Study *study = context;
    const slt_repair *repair = study_repair(study, (slt_norm)norm);
    grid_text(grid, cells[NORM], ALIGN_LEFT, INK_STRONG, slt_norm_name((slt_norm)norm));
    Rect meaning = cells[MEANING];
    grid_print(grid, &meaning, INK_FAINT, "  %s%s", MEANINGS[norm],
               repair && !repair->least ? ", not proved" : "");
    if (repair) {
        draw_number(grid, cells[TOTAL], INK_PLAIN, repair->total);
        draw_number(grid, cells[MOVED], INK_PLAIN, repair->change_count);
        draw_number(grid, cells[OBJECTIVE], INK_PLAIN, repair->objective);
    } else {
        grid_text(grid, cells[TOTAL], ALIGN_RIGHT, INK_FAINT,
                  study->repairs[norm] ? "none" : "not sought");
    }
}

void draw_repairs(Workbench *workbench, Grid *grid, Rect *rect, Action *choose_norm)
{
    const Study *study = workbench->session->study;
    Table table = {
        .columns =
            {
                [NORM] = {"repair", 6, .align = ALIGN_LEFT},
                [TOTAL] = {"total", 11, .align = ALIGN_RIGHT},
                [MOVED] = {"sides moved", 12, .align = ALIGN_RIGHT},
                [OBJECTIVE] = {"objective", 11, .align = ALIGN_RIGHT, .drop_order = 1},
                [MEANING] = {"", 22, .align = ALIGN_LEFT, .widest = 36, .drop_order = 2},
            },
        .row_count = NORM_COUNT,
        .draw_row = draw_repair,
        .context = (void *)study,
    };
    Scroll scroll = {.selected = study->chosen_norm};
    Rect rows = draw_table(grid, cut_top(rect, NORM_COUNT + 1), &table, &scroll);
    for (int norm = scroll.top; norm < NORM_COUNT; norm++) {
        workbench_on_click(workbench, cut_top(&rows, 1), choose_norm, norm);
    }
}
