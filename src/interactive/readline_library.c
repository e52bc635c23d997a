#include "interactive/readline_library.h"

#include "base/compiler.h"
#include "base/library.h"

#define HISTORY_SYMBOL(name) {#name, offsetof(Readline, name)},
#define SYMBOL(name) {"rl_" #name, offsetof(Readline, name)},

Readline rl;

const char *readline_load(void) {
    static const LibrarySymbol symbols[] = {HISTORY_NAMES(HISTORY_SYMBOL) READLINE_NAMES(SYMBOL)};
    LibrarySymbol optional = {"rl_eof_found", offsetof(Readline, eof_found)};
    library_load(READLINE_LIBRARY, &optional, 1, &rl);
    return library_load(READLINE_LIBRARY, symbols, COUNT_OF(symbols), &rl);
}
