/* Splits a VCD into its words. A dump has millions, so plain text is scanned in place, and only
 * UTF-16 and UTF-32 go through the line reader. */
#ifndef EPDEMU_CAPTURE_VCD_TOKENS_H
#define EPDEMU_CAPTURE_VCD_TOKENS_H

#include "reader.h"

enum { VCD_BLOCK_SIZE = 1 << 17 };

typedef struct {
    capture *source;
    lines *decoder;
    const char *undelivered; /* what is left of the decoder's latest line, or NULL */
    const char *at;
    const char *end; /* a space or a control character comes before it, so no word is split */
    size_t size;     /* bytes in the block, which may go on past `end` */
    long line;
    bool unfinished; /* the file ended with no space after its last word */
    char block[VCD_BLOCK_SIZE + 16];
} vcd_tokens;

typedef struct {
    const char *text; /* not closed by a NUL; holds until the next word is taken */
    size_t length;    /* 0 at the end of the file */
} vcd_word;

bool vcd_tokens_open(vcd_tokens *tokens, capture *source);

/* False at the end of the file. */
bool vcd_tokens_refill(vcd_tokens *tokens);

/* Moves `at` to the start of the next word. False at the end of the file. */
static inline bool vcd_find_word(vcd_tokens *tokens)
{
    do {
        for (; tokens->at < tokens->end; tokens->at++) {
            if ((unsigned char)*tokens->at > ' ') {
                return true;
            }
            tokens->line += *tokens->at == '\n';
        }
    } while (vcd_tokens_refill(tokens));
    return false;
}

static inline vcd_word vcd_next_word(vcd_tokens *tokens)
{
    if (!vcd_find_word(tokens)) {
        return (vcd_word){"", 0};
    }
    const char *start = tokens->at, *end = start + 1;
    while ((unsigned char)*end > ' ') {
        end++;
    }
    tokens->at = end;
    return (vcd_word){start, (size_t)(end - start)};
}

bool vcd_word_is(vcd_word word, const char *text);

/* Joins the words up to "$end" with spaces, keeping what fits. False if the file ends first. */
bool vcd_read_section(vcd_tokens *tokens, char *text, size_t size);

#endif
