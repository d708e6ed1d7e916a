/* The gzip format (RFC 1952), through zlib. */
#include "io/file/gzip.h"

#include "base/guard.h"
#include "base/limits.h"
#include "base/text/text.h"

#include <stdint.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_WINDOW = MAX_WBITS + 16, /* zlib's way to ask for a gzip wrapper */
    MEMORY_LEVEL = 8,
    SLICE = 1 << 18,
    /* Past this size, a first pass that stores nothing checks the total against the limit. */
    UNCHECKED_SIZE = 1 << 25,
    LONG_RUN = 1 << 27,
    FILLER_RATE = 200, /* a compression ratio far above any model's; deflate's most is 1,032 */
};

static bool begins_with(Bytes bytes, const char *magic)
{
    return bytes.size >= strlen(magic) && memcmp(bytes.start, magic, strlen(magic)) == 0;
}

static bool is_gzip(Bytes bytes)
{
    return begins_with(bytes, "\x1f\x8b");
}

static void refuse_other_archives(const char *name, Bytes bytes)
{
    static const struct {
        const char *magic, *kind;
    } ARCHIVES[] = {
        {"PK\x03\x04", "zip"},        {"BZh91AY&SY", "bzip2"}, {"\xfd\x37zXZ", "xz"},
        {"\x28\xb5\x2f\xfd", "zstd"}, {"7z\xbc\xaf", "7z"},    {"\x1f\x8b", "second gzip"},
    };
    for (int i = 0; i < LENGTH(ARCHIVES); i++) {
        if (begins_with(bytes, ARCHIVES[i].magic)) {
            fail(SLT_ERROR_INPUT,
                 "%s: this is a %s archive; unpack it first (gzip is read as it is)", name,
                 ARCHIVES[i].kind);
        }
    }
}

static void end_inflating(void *stream)
{
    inflateEnd(stream);
}

static z_stream *start_inflating(Pool *pool, Bytes packed)
{
    z_stream *stream = NEW(pool, z_stream, 1);
    stream->next_in = (const Bytef *)packed.start;
    stream->avail_in = (uInt)packed.size;
    if (inflateInit2(stream, GZIP_WINDOW) != Z_OK) {
        fail_out_of_memory();
    }
    pool_defer(pool, end_inflating, stream);
    return stream;
}

/* Unpacks up to SLICE bytes. False after the last of the file's members. */
static bool inflate_slice(z_stream *stream, const char *name, char *slice, size_t *count)
{
    stream->next_out = (Bytef *)slice;
    stream->avail_out = SLICE;
    int result = inflate(stream, Z_NO_FLUSH);
    *count = SLICE - stream->avail_out;
    if (result == Z_MEM_ERROR) {
        fail_out_of_memory();
    }
    if (result == Z_BUF_ERROR) {
        fail(SLT_ERROR_INPUT, "%s: the gzip file is cut short", name);
    }
    if (result != Z_OK && result != Z_STREAM_END) {
        fail(SLT_ERROR_INPUT, "%s: the gzip file is damaged (%s)", name,
             stream->msg ? stream->msg : "bad data");
    }
    if (result == Z_OK) {
        return true;
    }
    for (; stream->avail_in > 0 && *stream->next_in == 0; stream->avail_in--) {
        stream->next_in++; /* padding to a block */
    }
    return stream->avail_in > 0 && inflateReset(stream) == Z_OK;
}

/* Detects a decompression bomb early. The compression ratio so far must predict too large a total,
 * and since that ratio could change, either the trailer must state such a size or a long stretch
 * must have had the ratio of repeated bytes. */
static bool will_exceed_limit(Bytes packed, const z_stream *stream, size_t unpacked)
{
    const unsigned char *end = (const unsigned char *)packed.start + packed.size;
    uint32_t stated = end[-4] | end[-3] << 8 | end[-2] << 16 | (uint32_t)end[-1] << 24;
    double rate = (double)unpacked / (double)(packed.size - stream->avail_in);
    bool filler = unpacked > LONG_RUN && rate > FILLER_RATE;
    return rate * (double)packed.size > LIMIT_TEXT_BYTES && (stated > LIMIT_TEXT_BYTES || filler);
}

/* Counts the whole without keeping any of it. */
static void check_unpacked_size(Pool *parent, const char *name, Bytes packed, Watch *watch)
{
    Pool *pool = pool_new(parent);
    z_stream *stream = start_inflating(pool, packed);
    inflateValidate(stream, 0);
    char *slice = NEW(pool, char, SLICE);
    size_t total = 0;
    for (bool more = true; more;) {
        watch_check(watch, "unpacking");
        size_t count;
        more = inflate_slice(stream, name, slice, &count);
        total += count;
        if (total > LIMIT_TEXT_BYTES ||
            (total > UNCHECKED_SIZE && will_exceed_limit(packed, stream, total))) {
            fail_past_text_limit(name);
        }
    }
    pool_free(pool);
}

Bytes gzip_unpack(Pool *pool, const char *name, Bytes bytes, Watch *watch)
{
    if (is_gzip(bytes)) {
        Pool *scratch = pool_new(pool);
        z_stream *stream = start_inflating(scratch, bytes);
        char *slice = NEW(scratch, char, SLICE);
        Text text = text_new(pool);
        for (bool more = true; more;) {
            watch_check(watch, "unpacking");
            size_t count;
            more = inflate_slice(stream, name, slice, &count);
            if (text.length <= UNCHECKED_SIZE && text.length + count > UNCHECKED_SIZE) {
                check_unpacked_size(scratch, name, bytes, watch);
            }
            text_add_bytes(&text, slice, count);
        }
        pool_free(scratch);
        bytes = (Bytes){text.bytes, text.length};
    }
    refuse_other_archives(name, bytes);
    return bytes;
}

static void end_deflating(void *stream)
{
    deflateEnd(stream);
}

Bytes gzip_pack(Pool *pool, Bytes bytes)
{
    z_stream *stream = NEW(pool, z_stream, 1);
    if (deflateInit2(stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        fail_out_of_memory();
    }
    pool_defer(pool, end_deflating, stream);
    uLong room = deflateBound(stream, bytes.size);
    char *packed = pool_resize(pool, NULL, room, 1);
    stream->next_in = (const Bytef *)bytes.start;
    stream->avail_in = (uInt)bytes.size;
    stream->next_out = (Bytef *)packed;
    stream->avail_out = (uInt)room;
    if (deflate(stream, Z_FINISH) != Z_STREAM_END) {
        fail_out_of_memory();
    }
    return (Bytes){packed, stream->total_out};
}
