/* SD, SPIFFS and LittleFS all show the sketch's data/ folder, and are write-protected. */
#ifndef EPDEMU_FS_H
#define EPDEMU_FS_H

#include "Arduino.h"

#define FILE_READ "r"
#define FILE_WRITE "w"
#define FILE_APPEND "a"

namespace fs
{

enum SeekMode { SeekSet, SeekCur, SeekEnd };

class File : public Stream
{
  public:
    File() { setTimeout(0); }
    explicit File(const String &path);

    operator bool() const { return opened; }
    void close() { *this = File(); }
    const char *path() const { return full_name.c_str(); }
    const char *name() const { return path() + full_name.lastIndexOf('/') + 1; }
    size_t size() const { return content.length(); }
    size_t position() const { return next; }
    bool seek(uint32_t offset, SeekMode from = SeekSet);

    int available() override { return (int)(size() - next); }
    int peek() override { return next < size() ? (uint8_t)content[next] : -1; }
    int read() override { return next < size() ? (uint8_t)content[next++] : -1; }
    int read(void *to, size_t count);
    size_t write(uint8_t) override { return 0; }
    using Print::write;

    bool isDirectory() const { return folder; }
    File openNextFile(const char * = FILE_READ);
    void rewindDirectory() { next = 0; }

  private:
    String full_name, content;
    size_t next = 0; /* a byte, or a folder's entry */
    bool opened = false, folder = false;
};

/* The ESP8266's way to list a folder. */
class Dir
{
  public:
    explicit Dir(const String &path = "/") : folder(path) {}
    bool next() { return entry = folder.openNextFile(); }
    String fileName() const { return entry.name(); }
    size_t fileSize() const { return entry.size(); }
    File openFile(const char *) const { return entry; }

  private:
    File folder, entry;
};

class FS
{
  public:
    template <class... Settings> bool begin(Settings &&...) { return exists("/"); }
    void end() {}
    File open(const String &path, const char *mode = FILE_READ, bool = false)
    {
        return strcmp(mode, FILE_READ) == 0 || strcmp(mode, "rb") == 0 ? File(path) : File();
    }
    Dir openDir(const String &path) { return Dir(path); }
    bool exists(const String &path) { return File(path); }
    bool remove(const String &) { return false; }
    bool mkdir(const String &) { return false; }
    bool format() { return false; }
};

} // namespace fs

using fs::Dir;
using fs::File;
using fs::FS;
using fs::SeekCur;
using fs::SeekEnd;
using fs::SeekSet;

extern FS SD, SPIFFS, LittleFS;

#endif
