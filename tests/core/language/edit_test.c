/* Edits, and the listings that they leave. */
#include "base/random.h"
#include "base/text/text.h"
#include "model/model.h"
#include "support.h"

#include <string.h>

#define HEAD "# Dispatch\nparam T := 2; # hours\nparam cap;\nparam demand{1..T} default 50;\n"
#define VARIABLES "var coal{1..T} >= 0, <= 80;\n"
#define COST "minimize cost: sum{t in 1..T} coal[t]^2;\n"
#define BALANCE "subject to balance{t in 1..T}: coal[t] >= demand[t]; # MW\n"
#define CO2 "subject to co2: sum{t in 1..T} 0.4*coal[t] <= cap;\n"
#define DATA "data;\nparam cap := 60;\nparam demand := 1 70 2 75;\n"
#define DISPATCH HEAD VARIABLES COST BALANCE CO2 DATA

static const char LP[] = "Minimize\n cost: x(1) + 2 x(2)\nSubject To\n need(1): x(1) + x(2) >= 2\n"
                         " need(2): x(1) - x(2) >= -1\n a.b: x(1) <= 9\nGeneral\n x(2)\nEnd\n";

static slt_model *lp_model(Pool *pool)
{
    return model_with(pool, LP, &(slt_read_options){sizeof(slt_read_options), .format = "lp"});
}

/* Each edit is made by itself; a '|' separates them. */
static const char *listing_after(Pool *pool, const char *text, const char *edits)
{
    const slt_model *model = model_with(pool, text, NULL);
    for (size_t length = 0; *edits; edits += length + (edits[length] != '\0')) {
        length = strcspn(edits, "|");
        model = model_after(pool, model, pool_substring(pool, edits, length));
    }
    assert_reads_back(pool, model);
    return listing_of(pool, model);
}

static void replaces_a_declaration_in_place(Pool *pool)
{
    assert_string_equal(listing_after(pool, DISPATCH, "co2: coal[1] <= 5"),
                        HEAD VARIABLES COST BALANCE "co2: coal[1] <= 5;\n" DATA);
    assert_string_equal(listing_after(pool, DISPATCH, "maximize output: coal[1];"),
                        HEAD VARIABLES "maximize output: coal[1];\n" BALANCE CO2 DATA);
    assert_string_equal(
        listing_after(pool, "param p;\nvar x <= p;\ndata;\nparam p := 1;\n", "param p := 2"),
        "param p := 2;\nvar x <= p;\ndata;\n");
}

static void puts_a_new_declaration_with_its_kind(Pool *pool)
{
    assert_string_equal(
        listing_after(pool, DISPATCH, "s.t. least: gas >= low; var gas; param low := 1"),
        HEAD "param low := 1;\n" VARIABLES "var gas;\n" COST BALANCE CO2
             "s.t. least: gas >= low;\n" DATA);
    assert_string_equal(listing_after(pool, "", "var x|c: x <= 1"), "var x;\nc: x <= 1;\n");
    assert_string_equal(listing_after(pool, "var x; # last", "c: x <= 1 # why|drop c"),
                        "var x; # last\nc: x <= 1;\n# Changes\ndrop c;\n");
    const slt_model *model =
        model_after(pool, model_with(pool, DISPATCH, NULL), "balance[2]: coal[2] = 1");
    assert_contains(rows_of(pool, model), "balance[2]: 1 <= coal[2] <= 1; co2");
}

static void changes_a_parameter_where_it_is_given(Pool *pool)
{
    assert_string_equal(listing_after(pool, DISPATCH, "let cap := 1|let cap := -7.5"),
                        HEAD VARIABLES COST BALANCE CO2
                        "data;\nparam cap := -7.5;\nparam demand := 1 70 2 75;\n");
    assert_contains(listing_after(pool, DISPATCH, "let T := 3"), "param T := 3; # hours\n");
    assert_string_equal(listing_after(pool, DISPATCH, "let demand[2] := 1|let demand[2] := 2"),
                        DISPATCH "let demand[2] := 2;\n");
    assert_string_equal(listing_after(pool, DISPATCH, "let cap := cap/2|let cap := 60"), DISPATCH);
    const slt_model *model = model_after(pool, model_with(pool, DISPATCH, NULL),
                                         "let cap := cap/2; data; param demand := 2 9");
    assert_contains(rows_of(pool, model), "9 <= coal[2]; co2: 0.4*coal[1] + 0.4*coal[2] <= 30");
}

static void lists_changes_without_litter(Pool *pool)
{
    assert_string_equal(
        listing_after(pool, DISPATCH,
                      "drop co2|bound coal[1] <= 5|restore co2|bound coal[1] <= 80|"),
        DISPATCH);
    assert_string_equal(
        listing_after(
            pool, DISPATCH,
            "hard bal*|move co2 <= 1|move co2 <= 2|let coal[2] := 3|weight coal 2|drop co2"),
        DISPATCH "\n# Changes\nlet coal[2] := 3;\nmove co2 <= 2;\nweight bounds coal 2;\nhard "
                 "balance;\ndrop co2;\n");
    assert_string_equal(listing_after(pool, DISPATCH "\n# Changes\ndrop co2;\n", "restore co2"),
                        DISPATCH);
    assert_string_equal(listing_after(pool, "var x; c: x <= 1;\nend;\nnotes", "drop c"),
                        "var x; c: x <= 1;\n\n# Changes\ndrop c;\nend;\nnotes");
    const char *annotated = DISPATCH "\n# Changes\ndrop co2; # for now\n";
    assert_string_equal(listing_after(pool, annotated, ""), annotated);
}

static void carries_changes_over_a_revision(Pool *pool)
{
    assert_contains(listing_after(pool, DISPATCH, "hard balance; move co2 <= 9|let T := 3"),
                    "# Changes\nmove co2 <= 9;\nhard balance;\n");
    assert_contains(listing_after(pool, DISPATCH, "move co2 <= 9|let cap := 70"), "move co2 <= 9;");
    assert_lacks(listing_after(pool, DISPATCH, "drop balance[2]|let T := 1"), "Changes");
    assert_lacks(listing_after(pool, DISPATCH "move co2 <= 9;\n", "drop co2|co2: coal[1] <= 60"),
                 "co2 ");
    assert_lacks(listing_after(pool, DISPATCH "hard co2;\n", "co2: coal[1]^2 <= 60"), "hard");
    assert_contains(listing_after(pool, DISPATCH, "c: coal[1] <= 1; soft c; bound coal[T] <= cap"),
                    "# Changes\nbound coal[2] <= 60;\nsoft c;\n");
    assert_lacks(listing_after(pool, DISPATCH, "fix coal[1] := 0|unfix coal[1]"), "Changes");
}

static void warns_when_a_moved_side_ignores_its_parameter(Pool *pool)
{
    const slt_model *moved = model_after(pool, model_with(pool, DISPATCH, NULL), "move co2 <= 9");
    const slt_model *edited = model_after(pool, moved, "let cap := 70");
    const slt_model *set =
        model_with(pool, listing_of(pool, moved),
                   &(slt_read_options){sizeof(slt_read_options),
                                       .parameters = (const char *const[]){"cap=70", NULL}});
    assert_same_model(pool, edited, set);
    assert_int_equal(slt_model_about(edited)->warning_count, 1);
    assert_int_equal(slt_model_about(set)->warning_count, 1);
    assert_contains(slt_model_about(edited)->warnings[0],
                    "no effect on the upper side of 'co2', which 'move' holds at 9;");
    assert_string_equal(slt_model_about(set)->warnings[0], slt_model_about(edited)->warnings[0]);
    assert_int_equal(
        slt_model_about(model_after(pool, edited, "let demand[1] := 1"))->warning_count, 0);
}

static void deletes(Pool *pool)
{
    assert_string_equal(
        listing_after(pool, DISPATCH "weight co2 2;\nsoft co*;\n", "delete co2, cap|delete cost"),
        "# Dispatch\nparam T := 2; # hours\nparam demand{1..T} default 50;\n" VARIABLES BALANCE
        "data;\nparam demand := 1 70 2 75;\n");
    assert_string_equal(listing_after(pool, DISPATCH, "drop cost|restore cost"), DISPATCH);
    const slt_model *model = model_with(pool, DISPATCH, NULL);
    assert_int_equal(slt_model_about(model_after(pool, model, "drop cost"))->sense,
                     SLT_NO_OBJECTIVE);
    assert_contains(error_after(model, "delete balance[1]").message, "'drop'");
    assert_contains(error_after(model, "delete balanse").message, "did you mean 'balance'?");
}

static void points_into_the_edit(Pool *pool)
{
    const slt_model *model = model_with(pool, DISPATCH, NULL);
    assert_string_equal(
        error_after(model, "var z;\nco2: caol[1] <= 1").message,
        "edit:2:6: 'caol' is not declared; did you mean 'coal'?\n  co2: caol[1] <= 1\n       ^");
    assert_contains(error_after(model, "delete coal").message,
                    "edit:1:1: this breaks line 6 of the model: 'coal' is not declared");
    assert_contains(error_after(model, "var z; drop co3").message,
                    "edit:1:13: no constraint matches 'co3'; did you mean 'co2'?");
    assert_contains(error_after(model, "let cpa := 1").message, "did you mean 'cap'?");
    assert_contains(error_after(model, "let cap := 'x'").message, "edit:1:12:");
    assert_contains(error_after(model, "co2: coal[1] <=").message, "edit:1:16:");
    assert_contains(error_after(model, "var caf\xe9").message, "not UTF-8");
    assert_contains(error_after(model, "var a;\r\nvar b;\rvar 1").message, "edit:3:5:");
    assert_string_equal(listing_of(pool, model), DISPATCH);
}

static void edits_a_model_from_another_format(Pool *pool)
{
    const slt_model *model = model_after(pool, lp_model(pool),
                                         "hard need; drop a.b; move need(2) >= 0; bound x(1) <= 4");
    assert_contains(error_after(model, "let cap := 1").message, "--format slt");
    assert_contains(error_after(model, "drop ed").message, "did you mean '*ed*'?");
    assert_reads_back(pool, model);
    model = model_after(pool, model, "subject to round: `x(1)`^2 <= 4; delete need(1)");
    assert_string_equal(rows_of(pool, model),
                        "need(2): 0 <= `x(1)` - `x(2)`; a.b: `x(1)`; round: `x(1)`^2 <= 4");
    assert_int_equal(slt_model_constraint(model, 0)->mark, SLT_HARD);
    assert_int_equal(slt_model_about(model)->warning_count, 0);
    assert_true(slt_model_variable(model, 1)->integer);
    assert_lacks(listing_of(pool, model_after(pool, model, "restore a.b")), "drop");
    assert_reads_back(pool, model);
}

static void knows_whether_it_leaves_integers(Pool *pool)
{
    const slt_model *model = model_after(pool, model_with(pool, DISPATCH, NULL), "var n integer");
    assert_true(slt_model_has_integers(model));
    assert_false(slt_model_has_integers(model_after(pool, model, "delete n")));
}

static void keeps_only_the_root_of_a_chain(Pool *pool)
{
    const slt_model *root = model_with(pool, DISPATCH, NULL);
    slt_model *model = slt_model_edit(root, "", NULL, NULL, NULL);
    for (int i = 0; i < 20000; i++) {
        slt_model *next =
            slt_model_edit(model, i % 2 ? "restore co2" : "drop co2", NULL, NULL, NULL);
        assert_int_equal(model->references, 1);
        slt_model_free(model);
        model = next;
    }
    assert_int_equal(root->references, 2);
    assert_string_equal(listing_of(pool, model), DISPATCH);
    slt_model_free(model);
}

static void reads_back_after_any_edits(Pool *pool)
{
    static const char *const EDITS[] = {
        "drop balance[#]",
        "restore balance",
        "hard bal*",
        "soft balance[#]",
        "weight co2 #",
        "move co2 <= #",
        "move balance[#] = 1",
        "bound coal[#] >= #",
        "let coal[#] := #",
        "let T := #",
        "let cap := #",
        "let demand[#] := #",
        "var gas# := #",
        "c#: coal[1]^# <= #",
        "delete c#",
        "hard c#",
        "drop c?",
        "soft bounds coal",
        "fix coal[#]",
        "unfix coal",
        "co2: coal[1] <= #; drop co2",
        "minimize f#: coal[1]",
        "delete gas#",
        "var coal{1..T} <= #",
    };
    Random random = {11};
    int made = 0;
    for (int chain = 0; chain < 40; chain++) {
        Pool *scratch = pool_new(pool);
        const slt_model *model = model_with(scratch, DISPATCH, NULL);
        for (int step = 0; step < 25; step++) {
            char *edit = pool_string(scratch, EDITS[random_below(&random, LENGTH(EDITS))]);
            for (char *digit = strchr(edit, '#'); digit; digit = strchr(digit, '#')) {
                *digit = (char)('1' + random_below(&random, 3));
            }
            slt_model *trial = slt_model_edit(model, edit, NULL, NULL, NULL);
            if (trial) {
                slt_model_free(trial);
                const slt_model *reopened = model_with(scratch, listing_of(scratch, model), NULL);
                model = model_after(scratch, model, edit);
                assert_same_model(scratch, model, model_after(scratch, reopened, edit));
                assert_reads_back(scratch, model);
                made++;
            }
        }
        pool_free(scratch);
    }
    assert_true(made > 700);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(replaces_a_declaration_in_place),
        TEST(puts_a_new_declaration_with_its_kind),
        TEST(changes_a_parameter_where_it_is_given),
        TEST(lists_changes_without_litter),
        TEST(carries_changes_over_a_revision),
        TEST(warns_when_a_moved_side_ignores_its_parameter),
        TEST(deletes),
        TEST(knows_whether_it_leaves_integers),
        TEST(points_into_the_edit),
        TEST(edits_a_model_from_another_format),
        TEST(keeps_only_the_root_of_a_chain),
        TEST(reads_back_after_any_edits),
    };
    return RUN_TESTS(tests);
}
