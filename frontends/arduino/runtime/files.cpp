#include <FS.h>

#include <dirent.h>
#include <sys/stat.h>

/* Weak, as a sketch that uses none of them may have other things of these names. */
__attribute__((weak)) FS SD, SPIFFS, LittleFS;

static String path_on_host(const String &path)
{
    return String(getenv("EPDEMU_SKETCH_DATA")) + "/" + path;
}

File::File(const String &path) : full_name(path)
{
    setTimeout(0);
    struct stat status;
    if (stat(path_on_host(path).c_str(), &status) != 0) {
        return;
    }
    opened = folder = S_ISDIR(status.st_mode);
    FILE *file = S_ISREG(status.st_mode) ? fopen(path_on_host(path).c_str(), "rb") : nullptr;
    if (file != nullptr) {
        char block[4096];
        for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;) {
            content.concat(block, count);
        }
        opened = ferror(file) == 0;
        fclose(file);
    }
}

int File::read(void *to, size_t count)
{
    count = min(count, (size_t)available());
    memcpy(to, content.c_str() + next, count);
    next += count;
    return (int)count;
}

bool File::seek(uint32_t offset, fs::SeekMode from)
{
    uint32_t target = offset + (from == SeekCur ? next : from == SeekEnd ? size() : 0);
    bool inside = opened && target <= size();
    next = inside ? target : next;
    return inside;
}

File File::openNextFile(const char *)
{
    struct dirent **entries;
    auto visible = [](const struct dirent *entry) -> int { return entry->d_name[0] != '.'; };
    int count =
        folder ? scandir(path_on_host(full_name).c_str(), &entries, visible, alphasort) : -1;
    if (count < 0) {
        return {};
    }
    File found;
    if (next < (size_t)count) {
        found = File(full_name + (full_name.endsWith("/") ? "" : "/") + entries[next++]->d_name);
    }
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
    return found;
}
