#include "save.h"

#include <minizip/zip.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { LONG_CHUNK = 4 << 20 };

static zipFile create_zip(const char *path)
{
    zipFile zip = zipOpen64(path, APPEND_STATUS_CREATE);
    ck_assert_ptr_nonnull(zip);
    return zip;
}

static void add_member(zipFile zip, const char *name, const void *bytes, size_t size, int method)
{
    ck_assert_int_eq(
        zipOpenNewFileInZip(zip, name, NULL, NULL, 0, NULL, 0, NULL, method, method ? 1 : 0),
        ZIP_OK);
    ck_assert_int_eq(zipWriteInFileInZip(zip, bytes, (unsigned)size), ZIP_OK);
    ck_assert_int_eq(zipCloseFileInZip(zip), ZIP_OK);
}

static void add_text(zipFile zip, const char *name, const char *text)
{
    add_member(zip, name, text, strlen(text), Z_DEFLATED);
}

void save_zip(const char *path, const char *const *members)
{
    zipFile zip = create_zip(path);
    for (; *members; members += 2) {
        add_text(zip, members[0], members[1]);
    }
    zipClose(zip, NULL);
}

/* The probes are the top byte of each sample. */
static uint8_t *raw_samples(const wave *bus, const probes *view, size_t unit, size_t *size)
{
    size_t count;
    const uint64_t *changes = sample_wave(bus, view, &count);
    *size = (changes[count - 1] >> 8) * unit;
    uint8_t *bytes = keep_for_test(calloc(*size + 1, 1), free);
    for (size_t i = 0; i + 1 < count; i++) {
        for (size_t sample = changes[i] >> 8; sample < changes[i + 1] >> 8; sample++) {
            bytes[sample * unit + unit - 1] = (uint8_t)changes[i];
        }
    }
    return bytes;
}

static const char *probe_lines(const probes *view, int first, const char *equals)
{
    const char *text = text_of("samplerate%s%g MHz\n", equals, (double)view->rate_hz / 1e6);
    for (int i = 0; i < view->count; i++) {
        text = text_of("%sprobe%d%s%s\n", text, first + i, equals, view->names[i]);
    }
    return text;
}

static zipFile start_session(const char *path, const probes *view, const char *version, int unit)
{
    zipFile zip = create_zip(path);
    add_member(zip, "version", version, 1, 0);
    add_text(zip, "metadata",
             text_of("[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                     "total probes=32\n%sunitsize=%d\n",
                     probe_lines(view, 8 * unit - 7, *version == '1' ? " = " : "="), unit));
    return zip;
}

void save_sigrok_v1(const char *path, const wave *bus, const probes *view)
{
    size_t size;
    const uint8_t *bytes = raw_samples(bus, view, 1, &size);
    zipFile zip = start_session(path, view, "1", 1);
    add_member(zip, "logic-1", bytes, size, 0);
    zipClose(zip, NULL);
}

/* More than ten chunks, which do not end on whole samples. */
void save_sigrok_v2(const char *path, const wave *bus, const probes *view)
{
    size_t size;
    const uint8_t *bytes = raw_samples(bus, view, 2, &size);
    zipFile zip = start_session(path, view, "2", 2);
    size_t chunk = size / 12 | 1;
    for (size_t at = 0; at < size; at += chunk) {
        add_member(zip, text_of("logic-1-%zu", at / chunk + 1), bytes + at,
                   size - at < chunk ? size - at : chunk, Z_DEFLATED);
    }
    zipClose(zip, NULL);
}

/* The idle chunk is packed once and copied. */
void save_long_session(const char *path, const wave *bus, const probes *view, int chunks)
{
    size_t size;
    const uint8_t *bytes = raw_samples(bus, view, 1, &size);
    zipFile zip = start_session(path, view, "2", 1);
    add_member(zip, "logic-1-1", bytes, size, Z_DEFLATED);
    uint8_t *idle = keep_for_test(malloc(2 * LONG_CHUNK), free), *packed = idle + LONG_CHUNK;
    memset(idle, bytes[size - 1], LONG_CHUNK);
    uLongf packed_size = LONG_CHUNK;
    ck_assert_int_eq(compress(packed, &packed_size, idle, LONG_CHUNK), Z_OK);
    uLong crc = crc32(0, idle, LONG_CHUNK);
    for (int chunk = 2; chunk <= chunks; chunk++) {
        zipOpenNewFileInZip2(zip, text_of("logic-1-%d", chunk), NULL, NULL, 0, NULL, 0, NULL,
                             Z_DEFLATED, 6, 1);
        zipWriteInFileInZip(zip, packed + 2,
                            (unsigned)packed_size - 6); /* without zlib's wrapper */
        zipCloseFileInZipRaw(zip, LONG_CHUNK, crc);
    }
    zipClose(zip, NULL);
}

/* Probe 0 is left disabled. */
void save_dsview(const char *path, const wave *bus, const probes *view)
{
    size_t samples;
    const uint8_t *levels = raw_samples(bus, view, 1, &samples);
    size_t size = samples / 8, block = size / 12 + 1;
    zipFile zip = create_zip(path);
    add_text(zip, "header",
             text_of("[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = 1\n%s",
                     probe_lines(view, 1, " = ")));
    for (int probe = 0; probe < view->count; probe++) {
        uint8_t *bits = keep_for_test(calloc(size + 1, 1), free);
        for (size_t i = 0; i < samples; i++) {
            bits[i / 8] |= (levels[i] >> probe & 1) << i % 8;
        }
        for (size_t at = 0; at < size; at += block) {
            add_member(zip, text_of("L-%d/%zu", probe + 1, at / block), bits + at,
                       size - at < block ? size - at : block, Z_DEFLATED);
        }
    }
    zipClose(zip, NULL);
}

static void put(FILE *out, uint64_t value, int size)
{
    for (int i = 0; i < size; i++, value >>= 8) {
        fputc((int)(value & 0xff), out);
    }
}

static void put_real(FILE *out, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    put(out, bits, 8);
}

static size_t put_run(uint8_t *to, uint64_t length)
{
    int more = 0;
    while ((length - 1) >> (6 + 7 * more)) {
        more++;
    }
    for (int i = 0; i <= more; i++) {
        uint8_t flag = i == more ? 0 : i == 0 ? 0x40 : 0x80;
        to[i] = (uint8_t)(((length - 1) >> 7 * (more - i) & 0x7f) | flag);
    }
    return (size_t)more + 1;
}

static void put_sal_chunk(FILE *out, int version, const uint64_t *first, const uint64_t *end,
                          int probe)
{
    uint8_t *runs = keep_for_test(malloc(5 * (size_t)(end - first) + 1), free);
    size_t size = 0;
    for (const uint64_t *start = first, *at = first + 1; at <= end; at++) {
        if (at == end || (*at ^ *start) >> probe & 1) {
            size += put_run(runs + size, (*at >> 8) - (*start >> 8));
            start = at;
        }
    }
    put(out, *first >> 8, 8);
    put(out, *end >> 8, 8);
    put(out, version == 2 ? *first >> probe & 1 : 0, version == 2 ? 2 : 24);
    put(out, size, 8);
    fwrite(runs, 1, size, out);
    if (version == 1) {
        put(out, 1, 8);
        put(out, 0, 16);
        put(out, *first >> probe & 1, 4);
    }
}

static void save_sal(const char *path, const wave *bus, const probes *view, int version)
{
    size_t count;
    const uint64_t *changes = sample_wave(bus, view, &count);
    zipFile zip = create_zip(path);
    const char *rows = "{\"name\":\"MISO\",\"channel\":{\"type\":\"Analog\",\"deviceChannel\":0}}";
    for (int probe = 0; probe < view->count; probe++) {
        char *bytes;
        size_t size, border = count / (size_t)(2 + probe);
        FILE *out = open_memstream(&bytes, &size);
        fputs("<SALEAE>", out);
        put(out, (uint64_t)version, 4);
        put(out, 100, 4);
        put(out, 1, 1);
        put_real(out, (double)view->rate_hz);
        put(out, 0, 16);
        put(out, version == 1, version == 1 ? 10 : 2);
        put(out, 2, 8);
        put_sal_chunk(out, version, changes, changes + border, probe);
        put_sal_chunk(out, version, changes + border, changes + count - 1, probe);
        fclose(out);
        add_member(zip, text_of("digital-%d.bin", probe), bytes, size, Z_DEFLATED);
        free(bytes);
        rows =
            text_of("%s,{\"name\":\"%s\",\"channel\":{\"type\":\"Digital\",\"deviceChannel\":%d}}",
                    rows, view->names[probe], probe);
    }
    add_text(zip, "meta.json", text_of("{\"data\":{\"rowsSettings\":[%s]}}", rows));
    zipClose(zip, NULL);
}

void save_sal_v1(const char *path, const wave *bus, const probes *view)
{
    save_sal(path, bus, view, 1);
}

void save_sal_v2(const char *path, const wave *bus, const probes *view)
{
    save_sal(path, bus, view, 2);
}

static void put_edges(FILE *out, const probes *view, const uint64_t *first, const uint64_t *end,
                      int probe)
{
    double rate = (double)view->rate_hz, shift = (double)view->shift_ns / 1e9;
    uint64_t edges = 0;
    for (const uint64_t *at = first + 1; at < end; at++) {
        edges += (at[0] ^ at[-1]) >> probe & 1;
    }
    put_real(out, (double)(*first >> 8) / rate + shift);
    put_real(out, (double)(*end >> 8) / rate + shift);
    put(out, edges, 8);
    for (const uint64_t *at = first + 1; at < end; at++) {
        if ((at[0] ^ at[-1]) >> probe & 1) {
            put_real(out, (double)(*at >> 8) / rate + shift);
        }
    }
}

static void save_binary(const char *path, const wave *bus, const probes *view, int version)
{
    size_t count;
    const uint64_t *changes = sample_wave(bus, view, &count);
    mkdir(path, 0700);
    for (int probe = 0; probe < view->count; probe++) {
        FILE *out = fopen(text_of("%s/digital_%d.bin", path, probe), "wb");
        ck_assert_ptr_nonnull(out);
        fputs("<SALEAE>", out);
        put(out, (uint64_t)version, 8);
        put(out, 2, version == 1 ? 8 : 0);
        const uint64_t *borders[] = {changes, changes + (version == 1 ? count / 2 : count - 1),
                                     changes + count - 1};
        for (int chunk = 0; chunk <= version; chunk++) {
            put(out, *borders[chunk] >> probe & 1, 4);
            if (version == 1) {
                put_real(out, (double)view->rate_hz);
            }
            put_edges(out, view, borders[chunk], borders[chunk + 1], probe);
        }
        fclose(out);
    }
}

void save_binary_v0(const char *path, const wave *bus, const probes *view)
{
    save_binary(path, bus, view, 0);
}

void save_binary_v1(const char *path, const wave *bus, const probes *view)
{
    save_binary(path, bus, view, 1);
}
