#include "core/diagnose/cause/checks.h"

#include "base/text/text.h"

static const char LP[] = "\\ Lines are numbered from here.\n"
                         "min\n obj: x1\nst\n"
                         " need1: x1 + y1 >= 6\n"
                         " need2: x2\n"
                         "   + %s y2\n"
                         "   >= %s\n"
                         " need3: x3 + y3 >= 6\n"
                         " need4: x4 + y4 >= 6\n"
                         "bounds\n"
                         " x1 <= 4\n x2 <= %s\n x3 <= 4\n x4 <= 4\n"
                         " y1 <= 3\n y2 <= 3\n y3 <= 3\n y4 <= 3\n"
                         "end\n";

static const char MPS[] = "NAME\nROWS\n N obj\n G need1\n %s need2\n G need3\n"
                          "COLUMNS\n x1 need1 1\n x2 need2 %s\n x3 need3 1\n"
                          "RHS\n R need1 6\n R need2 %s\n R need3 6\n"
                          "BOUNDS\n LO B x2 6.5\n UP B x1 7\n UP B x2 %s\n UP B x3 7\n"
                          "ENDATA\n";

static const char SUPPLY[] = "set P := {'a', 'b', 'c', 'd'};\n"
                             "param size{P}; param share{P};\n"
                             "param hours := 10;\n"
                             "var x{p in P} >= 0, <= hours * size[p];\n"
                             "need{p in P}: share[p] * x[p] >= 30;\n"
                             "data;\n"
                             "param: size share :=\n"
                             "a 8 0.5\n"
                             "b %s %s\n"
                             "c 8 0.5\n"
                             "d 8 0.5;\n";

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static const slt_suspect *first_suspect(Pool *pool, const slt_model *model)
{
    const slt_answer *answer = diagnosis_of(pool, model);
    assert_true(answer->suspect_count > 0);
    return answer->suspects[0];
}

static void check_source(slt_source source, const char *file, int line)
{
    assert_non_null(source.file);
    assert_contains(source.file, file);
    assert_int_equal(source.line, line);
}

static void check_line(Pool *pool, const char *name, const char *text, slt_part what, int line)
{
    const slt_model *model = parsed_model(pool, name, text);
    /* The lines stay those of the file, whatever the edit does to the model's text. */
    const char *edits[] = {"weight need1 2", "var more; extra: more <= 1"};
    for (int k = 0; k <= LENGTH(edits); k++) {
        const slt_suspect *suspect = first_suspect(pool, model);
        assert_int_equal(suspect->what, what);
        check_source(suspect->source, name, line);
        model = k < LENGTH(edits) ? edited_model(pool, model, edits[k]) : model;
    }
}

static void an_lp_file_gives_the_line_of_the_number(Pool *pool)
{
    check_line(pool, "m.lp", pool_format(pool, LP, "0.1", "6", "4"), SLT_PART_COEFFICIENT, 7);
    check_line(pool, "m.lp", pool_format(pool, LP, "1", "60", "4"), SLT_PART_SIDE, 8);
    check_line(pool, "m.lp", pool_format(pool, LP, "1", "6", "0.4"), SLT_PART_BOUND, 13);
}

static void an_mps_file_gives_the_line_of_the_number(Pool *pool)
{
    check_line(pool, "m.mps", pool_format(pool, MPS, "L", "1", "6", "7"), SLT_PART_SENSE, 5);
    check_line(pool, "m.mps", pool_format(pool, MPS, "G", "0.1", "6", "7"), SLT_PART_COEFFICIENT,
               9);
    check_line(pool, "m.mps", pool_format(pool, MPS, "G", "1", "60", "7"), SLT_PART_SIDE, 13);
    check_line(pool, "m.mps", pool_format(pool, MPS, "G", "1", "6", "0.7"), SLT_PART_BOUND, 18);
}

static void check_parameter(const slt_suspect *suspect, const char *name, int line, double to)
{
    assert_non_null(suspect->parameter);
    assert_string_equal(suspect->parameter, name);
    assert_int_equal(suspect->parameter_source.line, line);
    assert_near(suspect->parameter_to, to, 0);
}

static void the_odd_parameter_is_the_one_behind_the_number(Pool *pool)
{
    const slt_model *model = parsed_model(pool, "m.slt", pool_format(pool, SUPPLY, "0.8", "0.5"));
    const slt_suspect *suspect = first_suspect(pool, model);
    check_parameter(suspect, "size[b]", 9, 8);
    check_source(suspect->source, "m.slt", 4);
    model = edited_model(pool, model, "param more := 1;\nvar y;\n");
    model = edited_model(pool, model, "extra: y <= more");
    check_parameter(first_suspect(pool, model), "size[b]", 9, 8);
    check_source(slt_model_source(model, SLT_CONSTRAINT, 0, SLT_LOWER), "m.slt", 5);
    assert_null(slt_model_source(model, SLT_CONSTRAINT, 4, SLT_UPPER).file);
    assert_null(slt_model_source(model, SLT_CONSTRAINT, 5, SLT_UPPER).file);

    model = parsed_model(pool, "m.slt", pool_format(pool, SUPPLY, "8", "-0.5"));
    check_parameter(first_suspect(pool, model), "share[b]", 9, 0.5);
}

static void a_side_that_a_command_moved_has_no_parameter(Pool *pool)
{
    const slt_model *model = parsed_model(pool, "m.slt", pool_format(pool, SUPPLY, "8", "0.5"));
    assert_null(first_suspect(pool, edited_model(pool, model, "bound x[c] <= 8"))->parameter);
}

static void a_data_file_is_named(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *text = "param d{1..5}; param lag := 1; var x{0..5} <= 9;\n"
                       "need{t in 1..5}: x[t - lag] >= 2 * d[t] + lag;\n";
    const char *files[] = {
        write_scratch(pool, folder, "days.dat", "param d :=\n1 3\n2 3\n3 300\n4 3\n5 3;\n"), NULL};
    slt_read_options options = {.size = sizeof options, .data_files = files};
    slt_model *model = slt_model_read(write_scratch(pool, folder, "m.slt", text), &options, NULL);
    assert_non_null(model);
    const slt_suspect *suspect = first_suspect(pool, model);
    slt_model_free(model);
    check_parameter(suspect, "d[3]", 4, 3);
    check_source(suspect->parameter_source, "days.dat", 4);
    check_source(suspect->source, "m.slt", 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(an_lp_file_gives_the_line_of_the_number),
        TEST(an_mps_file_gives_the_line_of_the_number),
        TEST(the_odd_parameter_is_the_one_behind_the_number),
        TEST(a_side_that_a_command_moved_has_no_parameter),
        TEST(a_data_file_is_named),
    };
    return RUN_TESTS(tests);
}
