/* What the formats' readers share. */
#include "reader.h"

#include "units.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_METADATA = 4 << 20 };

bool reader_fail(capture *source, long line, const char *format, ...)
{
    if (!source->failed) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(source->why.text, sizeof source->why.text, format, arguments);
        va_end(arguments);
        problem_place(&source->why, source->info.path, line);
        source->failed = true;
    }
    return false;
}

bool reader_cut(capture *source, const char *format, ...)
{
    if (!source->info.cut[0]) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(source->info.cut, sizeof source->info.cut, format, arguments);
        va_end(arguments);
    }
    return false;
}

static bool name_is_taken(const capture_info *info, const capture_label *label)
{
    for (const capture_label *other = info->labels; other < label; other++) {
        if (other->channel != label->channel && strcmp(other->path, label->path) == 0) {
            return true;
        }
    }
    return false;
}

bool reader_add_channel(capture *source, int64_t channel, const char *scope, const char *name)
{
    capture_info *info = &source->info;
    if (channel < 0 || channel >= CAPTURE_MAX_CHANNELS) {
        return reader_fail(source, 0, "more than the limit of %d channels; export only the panel's",
                           CAPTURE_MAX_CHANNELS);
    }
    /* Further names give way to the first name of each channel. */
    bool known = info->channels >> channel & 1;
    if (known && info->label_count >= CAPTURE_MAX_LABELS - CAPTURE_MAX_CHANNELS) {
        return true;
    }
    info->channels |= UINT64_C(1) << channel;
    capture_label *label = &info->labels[info->label_count++];
    label->channel = (int)channel;
    if (scope && *scope) {
        size_t length = strlen(scope);
        label->leaf = snprintf(label->path, 64, "%s.", scope + (length > 60 ? length - 60 : 0));
    }
    char *leaf = label->path + label->leaf;
    int length = *name ? snprintf(leaf, 56, "%.55s", name)
                       : snprintf(leaf, 56, "Channel %d", label->channel);
    for (char *c = label->path; *c; c++) {
        if (iscntrl((unsigned char)*c) || *c == ',') {
            *c = ' '; /* a comma could not be typed in --map */
        }
    }
    if (name_is_taken(info, label)) {
        snprintf(leaf + length, 8, " @%d", label->channel & 63);
    }
    return true;
}

bool reader_set_rate(capture *source, const char *text)
{
    int64_t millionths;
    const char *unit = scan_scaled(text + strspn(text, " \t"), 6, &millionths);
    if (!unit || millionths <= 0) {
        return false;
    }
    /* sigrok reads "mHz" as megahertz, and files rely on that. */
    int prefix = tolower((unsigned char)unit[strspn(unit, " ")]);
    double scale = prefix == 'k' ? 1e3 : prefix == 'm' ? 1e6 : prefix == 'g' ? 1e9 : 1;
    source->info.sample_rate = (double)millionths * scale / 1e6;
    return true;
}

double reader_period(capture *source)
{
    if (source->info.sample_rate <= 0) {
        source->info.sample_rate = 1e6;
        source->info.untimed = true;
    }
    return 1e9 / source->info.sample_rate;
}

ptrdiff_t reader_fill(void *user, void *buffer, size_t capacity)
{
    capture *source = user;
    ssize_t got = pread(source->fd, buffer, capacity, (off_t)source->offset);
    if (got > 0) {
        source->offset += (uint64_t)got;
        source->info.progress = (double)source->offset / (double)(source->size + 1);
    }
    return got;
}

bool reader_member_stopped(capture *source, const member_stream *stream)
{
    const char *name = member_name(stream);
    switch (member_get_state(stream)) {
    case MEMBER_CUT:
        return reader_cut(source, "inside its member %s", name);
    case MEMBER_DAMAGED:
        return reader_fail(source, 0, "its member %s is damaged; save or copy it again", name);
    case MEMBER_UNSUPPORTED:
        return reader_fail(source, 0,
                           "its member %s is encrypted, or packed by another method than deflate; "
                           "use the file that the analyzer saved",
                           name);
    default:
        return false;
    }
}

char *reader_member_text(capture *source, const char *name)
{
    member_stream *stream = member_open(source->zip, archive_find(source->zip, name));
    char *text = malloc(MAX_METADATA + 1);
    bool whole = false;
    if (!stream || !text) {
        reader_fail(source, 0, "out of memory");
    } else {
        size_t size = member_read(stream, text, MAX_METADATA + 1);
        if (size > MAX_METADATA) {
            reader_fail(source, 0, "its member %s is over the limit of 4 MiB", name);
        } else {
            text[size] = '\0';
            reader_member_stopped(source, stream);
            whole = member_get_state(stream) == MEMBER_ENDED;
        }
    }
    member_close(stream);
    if (!whole) {
        free(text);
        return NULL;
    }
    return text;
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);) {
        *--end = '\0';
    }
    return text;
}

bool ini_next(ini_reader *ini)
{
    while (ini->rest) {
        char *line = trim(strsep(&ini->rest, "\n"));
        char *equals = strchr(line, '=');
        if (*line == '[') {
            ini->section = line;
        } else if (equals && ini->section) {
            *equals = '\0';
            ini->key = trim(line);
            ini->value = trim(equals + 1);
            return true;
        }
    }
    return false;
}

int64_t name_number(const char *name, const char *prefix, const char *suffix)
{
    size_t length = strlen(prefix);
    if (strncmp(name, prefix, length) != 0) {
        return -1;
    }
    size_t digits = strspn(name + length, "0123456789");
    if (digits == 0 || digits > 12 || strcmp(name + length + digits, suffix) != 0) {
        return -1;
    }
    return strtoll(name + length, NULL, 10);
}
