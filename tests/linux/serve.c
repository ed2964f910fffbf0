/* `epdemu serve`, on standard input and on a socket. */
#include "picture.h"

#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define DRAW \
    "cmd 00 1f\ncmd 61 80 01 28\ncmd 04\nwait\ncmd 10 ff*4736\ncmd 13 00*2368 ff*2368\ncmd 12\n"

static const struct sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = "panel.sock"};

START_TEST(only_questions_are_answered)
{
    outcome result = EPDEMU_WITH_INPUT("get time\ndelay 3ms\n# a comment\n\nget time\n" DRAW
                                       "get busy\nwait\nget busy\ncmd 40\nwait\nread 1",
                                       "serve", RUN_OPTIONS);
    assert_status(result, 0);
    ck_assert_str_eq(result.out, "0\n3000000\n0\n1\n19\n");
    assert_top_half_black();
}

START_TEST(panel_outlives_bad_lines)
{
    outcome result = EPDEMU_WITH_INPUT(
        "get busy\npanel nonesuch\npanel ed029tc1\ncmd zz\nend\n" DRAW "get busy\n", "serve",
        "--ideal-png", "out.png");
    assert_status(result, 0);
    const char *line = result.out;
    const int bad[] = {1, 2, 4, 5};
    for (int i = 0; i < 4; i++) {
        const char *start = text_of("error: line %d: ", bad[i]);
        ck_assert_msg(strncmp(line, start, strlen(start)) == 0, "%s", result.out);
        line = strchr(line, '\n') + 1;
    }
    ck_assert_str_eq(line, "0\n");
    assert_top_half_black();
}

START_TEST(binary_junk_is_one_bad_line)
{
    outcome result =
        run_shell("printf 'get time\\ncmd \\0 04\\nget busy\\n' | epdemu serve --panel ed029tc1");
    assert_status(result, 0);
    assert_contains(result.out, "0\nerror: line 2: ");
    assert_contains(result.out, "\n1\n");
}

START_TEST(failed_expectation_fails_the_run)
{
    outcome result = EPDEMU_WITH_INPUT("expect pixel 0 0 black\n", "serve", RUN_OPTIONS);
    assert_status(result, 1);
    ck_assert_str_eq(result.out, "");
    assert_contains(result.err, "stdin:1:");
}

START_TEST(input_without_a_panel_is_a_wrong_call)
{
    assert_status(EPDEMU_WITH_INPUT("", "serve"), 2);
}

static pid_t start_server(void)
{
    const char *argv[] = {EPDEMU_PROGRAM, "serve",          RUN_OPTIONS, "--quiet",
                          "--socket",     address.sun_path, NULL};
    pid_t server;
    umask(0);
    ck_assert_int_eq(posix_spawn(&server, argv[0], NULL, NULL, (char **)argv, environ), 0);
    return server;
}

static FILE *connect_to(pid_t server)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    while (connect(fd, (const struct sockaddr *)&address, sizeof address) != 0) {
        ck_assert_int_eq(waitpid(server, NULL, WNOHANG), 0);
        usleep(5000);
    }
    return fdopen(fd, "r");
}

static void exchange(FILE *client, const char *statements, const char *answer)
{
    char line[64];
    ck_assert_int_gt(dprintf(fileno(client), "%s", statements), 0);
    ck_assert_ptr_nonnull(fgets(line, sizeof line, client));
    ck_assert_str_eq(line, answer);
}

static void assert_ends_well(pid_t server)
{
    int status;
    ck_assert_int_eq(waitpid(server, &status, 0), server);
    ck_assert_int_eq(status, 0);
    ck_assert(access(address.sun_path, F_OK) != 0);
    assert_top_half_black();
}

START_TEST(clients_take_turns_at_one_panel)
{
    struct stat status;
    pid_t server = start_server();
    FILE *first = connect_to(server);
    ck_assert_int_eq(stat(address.sun_path, &status), 0);
    ck_assert_int_eq(status.st_mode & 0777, 0600);
    exchange(first, DRAW "get busy\n", "0\n");

    outcome rival = EPDEMU("serve", "--panel", "ed029tc1", "--socket", address.sun_path);
    assert_status(rival, 2);
    assert_contains(rival.err, "another program");

    FILE *second = connect_to(server);
    fclose(first);
    exchange(second, "get busy\n", "0\n");
    dprintf(fileno(second), "wait\nrepeat 1000\nget time\nend\n"); /* and leaves without them */
    fclose(second);
    assert_ends_well(server);
}

START_TEST(signal_ends_a_server_on_an_abandoned_socket)
{
    int abandoned = socket(AF_UNIX, SOCK_STREAM, 0);
    ck_assert_int_eq(bind(abandoned, (const struct sockaddr *)&address, sizeof address), 0);
    close(abandoned);
    pid_t server = start_server();
    FILE *client = connect_to(server);
    exchange(client, DRAW "get busy\n", "0\n");
    kill(server, SIGTERM);
    assert_ends_well(server);
    fclose(client);
}

START_TEST(socket_never_replaces_a_file)
{
    write_text("notes", "keep");
    assert_status(EPDEMU("serve", "--panel", "ed029tc1", "--socket", "notes"), 2);
    ck_assert_str_eq(read_file("notes", NULL), "keep");
    assert_status(EPDEMU("serve", "--panel", "ed029tc1", "--socket", text_of("%0200d", 0)), 2);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, only_questions_are_answered);
    tcase_add_test(tests, panel_outlives_bad_lines);
    tcase_add_test(tests, binary_junk_is_one_bad_line);
    tcase_add_test(tests, failed_expectation_fails_the_run);
    tcase_add_test(tests, input_without_a_panel_is_a_wrong_call);
    tcase_add_test(tests, clients_take_turns_at_one_panel);
    tcase_add_test(tests, signal_ends_a_server_on_an_abandoned_socket);
    tcase_add_test(tests, socket_never_replaces_a_file);
}
