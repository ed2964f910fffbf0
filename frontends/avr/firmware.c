#include "firmware.h"

#include "dump.h"
#include "files.h"
#include "lines.h"

#include <ctype.h>
#include <elf.h>
#include <stdlib.h>
#include <string.h>

/* avr-gcc gives each memory its own range of addresses. */
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
} span;

/* The bytes are NULL if the part lies outside the whole. */
static span part_of(span whole, size_t offset, size_t size)
{
    bool inside = whole.bytes && offset <= whole.size && size <= whole.size - offset;
    return inside ? (span){whole.bytes + offset, size} : (span){0};
}

static uint32_t number_at(span whole, size_t offset, size_t size)
{
    span digits = part_of(whole, offset, size);
    uint32_t value = 0;
    for (size_t i = digits.size; i-- > 0;) {
        value = value << 8 | digits.bytes[i];
    }
    return value;
}
#define FIELD(whole, type, field) number_at(whole, offsetof(type, field), sizeof((type *)0)->field)

static bool place(firmware *image, size_t address, span data, problem *why)
{
    if (address >= FUSE_BASE || (address >= RAM_BASE && address < EEPROM_BASE) || data.size == 0) {
        return true;
    }
    bool is_flash = address < RAM_BASE;
    size_t offset = is_flash ? address : address - EEPROM_BASE;
    size_t *size = is_flash ? &image->flash_size : &image->eeprom_size;
    if (offset + data.size > (is_flash ? FLASH_LIMIT : EEPROM_LIMIT)) {
        return problem_set(why, "it reaches address 0x%zx of the %s, and no AVR here has so much",
                           offset + data.size - 1, is_flash ? "flash" : "EEPROM");
    }
    memcpy((is_flash ? image->flash : image->eeprom) + offset, data.bytes, data.size);
    *size = offset + data.size > *size ? offset + data.size : *size;
    return true;
}

/* avr-libc's start-up code leaves a note: memory sizes, a table of offsets, and their strings. */
static void read_device_note(firmware *image, span note)
{
    enum { OWNER = 12, OFFSETS = OWNER + 4 + 6 * 4 };
    span owner = part_of(note, OWNER, 4);
    if (!owner.bytes || memcmp(owner.bytes, "AVR", 4) != 0) {
        return;
    }
    size_t at = (size_t)OFFSETS + number_at(note, OFFSETS, 4) + number_at(note, OFFSETS + 4, 4);
    size_t length = 0;
    while (length + 1 < sizeof image->mcu && isalnum((int)number_at(note, at + length, 1))) {
        image->mcu[length] = (char)number_at(note, at + length, 1);
        length++;
    }
    image->mcu[length] = '\0';
}

static bool read_elf(firmware *image, span file, problem *why)
{
    if (file.size < sizeof(Elf32_Ehdr)) {
        return problem_set(why, "this ELF file is cut short");
    }
    if (FIELD(file, Elf32_Ehdr, e_machine) != EM_AVR || file.bytes[EI_CLASS] != ELFCLASS32) {
        return problem_set(why, "this ELF file is not for an AVR. For a Linux program, use "
                                "`epdemu run`");
    }
    if (FIELD(file, Elf32_Ehdr, e_type) != ET_EXEC) {
        return problem_set(why, "this ELF file has not been linked");
    }
    for (size_t i = 0; i < FIELD(file, Elf32_Ehdr, e_phnum); i++) {
        span header = part_of(file, FIELD(file, Elf32_Ehdr, e_phoff) + i * sizeof(Elf32_Phdr),
                              sizeof(Elf32_Phdr));
        span data =
            part_of(file, FIELD(header, Elf32_Phdr, p_offset), FIELD(header, Elf32_Phdr, p_filesz));
        if (!header.bytes || !data.bytes) {
            return problem_set(why, "this ELF file is cut short or damaged");
        }
        if (FIELD(header, Elf32_Phdr, p_type) == PT_LOAD &&
            !place(image, FIELD(header, Elf32_Phdr, p_paddr), data, why)) {
            return false;
        }
    }
    for (size_t i = 0; i < FIELD(file, Elf32_Ehdr, e_shnum); i++) {
        span header = part_of(file, FIELD(file, Elf32_Ehdr, e_shoff) + i * sizeof(Elf32_Shdr),
                              sizeof(Elf32_Shdr));
        if (FIELD(header, Elf32_Shdr, sh_type) == SHT_NOTE) {
            read_device_note(image, part_of(file, FIELD(header, Elf32_Shdr, sh_offset),
                                            FIELD(header, Elf32_Shdr, sh_size)));
        }
    }
    return true;
}

/* Whether the text starts with an Intel HEX record, and whether it has the closing one. */
static bool is_hex(const char *name, span file, bool *closed)
{
    lines *reader = lines_from_memory(name, file.bytes, file.size);
    bool records = false;
    for (const char *line; reader && (line = lines_next(reader, NULL)) != NULL;) {
        line += strspn(line, " \t");
        if (*line && *line != ':' && !records) {
            break;
        }
        records |= *line == ':';
        *closed |=
            strlen(line) > 8 && strncmp(line, ":00", 3) == 0 && strncmp(line + 7, "01", 2) == 0;
    }
    lines_close(reader);
    return records;
}

static bool place_hex(firmware *image, span all, problem *why)
{
    static const size_t starts[] = {0, EEPROM_BASE};
    static const size_t ends[] = {RAM_BASE, FUSE_BASE};
    for (size_t i = 0; i < 2 && starts[i] < all.size; i++) {
        size_t end = ends[i] < all.size ? ends[i] : all.size;
        while (end > starts[i] && all.bytes[end - 1] == 0xff) {
            end--;
        }
        if (!place(image, starts[i], part_of(all, starts[i], end - starts[i]), why)) {
            return false;
        }
    }
    return true;
}

bool firmware_parse(firmware *image, const char *name, const uint8_t *content, size_t size,
                    problem *why)
{
    memset(image, 0xff, sizeof *image);
    image->flash_size = image->eeprom_size = 0;
    image->mcu[0] = '\0';
    span file = {content, size};
    bool closed = false;
    bool read;
    if (size >= SELFMAG && memcmp(content, ELFMAG, SELFMAG) == 0) {
        read = read_elf(image, file, why);
    } else if (is_hex(name, file, &closed)) {
        size_t count;
        uint8_t *bytes = dump_parse(name, content, size, &count, why);
        if (!bytes) {
            return false;
        }
        read = closed ? place_hex(image, (span){bytes, count}, why)
                      : problem_set(why, "this Intel HEX file is cut short: it has no end record");
        free(bytes);
    } else if (path_has_suffix(name, ".bin")) {
        read = place(image, 0, file, why);
    } else {
        read =
            problem_set(why, "not an ELF or Intel HEX file%s",
                        path_has_suffix(name, ".ino") ? ". For a sketch, use `epdemu sketch`" : "");
    }
    if (read && image->flash_size == 0) {
        read = problem_set(why, "it holds no code");
    }
    return read || problem_place(why, name, 0);
}
