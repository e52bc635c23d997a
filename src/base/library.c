#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

static const char *failure(void) {
    const char *reason = dlerror();
    return reason ? reason : "a symbol has no value";
}

const char *library_load(const char *file, const LibrarySymbol *symbols, size_t count,
                         void *pointers) {
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return failure();
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, symbols[i].name);
        if (!address)
            return failure();
        /* POSIX promises that function and object pointers are alike; C has no cast for it. */
        memcpy((char *)pointers + symbols[i].offset, &address, sizeof address);
    }
    return NULL;
}
