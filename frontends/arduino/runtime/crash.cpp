/* Says where a sketch crashed, with binutils' addr2line if that is there. */
#include "runtime.h"

#include <execinfo.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern "C" char __executable_start[], __etext[];

namespace epdemu_core
{
namespace
{

enum { FRAMES = 12, FIXED_ARGUMENTS = 4 };

void on_crash(int signal_number)
{
    static char program[32], addresses[FRAMES][20];
    char *argv[FIXED_ARGUMENTS + FRAMES + 1] = {(char *)"addr2line", (char *)"-Cfpi", (char *)"-e",
                                                program};
    snprintf(program, sizeof program, "/proc/%d/exe", (int)getpid());
    void *frames[FRAMES];
    int depth = backtrace(frames, FRAMES), count = 0;
    /* Frame 0 is this handler and 1 the kernel's; 2 is the fault, and the rest return addresses. */
    for (int i = 2; i < depth; i++) {
        char *address = (char *)frames[i] - (i > 2 ? 1 : 0);
        if (address < __executable_start || address >= __etext) {
            if (count > 0) {
                break;
            }
            continue;
        }
        snprintf(addresses[count], sizeof addresses[count], "%p", address);
        argv[FIXED_ARGUMENTS + count] = addresses[count];
        count++;
    }
    tell("the sketch crashed%s", count > 0 ? " in:" : "");
    pid_t child;
    if (count > 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 &&
        posix_spawnp(&child, argv[0], nullptr, nullptr, argv, environ) == 0) {
        waitpid(child, nullptr, 0);
    }
    raise(signal_number);
}

} // namespace

void trace_crashes()
{
    static char spare_stack[1 << 16]; /* the sketch may have used up its own */
    stack_t stack = {spare_stack, 0, sizeof spare_stack};
    sigaltstack(&stack, nullptr);

    struct sigaction action = {};
    action.sa_handler = on_crash;
    action.sa_flags = SA_ONSTACK | SA_RESETHAND;
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    for (int signal_number : fatal) {
        struct sigaction before;
        if (sigaction(signal_number, nullptr, &before) == 0 && before.sa_handler == SIG_DFL) {
            sigaction(signal_number, &action, nullptr); /* a sanitizer's handler says more */
        }
    }
}

} // namespace epdemu_core
