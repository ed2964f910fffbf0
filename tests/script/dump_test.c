/* Dumps as the usual tools print them. */
#include "dump.h"
#include "program.h"

#include <stdlib.h>

static const struct {
    const char *tool, *command;
} makers[] = {
    {"cp", "cp memory.bin dump"},
    {"od", "od -An -v -tx1 memory.bin > dump"},
    {"od", "od -tx1 memory.bin > dump"},
    {"od", "od -Ax -tx1z memory.bin > dump"},
    {"od", "od -An -v -tx1 memory.bin | tr -d ' \\n' | tr a-f A-F > dump"},
    {"od", "od -An -v -tx1 memory.bin | sed 's/ \\(..\\)/0x\\1, /g; s/$/\\r/' > dump"},
    {"od", "od -An -v -tx1 memory.bin | sed 's/ 0/ /g' > dump"},
    {"od", "(echo 'OTP read-back:'; od -An -v -tx1 memory.bin) > dump"},
    {"od", "od -Ax -v -tx1 memory.bin | sed 's/^00\\(....\\)/[0x\\1]/' > dump"},
    {"iconv", "od -An -v -tx1 memory.bin | iconv -t UTF-16 > dump"},
    {"xxd", "xxd memory.bin > dump"},
    {"xxd", "xxd -a -g1 memory.bin > dump"},
    {"xxd", "xxd -p memory.bin > dump"},
    {"xxd", "(echo '/* read from'; echo ' a panel */'; xxd -i memory.bin) > dump"},
    {"hexdump", "hexdump -C memory.bin > dump"},
    {"hexdump", "hexdump memory.bin > dump"},
    {"objcopy", "objcopy -I binary -O ihex memory.bin dump"},
};

START_TEST(each_listing_gives_the_same_bytes)
{
    /* It has an erased stretch, a blank one, and rows whose text column looks like hex. */
    uint8_t memory[4096];
    for (size_t i = 0; i < sizeof memory; i++) {
        memory[i] = i < 1000 ? (uint8_t)(i * 37) : i < 2000 ? 0xff : i < 3000 ? 0 : "ab 1"[i % 4];
    }
    write_bytes("memory.bin", memory, sizeof memory);
    assert_status(run_shell("%s", makers[_i].command), 0);
    problem why;
    size_t size = 0;
    uint8_t *bytes = dump_read("dump", &size, &why);
    ck_assert_msg(bytes, "%s: %s", makers[_i].command, why.text);
    ck_assert_msg(size == sizeof memory && memcmp(bytes, memory, size) == 0, "%s: %zu bytes",
                  makers[_i].command, size);
    free(bytes);
}

START_TEST(blank_memories_are_binary)
{
    static const uint8_t starts[][2] = {{0xff, 0xff}, {0, 0}, {0xff, 0xfe}};
    uint8_t memory[2048];
    memset(memory, starts[_i][0], sizeof memory);
    memory[1] = starts[_i][1];
    problem why;
    size_t size = 0;
    uint8_t *bytes = keep_for_test(dump_parse("d", memory, sizeof memory, &size, &why), free);
    ck_assert(size == sizeof memory && memcmp(bytes, memory, size) == 0);
}

START_TEST(mistakes_are_placed)
{
    static const char *const cases[][2] = {
        {"00 01\n02 0g\n", "d:2: '0g' is not a hex byte"},
        {"a5 123\n", "d:1: '123' is not a hex byte"},
        {"0000: 00 01\n0010: 02 03\n", "d:2: the address does not follow"},
        {":0100000001FF\n", "d:1: this Intel HEX record has a wrong length or checksum"},
        {":020000047FFF7C\n:0100000001FE\n", "d:2: the dump holds more than the limit"},
        {"# nothing\n", "d: the dump holds no bytes"},
        {"", "d: the dump holds no bytes"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        problem why;
        size_t size = 0;
        const uint8_t *text = (const uint8_t *)cases[i][0];
        ck_assert_msg(!dump_parse("d", text, strlen(cases[i][0]), &size, &why), "%s", text);
        assert_contains(why.text, cases[i][1]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    for (int i = 0; i < (int)COUNT(makers); i++) {
        if (have_program(makers[i].tool)) {
            tcase_add_loop_test(tests, each_listing_gives_the_same_bytes, i, i + 1);
        }
    }
    tcase_add_loop_test(tests, blank_memories_are_binary, 0, 3);
    tcase_add_test(tests, mistakes_are_placed);
}
