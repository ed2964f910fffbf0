// Draws rings on a 2.9 inch UC8151 panel (ed029tc1), with no library.
#include <SPI.h>

const int CS_PIN = 10, DC_PIN = 9, RST_PIN = 8, BUSY_PIN = 7;
const int WIDTH = 128, HEIGHT = 296;

void setup()
{
    Serial.begin(115200);
    digitalWrite(CS_PIN, HIGH);
    pinMode(CS_PIN, OUTPUT);
    pinMode(DC_PIN, OUTPUT);
    pinMode(RST_PIN, OUTPUT);
    pinMode(BUSY_PIN, INPUT);
    SPI.begin();
    SPI.beginTransaction(SPISettings(4000000, MSBFIRST, SPI_MODE0));

    delay(10);
    digitalWrite(RST_PIN, HIGH);
    delay(10);
    command(0x00); // panel setting: black and white, factory waveform
    data(0x1f);
    command(0x61); // resolution
    data(WIDTH);
    data(HEIGHT >> 8);
    data(HEIGHT & 0xff);
    command(0x50); // white border; a set bit is white
    data(0x97);
    command(0x04); // power on
    waitWhileBusy();

    command(0x10); // the old picture
    for (int i = 0; i < WIDTH / 8 * HEIGHT; i++) {
        data(0xff);
    }
    command(0x13); // the new one
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x += 8) {
            data(eightPixels(x, y));
        }
    }
    command(0x12); // refresh
    unsigned long took = waitWhileBusy();
    command(0x02); // power off
    waitWhileBusy();
    command(0x07); // deep sleep
    data(0xa5);

    Serial.print("The refresh took ");
    Serial.print(took);
    Serial.println(" ms");
}

void loop() {}

byte eightPixels(int left, int y)
{
    byte pixels = 0;
    for (int x = left; x < left + 8; x++) {
        int dx = x - WIDTH / 2, dy = y - HEIGHT / 2;
        pixels = pixels << 1 | (dx * dx + dy * dy) / 1024 % 2;
    }
    return pixels;
}

void command(byte code)
{
    digitalWrite(DC_PIN, LOW);
    data(code);
    digitalWrite(DC_PIN, HIGH);
}

void data(byte value)
{
    digitalWrite(CS_PIN, LOW);
    SPI.transfer(value);
    digitalWrite(CS_PIN, HIGH);
}

unsigned long waitWhileBusy()
{
    unsigned long start = millis();
    while (digitalRead(BUSY_PIN) == LOW) {
    }
    return millis() - start;
}
