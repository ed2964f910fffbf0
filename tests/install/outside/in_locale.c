/* Takes up the user's locale, prints its decimal point, and has the library read names and the
 * 2.9 inch panel's file, which is the argument. */
#include <epdemu.h>

#include <locale.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc != 2 || !setlocale(LC_ALL, "")) {
        return 1;
    }
    puts(localeconv()->decimal_point);
    char error[256] = "";
    epdemu *from_file = epdemu_open_json(argv[1], strlen(argv[1]), "panel", error, sizeof error);
    epdemu *by_name = epdemu_open("WAVESHARE-2IN9D", error, sizeof error);
    double inches = from_file ? epdemu_get_info(from_file)->inches : 0;
    bool rule = epdemu_find_rule("WAIT-TIMEOUT") != NULL;
    bool good = inches > 2.89 && inches < 2.91 && by_name && rule;
    if (!good) {
        (void)fprintf(stderr, "%g inches; the rule is %s; %s\n", inches, rule ? "found" : "unknown",
                      error);
    }
    epdemu_close(from_file);
    epdemu_close(by_name);
    return good ? 0 : 1;
}
