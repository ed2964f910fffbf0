#include "executable.h"

#include "files.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_INTERPRETERS = 4 }; /* as in the kernel */

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool find_on_path(const char *name, char path[PATH_MAX])
{
    if (strchr(name, '/')) {
        snprintf(path, PATH_MAX, "%s", name);
        return is_program(path);
    }
    const char *folders = getenv("PATH");
    for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
        int length = (int)strcspn(folders, ":");
        snprintf(path, PATH_MAX, "%.*s%s%s", length, folders, length ? "/" : "", name);
        folders += length;
        if (is_program(path) || !*folders) {
            return is_program(path);
        }
    }
}

static bool explain_absence(const char *name, problem *why)
{
    struct stat status;
    if (stat(name, &status) != 0) {
        return problem_set(why, "cannot run %s: %s", name,
                           strchr(name, '/') ? strerror(errno)
                                             : "there is no such program on PATH");
    }
    if (S_ISDIR(status.st_mode)) {
        return problem_set(why, "cannot run %s: it is a folder", name);
    }
    if (is_program(name)) {
        return problem_set(why, "cannot run %s: it is not on PATH. Type ./%s", name, name);
    }
    if (path_has_suffix(name, ".py")) {
        return problem_set(why, "cannot run %s: it is not executable. Type python3 %s", name, name);
    }
    return problem_set(why, "cannot run %s: it is not executable", name);
}

static bool read_header(int fd, Elf64_Ehdr *header)
{
    return pread(fd, header, sizeof *header, 0) == sizeof *header &&
           memcmp(header->e_ident, ELFMAG, SELFMAG) == 0;
}

static bool is_foreign(const Elf64_Ehdr *header)
{
    Elf64_Ehdr ours;
    int fd = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return false;
    }
    bool known = read_header(fd, &ours);
    close(fd);
    return known && (header->e_machine != ours.e_machine ||
                     header->e_ident[EI_CLASS] != ours.e_ident[EI_CLASS]);
}

static bool is_go_note(int fd, const Elf64_Phdr *segment)
{
    struct {
        Elf64_Nhdr header;
        char owner[4];
    } note;
    return segment->p_type == PT_NOTE && segment->p_offset <= LONG_MAX &&
           pread(fd, &note, sizeof note, (off_t)segment->p_offset) == sizeof note &&
           memcmp(note.owner, "Go\0", 4) == 0;
}

static bool check_elf(int fd, const Elf64_Ehdr *header, const char *name, problem *why)
{
    if (is_foreign(header)) {
        return problem_set(why, "%s was built for another kind of processor. %s", name,
                           header->e_machine == EM_AVR
                               ? "For AVR firmware, use `epdemu avr`"
                               : "Build it again with this computer's compiler");
    }
    bool dynamic = false;
    bool go = false;
    for (int i = 0; i < header->e_phnum && header->e_phoff < INT_MAX; i++) {
        Elf64_Phdr segment;
        off_t offset = (off_t)(header->e_phoff + i * sizeof segment);
        if (pread(fd, &segment, sizeof segment, offset) != sizeof segment) {
            return problem_set(why, "cannot run %s: the file is cut short", name);
        }
        dynamic |= segment.p_type == PT_INTERP;
        go |= is_go_note(fd, &segment);
    }
    if (go) {
        return problem_set(why,
                           "%s is a Go program. Go calls the kernel without the C library, so the "
                           "preloaded library that provides /dev/spidev0.0 cannot reach it. Drive "
                           "the panel through `epdemu serve`",
                           name);
    }
    return dynamic ||
           problem_set(why,
                       "%s is statically linked. `run` provides /dev/spidev0.0 and the GPIO lines "
                       "through a preloaded library, and a static program loads none. Link it "
                       "without -static, or drive the panel through `epdemu serve`",
                       name);
}

/* For a script, leaves its interpreter in `path`; otherwise empties it. */
static bool check_file(char path[PATH_MAX], const char *name, problem *why)
{
    struct stat status;
    if (stat(path, &status) == 0 && (((status.st_mode & S_ISUID) && status.st_uid != getuid()) ||
                                     ((status.st_mode & S_ISGID) && status.st_gid != getgid()))) {
        return problem_set(why,
                           "%s runs as another user, and such a program ignores the preloaded "
                           "library that provides /dev/spidev0.0. The panel needs no privilege",
                           name);
    }
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    path[0] = '\0';
    if (fd < 0) {
        return true;
    }
    Elf64_Ehdr header;
    char line[256] = "";
    bool good = true;
    if (read_header(fd, &header)) {
        good = check_elf(fd, &header, name, why);
    } else if (pread(fd, line, sizeof line - 1, 0) > 2 && strncmp(line, "#!", 2) == 0) {
        const char *start = line + 2 + strspn(line + 2, " \t");
        snprintf(path, PATH_MAX, "%.*s", (int)strcspn(start, " \t\n"), start);
        if (strchr(line, '\r') && strchr(line, '\r') + 1 == strchr(line, '\n')) {
            good = problem_set(why,
                               "cannot run %s: its #! line ends with a carriage return. Save it "
                               "with Unix line ends, or type its interpreter before it",
                               name);
        } else if (!is_program(path)) {
            good = problem_set(why, "cannot run %s: there is no interpreter %s", name, path);
        }
    }
    close(fd);
    return good;
}

bool executable_check(const char *name, problem *why)
{
    char path[PATH_MAX];
    char interpreter[PATH_MAX];
    if (strcmp(name, "sudo") == 0) {
        return problem_set(why, "leave out sudo: it drops the preloaded library that provides "
                                "/dev/spidev0.0, and the panel needs no privilege");
    }
    if (!find_on_path(name, path)) {
        return explain_absence(name, why);
    }
    for (int depth = 0; depth <= MAX_INTERPRETERS && path[0]; depth++) {
        memcpy(interpreter, path, PATH_MAX);
        if (!check_file(path, depth == 0 ? name : interpreter, why)) {
            return false;
        }
    }
    return true;
}
