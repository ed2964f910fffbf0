/* The sleep modes of AVR and ESP boards, and the memories that outlast them. */
#include "runtime.h"

#include <EEPROM.h>
#include <Esp.h>
#include <avr/sleep.h>

using namespace epdemu_core;

EEPROMClass EEPROM;
EspClass ESP;

namespace
{

KEPT uint8_t eeprom[EEPROMClass::SIZE], rtc_user_memory[512];
KEPT bool eeprom_erased;
KEPT esp_sleep_wakeup_cause_t wake_cause;

int avr_sleep_mode;
int64_t timer_ns = -1;

struct {
    esp_sleep_source_t source; /* undefined unless BUSY is to wake the board */
    bool level;
} busy_wake;

void wake_on_pin(int pin, bool level, esp_sleep_source_t source)
{
    if (link_pin_role(pin) == EPDEMU_PIN_BUSY) {
        busy_wake = {source, level};
    }
}

[[noreturn]] void sleep_for_ever()
{
    settle();
    finish("the sketch has gone to sleep with nothing to wake it, so the run ends");
}

void sleep_until_woken()
{
    int64_t end_ns = timer_ns < 0 ? EPDEMU_NEVER : now() + timer_ns;
    while (busy_wake.source != ESP_SLEEP_WAKEUP_UNDEFINED && now() < end_ns) {
        if (peek_busy() == busy_wake.level) {
            wake_cause = busy_wake.source;
            return;
        }
        if (!busy_may_change()) {
            break;
        }
        pass(busy_step());
    }
    if (timer_ns < 0) {
        sleep_for_ever();
    }
    pass(end_ns - now());
    wake_cause = ESP_SLEEP_WAKEUP_TIMER;
}

bool fits_user_memory(uint32_t block, size_t size)
{
    return size <= sizeof rtc_user_memory && block <= (sizeof rtc_user_memory - size) / 4;
}

} // namespace

void set_sleep_mode(int mode)
{
    avr_sleep_mode = mode;
}

void sleep_cpu()
{
    if (avr_sleep_mode == SLEEP_MODE_IDLE) {
        pass(EPDEMU_MILLISECOND);
    } else if (!await_interrupt()) {
        sleep_for_ever();
    }
}

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us)
{
    timer_ns = min(us, (uint64_t)EPDEMU_TIME_LIMIT / 2000) * EPDEMU_MICROSECOND;
    return ESP_OK;
}

esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level)
{
    wake_on_pin(pin, level != 0, ESP_SLEEP_WAKEUP_EXT0);
    return ESP_OK;
}

esp_err_t gpio_wakeup_enable(gpio_num_t pin, gpio_int_type_t level)
{
    wake_on_pin(pin, level == GPIO_INTR_HIGH_LEVEL, ESP_SLEEP_WAKEUP_GPIO);
    return ESP_OK;
}

esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source)
{
    if (source == ESP_SLEEP_WAKEUP_ALL || source == ESP_SLEEP_WAKEUP_TIMER) {
        timer_ns = -1;
    }
    if (source == ESP_SLEEP_WAKEUP_ALL || source == busy_wake.source) {
        busy_wake.source = ESP_SLEEP_WAKEUP_UNDEFINED;
    }
    return ESP_OK;
}

esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause()
{
    return wake_cause;
}

esp_err_t esp_light_sleep_start()
{
    sleep_until_woken();
    return ESP_OK;
}

void esp_deep_sleep_start()
{
    sleep_until_woken();
    reboot(true);
}

void esp_deep_sleep(uint64_t us)
{
    esp_sleep_enable_timer_wakeup(us);
    esp_deep_sleep_start();
}

void esp_restart()
{
    wake_cause = ESP_SLEEP_WAKEUP_UNDEFINED;
    reboot(false);
}

bool EspClass::rtcUserMemoryRead(uint32_t block, uint32_t *to, size_t size)
{
    return fits_user_memory(block, size) &&
           memcpy(to, rtc_user_memory + 4 * block, size) != nullptr;
}

bool EspClass::rtcUserMemoryWrite(uint32_t block, const uint32_t *from, size_t size)
{
    return fits_user_memory(block, size) &&
           memcpy(rtc_user_memory + 4 * block, from, size) != nullptr;
}

uint8_t &EEPROMClass::operator[](int address)
{
    if (!eeprom_erased) {
        memset(eeprom, 0xff, sizeof eeprom);
        eeprom_erased = true;
    }
    return eeprom[(unsigned)address % SIZE];
}
