#include "nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST = 64 };

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int folded(char c)
{
    return c == '_' ? '-' : tolower((unsigned char)c);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`. */
static int edits(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = smaller(best, cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
                folded(a[i - 2]) == folded(b[j - 1])) {
                best = smaller(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void nearest_offer(nearest *search, const char *candidate)
{
    int typed_length = (int)strnlen(search->typed, LONGEST);
    int length = (int)strnlen(candidate, LONGEST);
    int distance = edits(search->typed, typed_length, candidate, length);
    bool is_part = typed_length >= 3 && strcasestr(candidate, search->typed);
    bool close = is_part || (distance <= (typed_length + 2) / 3 && distance < length);
    if (close && (!search->best || distance < search->distance)) {
        search->best = candidate;
        search->distance = distance;
    }
}
