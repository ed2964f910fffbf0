void wake()
{
    digitalWrite(cs, HIGH);
    pinMode(cs, OUTPUT);
    pinMode(rst, OUTPUT);
    pinMode(dc, OUTPUT);
    if (byHand) {
        pinMode(SCK, OUTPUT);
        pinMode(MOSI, OUTPUT);
    } else {
        SPI.begin();
    }
    digitalWrite(rst, LOW);
    delay(10);
    digitalWrite(rst, scene != "no reset");
    delay(10);
    command(0x00);
    data(0x1f);
    command(0x61);
    data(128);
    data(1);
    data(40);
    command(0x50);
    data(0x97);
}

void startRefresh(byte pattern)
{
    command(0x04);
    waitWhileBusy();
    for (int plane = 0; plane < 2; plane++) {
        command(plane ? 0x13 : 0x10);
        for (int i = 0; i < 16 * 296; i++) {
            data(plane ? pattern : ~pattern);
        }
    }
    command(0x12);
}

void command(byte code)
{
    digitalWrite(dc, LOW);
    data(code);
    digitalWrite(dc, HIGH);
}

void data(byte value)
{
    digitalWrite(cs, LOW);
    if (byHand) {
        shiftOut(MOSI, SCK, MSBFIRST, value);
    } else {
        SPI.transfer(value);
    }
    digitalWrite(cs, HIGH);
}

byte readByte(byte code)
{
    command(code);
    waitWhileBusy();
    digitalWrite(cs, LOW);
    pinMode(MOSI, INPUT);
    byte value = byHand ? shiftIn(MOSI, SCK, MSBFIRST) : SPI.transfer(0xff);
    pinMode(MOSI, OUTPUT);
    digitalWrite(cs, HIGH);
    return value;
}

void waitWhileBusy()
{
    while (digitalRead(busy) == LOW) {
    }
}
