#include "desktop.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WIDTH = 1400, HEIGHT = 1040 };
/* In the XWD file that Xvfb keeps its screen in. */
enum { XWD_HEADER_SIZE = 0, XWD_COLOURS = 19, XWD_COLOUR_SIZE = 12 };

static pid_t server, program;
static int input = -1;
static const uint32_t *screen;

/* `stream` of the child becomes a pipe, whose other end is returned in `end`. */
static pid_t spawn(const char *line, int stream, int *end)
{
    int ends[2];
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        signal(SIGINT, SIG_DFL);
        dup2(ends[stream], stream);
        execl("/bin/sh", "sh", "-c", line, NULL);
        _exit(127);
    }
    close(ends[stream]);
    *end = ends[!stream];
    return child;
}

void pause_briefly(void)
{
    usleep(40000);
}

void desktop_enter(void)
{
    scratch_enter();
    int reply;
    server = spawn(text_of("exec Xvfb -displayfd 1 -screen 0 %dx%dx24 -fbdir . -nolisten tcp "
                           "-noreset -nocursor -extension GLX 2>server.log",
                           WIDTH, HEIGHT),
                   STDOUT_FILENO, &reply);
    FILE *in = fdopen(reply, "r");
    char number[16] = "";
    ck_assert_msg(fgets(number, sizeof number, in), "%s", read_file("server.log", NULL));
    fclose(in);
    setenv("DISPLAY", text_of(":%ld", strtol(number, NULL, 10)), 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    setenv("EPDEMU_SCALE", "1", 1);

    int file = open("Xvfb_screen0", O_RDONLY);
    screen = mmap(NULL, (size_t)lseek(file, 0, SEEK_END), PROT_READ, MAP_SHARED, file, 0);
    ck_assert(screen != MAP_FAILED);
    close(file);
}

void desktop_leave(void)
{
    if (program) {
        desktop_signal(SIGTERM);
        desktop_status();
    }
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
    scratch_leave();
}

bool desktop_running(void)
{
    siginfo_t ended = {0};
    waitid(P_PID, (id_t)program, &ended, WEXITED | WNOHANG | WNOWAIT);
    return ended.si_pid == 0;
}

static void keep_waiting(void)
{
    ck_assert_msg(desktop_running(), "epdemu has ended: %s", read_file("errors", NULL));
    pause_briefly();
}

void desktop_start(const char *arguments)
{
    write_text("errors", "");
    program = spawn(text_of("exec '%s' %s >>replies 2>>errors", EPDEMU_PROGRAM, arguments),
                    STDIN_FILENO, &input);
    while (run_shell("xdotool search --onlyvisible --name '^epdemu: ' windowfocus --sync").status) {
        keep_waiting();
    }
    await_readings(" ns\n");
}

void desktop_feed(const char *text)
{
    if (text) {
        ck_assert_int_eq(write(input, text, strlen(text)), strlen(text));
    } else {
        close(input);
    }
}

void desktop_signal(int number)
{
    kill(program, number);
}

int desktop_status(void)
{
    int status;
    ck_assert_int_eq(waitpid(program, &status, 0), program);
    program = 0;
    assert_lacks(read_file("errors", NULL), "Sanitizer");
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void press(const char *keys)
{
    assert_status(run_shell("xdotool key %s", keys), 0);
}

void click(int x, int y)
{
    assert_status(run_shell("xdotool mousemove %d %d click 1", x, y), 0);
}

picture desktop_screen(void)
{
    size_t offset = ntohl(screen[XWD_HEADER_SIZE]) + ntohl(screen[XWD_COLOURS]) * XWD_COLOUR_SIZE;
    return (picture){WIDTH, HEIGHT, screen + offset / sizeof *screen};
}

const char *await_readings(const char *part)
{
    for (;;) {
        size_t before;
        read_file("errors", &before);
        press("c");
        const char *readings = "";
        for (int tries = 0; tries < 25 && !strstr(readings, "Remnant"); tries++) {
            keep_waiting();
            readings = read_file("errors", NULL) + before;
        }
        if (strstr(readings, "Remnant") && strstr(readings, part)) {
            return readings;
        }
    }
}

static bool shows_at(picture image, int zoom, int left, int top)
{
    picture all = desktop_screen();
    /* In a scattered order, which finds a difference soon. */
    size_t count = (size_t)image.width * image.height * zoom * zoom, width = image.width * zoom;
    for (size_t i = 0, at = 0; i < count; i++, at = (at + 7919) % count) {
        size_t x = at % width, y = at / width;
        if ((all.rgb[(top + y) * WIDTH + left + x] & 0xffffff) !=
            image.rgb[y / zoom * image.width + x / zoom]) {
            return false;
        }
    }
    return true;
}

void await_picture(picture image, int zoom, int *left, int *top)
{
    for (;; keep_waiting()) {
        for (*top = 0; *top + image.height * zoom <= HEIGHT; ++*top) {
            for (*left = 0; *left + image.width * zoom <= WIDTH; ++*left) {
                if (shows_at(image, zoom, *left, *top)) {
                    return;
                }
            }
        }
    }
}

void await_file(const char *path)
{
    while (!file_exists(path)) {
        keep_waiting();
    }
}
