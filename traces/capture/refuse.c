/* Names the files that people try and we cannot read, and says how to get one that we can. */
#include "reader.h"

#include <string.h>

#define MAGIC(bytes) bytes, sizeof(bytes) - 1
#define EXPORT_CSV "export the raw digital channels as CSV or VCD"

static const struct {
    const char *magic;
    size_t size;
    bool anywhere; /* in the file's head, not only at its start */
    const char *what, *cure;
} known[] = {
    {MAGIC("Data save2"), true, "a Saleae Logic 1.x .logicdata file, whose format is private",
     "open it in Logic 1.x, choose Options > Export Data, and export the channels as CSV or VCD"},
    {MAGIC("kvdat\0"), true, "a KingstVIS .kvdat file, whose format is private",
     "open it in KingstVIS and export the channels as CSV"},
    {MAGIC("<settings"), true, "an analyzer's settings or a KingstVIS .kvdat file", EXPORT_CSV},
    {MAGIC("GHDLwave"), false, "a GHDL .ghw waveform", "run the simulation with --vcd=FILE"},
    {MAGIC("\0\0\0\0\0\0\0\1\x49"), false, "an FST waveform", "export it as VCD with fst2vcd"},
    {MAGIC("MATLAB"), false, "a MATLAB file", EXPORT_CSV},
    {MAGIC("\x1f\x8b"), false, "compressed with gzip", "unpack it with gunzip first"},
    {MAGIC("BZh"), false, "compressed with bzip2", "unpack it with bunzip2 first"},
    {MAGIC("\xfd\x37zXZ"), false, "compressed with xz", "unpack it with unxz first"},
    {MAGIC("\x28\xb5\x2f\xfd"), false, "compressed with zstd", "unpack it with unzstd first"},
    {MAGIC("7z\xbc\xaf"), false, "a 7-Zip archive", "unpack it first"},
    {MAGIC("Rar!"), false, "a RAR archive", "unpack it first"},
    {MAGIC("\xd0\xcf\x11\xe0"), false, "a spreadsheet", "export it as CSV"},
    {MAGIC("\x89PNG"), false, "a PNG picture", "in the analyzer's program, " EXPORT_CSV},
    {MAGIC("\xff\xd8\xff"), false, "a JPEG picture", "in the analyzer's program, " EXPORT_CSV},
    {MAGIC("\x7f\x45LF"), false, "a program", "run it with `epdemu run` or `epdemu avr`"},
    {MAGIC("version https://git-lfs"), false, "a Git LFS pointer", "fetch it with `git lfs pull`"},
};

static bool refuse_archive(capture *source)
{
    if (archive_find(source->zip, "xl/workbook.xml") || archive_find(source->zip, "content.xml")) {
        return reader_fail(source, 0, "this is a spreadsheet; export it as CSV");
    }
    if (archive_is_cut(source->zip)) {
        return reader_fail(source, 0,
                           "this ZIP is truncated: it ends at byte %llu, before anything that "
                           "describes a capture; save or copy it again",
                           (unsigned long long)source->size);
    }
    return reader_fail(source, 0,
                       "this is a ZIP archive, but not a sigrok, DSView or Saleae capture; unpack "
                       "it, or " EXPORT_CSV);
}

bool refuse_format(capture *source)
{
    if (source->zip) {
        return refuse_archive(source);
    }
    if (source->head_size == 0) {
        return reader_fail(source, 0, "the file is empty");
    }
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        const char *found = memmem(source->head, source->head_size, known[i].magic, known[i].size);
        if (found && (known[i].anywhere || found == source->head)) {
            return reader_fail(source, 0, "this is %s; %s", known[i].what, known[i].cure);
        }
    }
    return reader_fail(source, 0,
                       "unknown format: neither a script nor a capture that epdemu reads (sigrok "
                       ".sr, DSView .dsl, Saleae .sal or Logic 2 binary, VCD, CSV). In the "
                       "analyzer's program, " EXPORT_CSV);
}
