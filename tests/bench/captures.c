/* Writes a job as a logic analyzer would have saved it. */
#include "measure.h"
#include "traffic.h"

#include <errno.h>
#include <inttypes.h>
#include <minizip/zip.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SCK = 1, SDA = 2, CS = 4, DC = 8, RST = 16, CHANNELS = 5 };
static const char *const channel_names[CHANNELS] = {"SCK", "MOSI", "CS", "DC", "RST"};

/* The samples in one member of the archive, as sigrok and DSView cut them. */
enum { SR_BLOCK = 4 << 20, DSL_BLOCK = 16 << 20 };

typedef struct {
    int64_t samples;
    unsigned levels;
    FILE *vcd; /* or else an archive */
    zipFile zip;
    bool by_channel; /* DSView: a stream of bits for each channel */
    uint8_t *block;
    size_t block_size, filled;
    int blocks;
} analyzer;

static void add_member(analyzer *to, const char *name, const void *bytes, size_t size)
{
    if (zipOpenNewFileInZip(to->zip, name, NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED,
                            Z_DEFAULT_COMPRESSION) != ZIP_OK ||
        zipWriteInFileInZip(to->zip, bytes, (unsigned)size) != ZIP_OK ||
        zipCloseFileInZip(to->zip) != ZIP_OK) {
        fail("%s cannot be added to the archive", name);
    }
}

static void add_channel(analyzer *to, int channel, uint8_t *bits)
{
    size_t size = (to->filled + 7) / 8;
    for (size_t i = 0; i < size; i++) {
        uint64_t eight;
        memcpy(&eight, to->block + 8 * i, sizeof eight);
        /* The product gathers one bit of each byte into the top byte. */
        eight = eight >> channel & UINT64_C(0x0101010101010101);
        bits[i] = (uint8_t)(eight * UINT64_C(0x0102040810204080) >> 56);
    }
    char name[32];
    (void)snprintf(name, sizeof name, "L-%d/%d", channel, to->blocks);
    add_member(to, name, bits, size);
}

static void end_block(analyzer *to)
{
    if (to->by_channel) {
        for (int channel = 0; channel < CHANNELS; channel++) {
            add_channel(to, channel, to->block + to->block_size);
        }
    } else {
        char name[32];
        (void)snprintf(name, sizeof name, "logic-1-%d", to->blocks + 1);
        add_member(to, name, to->block, to->filled);
    }
    to->blocks++;
    to->filled = 0;
}

static void hold(analyzer *to, unsigned levels, int64_t samples)
{
    unsigned changed = to->samples == 0 ? ~0U : levels ^ to->levels;
    if (to->vcd && changed) {
        (void)fprintf(to->vcd, "#%" PRId64, to->samples * SAMPLE_NS);
        for (int channel = 0; channel < CHANNELS; channel++) {
            if (changed >> channel & 1) {
                (void)fprintf(to->vcd, " %u%c", levels >> channel & 1, '!' + channel);
            }
        }
        (void)fputc('\n', to->vcd);
    }
    to->levels = levels;
    to->samples += samples;
    for (size_t left = to->vcd ? 0 : (size_t)samples; left > 0;) {
        size_t room = to->block_size - to->filled;
        size_t count = left < room ? left : room;
        memset(to->block + to->filled, (int)levels, count);
        left -= count;
        to->filled += count;
        if (to->filled == to->block_size) {
            end_block(to);
        }
    }
}

static void send_byte(analyzer *to, unsigned others, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        unsigned levels = others | (byte >> bit & 1 ? SDA : 0);
        hold(to, levels, 2);
        hold(to, levels | SCK, 2);
    }
}

static void wire_command(void *self, uint8_t code, const uint8_t *data, size_t count)
{
    analyzer *to = self;
    hold(to, RST, 4);
    send_byte(to, RST, code);
    hold(to, to->levels & ~(unsigned)SCK, 4);
    for (size_t i = 0; i < count; i++) {
        send_byte(to, RST | DC, data[i]);
    }
    hold(to, to->levels & ~(unsigned)SCK, 4);
    hold(to, RST | CS, 16);
}

static void wire_wait(void *self, int64_t allowed_ns)
{
    hold(self, RST | CS, allowed_ns / SAMPLE_NS);
}

static void record(const job *work, analyzer *to)
{
    const int64_t millisecond = EPDEMU_MILLISECOND / SAMPLE_NS;
    hold(to, RST | CS, millisecond);
    hold(to, CS, 2 * millisecond);
    hold(to, RST | CS, 10 * millisecond);
    play(work, (host){wire_command, wire_wait, to});
    hold(to, RST | CS, 64 - to->samples % 64);
}

static void write_vcd(const job *work, const char *path)
{
    analyzer to = {.vcd = fopen(path, "w")};
    if (!to.vcd) {
        fail("%s: %s", path, strerror(errno));
    }
    (void)fputs("$timescale 1 ns $end\n$scope module analyzer $end\n", to.vcd);
    for (int channel = 0; channel < CHANNELS; channel++) {
        (void)fprintf(to.vcd, "$var wire 1 %c %s $end\n", '!' + channel, channel_names[channel]);
    }
    (void)fputs("$upscope $end\n$enddefinitions $end\n", to.vcd);
    record(work, &to);
    (void)fprintf(to.vcd, "#%" PRId64 "\n", to.samples * SAMPLE_NS);
    if (fclose(to.vcd) != 0) {
        fail("%s: %s", path, strerror(errno));
    }
}

static void describe(analyzer *to)
{
    char text[1024];
    int size;
    if (to->by_channel) {
        size = snprintf(text, sizeof text,
                        "[version]\nversion = 2\n[header]\ndevice mode = 0\ncapturefile = data\n"
                        "total samples = %" PRId64 "\ntotal probes = %d\ntotal blocks = %d\n"
                        "samplerate = 8 MHz\ntrigger pos = 0\n",
                        to->samples, CHANNELS, to->blocks);
    } else {
        add_member(to, "version", "2", 1);
        size = snprintf(text, sizeof text,
                        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                        "total probes=%d\nsamplerate=8 MHz\ntotal analog=0\nunitsize=1\n",
                        CHANNELS);
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
        size += snprintf(text + size, sizeof text - (size_t)size, "probe%d = %s\n",
                         to->by_channel ? channel : channel + 1, channel_names[channel]);
    }
    add_member(to, to->by_channel ? "header" : "metadata", text, (size_t)size);
}

static void write_archive(const job *work, const char *path, bool by_channel)
{
    analyzer to = {.zip = zipOpen64(path, APPEND_STATUS_CREATE),
                   .by_channel = by_channel,
                   .block_size = by_channel ? DSL_BLOCK : SR_BLOCK};
    /* The samples, then room for one channel's bits. */
    to.block = calloc(to.block_size + to.block_size / 8, 1);
    if (!to.zip || !to.block) {
        fail("%s cannot be made", path);
    }
    record(work, &to);
    if (to.filled > 0) {
        end_block(&to);
    }
    describe(&to);
    free(to.block);
    if (zipClose(to.zip, NULL) != ZIP_OK) {
        fail("%s cannot be written", path);
    }
}

void write_capture(const job *work, const char *path)
{
    if (strstr(path, ".vcd")) {
        write_vcd(work, path);
    } else {
        write_archive(work, path, strstr(path, ".dsl") != NULL);
    }
}
