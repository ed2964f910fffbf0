#include "drivers.h"

#include "program.h"

typedef enum { MONO, RED_IS_0, RED_IS_1, NIBBLES, GREYS } plane_format;

typedef struct {
    const char *panel;
    int width, height;
    plane_format format;
    const char *setup;     /* all but the resolution, with factory waveforms */
    const char *registers; /* the panel setting that selects register LUTs */
    const char *fast;      /* register LUTs' setup, for black and white */
    const char *other;     /* the panel whose driver is most easily taken by mistake */
} driver;

#define UC8151_POWER "cmd 01 03 00 2b 2b 03\ncmd 06 17 17 17\ncmd 30 3a\n"
#define UC8176_POWER "cmd 01 03 00 2b 2b\ncmd 06 17 17 17\ncmd 30 3a\n"
#define UC8179_POWER "cmd 01 07 07 3f 3f\ncmd 06 17 17 28 17\n"
#define UC8159_SETUP \
    "cmd 01 37 00\ncmd 00 cf 08\ncmd 06 c7 cc 28\ncmd 30 3a\ncmd 50 77\ncmd 82 28\ncmd e5 03\n"
/* This chip is deaf until PON, and has no waveform memory: one long pulse towards each pixel's
 * colour. */
#define UC8154_SETUP                                                      \
    "cmd 01 07 00 09 00\ncmd 04\nwait\ncmd 00 9f\ncmd 30 29\ncmd 50 17\n" \
    "cmd 20 28 00 04 00*12\ncmd 21 a8 00 04 00*12\ncmd 22 68 00 04 00*12\n"
#define GROUPS_OF_6 "cmd 00 3f\n{luts of 6}"

static const driver drivers[] = {
    {"ed029tc1", 128, 296, MONO, UC8151_POWER "cmd 00 1f\ncmd 50 97\n", "cmd 00 3f\n", GROUPS_OF_6,
     "htew075c21"},
    {"htew0154t8", 152, 152, MONO, UC8151_POWER "cmd 00 1f\ncmd 50 97\n", "cmd 00 3f\n",
     GROUPS_OF_6, "gdew075c21"},
    {"htew075c21", 640, 384, NIBBLES, UC8159_SETUP, "cmd 00 ef 08\n", NULL, "gdew075z08"},
    {"gdew075c21", 640, 384, NIBBLES, UC8159_SETUP, "cmd 00 cf 88\n", NULL, "depg0750rwf86bf30"},
    {"depg0750rwf86bf30", 800, 480, RED_IS_1, "cmd 00 cf 0d\ncmd 50 97\n", "cmd 00 ef 0d\n",
     "cmd 00 ff 0d\n{luts of 7}", "gdew075c21"},
    {"gdew029z10", 128, 296, RED_IS_0, UC8151_POWER "cmd 00 0f\ncmd 50 77\n", "cmd 00 2f\n", NULL,
     "htew075c21"},
    {"gdew029m06", 128, 296, MONO, "cmd 00 1f\ncmd 50 97\n", "cmd 00 3f\n", GROUPS_OF_6,
     "htew075c21"},
    {"gdew042t2", 400, 300, MONO, UC8176_POWER "cmd 00 1f\ncmd 50 97\n", "cmd 00 3f\n", GROUPS_OF_6,
     "htew075c21"},
    {"gdew042z15", 400, 300, RED_IS_0, UC8176_POWER "cmd 00 0f\ncmd 50 77\n", "cmd 00 2f\n", NULL,
     "htew075c21"},
    {"gdew075t7", 800, 480, MONO, UC8179_POWER "cmd 00 1f\ncmd 50 11 07\n", "cmd 00 3f\n",
     GROUPS_OF_6, "htew075c21"},
    {"gdew075z08", 800, 480, RED_IS_1, UC8179_POWER "cmd 00 0f\ncmd 50 11 07\n", "cmd 00 2f\n",
     NULL, "htew075c21"},
    {"chroma29", 128, 296, GREYS, UC8154_SETUP, "cmd 20 00*15\ncmd 21 00*15\ncmd 22 00*15\n", NULL,
     "htew075c21"},
};

/* A column's number: two bytes on the chips with more than 255 sources. */
static const char *column(const driver *chip, int x)
{
    return chip->width > 255 ? text_of("%02x %02x", x >> 8, x & 0xff) : text_of("%02x", x);
}

static const char *resolution(const driver *chip, int width, int height)
{
    return text_of("cmd 61 %s %02x %02x\n", column(chip, width), height >> 8, height & 0xff);
}

/* Two bands of `pixels` each. A band is 'b' for black, 'w' for white, or 0 for one not sent. */
static const char *picture(const driver *chip, int pixels, char top, char bottom)
{
    bool nibbles = chip->format == NIBBLES;
    int band = pixels / (nibbles ? 2 : chip->format == GREYS ? 4 : 8);
    const char *white = nibbles ? "33" : "ff";
    const char *bands = text_of("%s*%d %s*%d", top == 'w' ? white : "00", band,
                                bottom == 'w' ? white : "00", bottom ? band : 0);
    if (chip->format == MONO) {
        return text_of("cmd 10 ff*%d\ncmd 13 %s\n", 2 * band, bands);
    }
    return nibbles || chip->format == GREYS
               ? text_of("cmd 10 %s\n", bands)
               : text_of("cmd 10 %s\ncmd 13 %s*%d\n", bands, chip->format == RED_IS_0 ? "ff" : "00",
                         2 * band);
}

/* One pulse of 40 frames in each of the five LUTs, at these levels. */
static const char *luts(int group_size, const int levels[5])
{
    const char *text = "";
    for (int i = 0; i < 5; i++) {
        const char *group = group_size == 6
                                ? text_of("%02x 28 00 00 00 01", levels[i] << 6)
                                : text_of("01 %02x 00 00 00 01 00", levels[i] << 6 | 40);
        text = text_of("%scmd 2%d %s 00*%d\n", text, i, group, 42 - group_size);
    }
    return text;
}

static const char *window(const driver *chip, int left, int right)
{
    if (chip->format == GREYS) {
        return NULL;
    }
    return text_of("cmd 91\ncmd 90 %s %s 00 10 00 1f 01\n", column(chip, left),
                   column(chip, right));
}

static const char *foreign_traffic(const driver *chip)
{
    size_t index = 0;
    while (strcmp(drivers[index].panel, chip->other) != 0) {
        index++;
    }
    return driver_script(index, "{setup}cmd 04\nwait\n{top black}");
}

static const char *piece(const driver *chip, const char *name, bool one_way)
{
    enum { REST, BLACKEN, WHITEN };
    int half = chip->width * chip->height / 2;
    int levels[] = {REST, one_way ? WHITEN : REST, WHITEN, BLACKEN, one_way ? BLACKEN : REST};
    driver mono = *chip;
    mono.format = MONO;
    const char *const pieces[][2] = {
        {"reset", "pin rst 0\ndelay 10ms\npin rst 1\ndelay 10ms\n"},
        {"setup", text_of("%s%s", chip->setup, resolution(chip, chip->width, chip->height))},
        {"wake", "{reset}{setup}cmd 04\nwait\n"},
        {"refresh", "cmd 12\nwait 10min\n"},
        {"off", chip->format == GREYS ? "cmd 02\ndelay 1s\n" : "cmd 02\nwait\n"},
        {"top black", picture(chip, half, 'b', 'w')},
        {"bottom black", picture(chip, half, 'w', 'b')},
        {"half sent", picture(chip, half, 'b', 0)},
        {"small", text_of("%s%s", resolution(chip, 96, 64), picture(chip, 96 * 32, 'b', 'b'))},
        {"top", "expect pixel 20 20"},
        {"bottom", text_of("expect pixel 20 %d", chip->height - 20)},
        {"registers", chip->registers},
        {"fast", chip->fast},
        {"luts of 6", luts(6, levels)},
        {"luts of 7", luts(7, levels)},
        {"mono top black", picture(&mono, half, 'b', 'w')},
        {"mono bottom black", picture(&mono, half, 'w', 'b')},
        {"backward window", window(chip, 64, 31)},
        {"odd window", window(chip, 4, 15)},
        {"window's data", picture(chip, 16 * 8, 'b', 'b')},
        {"sleep", chip->format == GREYS ? NULL : "cmd 07 a5\n"},
        {"flash", chip->format == NIBBLES ? "flash" : NULL},
    };
    for (size_t i = 0; i < COUNT(pieces); i++) {
        if (strcmp(pieces[i][0], name) == 0) {
            return pieces[i][1];
        }
    }
    ck_assert_str_eq(name, "foreign");
    return foreign_traffic(chip);
}

const char *driver_panel(size_t index)
{
    return index < COUNT(drivers) ? drivers[index].panel : NULL;
}

const char *driver_script(size_t index, const char *outline)
{
    /* The outline asks in a comment for LUTs that drive the unchanged pixels too. */
    bool one_way = strstr(outline, "# one way");
    for (const char *open; (open = strchr(outline, '{'));) {
        int length = (int)strcspn(open + 1, "}");
        const char *text = piece(&drivers[index], text_of("%.*s", length, open + 1), one_way);
        if (!text) {
            return NULL;
        }
        outline = text_of("%.*s%s%s", (int)(open - outline), outline, text, open + length + 2);
    }
    return outline;
}
