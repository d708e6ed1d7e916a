#include "base/hash_table.h"
#include "base/text/json.h"
#include "base/text/match.h"
#include "support/fixture.h"

static void a_table_finds_whole_names_only(Pool *pool)
{
    NameTable table = {0};
    for (int i = 0; i < 1000; i++) {
        names_set(pool, &table, pool_format(pool, "row%d", i), i);
    }
    assert_int_equal(names_find(&table, "row999", 6), 999);
    assert_int_equal(names_find(&table, "row12 and more", 5), 12);
    assert_int_equal(names_find(&table, "row", 3), -1);
}

static bool is_label(const void *wanted, int index)
{
    return *(const int *)wanted == index;
}

static void keys_with_one_hash_stay_apart(Pool *pool)
{
    HashTable table = {.pool = pool};
    for (int round = 0; round < 2; round++) {
        for (int label = 0; label < 100; label++) {
            assert_int_equal(hash_intern(&table, (HashKey){7, is_label, &label}, label), label);
        }
    }
    assert_int_equal(table.count, 100);
    assert_int_equal(hash_find_key(&table, (HashKey){7, is_label, &(int){100}}), -1);
}

static void brackets_in_a_glob_are_plain_text(Pool *pool)
{
    (void)pool;
    assert_true(glob_matches("flow[3,*]", "flow[3,880]", false));
    assert_false(glob_matches("flow[3]", "flow3", false));
    assert_true(glob_matches("Gr??e*", "Größe", false));
    assert_true(glob_matches("*a*b", "aabab", false));
    assert_false(glob_matches("*a*b", "aaba", false));
}

static void only_a_close_word_is_suggested(Pool *pool)
{
    (void)pool;
    const char *const words[] = {"lower", "power", "diagnose"};
    assert_string_equal(slt_nearest_word("powre", words, 3), "power");
    assert_string_equal(slt_nearest_word("DIAGNOZE", words, 3), "diagnose");
    assert_null(slt_nearest_word("banana", words, 3));
}

static void any_name_survives_json(Pool *pool)
{
    const char *name = "\033[2J \"q\" \\ \n \xc2\x9b ö";
    JsonWriter json = {.text = text_new(pool)};
    put_open(&json, NULL, '{');
    put_string(&json, name, name);
    put_close(&json, '}');
    assert_lacks(json.text.bytes, "\033");
    assert_lacks(json.text.bytes, "\xc2\x9b");
    const json_t *again = parse_json(pool, "the test", json.text.bytes);
    assert_string_equal(json_string_value(json_object_get(again, name)), name);
}

static void a_borrowed_table_is_copied_before_it_changes(Pool *pool)
{
    NameTable own = {0};
    names_set(pool, &own, "x", 0);
    NameTable borrowed = own;
    names_set(pool_new(pool), &borrowed, "y", 1);
    assert_int_equal(names_find(&borrowed, "x", 1), 0);
    assert_int_equal(names_find(&borrowed, "y", 1), 1);
    assert_int_equal(names_find(&own, "y", 1), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_table_finds_whole_names_only), TEST(a_borrowed_table_is_copied_before_it_changes),
        TEST(keys_with_one_hash_stay_apart),  TEST(brackets_in_a_glob_are_plain_text),
        TEST(only_a_close_word_is_suggested), TEST(any_name_survives_json),
    };
    return RUN_TESTS(tests);
}
