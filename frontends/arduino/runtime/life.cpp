/* How a sketch starts, restarts and ends. A board runs for ever, so the run ends when the sketch
 * has plainly done all that it will do. */
#include "runtime.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

/* The linker defines the bounds of each section that exists. */
extern "C" __attribute__((weak)) char __start_epdemu_kept[], __stop_epdemu_kept[],
    __start_epdemu_rtc[], __stop_epdemu_rtc[];

__attribute__((weak)) void serialEvent();

namespace epdemu_core
{

int64_t deadline_ns;
bool watched;

namespace
{

const char KEPT_VARIABLE[] = "EPDEMU_SKETCH_KEPT";
const int64_t BOOT_NS = 100 * EPDEMU_MILLISECOND; /* assumed: an ESP32 takes 50 to 300 ms */

enum { TICK_US = 5000, HISTORY = 16, REPEATS_OF_A_HALT = 12, TICKS_OF_A_HANG = 2000 };
enum { EMPTY_LOOPS_TO_AWAIT = 1000, EMPTY_LOOPS_TO_END = 3000000 };

uint64_t hash_registers(const void *context)
{
    enum { GENERAL_REGISTER_BYTES = 184 };
    const auto *bytes = (const uint8_t *)&((const ucontext_t *)context)->uc_mcontext;
    uint64_t hash = 0;
    for (size_t i = 0; i < min(sizeof(mcontext_t), (size_t)GENERAL_REGISTER_BYTES); i++) {
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

/* `while (true);` makes no call that we could see, but shows the same few registers each tick. */
void on_tick(int, siginfo_t *, void *context)
{
    static unsigned long calls_before;
    static uint64_t history[HISTORY];
    static int ticks, repeats;
    if (calls != calls_before) {
        calls_before = calls;
        ticks = repeats = 0;
        return;
    }
    uint64_t hash = hash_registers(context);
    bool seen = false;
    for (int i = 0; i < min(ticks, (int)HISTORY); i++) {
        seen = seen || history[i] == hash;
    }
    history[ticks++ % HISTORY] = hash;
    repeats = seen ? repeats + 1 : 0;
    if (repeats >= REPEATS_OF_A_HALT && !await_interrupt()) {
        settle();
        finish("the sketch has halted in an endless loop, so the run ends");
    }
    if (ticks >= TICKS_OF_A_HANG) {
        finish("the sketch has computed for 10 s with no use of a pin or the clock, so the run "
               "ends");
    }
}

void set_ticks(long us)
{
    struct itimerval timer = {{0, us}, {0, us}};
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

void watch_for_halts()
{
    struct sigaction action = {};
    action.sa_sigaction = on_tick;
    action.sa_flags = SA_SIGINFO | SA_RESTART;
    sigaction(SIGVTALRM, &action, nullptr);
    sigset_t none; /* a restart from inside the handler leaves its signal blocked */
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    set_ticks(TICK_US);
}

void restore_kept()
{
    const char *number = getenv(KEPT_VARIABLE);
    FILE *kept = number != nullptr ? fdopen(atoi(number), "rb") : nullptr;
    if (kept == nullptr) {
        return;
    }
    rewind(kept);
    /* RTC memory follows only if it was kept. */
    if (fread(__start_epdemu_kept, 1, __stop_epdemu_kept - __start_epdemu_kept, kept) > 0) {
        (void)!fread(__start_epdemu_rtc, 1, __stop_epdemu_rtc - __start_epdemu_rtc, kept);
    }
    fclose(kept);
}

void on_exit_call()
{
    settle();
    explain_wiring();
}

/* Runs ahead of the sketch's constructors, which may use pins. */
__attribute__((constructor(101))) void boot()
{
    if (!link_attach()) {
        tell("this program is a sketch: run it with `epdemu sketch`");
        _exit(2);
    }
    const char *until = getenv("EPDEMU_SKETCH_UNTIL");
    deadline_ns = until != nullptr ? atoll(until) : EPDEMU_NEVER;
    watched = getenv("EPDEMU_SKETCH_WINDOW") != nullptr;
    setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
    booted_at = now();
    restore_kept();
    atexit(on_exit_call);
    watch_wiring();
    if (usage.cs < 0) {
        link_set_pin(EPDEMU_PIN_CS, false); /* a select that is not wired is tied low */
    }
    trace_crashes();
    watch_for_halts();
}

} // namespace

void tell(const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "epdemu: %s\n", text);
}

void finish(const char *why)
{
    bool has_deadline = deadline_ns != EPDEMU_NEVER;
    set_ticks(0);
    explain_wiring();
    if (why != nullptr && !has_deadline) {
        tell("%s", why);
    }
    fflush(nullptr);
    if (has_deadline) {
        link_sleep(EPDEMU_TIME_LIMIT / 2);
    }
    _exit(0);
}

void reboot(bool from_deep_sleep)
{
    set_ticks(0);
    explain_wiring();
    pass(BOOT_NS);
    settle();
    booted_at = now();
    int descriptor = memfd_create("kept", 0);
    FILE *kept = descriptor >= 0 ? fdopen(descriptor, "wb") : nullptr;
    if (kept != nullptr) {
        fwrite(__start_epdemu_kept, 1, __stop_epdemu_kept - __start_epdemu_kept, kept);
        if (from_deep_sleep) {
            fwrite(__start_epdemu_rtc, 1, __stop_epdemu_rtc - __start_epdemu_rtc, kept);
        }
        fflush(nullptr);
        setenv(KEPT_VARIABLE, String(descriptor).c_str(), 1);
        execl("/proc/self/exe", "sketch", (char *)nullptr);
    }
    perror("epdemu: cannot restart the sketch");
    _exit(1);
}

} // namespace epdemu_core

using namespace epdemu_core;

/* Weak, as a few sketches have their own. */
__attribute__((weak)) int main()
{
    setup();
    settle();
    explain_wiring();
    for (long empty = 0; empty < EMPTY_LOOPS_TO_END;) {
        unsigned long calls_before = calls;
        loop();
        if (serialEvent != nullptr && Serial.available() > 0) {
            serialEvent();
        }
        if (empty == EMPTY_LOOPS_TO_AWAIT) {
            await_interrupt();
        }
        if (calls == calls_before) {
            empty++;
        } else {
            empty = 0;
            usage.wait.polls = 0;
        }
    }
    settle();
    finish(nullptr);
}
