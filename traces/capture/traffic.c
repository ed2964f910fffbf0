#include "traffic.h"

#include "chatter.h"
#include "guess.h"

#include <stdlib.h>

struct traffic {
    chatter_filter *pins;
    guesser *guess; /* NULL if there is nothing to guess */
    word_decoder decoder;
    bool word_ended;
    unsigned dc;
};

traffic *traffic_open(const trace *bus, epdemu *panel, const trace_host *host)
{
    traffic *stream = malloc(sizeof *stream);
    if (stream) {
        bool guessed = trace_lacks_dc(bus) && !(epdemu_get_pins(panel) & EPDEMU_PIN_BS);
        *stream = (traffic){.pins = chatter_open(bus, host),
                            .guess = guessed ? guesser_open(bus, panel) : NULL,
                            .decoder = word_decoder_start(8),
                            .word_ended = true};
    }
    return stream;
}

/* D/C changes once the clock of the word before has fallen, as a host would change it. */
size_t traffic_read(traffic *stream, pin_edge **edges)
{
    size_t count = stream ? chatter_read(stream->pins, edges) : 0;
    for (size_t i = 0; i < count && stream->guess; i++) {
        pin_edge *edge = &(*edges)[i];
        if (stream->word_ended && (edge->pins & EPDEMU_PIN_CS || !(edge->pins & EPDEMU_PIN_SCK))) {
            stream->word_ended = false;
            stream->dc = guess_data(stream->guess) ? EPDEMU_PIN_DC : 0;
        }
        edge->pins |= stream->dc;
        stream->word_ended |= word_step(&stream->decoder, *edge) != NO_WORD;
    }
    return count;
}

void traffic_close(traffic *stream)
{
    if (stream) {
        chatter_close(stream->pins);
        guesser_close(stream->guess);
        free(stream);
    }
}
