// Many small sketches in one, so that it is built once. The scene's name comes on Serial.
#include <EEPROM.h>
#include <Esp.h>
#include <LittleFS.h>
#include <SPI.h>

int cs = 10, dc = 9, rst = 8, busy = 7;
bool byHand;
String scene;
volatile bool ready;
RTC_DATA_ATTR int wakes;

void setup()
{
    Serial.begin(115200);
    scene = wakes > 0 ? "wakes" : Serial.readStringUntil('\n');
    byHand = scene == "by hand";
    if (scene == "other pins") {
        cs = 5, dc = 17, rst = 16, busy = 4;
    } else if (scene == "swapped") {
        dc = 8, rst = 9;
    }
    wake();
    if (byHand || scene == "unit") {
        Serial.println(readByte(0x40));
    } else if (scene == "memory") {
        useMemory();
        pinMode(LED_BUILTIN, OUTPUT); // an Uno has it on SCK
        digitalWrite(LED_BUILTIN, HIGH);
    } else if (scene == "files" && LittleFS.begin()) {
        File file = LittleFS.open("/").openNextFile();
        file.seek(4);
        Serial.printf("%s %zu %ld %d", file.name(), file.size(), file.parseInt(),
                      (bool)LittleFS.open("/new", "w"));
    }
    startRefresh(wakes % 2 ? 0x0f : 0xf0);
    if (scene == "interrupt") {
        awaitInterrupt();
    }
    waitWhileBusy();
    command(0x02);
    waitWhileBusy();
    end();
}

void loop()
{
    static unsigned long last;
    if (scene == "delays") {
        delay(1000);
    } else if (scene == "hourly" && millis() - last >= 3600000 && last < 7000000) {
        last = millis();
        startRefresh(0x0f);
        waitWhileBusy();
        command(0x02);
    } else if (scene == "ticks") {
        delay(1000);
        Serial.println("tick");
    } else if (scene == "for ever") {
        Serial.println("drawn");
        for (;;) {
            command(0x71);
            delay(1);
        }
    }
}

void end()
{
    if (scene == "ten minutes") {
        unsigned long start = millis();
        delay(300000);
        while (millis() - start < 600000) {
        }
        Serial.println(millis() - start);
    } else if (scene == "halt") {
        while (true) {
        }
    } else if (scene == "crash") {
        *(volatile int *)(intptr_t)wakes = 1; // the crash
    } else if (scene == "asleep") {
        command(0x07);
        data(0xa5);
        delay(10);
        waitWhileBusy();
    } else if (scene == "wakes") {
        Serial.printf("%d %d %d %d\n", wakes, EEPROM.read(5), millis() < 60000,
                      (int)time(NULL) / 3600);
        EEPROM.write(5, 40 + wakes);
        ESP.deepSleep(++wakes < 3 ? 3600000000ULL : 0);
    }
}

void awaitInterrupt()
{
    unsigned long start = millis();
    attachInterrupt(digitalPinToInterrupt(busy), onReady, RISING);
    while (!ready) {
    }
    Serial.println(millis() - start);
}

void onReady()
{
    ready = true;
}

void useMemory()
{
    byte mode[] = {0x01, 0x41}, write[] = {0x02, 0x12, 0x34, 7, 8}, read[] = {0x03, 0x12, 0x35, 0};
    digitalWrite(6, HIGH);
    pinMode(6, OUTPUT);
    toMemory(mode, sizeof mode);
    toMemory(write, sizeof write);
    toMemory(read, sizeof read);
    Serial.println(read[3]);
}

void toMemory(byte *bytes, size_t count)
{
    digitalWrite(6, LOW);
    SPI.transfer(bytes, count);
    digitalWrite(6, HIGH);
}
