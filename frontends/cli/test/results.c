/* A suite's results as text, as TAP and as JUnit XML. */
#include "console.h"
#include "escape.h"
#include "session.h"
#include "suite.h"

#include <string.h>

static void print_lines(const char *prefix, const char *text)
{
    while (text && *text) {
        int length = (int)strcspn(text, "\n");
        printf("%s%.*s\n", prefix, length, text);
        text += length + (text[length] == '\n');
    }
}

/* In TAP a # would start a directive, such as SKIP. */
static void print_tap_name(const char *name)
{
    while (*name) {
        problem part;
        int length = (int)strcspn(name, "#\\");
        problem_set(&part, "%.*s", length, name);
        write_printable(stdout, part.text);
        name += length;
        if (*name) {
            printf("\\%c", *name++);
        }
    }
}

void results_begin(const test_suite *suite, const options *opts)
{
    if (opts->tap) {
        printf("TAP version 13\n1..%zu\n", suite->count);
    }
}

void results_case(const test_suite *suite, size_t index, const options *opts)
{
    static const char *const verdicts[] = {"ok", "FAIL", "ERROR"};
    const test_case *test = &suite->cases[index];
    if (opts->tap) {
        printf("%sok %zu - ", test->status == STATUS_OK ? "" : "not ", index + 1);
        print_tap_name(test->path);
    } else {
        printf("%s%-6s%s", console_colour(stdout, test->status == STATUS_OK ? GREEN : RED),
               verdicts[test->status], console_colour(stdout, PLAIN));
        write_printable(stdout, test->path);
    }
    putchar('\n');
    print_lines(opts->tap ? "# " : "      ", test->messages);
    fflush(stdout);
}

void results_end(const test_suite *suite, const options *opts)
{
    size_t errors = suite_count(suite, STATUS_BAD_INPUT);
    printf("%s%zu passed, %zu failed", opts->tap ? "# " : "", suite_count(suite, STATUS_OK),
           suite_count(suite, STATUS_FAILED));
    if (errors > 0) {
        printf(", %zu could not be run", errors);
    }
    putchar('\n');
}

static void write_junit_case(const test_case *test, FILE *out)
{
    fputs("    <testcase classname=\"epdemu\" name=\"", out);
    write_xml_text(out, test->path);
    fputs("\" file=\"", out);
    write_xml_text(out, test->path);
    fprintf(out, "\" time=\"%.3f\"", test->seconds);
    if (test->status == STATUS_OK) {
        fputs("/>\n", out);
        return;
    }
    const char *element = test->status == STATUS_FAILED ? "failure" : "error";
    const char *messages = test->messages ? test->messages : "out of memory";
    problem first;
    problem_set(&first, "%.*s", (int)strcspn(messages, "\n"), messages);
    fprintf(out, ">\n      <%s message=\"", element);
    write_xml_text(out, first.text);
    fputs("\">", out);
    write_xml_text(out, messages);
    fprintf(out, "</%s>\n    </testcase>\n", element);
}

void results_write_junit(const test_suite *suite, FILE *out)
{
    double seconds = 0;
    for (size_t i = 0; i < suite->count; i++) {
        seconds += suite->cases[i].seconds;
    }
    problem totals;
    problem_set(&totals, "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
                suite->count, suite_count(suite, STATUS_FAILED),
                suite_count(suite, STATUS_BAD_INPUT), seconds);
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n"
            "  <testsuite name=\"epdemu\" %s>\n",
            totals.text, totals.text);
    for (size_t i = 0; i < suite->count; i++) {
        write_junit_case(&suite->cases[i], out);
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
}
