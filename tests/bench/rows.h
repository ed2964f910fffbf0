/* Each row runs in a process and an empty folder of its own, and prints its lines of the table. */
#ifndef EPDEMU_BENCH_ROWS_H
#define EPDEMU_BENCH_ROWS_H

void row_decode(void);
void row_idle(void);
void row_process(void);
void row_avr(void);
void row_window(void);

void row_library(void);
void row_updates(void);
void row_edges(void);

void row_scaling(void);
void row_memory(void);
void row_year(void);
void row_suite(void);

#endif
