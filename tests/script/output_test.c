/* An output is whole or absent. */
#include "output.h"
#include "program.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static problem why;

static void assert_folder_holds(const char *names)
{
    const char *listing = run_shell("LC_ALL=C ls -A | tr '\\n' ' '").out;
    ck_assert_str_eq(listing, names);
}

START_TEST(the_old_file_stands_until_the_commit)
{
    write_text("out", "old");
    chmod("out", 0640);
    output *file = output_open("out", &why);
    fputs("new", output_stream(file));
    fflush(output_stream(file));
    ck_assert_str_eq(read_file("out", NULL), "old");
    ck_assert(output_commit(file, &why));
    ck_assert_str_eq(read_file("out", NULL), "new");
    struct stat status;
    stat("out", &status);
    ck_assert_int_eq(status.st_mode & 0777, 0640);
    output_discard(output_open("other", &why));
    assert_folder_holds("out ");
}

START_TEST(a_full_disk_leaves_the_old_file)
{
    static const char large[200000];
    write_text("out", "old");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, 100000});
    ck_assert(!output_write("out", large, sizeof large, &why));
    assert_contains(why.text, "out: cannot write: File too large");
    ck_assert_str_eq(read_file("out", NULL), "old");
    assert_folder_holds("out ");
    ck_assert(!output_write("/dev/full", "x", 1, &why));
    assert_contains(why.text, "No space left");
}

START_TEST(a_kill_leaves_the_old_file)
{
    write_text("out", "old");
    pid_t child = fork();
    if (child == 0) {
        FILE *stream = output_stream(output_open("out", &why));
        fputs("half", stream);
        fflush(stream);
        raise(SIGKILL);
    }
    waitpid(child, NULL, 0);
    ck_assert_str_eq(read_file("out", NULL), "old");
}

START_TEST(links_are_written_through)
{
    mkdir("folder", 0777);
    ck_assert(symlink("target", "folder/link") == 0 && symlink("folder/link", "out") == 0);
    ck_assert(output_write("out", "first", 5, &why) && output_write("out", "second", 6, &why));
    ck_assert_str_eq(read_file("folder/target", NULL), "second");
    assert_status(run_shell("test -L out && test -L folder/link"), 0);
}

START_TEST(a_pipe_is_written_directly)
{
    int ends[2];
    char text[8] = "";
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert(output_write(text_of("/dev/fd/%d", ends[1]), "piped", 5, &why));
    ck_assert_int_eq(read(ends[0], text, 7), 5);
    ck_assert_str_eq(text, "piped");
}

START_TEST(a_bad_path_fails_at_once)
{
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    static const char *const paths[] = {"absent/out", ".", "", "absent/", "loop"};
    for (size_t i = 0; i < COUNT(paths); i++) {
        ck_assert_msg(!output_open(paths[i], &why), "%s", paths[i]);
        assert_contains(why.text, text_of("%s: cannot write: ", paths[i]));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, the_old_file_stands_until_the_commit);
    tcase_add_test(tests, a_full_disk_leaves_the_old_file);
    tcase_add_test(tests, a_kill_leaves_the_old_file);
    tcase_add_test(tests, links_are_written_through);
    tcase_add_test(tests, a_pipe_is_written_directly);
    tcase_add_test(tests, a_bad_path_fails_at_once);
}
