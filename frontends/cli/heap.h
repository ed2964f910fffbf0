/* Makes a short run's memory cheap. */
#ifndef EPDEMU_HEAP_H
#define EPDEMU_HEAP_H

/* Call it first in main. Where the system cannot oblige, nothing changes. */
void heap_use_huge_pages(void);

/* For a process that opens one panel after another: freed memory is kept for the next. */
void heap_keep_large_blocks(void);

#endif
