#include "vcd_tokens.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool vcd_tokens_open(vcd_tokens *tokens, capture *source)
{
    tokens->source = source;
    tokens->at = tokens->end = tokens->block;
    tokens->line = 1;
    if (memchr(source->head, '\0', source->head_size < 16 ? source->head_size : 16)) {
        tokens->decoder = lines_from_source(source->info.path, reader_fill, source);
        return tokens->decoder || reader_fail(source, 0, "out of memory");
    }
    source->offset = memcmp(source->head, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return true;
}

static ptrdiff_t decode_more(vcd_tokens *tokens, char *buffer, size_t capacity)
{
    if (!tokens->undelivered) {
        tokens->undelivered = lines_next(tokens->decoder, NULL);
        if (!tokens->undelivered) {
            errno = EILSEQ;
            return lines_error(tokens->decoder) ? -1 : 0;
        }
    }
    size_t length = strnlen(tokens->undelivered, capacity);
    memcpy(buffer, tokens->undelivered, length);
    tokens->undelivered += length;
    if (length < capacity) {
        buffer[length++] = '\n';
        tokens->undelivered = NULL;
    }
    return (ptrdiff_t)length;
}

bool vcd_tokens_refill(vcd_tokens *tokens)
{
    char *block = tokens->block;
    tokens->size -= (size_t)(tokens->end - block);
    memmove(block, tokens->end, tokens->size);
    tokens->at = tokens->end = block;
    if (tokens->size == VCD_BLOCK_SIZE) {
        return reader_fail(tokens->source, tokens->line, "a word is over the limit of 128 KiB");
    }
    size_t room = VCD_BLOCK_SIZE - tokens->size;
    ptrdiff_t got = tokens->decoder ? decode_more(tokens, block + tokens->size, room)
                                    : reader_fill(tokens->source, block + tokens->size, room);
    if (got < 0) {
        return reader_fail(tokens->source, tokens->line, "%s", strerror(errno));
    }
    if (got == 0) {
        if (tokens->size == 0) {
            return false;
        }
        tokens->unfinished = true;
        block[tokens->size++] = ' ';
    }
    tokens->size += (size_t)got;
    tokens->end = block + tokens->size;
    while (tokens->end > block && (unsigned char)tokens->end[-1] > ' ') {
        tokens->end--;
    }
    return true;
}

bool vcd_word_is(vcd_word word, const char *text)
{
    return word.length == strlen(text) && strncasecmp(word.text, text, word.length) == 0;
}

bool vcd_read_section(vcd_tokens *tokens, char *text, size_t size)
{
    size_t used = 0;
    text[0] = '\0';
    for (vcd_word word; (word = vcd_next_word(tokens)).length > 0;) {
        if (vcd_word_is(word, "$end")) {
            return true;
        }
        if (used < size) {
            used += (size_t)snprintf(text + used, size - used, "%s%.*s", used ? " " : "",
                                     (int)word.length, word.text);
        }
    }
    return false;
}
