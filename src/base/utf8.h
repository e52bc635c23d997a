/* UTF-8, in which a byte that is part of no valid character counts as a character of its own. */
#ifndef KINSH_BASE_UTF8_H
#define KINSH_BASE_UTF8_H

#include <stdint.h>

#include "base/buffer.h"

/* A stray byte decodes to this plus its value, a surrogate that no valid character can be. */
enum { UTF8_STRAY_BYTE = 0xDC00 };

/* Decodes the first character, and returns its length in bytes. An empty text gives 0 for both. */
size_t utf8_decode(Text text, uint32_t *character);
size_t utf8_count(Text text);
/* The length in bytes of the first `count` characters, or of all the text if it has fewer. */
size_t utf8_prefix_length(Text text, size_t count);
void utf8_encode(Buffer *out, uint32_t character);

#endif
