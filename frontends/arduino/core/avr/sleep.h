/* Only an interrupt from BUSY ends a deep sleep; in idle mode the millisecond tick does too. */
#ifndef EPDEMU_AVR_SLEEP_H
#define EPDEMU_AVR_SLEEP_H

#include "../Arduino.h"

enum {
    SLEEP_MODE_IDLE,
    SLEEP_MODE_ADC,
    SLEEP_MODE_PWR_DOWN,
    SLEEP_MODE_PWR_SAVE,
    SLEEP_MODE_STANDBY,
    SLEEP_MODE_EXT_STANDBY,
};

#ifdef __cplusplus
extern "C" {
#endif
void set_sleep_mode(int mode);
void sleep_cpu(void);
#ifdef __cplusplus
}
#endif

#define sleep_mode() sleep_cpu()
#define sleep_enable() ((void)0)
#define sleep_disable() ((void)0)
#define sleep_bod_disable() ((void)0)

#endif
