// Prints what the core's classes make of awkward cases. Arduino's own AVR core prints expected.txt.
const char FIRST[] PROGMEM = "first", SECOND[] PROGMEM = "second";
const char *const NAMES[] PROGMEM = {FIRST, SECOND};
const uint16_t WORDS[] PROGMEM = {0x1234, 0xabcd};

// Names that glibc has taken.
int y1 = 1, index = 2;
unsigned long time = 3;

struct Point : Printable {
    size_t printTo(Print &out) const override { return out.print("(1, 2)"); }
};

void numbers()
{
    Serial.println(255, HEX);
    Serial.println(-1L, HEX);
    Serial.println(-42);
    Serial.println(B0101, BIN);
    Serial.println((byte)200);
    Serial.println('x');
    Serial.println(0.127);
    Serial.println(-1.999, 2);
    Serial.println(2.5, 0);
    Serial.println(1e12);
    Serial.println(Serial.print(Point()));
    char text[20];
    Serial.println(dtostrf(3.14159, 7, 2, text));
    Serial.println(itoa(-77, text, 10));
    Serial.println(ultoa(4000000000UL, text, 16));
    Serial.println(map(512, 0, 1023, -100, 100));
    Serial.println(min(3, 2.5) + max(1L, (byte)7) + constrain(12, 0, 9) + abs(-4) + sq(3));
    Serial.println(word(1, 2) + y1 + index + time);
    Serial.println(random(1000));
    randomSeed(7);
    Serial.println(random(-50, 50));
    Serial.println(strcpy_P(text, (const char *)pgm_read_word(&NAMES[1])));
    Serial.println(pgm_read_word(WORDS + 1), HEX);
}

void strings()
{
    String text = String("  T=") + 21 + '.' + 5UL + F(" C, ") + 1.5f + String(255, HEX) + "\t";
    Serial.println("[" + text + "]");
    text.trim();
    text += String(text);
    Serial.println(text);
    Serial.println(text.indexOf("C,", 8));
    Serial.println(text.lastIndexOf('T'));
    Serial.println(text.indexOf('?'));
    Serial.println(text.substring(6, 2));
    Serial.println(text.substring(2).toFloat());
    Serial.println(text.substring(2).toInt());
    Serial.println(text.substring(99).length());
    text.replace("21", "-100");
    text.replace('.', ',');
    text.remove(3, 2);
    text.toLowerCase();
    text[0] = '#';
    Serial.println(text);
    Serial.println(text.startsWith("#=") + 2 * text.endsWith("ff") +
                   4 * String("f").endsWith("ff"));
    Serial.println((String("a") < "b") + 2 * (text == "x") +
                   4 * String("Ab").equalsIgnoreCase("aB"));
    char small[4];
    text.toCharArray(small, sizeof small);
    Serial.println(small);
    Serial.println(String(7.0, 0) + String(-0.25, 3) + String((byte)5, BIN));
}

void setup()
{
    Serial.begin(115200);
    numbers();
    strings();
}

void loop() {}
