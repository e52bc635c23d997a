#include "interactive/readline_library.h"

#include "base/compiler.h"
#include "base/library.h"

#define SYMBOL(name) {"rl_" #name, offsetof(Readline, name)},

Readline rl;

const char *readline_load(void) {
    static const LibrarySymbol symbols[] = {{"add_history", offsetof(Readline, add_history)},
                                            {"where_history", offsetof(Readline, where_history)},
                                            READLINE_NAMES(SYMBOL)};
    LibrarySymbol optional = {"rl_eof_found", offsetof(Readline, eof_found)};
    library_load(READLINE_LIBRARY, &optional, 1, &rl);
    return library_load(READLINE_LIBRARY, symbols, COUNT_OF(symbols), &rl);
}
