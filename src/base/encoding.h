/* Recognises how a text file was saved, and turns it into plain bytes with LF line ends. */
#ifndef KINSH_BASE_ENCODING_H
#define KINSH_BASE_ENCODING_H

#include "base/arena.h"
#include "base/buffer.h"

typedef enum Encoding {
    ENCODING_BYTES, /* ASCII, Latin-1, UTF-8 and the like, which pass through */
    ENCODING_UTF8_BOM,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    /* These cannot be read as a script. */
    ENCODING_UTF16_UNMARKED,
    ENCODING_UTF32,
    ENCODING_EBCDIC,
    ENCODING_BINARY,
} Encoding;

/* The first line decides. In an LF file every CR is data. */
typedef enum LineEnd { LINE_END_LF, LINE_END_CRLF, LINE_END_CR } LineEnd;

typedef struct TextFormat {
    Encoding encoding;
    LineEnd line_end;
} TextFormat;

enum { DOS_END_OF_FILE = 0x1A };

/* `start` is the whole file, or at least its first line. */
TextFormat text_format_detect(Text start);

/* Why a file in this format cannot be read, or NULL if it can. */
const char *text_format_problem(TextFormat format);

static inline bool text_format_is_plain(TextFormat format) {
    return format.encoding == ENCODING_BYTES && format.line_end == LINE_END_LF;
}

/* Adds the whole file `raw` to `out`, without its byte-order mark or a final ^Z. */
void text_decode(Text raw, TextFormat format, Buffer *out);

/* The decoded start of a regular file, or else nothing. `plain` says if it needed no decoding. */
Text read_file_head(const char *path, Arena *arena, bool *plain);

#endif
