/*
 * Stands in for libFuzzer, with any compiler: runs a target on each line of standard input, which
 * is written in hexadecimal. Prints a dot for each input that it survives.
 */
#include <unistd.h>

#include "base/io.h"
#include "base/number.h"
#include "fuzz.h"

int main(void) {
    Buffer all = {0};
    Buffer input = {0};
    REQUIRE(read_to_end(STDIN_FILENO, &all));
    for (size_t i = 0; i < all.length; i++) {
        if (all.data[i] == '\n') {
            LLVMFuzzerTestOneInput((const uint8_t *)input.data, input.length);
            REQUIRE(write_all(STDOUT_FILENO, ".", 1));
            input.length = 0;
        } else if (++i < all.length) {
            unsigned byte = digit_value(all.data[i - 1]) << 4 | digit_value(all.data[i]);
            buffer_add_char(&input, (char)byte);
        }
    }
    buffer_free(&input);
    buffer_free(&all);
    return 0;
}
