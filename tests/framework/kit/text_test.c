#include "support/support.h"

#include <signal.h>
#include <sys/resource.h>
#include <wend/kit/output.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
} ENCODINGS[] = {
    {BYTES("a: \xc3\xa9\nb: 1\n")},
    {BYTES("\xef\xbb\xbf"
           "a: \xc3\xa9\r\nb: 1\r\n")},
    {BYTES("a: \xc3\xa9\rb: 1\r")},
    {BYTES("\xff\xfe"
           "a\0:\0 \0\xe9\0\r\0\n\0b\0:\0 \0"
           "1\0\n\0")},
    {BYTES("\xfe\xff\0a\0:\0 \0\xe9\0\n\0b\0:\0 \0"
           "1\0\n")},
};

START_TEST(every_encoding_reads_the_same)
{
    wend_bytes text;
    wend_error error;
    assert_ok(
        wend_read_text(write_bytes("file", ENCODINGS[_i].bytes, ENCODINGS[_i].size), &text, &error),
        error);
    ck_assert_str_eq(text.data, ENCODINGS[0].bytes);
    free(text.data);
}
END_TEST

START_TEST(numbers_are_finite_decimals_and_nothing_else)
{
    static const char *const refused[] = {"",    "abc", "nan", ".nan", "inf",  "1e999", "0x10",
                                          "1,5", "1 2", "--1", "- 1",  "-0x1", "."};
    double number = 0;
    for (size_t i = 0; i < WEND_COUNT(refused); i++)
        ck_assert_msg(!wend_parse_number(refused[i], &number), "took \"%s\"", refused[i]);
    ck_assert(wend_parse_number(" +5e-2 ", &number) && number == 0.05);
    ck_assert(wend_parse_number("\xe2\x88\x92.5", &number) && number == -0.5);
    ck_assert(wend_parse_field("1,25;7", 4, &number) && number == 1.25);
    ck_assert(wend_parse_angle("-90 deg", &number) && fabs(number + WEND_PI / 2) < 1e-12);
}
END_TEST

START_TEST(anchors_and_merge_keys_are_resolved)
{
    const wend_node *root = NULL;
    wend_error error;
    write_file("a.yaml", "base: &b {x: 1, y: 2}\nother: {<<: *b, y: 3}\n");
    assert_ok(wend_yaml_read(test_arena(), "a.yaml", &root, &error), error);
    ck_assert_str_eq(wend_node_find(wend_node_find(root, "other"), "x")->text, "1");
    ck_assert_str_eq(wend_node_find(wend_node_find(root, "other"), "y")->text, "3");
}
END_TEST

static const char *const BAD_YAML[][2] = {
    {"a: 1\nb: 2\na: 3\n", "a.yaml:3:1: \"a\" is already set on line 1"},
    {"a: [1, 2\nb: 3\n", "a.yaml:2:2: not valid YAML"},
    {"a: 1\nb: *c\n", "a.yaml:2:4: the alias *c has no anchor"},
    {"a: 1\nb: caf\xe9 au lait\n",
     "a.yaml:2:4: this has letters of an unknown code page; save the file as UTF-8"},
    {"a: 1\n---\nb: 2\n", "a.yaml:3:1: a second document"},
    {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested more than"},
    {"a: &a [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]\nb: &b "
     "[*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\n"
     "c: &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\nd: &d "
     "[*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]\n"
     "e: &e [*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d]\nf: &f "
     "[*e,*e,*e,*e,*e,*e,*e,*e,*e,*e,*e,*e]\n"
     "g: [*f,*f,*f,*f]\n",
     "its aliases stand for more than"},
    {"# \xc3\xa9\xc3\xa9\na:\n\tb: 1\n",
     "a.yaml:3:1: not valid YAML: found character that cannot start any token; indent with spaces"},
    {"a: \"maps\\hall.pgm\"\n", "write a path with / or in single quotes"},
    {"a: \"maps\\01.pgm\"\n", "write a path with / or in single quotes"},
    {"a:1\nb: 2\n", "that a space follows each key's colon"},
    {"a: &a {x: 1}\nb:\n  <<: *a\n  <<: *a\n", "a.yaml:4:3: \"<<\" is already set on line 3"},
};

START_TEST(bad_yaml_is_refused_with_its_place)
{
    const wend_node *root = NULL;
    wend_error error;
    assert_status(
        wend_yaml_read(test_arena(), write_file("a.yaml", BAD_YAML[_i][0]), &root, &error),
        WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_YAML[_i][1]);
}
END_TEST

START_TEST(a_write_that_fails_leaves_the_earlier_file_and_no_draft)
{
    write_file("out/result.txt", "earlier");
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    wend_output output;
    wend_error error;
    assert_ok(wend_output_open(&output, "out/result.txt", &error), error);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
    fprintf(output.stream, "%100000s", "later");
    wend_status status = wend_output_commit(&output, &error);
    setrlimit(RLIMIT_FSIZE, &before);

    assert_status(status, WEND_BAD_FILE, error);
    assert_contains(error.text, "out/result.txt: cannot be written");
    ck_assert_str_eq(read_file("out/result.txt"), "earlier");
    ck_assert(remove("out/result.txt") == 0 && remove("out") == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_encoding_reads_the_same, 0, WEND_COUNT(ENCODINGS));
    tcase_add_test(tests, numbers_are_finite_decimals_and_nothing_else);
    tcase_add_test(tests, anchors_and_merge_keys_are_resolved);
    tcase_add_loop_test(tests, bad_yaml_is_refused_with_its_place, 0, WEND_COUNT(BAD_YAML));
    tcase_add_test(tests, a_write_that_fails_leaves_the_earlier_file_and_no_draft);
}
