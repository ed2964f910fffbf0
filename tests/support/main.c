#include "suite.h"

#include <stdio.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, HANG_SECONDS = 300 };

bool have_shared(void)
{
    return access(SHARED_DIR "/recordings", R_OK) == 0;
}

int main(int argc, char **argv)
{
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, HANG_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int ran = srunner_ntests_run(runner);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    if (ran == 0) {
        puts("skipped: what these tests need is not on this machine");
        return EXIT_SKIPPED;
    }
    return failed == 0 ? 0 : 1;
}
