#include "tokens.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_word_character(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '$' || (unsigned char)c >= 0x80;
}

/* gcc escapes quotes and backslashes in a file name; clang also writes other bytes in octal. */
static bool names_file(const char *quoted, const char *path)
{
    for (; *quoted && *quoted != '"' && *quoted != '\n'; path++) {
        int c = (unsigned char)*quoted++;
        if (c == '\\' && isdigit((unsigned char)*quoted)) {
            c = 0;
            for (int i = 0; i < 3 && isdigit((unsigned char)*quoted); i++) {
                c = c * 8 + *quoted++ - '0';
            }
        } else if (c == '\\' && *quoted) {
            c = *quoted == 't' ? '\t' : (unsigned char)*quoted;
            quoted++;
        }
        if (!*path || c != (unsigned char)*path) {
            return false;
        }
    }
    return !*path;
}

/* Takes in `# 12 "file"`, and passes over any other directive. */
static void follow_marker(const char *directive, const text_list *tabs, token *place)
{
    if (directive[1] != ' ' || !isdigit((unsigned char)directive[2])) {
        return;
    }
    char *end;
    long line = strtol(directive + 2, &end, 10);
    if (end[0] != ' ' || end[1] != '"' || line > INT_MAX / 2) {
        return;
    }
    place->line = (int)line - 1;
    place->tab = -1;
    for (size_t i = 0; i < tabs->count; i++) {
        if (names_file(end + 2, tabs->items[i])) {
            place->tab = (int)i;
        }
    }
}

static const char *skip_quoted(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n') {
        at += at[0] == '\\' && at[1] ? 2 : 1;
    }
    return at + (*at == quote);
}

/* `at` is the quote of R"mark( ... )mark". */
static const char *skip_raw_string(const char *at)
{
    size_t length = strcspn(++at, "(\n");
    for (const char *end = at + length; (end = strchr(end, ')')) != NULL; end++) {
        if (strncmp(end + 1, at, length) == 0 && end[1 + length] == '"') {
            return end + length + 2;
        }
    }
    return at + strlen(at);
}

static const char *skip_token(const char *at)
{
    if (*at == '"' || *at == '\'') {
        return skip_quoted(at);
    }
    if (!is_word_character(*at)) {
        return at + (strncmp(at, "::", 2) == 0 || strncmp(at, "->", 2) == 0 ? 2 : 1);
    }
    const char *start = at;
    bool number = isdigit((unsigned char)*at);
    while (is_word_character(*at) || (number && *at == '\'' && is_word_character(at[1]))) {
        at++;
    }
    return *at == '"' && at[-1] == 'R' && at - start <= 3 ? skip_raw_string(at) : at;
}

token_list tokens_scan(const char *text, const text_list *tabs)
{
    token_list tokens = {0};
    size_t room = 0;
    long braces = 0;
    token next = {.tab = -1, .line = 1, .starts_line = true};
    for (const char *at = text; *at;) {
        if (*at == '#' && next.starts_line) {
            follow_marker(at, tabs, &next);
            at += strcspn(at, "\n");
        } else if (isspace((unsigned char)*at)) {
            next.line += *at == '\n';
            next.starts_line |= *at++ == '\n';
        } else {
            const char *end = skip_token(at);
            next.text = at;
            next.length = (int)(end - at);
            next.is_word = is_word_character(*at) && !isdigit((unsigned char)*at);
            braces += (*at == '{') - (*at == '}');
            bool is_data = braces > 0 && (*at == ',' || isdigit((unsigned char)*at));
            if (!is_data && (next.tab >= 0 || tokens.count > 0)) {
                tokens.items = texts_grow(tokens.items, tokens.count, &room, sizeof next);
                tokens.items[tokens.count++] = next;
            }
            for (; at < end; at++) {
                next.line += *at == '\n';
            }
            next.starts_line = false;
        }
    }
    return tokens;
}

bool token_is(const token *item, const char *text)
{
    return item->text[0] == text[0] && strncmp(item->text, text, (size_t)item->length) == 0 &&
           text[item->length] == '\0';
}
