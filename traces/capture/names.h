/* The roles that channels play, and what a channel's name or --map says of them. */
#ifndef EPDEMU_CAPTURE_NAMES_H
#define EPDEMU_CAPTURE_NAMES_H

#include "capture.h"

typedef enum {
    ROLE_SCK,
    ROLE_SDA,
    ROLE_CS,
    ROLE_DC,
    ROLE_RST,
    ROLE_BUSY,
    ROLE_FCS, /* the waveform flash's select */
    ROLE_VDD, /* high while the panel has its supply */
    ROLES,
    ROLE_OTHER = ROLES, /* the name says that it is none of these: "MISO", "LED" */
    ROLE_NONE,          /* the name says nothing: "Channel 3" */
} role;

enum { NO_CHANNEL = -1, UNDECIDED = -2 };

extern const char *const role_names[ROLES];

/* A vague name, such as "clk" or "data", may well belong to something other than an SPI bus. */
enum { NAME_VAGUE, NAME_CLEAR };

role role_of_name(const char *name, int *strength);

/* Sets each role that `map` names to its channel or NO_CHANNEL, and the others to UNDECIDED. */
bool map_parse(const char *map, const capture_info *info, int channels[ROLES], problem *why);

/* Whether `map` names the signal "scope.name", or a bit of it. `map` may be NULL. */
bool map_mentions(const char *map, const char *path);

/* The shortest name by which --map finds the channel; "none" for NO_CHANNEL. */
const char *channel_name(const capture_info *info, int channel);

typedef struct {
    char text[4 * ROLES * CAPTURE_NAME_SIZE + 64];
} map_text;

/* "--map sck=CLK,...", quoted for a shell, with the roles that are not UNDECIDED. */
map_text map_format(const capture_info *info, const int channels[ROLES]);

/* "CLK, MOSI, CS" */
map_text channel_list(const capture_info *info, uint64_t channels);

#endif
