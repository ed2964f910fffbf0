/* What battery-powered sketches use of the ESP32 and ESP8266 cores: sleep, restart and the memory
 * that outlasts them. */
#ifndef EPDEMU_ESP_H
#define EPDEMU_ESP_H

#include "Arduino.h"

#include <assert.h>
#include <sys/time.h>
#include <time.h>

#define RTC_DATA_ATTR __attribute__((section("epdemu_rtc")))
#define RTC_NOINIT_ATTR __attribute__((section("epdemu_kept")))
#define RTC_FAST_ATTR RTC_DATA_ATTR
#define RTC_SLOW_ATTR RTC_DATA_ATTR
#define IRAM_ATTR
#define DRAM_ATTR
#define ARDUINO_ISR_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR
#define ICACHE_RODATA_ATTR

typedef int esp_err_t;
#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERROR_CHECK(result) ((void)(result))

typedef enum {
    ESP_SLEEP_WAKEUP_UNDEFINED,
    ESP_SLEEP_WAKEUP_ALL,
    ESP_SLEEP_WAKEUP_EXT0,
    ESP_SLEEP_WAKEUP_EXT1,
    ESP_SLEEP_WAKEUP_TIMER,
    ESP_SLEEP_WAKEUP_TOUCHPAD,
    ESP_SLEEP_WAKEUP_ULP,
    ESP_SLEEP_WAKEUP_GPIO,
} esp_sleep_source_t;
typedef esp_sleep_source_t esp_sleep_wakeup_cause_t;

typedef enum { ESP_EXT1_WAKEUP_ALL_LOW, ESP_EXT1_WAKEUP_ANY_HIGH } esp_sleep_ext1_wakeup_mode_t;
typedef enum { GPIO_INTR_LOW_LEVEL = 4, GPIO_INTR_HIGH_LEVEL } gpio_int_type_t;
typedef enum { WAKE_RF_DEFAULT, WAKE_RFCAL, WAKE_NO_RFCAL, WAKE_RF_DISABLED } RFMode;

// clang-format off
#define EPDEMU_TEN_GPIOS(tens) \
    GPIO_NUM_##tens##0, GPIO_NUM_##tens##1, GPIO_NUM_##tens##2, GPIO_NUM_##tens##3, \
    GPIO_NUM_##tens##4, GPIO_NUM_##tens##5, GPIO_NUM_##tens##6, GPIO_NUM_##tens##7, \
    GPIO_NUM_##tens##8, GPIO_NUM_##tens##9
// clang-format on
typedef enum {
    GPIO_NUM_NC = -1,
    EPDEMU_TEN_GPIOS(),
    EPDEMU_TEN_GPIOS(1),
    EPDEMU_TEN_GPIOS(2),
    EPDEMU_TEN_GPIOS(3),
    EPDEMU_TEN_GPIOS(4),
} gpio_num_t;

typedef uint32_t TickType_t;
#define portTICK_PERIOD_MS 1
#define portMAX_DELAY UINT32_MAX
#define pdMS_TO_TICKS(ms) (ms)
#define vTaskDelay(ticks) delay(ticks)
#define xTaskGetTickCount() ((TickType_t)millis())

#define ps_malloc malloc
#define ps_calloc calloc
#define log_e(...) ((void)0)
#define log_w(...) ((void)0)
#define log_i(...) ((void)0)
#define log_d(...) ((void)0)
#define log_v(...) ((void)0)

#ifdef __cplusplus
extern "C" {
#endif

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us);
esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level);
esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source);
esp_err_t gpio_wakeup_enable(gpio_num_t pin, gpio_int_type_t level);
esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void);
esp_err_t esp_light_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep(uint64_t us);
__attribute__((noreturn)) void esp_restart(void);

/* Pins keep their levels through sleep anyway, and nobody presses a button. */
static inline esp_err_t epdemu_no_effect(uint64_t unused)
{
    (void)unused;
    return ESP_OK;
}
#define esp_sleep_enable_ext1_wakeup(mask, mode) epdemu_no_effect((mask) + (mode))
#define esp_sleep_enable_gpio_wakeup() epdemu_no_effect(0)
#define gpio_deep_sleep_hold_en() epdemu_no_effect(0)
#define gpio_deep_sleep_hold_dis() epdemu_no_effect(0)
#define gpio_hold_en epdemu_no_effect
#define gpio_hold_dis epdemu_no_effect
#define rtc_gpio_isolate epdemu_no_effect
#define rtc_gpio_pullup_en epdemu_no_effect
#define rtc_gpio_pullup_dis epdemu_no_effect
#define rtc_gpio_pulldown_en epdemu_no_effect
#define rtc_gpio_pulldown_dis epdemu_no_effect
#define setCpuFrequencyMhz(mhz) (epdemu_no_effect(mhz) == ESP_OK)
#define btStop() (epdemu_no_effect(0) == ESP_OK)

#define esp_timer_get_time() ((int64_t)micros())
#define esp_random() ((uint32_t)mrand48())
#define analogReadMilliVolts(pin) ((uint32_t)analogRead(pin))

#ifdef __cplusplus
}

class EspClass
{
  public:
    /* With no time, the sleep lasts for ever. */
    void deepSleep(uint64_t us = 0, RFMode = WAKE_RF_DEFAULT)
    {
        if (us > 0) {
            esp_sleep_enable_timer_wakeup(us);
        }
        esp_deep_sleep_start();
    }
    void restart() { esp_restart(); }
    void reset() { esp_restart(); }
    void wdtFeed() {}
    void wdtEnable(uint32_t) {}
    void wdtDisable() {}
    uint32_t getFreeHeap() { return 200000; } /* typical of an ESP32; the heap is the computer's */
    uint32_t getCpuFreqMHz() { return F_CPU / 1000000; }
    bool rtcUserMemoryRead(uint32_t block, uint32_t *to, size_t size);
    bool rtcUserMemoryWrite(uint32_t block, const uint32_t *from, size_t size);
};

extern EspClass ESP;
#endif

#endif
