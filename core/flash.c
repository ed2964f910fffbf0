#include "flash.h"

#include <string.h>

enum {
    WRITE_STATUS = 0x01,
    PROGRAM = 0x02,
    READ = 0x03,
    WRITE_DISABLE = 0x04,
    READ_STATUS = 0x05,
    WRITE_ENABLE = 0x06,
    FAST_READ = 0x0b,
    ERASE_4K = 0x20,
    ERASE_32K = 0x52,
    ERASE_ALL_TOO = 0x60,
    READ_IDS = 0x90,
    READ_JEDEC_ID = 0x9f,
    WAKE = 0xab,
    SLEEP = 0xb9,
    ERASE_ALL = 0xc7,
    ERASE_64K = 0xd8,
};
enum { MAKER = 0xef, KIND = 0x30, CAPACITY = 0x11, DEVICE = 0x10, HEADER = 4, LAST_COUNT = 5 };

static const struct opcode_row {
    const char *name;
    uint8_t opcode;
    uint32_t least_bytes; /* for a write to take place */
    uint32_t erases;
    int busy_us;
} opcodes[] = {
    {"write status", WRITE_STATUS, 2, 0, 1000},
    {"page program", PROGRAM, HEADER + 1, 0, 400},
    {"sector erase", ERASE_4K, HEADER, 4096, 30000},
    {"block erase", ERASE_32K, HEADER, 32768, 120000},
    {"block erase", ERASE_64K, HEADER, 65536, 150000},
    {"chip erase", ERASE_ALL, 1, MEMORY_BYTES, 250000},
    {"chip erase", ERASE_ALL_TOO, 1, MEMORY_BYTES, 250000},
    {"read", READ, 0, 0, 0},
    {"fast read", FAST_READ, 0, 0, 0},
    {"read status", READ_STATUS, 0, 0, 0},
    {"write enable", WRITE_ENABLE, 0, 0, 0},
    {"write disable", WRITE_DISABLE, 0, 0, 0},
    {"read IDs", READ_IDS, 0, 0, 0},
    {"read JEDEC ID", READ_JEDEC_ID, 0, 0, 0},
    {"wake", WAKE, 0, 0, 0},
    {"sleep", SLEEP, 0, 0, 0},
};

static const struct opcode_row *find_opcode(uint8_t opcode)
{
    for (size_t i = 0; i < sizeof opcodes / sizeof opcodes[0]; i++) {
        if (opcodes[i].opcode == opcode) {
            return &opcodes[i];
        }
    }
    return NULL;
}

const char *flash_opcode_name(uint8_t opcode)
{
    const struct opcode_row *row = find_opcode(opcode);
    return row ? row->name : NULL;
}

int flash_output(const nor_flash *flash, const uint8_t *memory, int64_t now)
{
    static const uint8_t jedec[3] = {MAKER, KIND, CAPACITY};
    if (flash->count == 0 || flash->outcome != FLASH_HEARD) {
        return -1;
    }
    bool busy = now < flash->busy_until_ns;
    switch (flash->opcode) {
    case READ:
    case FAST_READ:
        return flash->count >= HEADER + (flash->opcode == FAST_READ ? 1U : 0U)
                   ? memory[flash->address % MEMORY_BYTES]
                   : -1;
    case READ_STATUS:
        return (flash->write_enabled || busy) << 1 | busy;
    case READ_JEDEC_ID:
        return flash->count <= 3 ? jedec[flash->count - 1] : -1;
    case READ_IDS:
        return flash->count < HEADER ? -1 : (flash->address & 1 ? DEVICE : MAKER);
    case WAKE:
        return flash->count < HEADER ? -1 : DEVICE;
    default:
        return -1;
    }
}

void flash_input(nor_flash *flash, uint8_t byte, int64_t now)
{
    if (flash->count == 0) {
        flash->opcode = byte;
        flash->address = 0;
        flash->outcome = FLASH_HEARD;
        if (flash->asleep && byte != WAKE) {
            flash->outcome = FLASH_WAS_ASLEEP;
        } else if (now < flash->busy_until_ns && byte != READ_STATUS) {
            flash->outcome = FLASH_WAS_BUSY;
        }
        memset(flash->page, 0xff, sizeof flash->page);
    } else if (flash->count < HEADER) {
        flash->address = (flash->address << 8 | byte) % MEMORY_BYTES;
    } else if (flash->opcode == PROGRAM) {
        flash->page[flash->address % FLASH_PAGE] = byte;
        flash->address =
            flash->address / FLASH_PAGE * FLASH_PAGE + (flash->address + 1) % FLASH_PAGE;
    } else if (flash->opcode != FAST_READ || flash->count > HEADER) {
        flash->address = (flash->address + 1) % MEMORY_BYTES;
    }
    flash->count += flash->count < LAST_COUNT;
}

static void write_memory(nor_flash *flash, uint8_t *memory, const struct opcode_row *row)
{
    uint32_t address = flash->address % MEMORY_BYTES;
    if (row->erases > 0) {
        memset(memory + address / row->erases * row->erases, 0xff, row->erases);
    } else if (row->opcode == PROGRAM) {
        for (int i = 0; i < FLASH_PAGE; i++) {
            memory[address / FLASH_PAGE * FLASH_PAGE + i] &= flash->page[i];
        }
    }
}

flash_outcome flash_deselect(nor_flash *flash, uint8_t *memory, bool whole_bytes, int64_t now)
{
    uint32_t count = flash->count;
    flash->count = 0;
    const struct opcode_row *row = find_opcode(flash->opcode);
    if (count == 0 || flash->outcome != FLASH_HEARD || !row || !whole_bytes) {
        return count == 0 ? FLASH_HEARD : flash->outcome;
    }
    if (row->opcode == SLEEP || row->opcode == WAKE) {
        flash->asleep = row->opcode == SLEEP;
    } else if (row->opcode == WRITE_ENABLE || row->opcode == WRITE_DISABLE) {
        flash->write_enabled = row->opcode == WRITE_ENABLE;
    } else if (row->least_bytes > 0 && count >= row->least_bytes) {
        if (!flash->write_enabled) {
            return FLASH_WAS_LOCKED;
        }
        write_memory(flash, memory, row);
        flash->write_enabled = false;
        flash->busy_until_ns = now + (int64_t)row->busy_us * 1000;
    }
    return FLASH_HEARD;
}
