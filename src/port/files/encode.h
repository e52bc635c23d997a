/* The inverse of text_decode: carries the changes to a decoded text over to the file's bytes. */
#ifndef KINSH_PORT_FILES_ENCODE_H
#define KINSH_PORT_FILES_ENCODE_H

#include "base/encoding.h"

/*
 * Adds the file that decodes to `converted`. Whatever that has in common with the text of `raw`
 * keeps its bytes: the byte-order mark, each line's own end, a final ^Z and any binary data.
 */
void encode_like(Text raw, TextFormat format, Text converted, Buffer *out);

#endif
