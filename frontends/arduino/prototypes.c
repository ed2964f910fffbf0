#include "prototypes.h"

#include "tokens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOWHERE SIZE_MAX

/* A run of tokens at file scope, up to its semicolon or the end of its body. */
typedef struct {
    size_t start, end;
    size_t name;   /* of the function that it declares or defines */
    size_t body;   /* the brace that opens that function's body */
    size_t values; /* where its first initialiser or argument list starts */
} declaration;

typedef struct {
    const token *tokens;
    size_t token_count;
    declaration *declarations;
    size_t count;
} outline;

static bool is_one_of(const token *item, const char *characters)
{
    return item->length == 1 && strchr(characters, item->text[0]);
}

/* The index after the bracket that closes the one at `at`. */
static size_t skip_group(const outline *code, size_t at)
{
    int depth = 0;
    do {
        depth += is_one_of(&code->tokens[at], "([{") - is_one_of(&code->tokens[at], ")]}");
    } while (++at < code->token_count && depth > 0);
    return at;
}

/* Whether the parentheses after this word are not a function's parameters. */
static bool takes_operand(const token *word)
{
    return token_is(word, "__attribute__") || token_is(word, "decltype") ||
           token_is(word, "alignas") || token_is(word, "__typeof__") || token_is(word, "typeof");
}

static declaration read_declaration(const outline *code, size_t start)
{
    declaration found = {start, code->token_count, NOWHERE, NOWHERE, NOWHERE};
    bool is_scope = false; /* a namespace or extern "C", which ends with no semicolon */
    bool assigns = false;
    bool is_operator = false;
    int angles = 0;
    for (size_t at = start; at < code->token_count;) {
        const token *item = &code->tokens[at];
        if (is_one_of(item, ";}")) {
            found.end = at + 1;
            break;
        }
        is_operator |= token_is(item, "operator");
        is_scope |= token_is(item, "namespace") || (item->text[0] == '"' && at == start + 1);
        if (found.values == NOWHERE && !is_operator) {
            angles += is_one_of(item, "<") - is_one_of(item, ">");
        }
        if (angles == 0 && !is_operator && is_one_of(item, "=")) {
            assigns = true;
            found.values = found.values == NOWHERE ? at : found.values;
        }
        if (angles == 0 && is_one_of(item, "(") && found.values == NOWHERE && at > start &&
            !takes_operand(item - 1)) {
            found.name = at - 1;
            found.values = at;
        }
        bool ends = is_one_of(item, "{") && !assigns && (found.name != NOWHERE || is_scope);
        size_t next = is_one_of(item, "([{") ? skip_group(code, at) : at + 1;
        if (ends) {
            found.body = found.name != NOWHERE ? at : NOWHERE;
            found.end = next;
            break;
        }
        at = next;
    }
    if (is_operator || assigns) {
        found.name = NOWHERE;
    }
    return found;
}

static bool defines_free_function(const outline *code, const declaration *item)
{
    return item->body != NOWHERE && item->name != NOWHERE && item->name > item->start &&
           code->tokens[item->name].tab >= 0 && code->tokens[item->name].is_word &&
           !token_is(&code->tokens[item->name - 1], "::") &&
           !token_is(&code->tokens[item->name - 1], "~");
}

static bool mentions(const outline *code, const declaration *item, size_t from, const token *name)
{
    for (size_t at = from; at < item->end; at++) {
        const token *word = &code->tokens[at];
        if (word->length == name->length && at != item->name &&
            memcmp(word->text, name->text, (size_t)name->length) == 0 &&
            (at == 0 || !(is_one_of(word - 1, ".") || token_is(word - 1, "->")))) {
            return true;
        }
    }
    return false;
}

/* The first declaration that needs function `index` declared, or NOWHERE. The IDE declares nothing
 * ahead of the first function, so a name up there is its own unless it stands as a value. */
static size_t first_user(const outline *code, size_t index)
{
    const token *name = &code->tokens[code->declarations[index].name];
    bool in_functions = false;
    for (size_t i = 0; i < index; i++) {
        const declaration *item = &code->declarations[i];
        bool in_tab = code->tokens[item->start].tab >= 0;
        in_functions |= in_tab && item->body != NOWHERE;
        if ((in_functions || in_tab) &&
            mentions(code, item, in_functions ? item->start : item->values, name)) {
            return i;
        }
    }
    return NOWHERE;
}

/* The head of a definition, without default arguments: those may be given only once. */
static const char *prototype_text(const outline *code, const declaration *item)
{
    size_t size = 2;
    for (size_t at = item->start; at < item->body; at++) {
        size += (size_t)code->tokens[at].length + 1;
    }
    char *text = texts_alloc(size);
    char *end = text;
    for (size_t at = item->start; at < item->body; at++) {
        const token *word = &code->tokens[at];
        if (is_one_of(word, "=")) {
            int angles = 0;
            while (
                at + 1 < item->body &&
                !(angles <= 0 && is_one_of(&code->tokens[at + 1], at < item->name ? ",>" : ",)"))) {
                const token *next = &code->tokens[++at];
                bool shifts = next->text[1] == '<' || next[-1].text[0] == '<';
                angles += (is_one_of(next, "<") && !shifts) - is_one_of(next, ">");
                at = is_one_of(next, "([{") ? skip_group(code, at) - 1 : at;
            }
            continue;
        }
        if (at > item->start && word->text != word[-1].text + word[-1].length) {
            *end++ = ' ';
        }
        end = mempcpy(end, word->text, (size_t)word->length);
    }
    *end = ';';
    return text;
}

prototype_list prototypes_find(const char *preprocessed, const text_list *tabs)
{
    token_list tokens = tokens_scan(preprocessed, tabs);
    outline code = {tokens.items, tokens.count, NULL, 0};
    size_t room = 0;
    for (size_t at = 0; at < tokens.count; at = code.declarations[code.count++].end) {
        code.declarations = texts_grow(code.declarations, code.count, &room, sizeof(declaration));
        code.declarations[code.count] = read_declaration(&code, at);
    }

    prototype_list found = {texts_alloc(code.count * sizeof(prototype)), 0};
    for (size_t i = 0; i < code.count; i++) {
        const declaration *item = &code.declarations[i];
        size_t user = defines_free_function(&code, item) ? first_user(&code, i) : NOWHERE;
        if (user == NOWHERE) {
            continue;
        }
        const token *before = &code.tokens[code.declarations[user].start];
        while (user > 0 && !(before->tab >= 0 && before->starts_line)) {
            before = &code.tokens[code.declarations[--user].start];
        }
        const token *name = &code.tokens[item->name];
        found.items[found.count++] = (prototype){prototype_text(&code, item), name->tab, name->line,
                                                 before->tab, before->line};
    }
    return found;
}

static void write_marker(FILE *out, int line, const char *path)
{
    fprintf(out, "\n#line %d \"", line);
    for (; *path; path++) {
        fprintf(out, *path == '"' || *path == '\\' ? "\\%c" : "%c", *path);
    }
    fputs("\"\n", out);
}

/* How much of a line is the end of a comment from the lines above. */
static int comment_tail(const char *line, size_t length)
{
    const char *end = memmem(line, length, "*/", 2);
    size_t before = end ? (size_t)(end - line) : 0;
    bool opens_here = memmem(line, before + 1, "/*", 2) || memmem(line, before, "//", 2) ||
                      memchr(line, '"', before);
    return end && !opens_here ? (int)before + 2 : 0;
}

static void write_tab(FILE *out, int tab, const char *text, const text_list *tabs,
                      const prototype_list *prototypes)
{
    write_marker(out, 1, tabs->items[tab]);
    for (int line = 1; *text; line++) {
        size_t length = strcspn(text, "\n");
        int written = -1;
        for (size_t i = 0; i < prototypes->count; i++) {
            const prototype *item = &prototypes->items[i];
            if (item->before_tab != tab || item->before_line != line) {
                continue;
            }
            if (written < 0) {
                written = comment_tail(text, length);
                fwrite(text, 1, (size_t)written, out);
            }
            write_marker(out, item->line, tabs->items[item->tab]);
            fputs(item->text, out);
        }
        if (written >= 0) {
            write_marker(out, line, tabs->items[tab]);
        }
        written = written < 0 ? 0 : written;
        fprintf(out, "%*s%.*s\n", written, "", (int)length - written, text + written);
        text += length + (text[length] == '\n');
    }
}

const char *prototypes_join(const text_list *tabs, const text_list *contents,
                            const prototype_list *prototypes)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return "#error out of memory\n";
    }
    fputs("#include <Arduino.h>", out);
    for (size_t tab = 0; tab < tabs->count; tab++) {
        write_tab(out, (int)tab, contents->items[tab], tabs, prototypes);
    }
    fclose(out);
    return text_adopt(text);
}
