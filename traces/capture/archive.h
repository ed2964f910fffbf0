/* The members of a ZIP file as streams, any number at once. A file that was cut short has lost its
 * directory; what is left of its members is still given. */
#ifndef EPDEMU_CAPTURE_ARCHIVE_H
#define EPDEMU_CAPTURE_ARCHIVE_H

#include "problem.h"

#include <stddef.h>
#include <stdint.h>

enum { ARCHIVE_MAX_MEMBERS = 250000 };
#define ARCHIVE_MAX_UNPACKED (UINT64_C(64) << 30)

typedef struct {
    char name[32];   /* longer names are cut: no capture has one */
    uint64_t header; /* where its local header is in the file */
    uint64_t size;   /* unpacked */
    uint32_t crc;
    bool checked; /* `size` and `crc` are known */
} archive_member;

typedef struct archive archive;

/* `fd` stays the caller's. NULL with the bare cause on failure. */
archive *archive_open(int fd, uint64_t file_size, problem *why);

/* Each member in turn, then NULL. They are in natural order: "a-2" comes before "a-10". */
const archive_member *archive_get(const archive *zip, size_t index);
const archive_member *archive_find(const archive *zip, const char *name);

bool archive_is_cut(const archive *zip);

/* The share of the file that streams have read. */
double archive_progress(const archive *zip);

/* Accepts NULL. */
void archive_close(archive *zip);

typedef enum {
    MEMBER_READING,
    MEMBER_ENDED,
    MEMBER_CUT,
    MEMBER_DAMAGED,
    MEMBER_UNSUPPORTED,
} member_state;

typedef struct member_stream member_stream;

/* NULL if out of memory. */
member_stream *member_open(archive *zip, const archive_member *member);

/* Gives fewer than `size` bytes only where the member stops. */
size_t member_read(member_stream *stream, void *buffer, size_t size);

member_state member_get_state(const member_stream *stream);
const char *member_name(const member_stream *stream);

/* Accepts NULL. */
void member_close(member_stream *stream);

#endif
