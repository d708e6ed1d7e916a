/* Encodings, gzip, detection of formats and the limit on size. */
#include "io/file/gzip.h"
#include "reading.h"
#include "support/process.h"

#include <iconv.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name, *text;
} MODELS[] = {
    {"t.lp", "\\ café\nMaximize\n z: 3 Größe\nSubject To\n c: Größe <= 4\nEnd\n"},
    {"t.mps",
     "* café\nOBJSENSE MAX\nROWS\n N z\n L c\nCOLUMNS\n Größe z 3 c 1\nRHS\n r c 4\nENDATA\n"},
    {"t.slt", "# café\nvar Größe >= 0;\nmaximize z: 3 * Größe;\nc: Größe <= 4;\n"},
};
static const char MEANING[] = "max z: 3 Größe; c: 1 Größe in -inf..4";

static Bytes encoded(Pool *pool, const char *text, const char *encoding)
{
    size_t length = strlen(text);
    size_t room = 4 * length;
    char *bytes = NEW(pool, char, room);
    char *end = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, (char **)&text, &length, &end, &room), 0);
    iconv_close(converter);
    return (Bytes){bytes, (size_t)(end - bytes)};
}

static char *with_line_ends(Pool *pool, const char *mark, const char *text, const char *ending)
{
    Text result = text_new(pool);
    text_add(&result, mark);
    for (; text[1]; text++) { /* without the final one */
        text_add_bytes(&result, *text == '\n' ? ending : text, *text == '\n' ? strlen(ending) : 1);
    }
    return result.bytes;
}

static const slt_model *check_meaning(Pool *pool, const char *name, Bytes bytes)
{
    slt_error error;
    const slt_model *model = try_parse(pool, name, bytes.start, bytes.size, NULL, &error);
    if (!model) {
        fail_msg("%s", error.message);
    }
    assert_string_equal(described(pool, model), MEANING);
    return model;
}

static void every_encoding_gives_the_same_model(Pool *pool)
{
    static const struct {
        const char *name, *mark;
    } ENCODINGS[] = {
        {"UTF-8", ""},          {"UTF-8", "\ufeff"},    {"UTF-16LE", ""},
        {"UTF-16LE", "\ufeff"}, {"UTF-16BE", ""},       {"UTF-16BE", "\ufeff"},
        {"UTF-32LE", "\ufeff"}, {"UTF-32BE", "\ufeff"}, {"WINDOWS-1252", ""},
    };
    static const char *const ENDINGS[] = {"\n", "\r\n", "\r", "\r\r\n", " \t\n\n"};
    for (int m = 0; m < LENGTH(MODELS); m++) {
        for (int e = 0; e < LENGTH(ENCODINGS); e++) {
            for (int l = 0; l < LENGTH(ENDINGS); l++) {
                const char *text =
                    with_line_ends(pool, ENCODINGS[e].mark, MODELS[m].text, ENDINGS[l]);
                Bytes bytes = encoded(pool, text, ENCODINGS[e].name);
                const slt_model *model = check_meaning(pool, MODELS[m].name, bytes);
                assert_int_equal(model->info.warning_count, *ENCODINGS[e].name == 'W');
                check_meaning(pool, "no extension", gzip_pack(pool, bytes));
            }
        }
    }
}

static void a_name_saved_two_ways_is_one_name(Pool *pool)
{
    const char *text = "Maximize\n z: 3 Größe\nSubject To\n c: Gr\xf6\xdf"
                       "e <= 4\nEnd\n\x1a";
    assert_contains(warnings_of(pool, check_meaning(pool, "t.lp", (Bytes){text, strlen(text)})),
                    "t.lp:4: the text is not UTF-8");
}

static void names_that_only_look_the_same_get_a_warning(Pool *pool)
{
    const slt_model *model = parsed(pool, "t.lp", "Minimize\n caf\u00e9 + cafe\u0301\nEnd");
    assert_contains(warnings_of(pool, model), "are two variables");
    assert_string_equal(
        warnings_of(pool, parsed(pool, "t.lp", "Minimize\n cafe + cafe\u0301\nEnd")), "");
}

static char *refusal_of(Pool *pool, Bytes bytes)
{
    slt_error error;
    assert_null(try_parse(pool, "t.lp", bytes.start, bytes.size, NULL, &error));
    return pool_string(pool, error.message);
}

static void damaged_files_are_refused(Pool *pool)
{
    assert_contains(refusal_of(pool, (Bytes){"Minimize\r\n x\0\nEnd", 17}), "t.lp:2:3: a NUL byte");
    Bytes wide = encoded(pool, MODELS[0].text, "UTF-16LE");
    assert_contains(refusal_of(pool, (Bytes){wide.start, wide.size - 1}),
                    "t.lp:6:4: the UTF-16LE text");
    assert_contains(refusal(pool, "t.mps", ""), "the file is empty");
    assert_contains(refusal(pool, "t.lp", "PK\x03\x04..."), "zip archive");

    Bytes packed = gzip_pack(pool, encoded(pool, MODELS[0].text, "UTF-8"));
    for (size_t size = 2; size < packed.size; size++) {
        assert_contains(refusal_of(pool, (Bytes){packed.start, size}), "cut short");
    }
    char *altered = COPY(pool, char, packed.start, packed.size);
    altered[packed.size - 6] ^= 1;
    assert_contains(refusal_of(pool, (Bytes){altered, packed.size}), "damaged");
}

static void every_member_of_a_gzip_file_counts(Pool *pool)
{
    const char *text = MODELS[0].text;
    Bytes first = gzip_pack(pool, (Bytes){text, 20});
    Bytes second = gzip_pack(pool, (Bytes){text + 20, strlen(text) - 20});
    Text both = text_new(pool);
    text_add_bytes(&both, first.start, first.size);
    text_add_bytes(&both, second.start, second.size);
    text_add_bytes(&both, "\0\0\0", 3);
    check_meaning(pool, "T.LP.GZ", (Bytes){both.bytes, both.length});
}

static void the_option_overrides_the_extension(Pool *pool)
{
    const char *text = MODELS[1].text;
    slt_read_options options = {.size = sizeof options, .format = "MPS"};
    slt_error error;
    assert_non_null(try_parse(pool, "t.lp", text, strlen(text), &options, &error));
    assert_null(try_parse(pool, "t.lp", text, strlen(text), NULL, &error));
    options.format = "gms";
    assert_null(try_parse(pool, "t.lp", text, strlen(text), &options, &error));
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
    options =
        (slt_read_options){.size = sizeof options, .parameters = (const char *[]){"p=1", NULL}};
    assert_null(try_parse(pool, "t.mps", text, strlen(text), &options, &error));
    assert_contains(error.message, "parameters");
}

static void the_content_tells_the_languages_from_lp(Pool *pool)
{
    static const Reading READINGS[] = {
        {"\n minimize\n x\nst\n x >= 1\nend", "min obj: 1 x; c1: 1 x in 1..inf", NULL},
        {"minimize f: 3;", "min f: +3", NULL},
        {"var x >= 0;\nc: x >= str2time('1970', '%Y');", "none; c: 1 x in 0..inf", NULL},
    };
    check_readings(pool, "model.txt", READINGS, LENGTH(READINGS));
}

static void reads_standard_input(Pool *pool)
{
    Finished run = RUN(pool, MODELS[1].text, slater_path(), "solve", "--json", "-");
    assert_int_equal(run.status, 0);
    assert_contains(run.out, "Größe");
    assert_contains(RUN(pool, "ROWS\n X\n", slater_path(), "solve", "-").err, "<stdin>:2:2:");
}

static void names_a_file_that_cannot_be_read(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    slt_error error;
    assert_null(slt_model_read(folder, NULL, &error));
    assert_contains(error.message, "Is a directory");
    assert_null(slt_read_text(pool_format(pool, "%s/absent", folder), &error));
    assert_int_equal(error.code, SLT_ERROR_FILE);
    assert_contains(error.message, "absent");
    assert_null(slt_model_read(write_scratch(pool, folder, "blank.slt", "\r\n"), NULL, &error));
    assert_contains(error.message, "blank.slt: the file is empty");
    const char *path = write_scratch(pool, folder, "text",
                                     "\xef\xbb\xbf"
                                     "a\r\nb");
    assert_string_equal(keep_string(pool, slt_read_text(path, &error)), "a\nb");
}

static void a_file_past_the_limit_is_refused_unread(Pool *pool)
{
    const char *path = write_scratch(pool, scratch_folder(pool), "huge.mps", "");
    assert_int_equal(truncate(path, 3000000000), 0);
    slt_error error;
    assert_null(slt_model_read(path, NULL, &error));
    assert_int_equal(error.code, SLT_ERROR_LIMIT);
    assert_contains(error.message, "2 GB");
}

static void a_gzip_bomb_is_refused_in_little_memory(Pool *pool)
{
    enum { MEMBER_BYTES = 1 << 24, MEMBERS = 200 };
    char *stars = memset(NEW(pool, char, MEMBER_BYTES), '*', MEMBER_BYTES);
    Bytes member = gzip_pack(pool, (Bytes){stars, MEMBER_BYTES});
    Text bomb = text_new(pool);
    for (int i = 0; i < MEMBERS; i++) {
        text_add_bytes(&bomb, member.start, member.size);
    }
    const char *path = pool_format(pool, "%s/bomb.mps.gz", scratch_folder(pool));
    assert_true(slt_write_file(path, bomb.bytes, bomb.length, NULL));
#ifdef __SANITIZE_ADDRESS__
    const char *script = "exec \"$0\" solve \"$1\""; /* its shadow memory passes any cap */
#else
    const char *script = "ulimit -v 500000; exec \"$0\" solve \"$1\"";
#endif
    Finished run = RUN(pool, NULL, "sh", "-c", script, slater_path(), path);
    assert_int_equal(run.status, 1);
    assert_contains(run.err, "limit of 2 GB");
}

static bool cancel(const slt_progress *progress, void *context)
{
    (void)progress;
    (void)context;
    return false;
}

static void reading_can_be_cancelled(Pool *pool)
{
    Text text = text_new(pool);
    text_add(&text, "Minimize\n x");
    for (int i = 0; i < 10000; i++) {
        text_add(&text, " + x");
    }
    slt_read_options options = {.size = sizeof options, .progress = cancel};
    slt_error error;
    assert_null(try_parse(pool, "t.lp", text.bytes, text.length, &options, &error));
    assert_int_equal(error.code, SLT_ERROR_INTERRUPTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_gives_the_same_model),
        TEST(a_name_saved_two_ways_is_one_name),
        TEST(names_that_only_look_the_same_get_a_warning),
        TEST(damaged_files_are_refused),
        TEST(every_member_of_a_gzip_file_counts),
        TEST(the_option_overrides_the_extension),
        TEST(the_content_tells_the_languages_from_lp),
        TEST(reads_standard_input),
        TEST(names_a_file_that_cannot_be_read),
        TEST(a_file_past_the_limit_is_refused_unread),
        TEST(a_gzip_bomb_is_refused_in_little_memory),
        TEST(reading_can_be_cancelled),
    };
    return RUN_TESTS(tests);
}
