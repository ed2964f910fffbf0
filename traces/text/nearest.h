/* Finds the word that a mistyped one was meant to be. */
#ifndef EPDEMU_NEAREST_H
#define EPDEMU_NEAREST_H

/* Start with {.typed = WORD}, and offer each candidate. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing offered is close enough to suggest */
    int distance;
} nearest;

void nearest_offer(nearest *search, const char *candidate);

#endif
