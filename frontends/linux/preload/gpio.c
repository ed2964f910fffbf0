/* /dev/gpiochip0, as Linux's drivers/gpio/gpiolib-cdev.c behaves. A call in the first ABI is turned
 * into the terms of the second.
 */
#include "devices.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTIONS (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVES (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIASES (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))

/* The first ABI's flags, in a request and in a line's information. */
static const struct {
    uint64_t flag;
    uint32_t in_request, in_info;
} v1_flags[] = {
    {FLAG(USED), 0, GPIOLINE_FLAG_KERNEL},
    {FLAG(INPUT), GPIOHANDLE_REQUEST_INPUT, 0},
    {FLAG(OUTPUT), GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {FLAG(ACTIVE_LOW), GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {FLAG(OPEN_DRAIN), GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {FLAG(OPEN_SOURCE), GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {FLAG(BIAS_PULL_UP), GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {FLAG(BIAS_PULL_DOWN), GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {FLAG(BIAS_DISABLED), GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};
enum { V1_FLAGS = sizeof v1_flags / sizeof *v1_flags };

/* ---- Configuration ---- */

static uint64_t bits_of(const uint8_t values[GPIOHANDLES_MAX])
{
    uint64_t bits = 0;
    for (int i = 0; i < GPIOHANDLES_MAX; i++) {
        bits |= (uint64_t)(values[i] != 0) << i;
    }
    return bits;
}

/* An unknown flag becomes one that no request may have. `values` may be NULL. */
static struct gpio_v2_line_config config_from_v1(uint32_t flags, const uint8_t *values)
{
    struct gpio_v2_line_config config = {.num_attrs = 1};
    for (int i = 0; i < V1_FLAGS; i++) {
        config.flags |= flags & v1_flags[i].in_request ? v1_flags[i].flag : 0;
        flags &= ~v1_flags[i].in_request;
    }
    config.flags |= flags ? FLAG(USED) : 0;
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    config.attrs[0].attr.values = values ? bits_of(values) : 0;
    config.attrs[0].mask = UINT64_MAX;
    return config;
}

/* The first that names the line wins. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config,
                                                      int index, uint32_t id)
{
    for (uint32_t i = 0; i < config->num_attrs; i++) {
        if (config->attrs[i].attr.id == id && (config->attrs[i].mask >> index & 1)) {
            return &config->attrs[i].attr;
        }
    }
    return NULL;
}

static uint64_t flags_for(const struct gpio_v2_line_config *config, int index)
{
    const struct gpio_v2_line_attribute *own = attribute(config, index, GPIO_V2_LINE_ATTR_ID_FLAGS);
    return own ? own->flags : config->flags;
}

static bool is_zero(const void *memory, size_t size)
{
    const char *bytes = memory;
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

static bool several(uint64_t flags)
{
    return flags & (flags - 1);
}

static long check_config(const struct gpio_v2_line_config *config, int count)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_zero(config->padding, sizeof config->padding)) {
        return -EINVAL;
    }
    for (int i = 0; i < count; i++) {
        uint64_t flags = flags_for(config, i);
        bool needs_input = (flags & EDGES) || attribute(config, i, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
        if (flags & ~(FLAG(ACTIVE_LOW) | DIRECTIONS | EDGES | DRIVES | BIASES | CLOCK_IS_REALTIME |
                      CLOCK_IS_HARDWARE)) {
            return -EINVAL;
        }
        if (flags & CLOCK_IS_HARDWARE) {
            return -EOPNOTSUPP;
        }
        if (several(flags & DIRECTIONS) || several(flags & DRIVES) || several(flags & BIASES) ||
            (needs_input && !(flags & FLAG(INPUT))) ||
            ((flags & DRIVES) && !(flags & FLAG(OUTPUT))) ||
            ((flags & BIASES) && !(flags & DIRECTIONS))) {
            return -EINVAL;
        }
    }
    return 0;
}

/* When `again`, a line with no direction is left as it is. */
static void configure(line_request *held, int fd, const struct gpio_v2_line_config *config,
                      bool again)
{
    unsigned edges_before = again ? line_busy_edges(held) : 0;
    for (int i = 0; i < held->count; i++) {
        uint64_t flags = flags_for(config, i);
        const struct gpio_v2_line_attribute *values =
            attribute(config, i, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
        const struct gpio_v2_line_attribute *debounce =
            attribute(config, i, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
        if (!again || (flags & DIRECTIONS)) {
            board()->lines[held->lines[i]].debounce_us =
                debounce ? debounce->debounce_period_us : 0;
            line_configure(held->lines[i], flags, values && (values->values >> i & 1));
        }
    }
    if (line_busy_edges(held) != edges_before) {
        board()->busy_watched = true;
        link_watch_busy(fd, line_busy_edges(held));
    }
}

static long reconfigure(line_request *held, int fd, const struct gpio_v2_line_config *config)
{
    long error = check_config(config, held->count);
    if (!error) {
        configure(held, fd, config, true);
    }
    return error;
}

/* ---- Requests ---- */

/* NULL if the line is free. Drivers on libgpiod ask for a line's information at every write, so
 * unless we must be `certain`, our own note of the descriptor saves asking the kernel. */
static const line_request *request_holding(uint32_t offset, bool certain)
{
    const gpio_line *line = &board()->lines[offset];
    const line_request *held = &board()->requests[line->request];
    bool noted = !certain && device_noted(held->owner.fd).inode == held->owner.inode;
    return line->requested && (noted || holder_is_open(&held->owner)) ? held : NULL;
}

/* A pipe that is its own writer, so that it never shows a hang-up. */
static long open_event_pipe(void)
{
    int ends[2];
    char path[64];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return -errno;
    }
    close(ends[1]);
    snprintf(path, sizeof path, "/proc/self/fd/%d", ends[0]);
    int both = open(path, O_RDWR | O_CLOEXEC);
    long result = both < 0 ? -errno : both;
    close(ends[0]);
    return result;
}

/* Returns the request's descriptor. */
static long request_lines(request_abi abi, const uint32_t *offsets, uint32_t count,
                          const char *consumer, const struct gpio_v2_line_config *config)
{
    long error =
        count == 0 || count > GPIO_V2_LINES_MAX ? -EINVAL : check_config(config, (int)count);
    uint64_t taken = 0;
    for (uint32_t i = 0; i < count && !error; i++) {
        if (offsets[i] >= GPIO_LINES) {
            return -EINVAL;
        }
        error = (taken >> offsets[i] & 1) || request_holding(offsets[i], true) ? -EBUSY : 0;
        taken |= UINT64_C(1) << offsets[i];
    }
    long fd = error ? error : open_event_pipe();
    if (fd < 0) {
        return fd;
    }
    line_request *held = &board()->requests[offsets[0]];
    *held = (line_request){.owner = holder_of((int)fd), .abi = abi, .count = (int)count};
    snprintf(held->consumer, sizeof held->consumer, "%.31s", consumer[0] ? consumer : "?");
    for (int offset = 0; offset < GPIO_LINES; offset++) {
        gpio_line *line = &board()->lines[offset];
        if ((taken >> offset & 1) || line->request == offsets[0]) {
            line->requested = taken >> offset & 1;
            line->request = (uint8_t)offsets[0];
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        held->lines[i] = (uint8_t)offsets[i];
    }
    device_find((int)fd);
    configure(held, (int)fd, config, false);
    return fd;
}

static long give_descriptor(long fd, void *place)
{
    if (fd < 0) {
        return fd;
    }
    *(int32_t *)place = (int32_t)fd;
    return 0;
}

static long request_v2(struct gpio_v2_line_request *wanted)
{
    if (!is_zero(wanted->padding, sizeof wanted->padding)) {
        return -EINVAL;
    }
    return give_descriptor(request_lines(REQUEST_V2, wanted->offsets, wanted->num_lines,
                                         wanted->consumer, &wanted->config),
                           &wanted->fd);
}

static long request_handle(struct gpiohandle_request *wanted)
{
    struct gpio_v2_line_config config = config_from_v1(wanted->flags, wanted->default_values);
    return give_descriptor(request_lines(REQUEST_V1_HANDLE, wanted->lineoffsets, wanted->lines,
                                         wanted->consumer_label, &config),
                           &wanted->fd);
}

static long request_event(struct gpioevent_request *wanted)
{
    if (wanted->eventflags & ~(uint32_t)GPIOEVENT_REQUEST_BOTH_EDGES) {
        return -EINVAL;
    }
    struct gpio_v2_line_config config = config_from_v1(wanted->handleflags, NULL);
    config.flags |= FLAG(INPUT) |
                    (wanted->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? FLAG(EDGE_RISING) : 0) |
                    (wanted->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? FLAG(EDGE_FALLING) : 0);
    return give_descriptor(
        request_lines(REQUEST_V1_EVENT, &wanted->lineoffset, 1, wanted->consumer_label, &config),
        &wanted->fd);
}

/* ---- The chip ---- */

static long describe_line(struct gpio_v2_line_info *info)
{
    uint32_t offset = info->offset;
    if (offset >= GPIO_LINES || !is_zero(info->padding, sizeof info->padding)) {
        return -EINVAL;
    }
    const gpio_line *line = &board()->lines[offset];
    const line_request *held = request_holding(offset, false);
    *info = (struct gpio_v2_line_info){.offset = offset};
    snprintf(info->name, sizeof info->name, "GPIO%u", offset);
    info->flags = line->is_output ? FLAG(OUTPUT) : FLAG(INPUT);
    if (held) {
        memcpy(info->consumer, held->consumer, sizeof info->consumer);
        info->flags |= FLAG(USED) | (line->flags & ~DIRECTIONS);
    }
    if (held && line->debounce_us) {
        info->num_attrs = 1;
        info->attrs[0].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info->attrs[0].debounce_period_us = line->debounce_us;
    }
    return 0;
}

static long describe_line_v1(struct gpioline_info *old)
{
    struct gpio_v2_line_info info = {.offset = old->line_offset};
    long error = describe_line(&info);
    if (!error) {
        memcpy(old->name, info.name, sizeof old->name);
        memcpy(old->consumer, info.consumer, sizeof old->consumer);
        old->flags = 0;
        for (int i = 0; i < V1_FLAGS; i++) {
            old->flags |= info.flags & v1_flags[i].flag ? v1_flags[i].in_info : 0;
        }
    }
    return error;
}

static long chip_call(unsigned long request, void *argument)
{
    static const struct gpiochip_info chip = {"gpiochip0", "pinctrl-bcm2711", GPIO_LINES};
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        memcpy(argument, &chip, sizeof chip);
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_line_v1(argument);
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_line(argument);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_handle(argument);
    case GPIO_GET_LINEEVENT_IOCTL:
        return request_event(argument);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_v2(argument);
    default: /* also the watching of other programs' requests, as before Linux 5.7 */
        return -EINVAL;
    }
}

long gpio_chip_ioctl(unsigned long request, void *argument)
{
    if (!argument) {
        return -EFAULT;
    }
    link_lock();
    long result = chip_call(request, argument);
    link_unlock();
    return result;
}

/* ---- Requested lines ---- */

static uint64_t lines_in(const line_request *held, uint64_t mask)
{
    return mask & ((UINT64_C(1) << held->count) - 1);
}

static long get_values(const line_request *held, struct gpio_v2_line_values *values)
{
    uint64_t mask = lines_in(held, values->mask);
    values->bits = 0;
    for (int i = 0; i < held->count; i++) {
        values->bits |= (uint64_t)((mask >> i & 1) && line_get(held->lines[i])) << i;
    }
    return mask ? 0 : -EINVAL;
}

static long set_values(const line_request *held, const struct gpio_v2_line_values *values)
{
    uint64_t mask = lines_in(held, values->mask);
    for (int i = 0; i < held->count; i++) {
        if ((mask >> i & 1) && !board()->lines[held->lines[i]].is_output) {
            return -EPERM;
        }
    }
    for (int i = 0; i < held->count; i++) {
        if (mask >> i & 1) {
            line_set(held->lines[i], values->bits >> i & 1);
        }
    }
    return mask ? 0 : -EINVAL;
}

static long request_call_v1(line_request *held, int fd, unsigned long request, void *argument)
{
    struct gpio_v2_line_values values = {.mask = UINT64_MAX};
    struct gpiohandle_data *data = argument;
    if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL) {
        get_values(held, &values);
        for (int i = 0; i < GPIOHANDLES_MAX; i++) {
            data->values[i] = values.bits >> i & 1;
        }
        return 0;
    }
    if (held->abi == REQUEST_V1_HANDLE && request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
        values.bits = bits_of(data->values);
        return set_values(held, &values);
    }
    if (held->abi == REQUEST_V1_HANDLE && request == GPIOHANDLE_SET_CONFIG_IOCTL) {
        const struct gpiohandle_config *old = argument;
        struct gpio_v2_line_config config = config_from_v1(old->flags, old->default_values);
        return config.flags & DIRECTIONS ? reconfigure(held, fd, &config) : -EINVAL;
    }
    return -EINVAL;
}

long gpio_request_ioctl(line_request *held, int fd, unsigned long request, void *argument)
{
    if (!argument) {
        return -EFAULT;
    }
    long result = -EINVAL;
    link_lock();
    if (held->abi != REQUEST_V2) {
        result = request_call_v1(held, fd, request, argument);
    } else if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) {
        result = get_values(held, argument);
    } else if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) {
        result = set_values(held, argument);
    } else if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL) {
        result = reconfigure(held, fd, argument);
    }
    link_unlock();
    return result;
}
