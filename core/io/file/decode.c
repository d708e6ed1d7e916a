#include "io/file/decode.h"

#include "base/guard.h"
#include "base/text/text.h"
#include "io/file/gzip.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

enum { BLOCK_BYTES = 32 };

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
static const char DOS_END_OF_FILE = '\x1a';

static void close_converter(void *converter)
{
    iconv_close(converter);
}

static iconv_t open_converter(Pool *pool, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        fail(errno == ENOMEM ? SLT_ERROR_MEMORY : SLT_ERROR_FILE, "cannot decode %s text: %s",
             encoding, strerror(errno));
    }
    pool_defer(pool, close_converter, converter);
    return converter;
}

/* False if it stopped at bytes that mean nothing in the encoding. */
static bool add_converted(Text *text, iconv_t converter, Bytes bytes)
{
    char *next = (char *)bytes.start; /* iconv() does not write there */
    while (bytes.size > 0) {
        char block[4096];
        char *end = block;
        size_t room = sizeof block;
        bool stuck =
            iconv(converter, &next, &bytes.size, &end, &room) == SIZE_MAX && errno != E2BIG;
        text_add_bytes(text, block, (size_t)(end - block));
        if (stuck) {
            return false;
        }
    }
    return true;
}

/* Told by the byte-order mark, or by the zeros that go with the first two ASCII characters. */
static const char *wide_encoding(Bytes bytes)
{
    const char *first = bytes.start;
    if (bytes.size >= 4 && memcmp(first, "\xff\xfe\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (bytes.size >= 4 && memcmp(first, "\0\0\xfe\xff", 4) == 0) {
        return "UTF-32BE";
    }
    bool two = bytes.size >= 4;
    if (strncmp(first, "\xff\xfe", 2) == 0 ||
        (two && first[0] && !first[1] && first[2] && !first[3])) {
        return "UTF-16LE";
    }
    if (strncmp(first, "\xfe\xff", 2) == 0 ||
        (two && !first[0] && first[1] && !first[2] && first[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

/* Without branches, so that the compiler can test the whole block at once. */
static bool is_plain_block(const char *at)
{
    unsigned char odd = 0;
    for (int i = 0; i < BLOCK_BYTES; i++) {
        odd |= ((signed char)at[i] <= 0) | (at[i] == '\r');
    }
    return !odd;
}

/* The first byte that cannot stay as it is, which may be the final NUL at `end`. */
static const char *end_of_clean_text(const char *at, const char *end)
{
    for (;;) {
        while (end - at >= BLOCK_BYTES && is_plain_block(at)) {
            at += BLOCK_BYTES;
        }
        while ((signed char)*at > '\r' || *at == '\n' || *at == '\t') {
            at++;
        }
        size_t length = (signed char)*at < 0 ? utf8_length(at) : *at != '\r' && *at != '\0';
        if (length == 0 || strncmp(at, BYTE_ORDER_MARK, 3) == 0) {
            return at;
        }
        at += length;
    }
}

static _Noreturn void fail_after(const char *name, const Text *text, const char *cause)
{
    Source source = {name, text->bytes, text->length};
    fail_at(SLT_ERROR_INPUT, &source, text->bytes + text->length, "%s", cause);
}

/* Bytes that are not UTF-8 are taken one by one as Windows-1252, so a name that two editors have
 * saved differently is still one name. */
static Text cleaned(Pool *pool, const char *name, Bytes bytes, StringList *warnings)
{
    Text text = text_new(pool);
    iconv_t legacy = NULL;
    const char *end = bytes.start + bytes.size;
    for (const char *at = bytes.start; at < end;) {
        const char *unclean = end_of_clean_text(at, end);
        text_add_bytes(&text, at, (size_t)(unclean - at));
        at = unclean;
        if (at == end) {
            break;
        }
        if (*at == '\0') {
            fail_after(name, &text, "a NUL byte: this is a binary or damaged file, not text");
        } else if (*at == '\r') {
            text_add_char(&text, '\n');
            at += strncmp(at, "\r\r\n", 3) == 0 ? 3 : at[1] == '\n' ? 2 : 1;
        } else if (strncmp(at, BYTE_ORDER_MARK, 3) == 0) {
            at += 3;
        } else {
            if (!legacy) {
                legacy = open_converter(pool, "WINDOWS-1252");
                int line = source_line(&(Source){.text = text.bytes}, text.bytes + text.length);
                PUSH(pool, *warnings,
                     pool_format(pool,
                                 "%s:%d: the text is not UTF-8, so it was read as Windows-1252",
                                 name, line));
            }
            if (!add_converted(&text, legacy, (Bytes){at, 1})) {
                /* As Windows does, the five unassigned bytes stand for the code points. */
                text_add_bytes(&text, (char[]){'\xc2', *at}, 2);
            }
            at++;
        }
    }
    return text;
}

Source decode(Pool *pool, const char *name, Bytes bytes, StringList *warnings, Watch *watch)
{
    bytes = gzip_unpack(pool, name, bytes, watch);
    const char *encoding = wide_encoding(bytes);
    if (encoding) {
        Text narrow = text_new(pool);
        bool whole = add_converted(&narrow, open_converter(pool, encoding), bytes);
        bytes = (Bytes){narrow.bytes, narrow.length};
        if (!whole) {
            Text good = cleaned(pool, name, bytes, warnings);
            fail_after(name, &good,
                       pool_format(pool, "the %s text is damaged or cut short", encoding));
        }
    }
    bool marked_end = bytes.size > 0 && bytes.start[bytes.size - 1] == DOS_END_OF_FILE;
    const char *end = bytes.start + bytes.size;
    if (!marked_end && end_of_clean_text(bytes.start, end) == end) {
        return (Source){name, bytes.start, bytes.size};
    }
    watch_check(watch, "decoding");
    Text text = cleaned(pool, name, bytes, warnings);
    if (marked_end) {
        text.bytes[--text.length] = '\0';
    }
    return (Source){name, text.bytes, text.length};
}

size_t odd_space_length(const char *at, bool *visible)
{
    static const struct {
        const char *bytes;
        bool visible;
    } SPACES[] = {
        {"\u00a0", true}, {"\u2002", true}, {"\u2003", true},  {"\u2007", true},  {"\u2009", true},
        {"\u202f", true}, {"\u3000", true}, {"\u200b", false}, {"\u2060", false}, {"\u200e", false},
    };
    for (int i = 0; (signed char)*at < 0 && i < LENGTH(SPACES); i++) {
        size_t length = strlen(SPACES[i].bytes);
        if (strncmp(at, SPACES[i].bytes, length) == 0) {
            *visible = SPACES[i].visible;
            return length;
        }
    }
    return 0;
}

Source with_plain_spaces(Pool *pool, const Source *source)
{
    if (!strpbrk(source->text, "\xc2\xe2\xe3")) {
        return *source;
    }
    char *text = NEW(pool, char, source->length + 1);
    size_t length = 0;
    int depth = 0;
    for (const char *at = source->text; *at;) {
        bool visible;
        size_t space = depth == 0 ? odd_space_length(at, &visible) : 0;
        if (space > 0) {
            text[length] = visible ? ' ' : '\0';
            length += visible;
            at += space;
            continue;
        }
        if (*at == '[' || *at == '(') {
            depth += length > 0 && !strchr(" \t\n+-:", text[length - 1]);
        } else if (*at == ']' || *at == ')') {
            depth -= depth > 0;
        } else if ((unsigned char)*at <= ' ') {
            depth = 0;
        }
        text[length++] = *at++;
    }
    return (Source){source->name, text, length};
}
