/* An X server of the test's own, with the real program's window on it. Any failure fails the test,
 * and what is waited for never comes too late: only Check's own limit ends a wait. */
#ifndef EPDEMU_TESTS_DESKTOP_H
#define EPDEMU_TESTS_DESKTOP_H

#include "results.h"

/* A fixture, with the scratch folder. */
void desktop_enter(void);
void desktop_leave(void);

/* Starts epdemu with these words of sh, waits for its window and gives that the keyboard. */
void desktop_start(const char *arguments);

/* Writes to its standard input; NULL closes that. */
void desktop_feed(const char *text);

bool desktop_running(void);
void desktop_signal(int number);

/* Waits for it to end. */
int desktop_status(void);

/* As xdotool names them: "shift+Right c". */
void press(const char *keys);
void click(int x, int y);

/* The screen as it is at each moment. Its pixels may have any top byte. */
picture desktop_screen(void);

/* Presses C until the readings that it prints hold `part`, and returns them. */
const char *await_readings(const char *part);

/* Waits until the screen shows all of `image`, `zoom` times its size, and gives its corner. */
void await_picture(picture image, int zoom, int *left, int *top);

void await_file(const char *path);
void pause_briefly(void);

#endif
