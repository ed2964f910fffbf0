#include "commands.h"
#include "console.h"
#include "heap.h"
#include "nearest.h"
#include "session.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define LIST_COMMAND(name) &name##_command,
static const command *const commands[] = {COMMANDS(LIST_COMMAND) NULL};

static void print_overview(FILE *out)
{
    fputs("Usage: epdemu COMMAND [OPTION...] [ARGUMENT...]\n\n"
          "Runs e-paper firmware, scripts and logic-analyzer captures against a virtual\n"
          "panel, shows what the glass would show, and says what went wrong.\n\n"
          "Commands:\n",
          out);
    for (const command *const *each = commands; *each; each++) {
        fprintf(out, "  %-9s %s\n", (*each)->name, (*each)->summary);
    }
    fputs("\nOptions:\n"
          "  --help     this page; after a command, that command's\n"
          "  --version  the release\n\n"
          "Examples:\n"
          "  epdemu replay capture.sr --panel waveshare-2in9d --window\n"
          "  epdemu sketch Clock --panel gdew042t2 --until 5min --png clock.png\n"
          "  epdemu run --panel htew075c21 --png out.png -- python3 weather.py\n"
          "  epdemu test tests --junit results.xml\n\n"
          "Exit status:\n"
          "  0  all went well\n"
          "  1  a failed expect, a finding at the --fail-on level, or firmware that failed\n"
          "  2  a wrong call, or a file that cannot be read or written\n",
          out);
}

static void print_usage(FILE *out, const command *chosen)
{
    fprintf(out, "Usage: epdemu %s%s%s%s\n", chosen->name,
            chosen->option_groups ? " [OPTION...]" : "", *chosen->operands ? " " : "",
            chosen->operands);
}

static void print_help(const command *chosen)
{
    print_usage(stdout, chosen);
    size_t length = strlen(chosen->help);
    printf("\n%s%s", chosen->help, length > 0 && chosen->help[length - 1] == '\n' ? "" : "\n");
    options_print_help(stdout, chosen->option_groups);
    printf("\nExamples:\n%s", chosen->examples);
}

/* Prints why if there is none. */
static const command *find_command(const char *name)
{
    nearest search = {.typed = name};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp(name, (*each)->name) == 0) {
            return *each;
        }
        nearest_offer(&search, (*each)->name);
    }
    if (*name == '-') {
        complain("a command comes before '%s'; see 'epdemu --help'", name);
    } else if (search.best) {
        complain("unknown command '%s'; did you mean '%s'?", name, search.best);
    } else if (access(name, R_OK) == 0) {
        complain("unknown command '%s'; 'epdemu replay FILE' plays a file", name);
    } else {
        complain("unknown command '%s'; see 'epdemu --help'", name);
    }
    return NULL;
}

static int carry_out(const command *chosen, const options *opts)
{
    if (opts->help) {
        print_help(chosen);
        return STATUS_OK;
    }
    if (opts->operand_count < chosen->min_operands) {
        complain("'%s' needs %s", chosen->name, chosen->operands);
    } else if (opts->operand_count > chosen->max_operands) {
        complain("unexpected argument '%s'", opts->operands[chosen->max_operands]);
    } else {
        return chosen->main(opts);
    }
    print_usage(stderr, chosen);
    return STATUS_BAD_INPUT;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("epdemu %s\n", epdemu_version());
        return STATUS_OK;
    }
    bool wants_help = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
                      strcmp(argv[1], "help") == 0;
    if (wants_help && argc == 2) {
        print_overview(stdout);
        return STATUS_OK;
    }
    const command *chosen = find_command(argv[wants_help ? 2 : 1]);
    if (!chosen) {
        return STATUS_BAD_INPUT;
    }
    if (wants_help) {
        print_help(chosen);
        return STATUS_OK;
    }
    options opts;
    int status = options_parse(&opts, chosen->option_groups, argc, argv) ? carry_out(chosen, &opts)
                                                                         : STATUS_BAD_INPUT;
    options_free(&opts);
    return status;
}

static void do_nothing(int number)
{
    (void)number;
}

int main(int argc, char **argv)
{
    heap_use_huge_pages();
    /* Messages are put together in pieces; whole lines do not get mixed with the firmware's. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    /* A write past the file size limit is to fail as one to a full disk does. Firmware inherits an
     * ignored signal, but not a caught one. */
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    int status = dispatch(argc, argv);
    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        /* stdio keeps no reason for a failure in an earlier write. */
        complain("cannot write to standard output%s%s", errno ? ": " : "",
                 errno ? strerror(errno) : "");
        return STATUS_BAD_INPUT;
    }
    return status;
}
