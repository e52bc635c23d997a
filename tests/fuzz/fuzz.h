/* What the fuzz targets share. None of them runs a command. */
#ifndef KINSH_TESTS_FUZZ_H
#define KINSH_TESTS_FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "dialect/shipped.h"

/* Each target defines this. A NUL follows the input, and the arena is freed afterwards. */
void fuzz(Text input, Arena *arena);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* Zero once the input has run out. */
unsigned take_byte(Text *input);

/* Takes the text up to the next newline, as a string. */
char *take_line(Text *input, Arena *arena);

/* Takes two bytes: a shipped dialect, and perhaps a flag to turn over, as a user's table might. */
const Dialect *take_dialect(Text *input, Arena *arena);

#endif
