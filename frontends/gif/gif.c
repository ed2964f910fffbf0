#include "gif.h"

#include "console.h"
#include "output.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

/* Times in a GIF are hundredths of a second, and browsers slow down any delay under two. */
#define TICK (10 * EPDEMU_MILLISECOND)
enum { STEP_TICKS = 4, LONGEST_PAUSE_TICKS = 100, LAST_TICKS = 200 };
enum { MOST_STEPS = 1000 }; /* of one refresh: a longer one is shown quickened */
enum { COLOURS = 255, SLOTS = 1024 };

typedef struct {
    int left, top, width, height;
} area;

/* Colours without the low bits that `mask` drops. */
typedef struct {
    uint32_t mask;
    int count;
    GifColorType colours[COLOURS + 1];
    uint32_t keys[SLOTS]; /* the masked colour + 1; 0 if free */
    uint8_t indexes[SLOTS];
} palette;

typedef struct {
    const char *path;
    output *file;
    epdemu *panel;
    GifFileType *out;
    bool failed;
    int width, height;
    /* A picture is held back until the next differs, as only then is its delay known. */
    uint32_t *written, *held, *fresh;
    int64_t held_ns;
    int64_t step_ns;
    GifPixelType *line;
    uint32_t pixels[];
} gif_recorder;

static int write_bytes(GifFileType *out, const GifByteType *bytes, int count)
{
    return (int)fwrite(bytes, 1, (size_t)count, out->UserData);
}

static void check(gif_recorder *gif, int result)
{
    gif->failed |= result != GIF_OK;
}

/* Adds the colour if it is new. -1 if there is no room for it. */
static int index_of(palette *colours, uint32_t rgb)
{
    uint32_t key = (rgb & colours->mask) + 1;
    unsigned slot = (key * 0x9e3779b1U) >> 22;
    while (colours->keys[slot] && colours->keys[slot] != key) {
        slot = (slot + 1) % SLOTS;
    }
    if (!colours->keys[slot]) {
        if (colours->count == COLOURS) {
            return -1;
        }
        colours->keys[slot] = key;
        colours->indexes[slot] = (uint8_t)colours->count;
        colours->colours[colours->count++] =
            (GifColorType){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    }
    return colours->indexes[slot];
}

/* Finds the colours and the bounds of the pixels that changed. False if the colours do not fit. */
static bool survey(const gif_recorder *gif, palette *colours, area *changed)
{
    int left = gif->width, right = 0, top = gif->height, bottom = 0;
    for (int y = 0, i = 0; y < gif->height; y++) {
        for (int x = 0; x < gif->width; x++, i++) {
            if (gif->held[i] == gif->written[i]) {
                continue;
            }
            if (index_of(colours, gif->held[i]) < 0) {
                return false;
            }
            left = x < left ? x : left;
            right = x > right ? x : right;
            top = y < top ? y : top;
            bottom = y;
        }
    }
    *changed = (area){left, top, right - left + 1, bottom - top + 1};
    return true;
}

static void write_held(gif_recorder *gif, int ticks)
{
    palette colours;
    area changed;
    unsigned dropped = 0;
    do {
        colours = (palette){.mask = ((0xffU << dropped++) & 0xff) * 0x010101};
    } while (!survey(gif, &colours, &changed));

    int unchanged = colours.count;
    int bits = GifBitSize(colours.count + 1);
    ColorMapObject map = {1 << bits, bits, false, colours.colours};
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, ticks, unchanged};
    GifByteType extension[4];
    EGifGCBToExtension(&control, extension);
    check(gif, EGifPutExtension(gif->out, GRAPHICS_EXT_FUNC_CODE, sizeof extension, extension));
    /* Some releases of giflib leak their copy of the last picture's colours. */
    GifFreeMapObject(gif->out->Image.ColorMap);
    gif->out->Image.ColorMap = NULL;
    check(gif, EGifPutImageDesc(gif->out, changed.left, changed.top, changed.width, changed.height,
                                false, &map));
    for (int y = 0; y < changed.height && !gif->failed; y++) {
        size_t i = (size_t)(changed.top + y) * gif->width + changed.left;
        for (int x = 0; x < changed.width; x++, i++) {
            bool same = gif->held[i] == gif->written[i];
            gif->line[x] = (GifPixelType)(same ? unchanged : index_of(&colours, gif->held[i]));
        }
        check(gif, EGifPutLine(gif->out, gif->line, changed.width));
    }
}

static void sample(gif_recorder *gif)
{
    epdemu_get_picture(gif->panel, gif->fresh);
    size_t size = (size_t)gif->width * gif->height * sizeof *gif->fresh;
    if (gif->failed || memcmp(gif->fresh, gif->held, size) == 0) {
        return;
    }
    int64_t now = epdemu_now(gif->panel);
    int64_t ticks = (now - gif->held_ns) / TICK * (STEP_TICKS * TICK) / gif->step_ns;
    ticks = ticks < STEP_TICKS / 2 ? STEP_TICKS / 2 : ticks;
    write_held(gif, (int)(ticks < LONGEST_PAUSE_TICKS ? ticks : LONGEST_PAUSE_TICKS));
    uint32_t *spare = gif->written;
    gif->written = gif->held;
    gif->held = gif->fresh;
    gif->fresh = spare;
    gif->held_ns = now;
}

static int64_t on_step(epdemu *panel, void *user)
{
    gif_recorder *gif = user;
    sample(gif);
    if (strcmp(epdemu_get_status(panel)->power, "refreshing") != 0) {
        return EPDEMU_NEVER;
    }
    return epdemu_now(panel) + gif->step_ns;
}

static void on_busy(epdemu *panel, const epdemu_event *event, void *user)
{
    gif_recorder *gif = user;
    if (strcmp(event->busy->cause, "refresh") == 0) {
        int64_t step = (event->busy->end_ns - event->busy->start_ns) / MOST_STEPS;
        gif->step_ns = step > STEP_TICKS * TICK ? step : STEP_TICKS * TICK;
        epdemu_set_alarm(panel, epdemu_now(panel) + gif->step_ns, on_step, gif);
    }
}

static void write_head(gif_recorder *gif)
{
    static const GifByteType for_ever[] = {1, 0, 0};
    EGifSetGifVersion(gif->out, true);
    check(gif, EGifPutScreenDesc(gif->out, gif->width, gif->height, 8, 0, NULL));
    check(gif, EGifPutExtensionLeader(gif->out, APPLICATION_EXT_FUNC_CODE));
    check(gif, EGifPutExtensionBlock(gif->out, 11, "NETSCAPE2.0"));
    check(gif, EGifPutExtensionBlock(gif->out, sizeof for_ever, for_ever));
    check(gif, EGifPutExtensionTrailer(gif->out));
}

static bool finish(void *user)
{
    gif_recorder *gif = user;
    sample(gif);
    if (!gif->failed) {
        write_held(gif, LAST_TICKS);
    }
    int error;
    check(gif, EGifCloseFile(gif->out, &error));
    gif->out = NULL;
    /* A write that failed is for output_commit to tell of. */
    if (gif->failed && !ferror(output_stream(gif->file))) {
        complain("%s: out of memory", gif->path);
        return false;
    }
    problem why;
    bool written = output_commit(gif->file, &why);
    gif->file = NULL;
    if (!written) {
        complain_at(why.text);
    }
    return written;
}

static void release(void *user, bool finished)
{
    (void)finished;
    gif_recorder *gif = user;
    int error;
    if (gif->out) {
        EGifCloseFile(gif->out, &error);
    }
    output_discard(gif->file);
    free(gif);
}

static void begin(gif_recorder *gif, epdemu *panel)
{
    const epdemu_info *info = epdemu_get_info(panel);
    size_t pixels = (size_t)info->width * info->height;
    gif->panel = panel;
    gif->width = info->width;
    gif->height = info->height;
    gif->written = gif->pixels;
    gif->held = gif->written + pixels;
    gif->fresh = gif->held + pixels;
    gif->line = (GifPixelType *)(gif->fresh + pixels);
    gif->step_ns = STEP_TICKS * TICK;
    gif->held_ns = epdemu_now(panel);
    memset(gif->written, 0xff, pixels * sizeof(uint32_t)); /* no colour: all of it differs */
    epdemu_get_picture(panel, gif->held);
    write_head(gif);
    epdemu_listen(panel, EPDEMU_EVENT_BUSY_START, on_busy, gif);
    /* A panel from a saved state may be in mid-refresh. */
    epdemu_set_alarm(panel, gif->held_ns + gif->step_ns, on_step, gif);
}

bool gif_attach(session *run)
{
    const char *path = session_options(run)->gif;
    if (!path) {
        return true;
    }
    problem why;
    output *file = output_open(path, &why);
    if (!file) {
        complain_at(why.text);
        return false;
    }
    const epdemu_info *info = epdemu_get_info(session_panel(run));
    size_t pixels = (size_t)info->width * info->height;
    gif_recorder *gif = calloc(1, sizeof *gif + 3 * pixels * sizeof(uint32_t) + info->width);
    int error;
    if (!gif || !(gif->out = EGifOpen(output_stream(file), write_bytes, &error))) {
        complain("%s: out of memory", path);
        output_discard(file);
        free(gif);
        return false;
    }
    gif->path = path;
    gif->file = file;
    begin(gif, session_panel(run));
    session_attach(run, &(attachment){.user = gif, .finish = finish, .close = release});
    return true;
}
