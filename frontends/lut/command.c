/* epdemu lut: gathers the distinct waveforms of a run or a dump, and prints and plots them. */
#include "lut.h"

#include "commands.h"
#include "console.h"
#include "dump.h"
#include "escape.h"
#include "files.h"
#include "output.h"
#include "panel.h"
#include "play.h"
#include "units.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_WAVEFORMS = 100, HEAD_HEIGHT = 56, CAPTION_HEIGHT = 22 };

typedef struct {
    caption name;
    char *phases; /* which tell it from the others */
    char *table, *plot;
    int height;
    int range, ranges;
    uint64_t refreshes;
    int64_t first_ns;
} waveform;

typedef struct {
    const options *opts;
    char panel[64];
    waveform found[MOST_WAVEFORMS];
    int count;
    uint64_t left_out;
    bool of_run, out_of_memory;
} collection;

/* ---- Gathering ------------------------------------------------------------------------------- */

static int write_phases(FILE *out, epdemu *panel)
{
    const epdemu_phase *phase;
    fputs(waveform_caption(panel).text, out);
    for (int lut = 0; lut < epdemu_get_waveform(panel)->luts; lut++) {
        for (int i = 0; (phase = epdemu_get_phase(panel, lut, i)); i++) {
            fprintf(out, " %d %d %d %llu %g %d", lut, phase->group_repeats, phase->state_repeats,
                    (unsigned long long)phase->frames, phase->volts, phase->floating);
        }
    }
    return 0;
}

static int write_table_of(FILE *out, epdemu *panel)
{
    write_table(out, panel);
    return 0;
}

/* What `write` writes, for the caller to free; NULL if out of memory. */
static char *written(int (*write)(FILE *, epdemu *), epdemu *panel, int *result)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    *result = out ? write(out, panel) : -1;
    if ((out && fclose(out) != 0) || *result < 0) {
        free(text);
        return NULL;
    }
    return text;
}

static void collect(epdemu *panel, void *user)
{
    collection *all = user;
    snprintf(all->panel, sizeof all->panel, "%s", epdemu_get_info(panel)->name);
    waveform wave = {.refreshes = 1, .first_ns = epdemu_now(panel)};
    wave.phases = written(write_phases, panel, &wave.height);
    int known = 0;
    while (wave.phases && known < all->count &&
           strcmp(all->found[known].phases, wave.phases) != 0) {
        known++;
    }
    if (!wave.phases) {
        all->out_of_memory = true;
    } else if (known < all->count) {
        all->found[known].refreshes++;
    } else if (all->count == MOST_WAVEFORMS) {
        all->left_out++;
    } else {
        wave.name = waveform_caption(panel);
        wave.range = epdemu_get_waveform(panel)->range;
        wave.ranges = epdemu_get_waveform(panel)->ranges;
        wave.table = written(write_table_of, panel, &wave.height);
        wave.plot = all->opts->svg ? written(write_plot, panel, &wave.height) : NULL;
        all->out_of_memory |= !wave.table || (all->opts->svg && !wave.plot);
        all->found[all->count++] = wave;
        return;
    }
    free(wave.phases);
}

static void on_busy(epdemu *panel, const epdemu_event *event, void *user)
{
    if (strcmp(event->busy->cause, "refresh") == 0 && event->busy->frames > 0 &&
        epdemu_get_waveform(panel)) {
        collect(panel, user);
    }
}

static void begin(session *run, void *user)
{
    epdemu_listen(session_panel(run), EPDEMU_EVENT_BUSY_START, on_busy, user);
}

static int gather_from_run(collection *all, const char *path)
{
    options opts = *all->opts;
    opts.quiet = true;
    opts.fail_on = FAIL_ON_NEVER;
    all->of_run = true;
    return play_file(&opts, path, &(play_hooks){.user = all, .begin = begin});
}

/* ---- Dumps ----------------------------------------------------------------------------------- */

/* Lists the built-in panels that have a memory of `size` bytes. Returns the first if they are all
 * of one chip and so read it alike; else NULL. */
static const char *panels_of_size(size_t size, char *list, size_t list_size)
{
    const char *first = NULL;
    char chip[32] = "";
    bool alike = true;
    *list = '\0';
    for (size_t i = 0; epdemu_builtin(i); i++) {
        epdemu *panel = epdemu_open(epdemu_builtin(i), NULL, 0);
        const epdemu_info *info = panel ? epdemu_get_info(panel) : NULL;
        if (info && size > 0 && (info->flash_size ? info->flash_size : info->otp_size) == size) {
            size_t length = strlen(list);
            snprintf(list + length, list_size - length, "%s%s (%s)", first ? ", " : "", info->name,
                     info->chip);
            alike &= !first || strcmp(chip, info->chip) == 0;
            snprintf(chip, sizeof chip, "%s", info->chip);
            first = first ? first : epdemu_builtin(i);
        }
        epdemu_close(panel);
    }
    return alike ? first : NULL;
}

static bool is_dump(const char *path, const uint8_t *bytes, size_t size)
{
    static const char *const suffixes[] = {".bin", ".hex", ".otp", ".rom", ".dump"};
    if (bytes && size >= 8 &&
        (memcmp(bytes, "<SALEAE>", 8) == 0 || memcmp(bytes, "PK\3\4", 4) == 0)) {
        return false;
    }
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        if (path_has_suffix(path, suffixes[i])) {
            return true;
        }
    }
    char list[8] = "";
    if (bytes && !path_has_suffix(path, ".epd")) {
        panels_of_size(size, list, sizeof list);
    }
    return *list;
}

/* With no `bytes`, takes the panel's own. */
static bool gather_from_memory(collection *all, const uint8_t *bytes, size_t size, problem *why)
{
    char list[600];
    const char *name = all->opts->panel;
    if (!name && bytes && !(name = panels_of_size(size, list, sizeof list))) {
        return *list ? problem_set(why, "a dump of %zu bytes fits %s: choose one with --panel",
                                   size, list)
                     : problem_set(why, "no panel has an OTP or a flash of %zu bytes", size);
    }
    epdemu *panel = panel_open(name, why);
    bool ok = panel && panel_load_dumps(panel, all->opts, why);
    if (ok && bytes) {
        bool flash = epdemu_get_info(panel)->flash_size > 0;
        ok = epdemu_load(panel, flash ? EPDEMU_MEMORY_FLASH : EPDEMU_MEMORY_OTP, bytes, size) ||
             problem_set(why, "%s", epdemu_error(panel));
    }
    ok = ok && visit_ranges(panel, collect, all, why);
    epdemu_close(panel);
    return ok;
}

static int gather(collection *all, const char *path)
{
    problem why;
    size_t size = 0;
    struct stat file;
    /* A pipe cannot be read twice, so it is taken for a script or a capture. */
    bool plain =
        path && (stat(path, &file) != 0 || S_ISREG(file.st_mode)) && strcmp(path, "-") != 0;
    uint8_t *bytes = plain ? dump_read(path, &size, &why) : NULL;
    int status = STATUS_OK;
    if (path && !(plain && is_dump(path, bytes, size))) {
        status = gather_from_run(all, path);
    } else if (path && !bytes) {
        complain_at(why.text);
        status = STATUS_BAD_INPUT;
    } else if (!gather_from_memory(all, bytes, size, &why)) {
        complain("%s%s%s", path ? path : "", path ? ": " : "", why.text);
        status = STATUS_BAD_INPUT;
    }
    free(bytes);
    return status;
}

/* ---- Showing --------------------------------------------------------------------------------- */

static void print_all(const collection *all)
{
    for (int i = 0; i < all->count; i++) {
        const waveform *wave = &all->found[i];
        printf("%sWaveform %d, from %s\n", i ? "\n" : "", i + 1, wave->name.text);
        if (all->of_run) {
            printf("  used by %s refresh%s, first at %s\n", format_count(wave->refreshes).text,
                   wave->refreshes == 1 ? "" : "es", format_time(wave->first_ns).text);
        }
        fputs(wave->table, stdout);
        int next = i + 1 < all->count ? wave[1].range : wave->ranges;
        for (int range = wave->range + 1; !all->of_run && range < next; range++) {
            printf("\nNo temperature falls in range %d of %d, so it never runs.\n", range + 1,
                   wave->ranges);
        }
    }
    if (all->count == 0) {
        complain("no refresh ran a waveform; 'epdemu replay' says why");
    } else if (all->left_out > 0) {
        complain("%s more refreshes had other waveforms: only the first %d are shown",
                 format_count(all->left_out).text, MOST_WAVEFORMS);
    }
}

static bool plot_all(const collection *all, const char *title, problem *why)
{
    output *file = output_open(all->opts->svg, why);
    if (!file) {
        return false;
    }
    FILE *out = output_stream(file);
    int height = HEAD_HEIGHT;
    for (int i = 0; i < all->count; i++) {
        height += CAPTION_HEIGHT + all->found[i].height;
    }
    write_plot_head(out, title, all->count ? all->panel : "which no waveform ran", height);
    for (int i = 0, y = HEAD_HEIGHT + CAPTION_HEIGHT; i < all->count; i++) {
        fprintf(out,
                "<g transform=\"translate(0 %d)\">\n<text x=\"24\" y=\"-4\" font-size=\"14\" "
                "fill=\"#16181d\">Waveform %d, from ",
                y, i + 1);
        write_xml_text(out, all->found[i].name.text);
        fprintf(out, "</text>\n%s</g>\n", all->found[i].plot);
        y += CAPTION_HEIGHT + all->found[i].height;
    }
    fputs("</svg>\n", out);
    return output_commit(file, why);
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static int lut_main(const options *opts)
{
    const char *path = opts->operand_count > 0 ? opts->operands[0] : NULL;
    if (!path && !opts->panel) {
        complain("name a script, a capture or a dump, or a panel with --panel");
        return STATUS_BAD_INPUT;
    }
    const char *inputs[] = {path, opts->panel, opts->otp, opts->flash};
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        if (is_same_file(opts->svg, inputs[i])) {
            complain("%s: this is named as an input and as an output", inputs[i]);
            return STATUS_BAD_INPUT;
        }
    }
    collection all = {.opts = opts};
    int status = gather(&all, path);
    problem why = {"out of memory"};
    if (status != STATUS_BAD_INPUT) {
        if (!all.out_of_memory && !(opts->svg && strcmp(opts->svg, "-") == 0)) {
            print_all(&all);
        }
        if (all.out_of_memory || (opts->svg && !plot_all(&all, path ? path : "Waveforms", &why))) {
            complain("%s", why.text);
            status = STATUS_BAD_INPUT;
        }
    }
    for (int i = 0; i < all.count; i++) {
        free(all.found[i].phases);
        free(all.found[i].table);
        free(all.found[i].plot);
    }
    return status;
}

const command lut_command = {
    .name = "lut",
    .operands = "[FILE]",
    .min_operands = 0,
    .max_operands = 1,
    .option_groups = OPTIONS_PANEL | OPTIONS_MAP | OPTIONS_LUT,
    .main = lut_main,
    .summary = "Show the waveforms that a script, a capture or a dump uses",
    .help = "Prints each LUT's phases as volts and frames, its length, its DC balance and the\n"
            "lightness that it leaves. A script or a capture gives each distinct waveform that it\n"
            "refreshes with. A dump of an OTP or a flash gives one for each temperature range, as\n"
            "does --panel alone for that panel's stand-ins.",
    .examples = "  epdemu lut traces/samples/demo.epd --svg demo.svg\n"
                "  epdemu lut otp.bin --panel gdew042t2\n"
                "  epdemu lut --panel htew075c21\n",
};
