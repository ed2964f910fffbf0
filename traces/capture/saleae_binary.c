/* Saleae Logic 2 binary exports, versions 0 and 1: a folder with a file of edge times, in seconds,
 * for each channel. */
#include "merge.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TYPE_DIGITAL = 0 };

typedef struct {
    FILE *file;
    char name[CAPTURE_NAME_SIZE];
    bool chunked; /* version 1 */
    uint64_t chunks_left, edges_left;
    double end_s;
} channel_file;

typedef struct {
    merger merge;
    channel_file files[CAPTURE_MAX_CHANNELS];
    uint64_t size, done; /* bytes */
} binary_reader;

static bool detect(capture *source)
{
    return source->is_folder || memcmp(source->head, "<SALEAE>", 8) == 0;
}

static bool read_integer(capture *source, channel_file *from, int size, uint64_t *value)
{
    binary_reader *reader = source->state;
    uint8_t bytes[8];
    if (fread_unlocked(bytes, (size_t)size, 1, from->file) != 1) {
        return reader_cut(source, "inside %s", from->name);
    }
    reader->done += (uint64_t)size;
    *value = little_endian(bytes, size);
    return true;
}

static bool read_real(capture *source, channel_file *from, double *value)
{
    uint64_t bits = 0;
    bool read = read_integer(source, from, 8, &bits);
    memcpy(value, &bits, sizeof *value);
    return read;
}

static bool step(capture *source, int index)
{
    binary_reader *reader = source->state;
    channel_file *from = &reader->files[index];
    merge_track *track = &reader->merge.tracks[index];
    double seconds;
    if (from->edges_left > 0) {
        from->edges_left--;
        track->level = !track->level;
        return read_real(source, from, &seconds) &&
               reader_time(source, seconds * 1e9, &track->time_ns);
    }
    if (from->chunks_left == 0) {
        reader_time(source, from->end_s * 1e9, &track->time_ns);
        return false;
    }
    from->chunks_left--;
    uint64_t level = 0;
    double rate = 0;
    bool whole = read_integer(source, from, 4, &level) &&
                 (!from->chunked || read_real(source, from, &rate)) &&
                 read_real(source, from, &seconds) && read_real(source, from, &from->end_s) &&
                 read_integer(source, from, 8, &from->edges_left);
    if (rate >= 1 && rate <= 1e12) {
        source->info.sample_rate = rate;
    }
    track->level = level != 0;
    return whole && reader_time(source, seconds * 1e9, &track->time_ns);
}

/* Files that are not digital exports are passed over. */
static bool add_file(capture *source, const char *name)
{
    binary_reader *reader = source->state;
    int fd = openat(source->fd, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0) {
        return reader_fail(source, 0, "%s: %s", name, strerror(errno));
    }
    uint8_t header[16];
    struct stat status;
    if (read(fd, header, sizeof header) != sizeof header || memcmp(header, "<SALEAE>", 8) != 0 ||
        little_endian(header + 12, 4) != TYPE_DIGITAL || fstat(fd, &status) != 0) {
        close(fd);
        return true;
    }
    int index = reader->merge.count;
    char label[CAPTURE_NAME_SIZE];
    snprintf(label, sizeof label, "%.*s", (int)strlen(name) - 4, name);
    FILE *file = reader_add_channel(source, index, NULL, label) ? fdopen(fd, "rb") : NULL;
    if (!file) {
        close(fd);
        return reader_fail(source, 0, "out of memory");
    }
    reader->size += (uint64_t)status.st_size;
    reader->merge.tracks[reader->merge.count++].channel = index;
    channel_file *from = &reader->files[index];
    uint64_t version = little_endian(header + 8, 4);
    *from = (channel_file){.file = file, .chunked = version == 1, .chunks_left = 1};
    snprintf(from->name, sizeof from->name, "%.120s", name);
    if (version > 1) {
        return reader_fail(source, 0,
                           "%s is a Saleae export of version %llu, and only 0 and 1 are known; "
                           "export the raw data as CSV",
                           name, (unsigned long long)version);
    }
    return !from->chunked || read_integer(source, from, 8, &from->chunks_left);
}

static int is_binary(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcasecmp(dot, ".bin") == 0;
}

static bool open_folder(capture *source)
{
    binary_reader *reader = source->state;
    if (!source->is_folder) {
        return reader_fail(source, 0,
                           "this is one channel of a Saleae binary export; give the folder that "
                           "holds all its digital_N.bin files");
    }
    reader->merge.step = step;
    struct dirent **entries;
    int count = scandirat(source->fd, ".", &entries, is_binary, versionsort);
    if (count < 0) {
        return reader_fail(source, 0, "%s", strerror(errno));
    }
    bool opened = true;
    for (int i = 0; i < count; i++) {
        opened = opened && add_file(source, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    if (opened && reader->merge.count == 0) {
        return reader_fail(source, 0,
                           "this folder is not a Saleae binary export: it has no digital_N.bin "
                           "files. Name a file in it, or export the raw data again as binary");
    }
    return opened;
}

static bool read_edges(capture *source)
{
    binary_reader *reader = source->state;
    source->info.progress = (double)reader->done / (double)(reader->size + 1);
    return merge_read(source, &reader->merge);
}

static void close_folder(capture *source)
{
    binary_reader *reader = source->state;
    for (int i = 0; i < reader->merge.count; i++) {
        fclose(reader->files[i].file);
    }
}

const capture_format saleae_binary_format = {
    "Saleae binary export", detect, sizeof(binary_reader), open_folder, read_edges, close_folder,
};
