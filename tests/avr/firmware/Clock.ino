// Waits in every way that can be skipped, and prints the time to the cycle after each.
void show(unsigned long value)
{
    uint16_t cycles = TCNT1;
    Serial.print(value);
    Serial.print(' ');
    Serial.println(cycles);
    Serial.flush();
}

void setup()
{
    Serial.begin(1000000);
    TCCR1A = 0;
    TCCR1B = 1;
    delay(137);
    show(micros());
    for (int i = 0; i < 50; i++) {
        delay(1);
    }
    show(micros());
    for (unsigned long start = millis(); millis() - start < 100;) {
    }
    show(micros());
    delayMicroseconds(15000);
    show(micros());
    unsigned long turns = 0;
    for (unsigned long start = micros(); micros() - start < 30000;) {
        turns++;
    }
    show(turns);
    while (TCNT0 != 200) {
    }
    show(micros());
    cli();
    SMCR = 1;
    asm("sleep");
}

void loop() {}
