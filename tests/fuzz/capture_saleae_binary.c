/* The files of a Saleae binary export. */
#include "capture_target.h"

#include <fcntl.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"sck.bin", "digital_1.bin", "digital_2.bin"};
    char path[512];
    snprintf(path, sizeof path, "%s/epdemu-fuzz-XXXXXX",
             getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    int folder = mkdtemp(path) ? open(path, O_RDONLY) : -1;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const uint8_t *part = data;
        size_t part_size = take_part(&data, &size);
        int fd = openat(folder, names[i], O_WRONLY | O_CREAT, 0600);
        if (write(fd, part, part_size) != (ssize_t)part_size) {
            abort();
        }
        close(fd);
    }
    play_descriptor(dup(folder));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        unlinkat(folder, names[i], 0);
    }
    close(folder);
    rmdir(path);
    return 0;
}
