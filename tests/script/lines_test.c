/* Text as people save it. The other encodings are made by iconv(3). */
#include "lines.h"
#include "program.h"

#include <iconv.h>
#include <stdlib.h>

typedef struct {
    const char *bytes;
    size_t left;
} trickle;

static ptrdiff_t one_byte_at_a_time(void *user, void *buffer, size_t capacity)
{
    (void)capacity;
    trickle *source = user;
    if (source->left == 0) {
        return 0;
    }
    source->left--;
    *(char *)buffer = *source->bytes++;
    return 1;
}

static const char *joined_lines(lines *reader)
{
    const char *text = "";
    size_t length = 0;
    for (const char *line; (line = lines_next(reader, &length));) {
        ck_assert_uint_eq(length, strlen(line));
        text = text_of("%s%s%s", text, line, lines_complete(reader) ? "|" : "");
    }
    ck_assert_pstr_eq(lines_error(reader), NULL);
    lines_close(reader);
    return text;
}

static void check_encoding(const char *encoding, const char *text, const char *expected)
{
    char bytes[512], *in = (char *)text, *out = bytes;
    size_t in_left = strlen(text), out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    trickle source = {bytes, out - bytes};
    ck_assert_str_eq(joined_lines(lines_from_memory("t", bytes, source.left)), expected);
    ck_assert_str_eq(joined_lines(lines_from_source("t", one_byte_at_a_time, &source)), expected);
}

static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

START_TEST(every_encoding_and_line_end_reads_the_same)
{
    check_encoding(encodings[_i], "one\r\n\r\ncafé 🙂\rtab\there\nend",
                   "one||café 🙂|tab\there|end");
    check_encoding(encodings[_i], "\ufeffé\n\ufeffjoined\r\n", "é|joined|");
    check_encoding(encodings[_i], "\nsecond\n", "|second|");
    check_encoding(encodings[_i], "", "");
}

START_TEST(legacy_bytes_are_windows_1252)
{
    check_encoding("WINDOWS-1252", "# café – 5 €\ndelay 3µs\n", "# café – 5 €|delay 3µs|");
}

START_TEST(a_line_is_given_without_waiting_for_more)
{
    trickle source = {"a\nget busy\rlater", 16};
    lines *reader = lines_from_source("t", one_byte_at_a_time, &source);
    ck_assert_str_eq(lines_next(reader, NULL), "a");
    ck_assert_uint_eq(source.left, 14);
    ck_assert_str_eq(lines_next(reader, NULL), "get busy");
    ck_assert_uint_eq(source.left, 5);
    lines_close(reader);
}

START_TEST(reading_goes_on_after_a_bad_line)
{
    static const char tail[] = "\r\nzero\0byte\nlast\n";
    size_t size = LINES_MAX_LENGTH + 1;
    char *text = keep_for_test(malloc(size + sizeof tail), free);
    memset(text, 'x', size);
    memcpy(text + size, tail, sizeof tail);
    lines *reader = lines_from_memory("big.txt", text, size + sizeof tail - 1);
    ck_assert_ptr_null(lines_next(reader, NULL));
    assert_contains(lines_error(reader), "big.txt:1: the line is longer than the limit of 16 MiB");
    ck_assert_ptr_null(lines_next(reader, NULL));
    assert_contains(lines_error(reader), "big.txt:2: this is not text");
    ck_assert_str_eq(lines_next(reader, NULL), "last");
    ck_assert_int_eq(lines_number(reader), 3);
    lines_close(reader);

    size_t length = 0;
    reader = lines_from_memory("big.txt", text + 1, size + 1);
    ck_assert_ptr_nonnull(lines_next(reader, &length));
    ck_assert_uint_eq(length, LINES_MAX_LENGTH);
    lines_close(reader);
}

START_TEST(a_file_that_cannot_be_read_is_named)
{
    problem why;
    ck_assert_ptr_null(lines_open("absent.txt", &why));
    assert_contains(why.text, "absent.txt: No such file");
    lines *reader = lines_open(".", &why);
    ck_assert_ptr_null(lines_next(reader, NULL));
    assert_contains(lines_error(reader), ".: Is a directory");
    lines_close(reader);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, every_encoding_and_line_end_reads_the_same, 0, COUNT(encodings));
    tcase_add_test(tests, legacy_bytes_are_windows_1252);
    tcase_add_test(tests, a_line_is_given_without_waiting_for_more);
    tcase_add_test(tests, reading_goes_on_after_a_bad_line);
    tcase_add_test(tests, a_file_that_cannot_be_read_is_named);
}
