#include "figure/conflict_graph.h"

#include "report/algebra/algebra.h"
#include "report/fold.h"
#include "report/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 12, /* on each side */
    LABEL_WIDTH = 40,
    MOST_SEARCHED = 2000, /* variables that are looked for in a nonlinear formula */
};
static const double NODE_SPACING = 1.4;

/* The entries of the conflict's matrix, as edges from a member to a variable. */
typedef ARRAY(GraphEdge) Entries;
typedef ARRAY(const char *) Names;

static bool is_name_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '[' || (byte & 0x80);
}

static bool formula_holds(const char *formula, const char *name)
{
    for (const char *at = formula; *name && (at = strstr(at, name)); at++) {
        if ((at == formula || !is_name_byte(at[-1])) && !is_name_byte(at[strlen(name)])) {
            return true;
        }
    }
    return false;
}

static void add_entries(Entries *entries, const slt_model *model, int constraint, int row)
{
    int variable_count = slt_model_about(model)->variable_count;
    int count = 0;
    const slt_term *terms = slt_model_terms(model, constraint, &count);
    for (int k = 0; k < count; k++) {
        bool positive = terms[k].coefficient > 0;
        APPEND(*entries, (GraphEdge){row, terms[k].variable, positive, !positive});
    }
    if (slt_model_constraint(model, constraint)->linear || variable_count > MOST_SEARCHED) {
        return;
    }
    char *formula = slt_model_formula(model, constraint, NULL);
    for (int j = 0; formula && j < variable_count; j++) {
        if (formula_holds(formula, slt_model_variable(model, j)->name)) {
            APPEND(*entries, (GraphEdge){row, j, true, true});
        }
    }
    free(formula);
}

/* A family whose indices do not fit is known by its name and its size. To free(). */
static char *node_label(Writer *writer, const char *const *names, int count, bool one_family)
{
    if (count == 1 || !one_family ||
        shown_width(folded_names(writer, names, count)) <= LABEL_WIDTH) {
        return must_copy(names_within(writer, names, count, LABEL_WIDTH));
    }
    const char *name = plain_name(writer, names[0]);
    const char *size = phrase(writer, " ×%s", count_numeral(count).text);
    name = phrase(writer, "%.*s", (int)slt_family_length(name), name);
    return must_format("%s%s", name_within(writer, name, LABEL_WIDTH - shown_width(size)), size);
}

/* Makes the nodes of one side, and returns each name's node, to free(). The last node takes all
 * the families that find no room. */
static int *add_nodes(Writer *writer, GraphNodes *nodes, const Names *names)
{
    if (!names->items) {
        return ALLOCATE(int, 1);
    }
    const char **keys = ALLOCATE(const char *, names->count);
    for (int k = 0; k < names->count; k++) {
        const char *name = names->items[k];
        keys[k] = names->count <= MOST_NODES
                      ? name
                      : phrase(writer, "%.*s", (int)slt_family_length(name), name);
    }
    Groups families = group_by_key(keys, names->count);
    int *node_of = ALLOCATE(int, names->count);
    int count = 0;
    for (int g = 0; g < families.count; g++) {
        for (int k = 0; k < families.items[g].count; k++) {
            node_of[families.items[g].items[k]] = nodes->count;
            keys[count++] = names->items[families.items[g].items[k]];
        }
        if (g < MOST_NODES - 1 || g == families.count - 1) {
            char *label = node_label(writer, keys, count, count == families.items[g].count);
            APPEND(*nodes, (GraphNode){label, false});
            count = 0;
        }
    }
    groups_free(&families);
    free(keys);
    return node_of;
}

static void add_edge(ConflictGraph *graph, GraphEdge edge)
{
    for (int e = 0; e < graph->edges.count; e++) {
        GraphEdge *known = &graph->edges.items[e];
        if (known->row == edge.row && known->column == edge.column) {
            known->positive |= edge.positive;
            known->negative |= edge.negative;
            return;
        }
    }
    APPEND(graph->edges, edge);
}

ConflictGraph conflict_graph(const slt_model *model, const slt_conflict *conflict)
{
    Entries entries = {0};
    Names rows = {0};
    for (int m = 0; m < conflict->member_count; m++) {
        if (conflict->members[m].kind == SLT_CONSTRAINT) {
            add_entries(&entries, model, conflict->members[m].index, rows.count);
            APPEND(rows, member_label(model, conflict->members[m]));
        }
    }
    /* Variables in order of first use, which keeps most edges from crossing. */
    Names columns = {0};
    int *place = ALLOCATE(int, slt_model_about(model)->variable_count); /* 1 + that order */
    for (int k = 0; k < entries.count; k++) {
        int variable = entries.items[k].column;
        if (!place[variable]) {
            APPEND(columns, slt_model_variable(model, variable)->name);
            place[variable] = columns.count;
        }
    }
    ConflictGraph graph = {0};
    Writer writer = writer_start(&(Report){0}, model, (ReportOptions){0});
    int *row_node = add_nodes(&writer, &graph.rows, &rows);
    int *column_node = add_nodes(&writer, &graph.columns, &columns);
    writer_finish(&writer);
    for (int k = 0; k < entries.count; k++) {
        GraphEdge edge = entries.items[k];
        edge.row = row_node[edge.row];
        edge.column = column_node[place[edge.column] - 1];
        add_edge(&graph, edge);
    }
    for (int m = 0, row = 0; graph.rows.items && graph.columns.items && m < conflict->member_count;
         m++) {
        int index = conflict->members[m].index;
        if (conflict->members[m].kind == SLT_CONSTRAINT) {
            graph.rows.items[row_node[row++]].marked |=
                slt_model_constraint(model, index)->mark == SLT_HARD;
        } else if (place[index]) {
            graph.columns.items[column_node[place[index] - 1]].marked = true;
        }
    }
    free(column_node);
    free(row_node);
    free(place);
    free(columns.items);
    free(rows.items);
    free(entries.items);
    return graph;
}

static void nodes_free(GraphNodes *nodes)
{
    for (int k = 0; k < nodes->count; k++) {
        free(nodes->items[k].label);
    }
    free(nodes->items);
}

void conflict_graph_free(ConflictGraph *graph)
{
    nodes_free(&graph->rows);
    nodes_free(&graph->columns);
    free(graph->edges.items);
    *graph = (ConflictGraph){0};
}

int conflict_graph_height(const ConflictGraph *graph)
{
    return 1 + (int)(NODE_SPACING * larger(graph->rows.count, graph->columns.count));
}

static Vector node_place(const ConflictGraph *graph, Rect bounds, bool left, int node)
{
    int count = left ? graph->rows.count : graph->columns.count;
    return (Vector){bounds.x + (left ? LABEL_WIDTH : bounds.width - LABEL_WIDTH),
                    bounds.y + bounds.height * (node + 0.5) / count};
}

void conflict_graph_draw(const ConflictGraph *graph, Surface surface, Rect bounds)
{
    for (int e = 0; e < graph->edges.count; e++) {
        GraphEdge edge = graph->edges.items[e];
        Path line = path_of(node_place(graph, bounds, true, edge.row),
                            node_place(graph, bounds, false, edge.column));
        Stroke stroke = !edge.negative   ? STROKE_SOLID
                        : !edge.positive ? STROKE_DASHED
                                         : STROKE_DOTTED;
        surface.stroke(surface.target, &line, (Pen){INK_FAINT, stroke, MARK_NONE});
        free(line.items);
    }
    for (int k = 0; k < graph->rows.count; k++) {
        Vector at = node_place(graph, bounds, true, k);
        Ink ink = graph->rows.items[k].marked ? INK_FAINT : INK_BAD;
        surface.mark(surface.target, at, (Pen){ink, .mark = MARK_DISC});
        surface.text(surface.target, (Vector){at.x - 1, at.y}, LABEL_WIDTH, ALIGN_RIGHT, INK_PLAIN,
                     graph->rows.items[k].label);
    }
    for (int k = 0; k < graph->columns.count; k++) {
        Vector at = node_place(graph, bounds, false, k);
        surface.mark(surface.target, at,
                     graph->columns.items[k].marked ? (Pen){INK_BAD, .mark = MARK_DIAMOND}
                                                    : (Pen){INK_CONSTRAINT, .mark = MARK_DISC});
        surface.text(surface.target, (Vector){at.x + 1, at.y}, LABEL_WIDTH, ALIGN_LEFT, INK_PLAIN,
                     graph->columns.items[k].label);
    }
}
