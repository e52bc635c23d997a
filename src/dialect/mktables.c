/*
 * Build tool: mktables OVERRIDES TABLE... writes the tables as C data, so that a shell starts
 * without parsing any. OVERRIDES is "" or ",feature=value...", and applies to every table.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "dialect/load.h"

static void put_string(const char *string) {
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)string; *c; c++) {
        if (*c < ' ' || *c > '~' || is_one_of(*c, "\"\\?"))
            printf("\\%03o", *c);
        else
            putchar(*c);
    }
    putchar('"');
}

static void put_strings(const char *member, const char *const *strings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strings[i]) {
            printf("  .%s[%zu] = ", member, i);
            put_string(strings[i]);
            puts(",");
        }
    }
}

static void put_definitions(const char *member, Definitions list) {
    if (list.count == 0)
        return;
    printf("  .%s = {(const Definition[]){", member);
    for (size_t i = 0; i < list.count; i++) {
        putchar('{');
        put_string(list.items[i].name);
        putchar(',');
        put_string(list.items[i].value);
        printf("},");
    }
    printf("}, %zu},\n", list.count);
}

static void put_dialect(const Dialect *dialect) {
    printf(" {.features = {");
    for (size_t i = 0; i < FEATURE_COUNT; i++)
        printf("%d,", (int)dialect->features[i]);
    printf("},\n  .sets = {");
    for (size_t i = 0; i < SET_COUNT; i++) {
        putchar('{');
        for (size_t j = 0; j < SET_WORDS; j++)
            printf("%#llxULL,", (unsigned long long)dialect->sets[i][j]);
        printf("},");
    }
    puts("},");
    put_strings("strings", dialect->strings, STRING_COUNT);
    put_strings("flags", dialect->flags, BUILTINS_COUNT);
    put_strings("messages", dialect->messages, MESSAGE_COUNT);
    put_definitions("variables", dialect->variables);
    put_definitions("aliases", dialect->aliases);
    puts(" },");
}

/* A table may extend only those before it on the command line. */
static bool put_tables(Loader *loader, Dialect *loaded, const char *overrides, char **files) {
    for (; *files; files++) {
        const char *spec = arena_printf(loader->arena, "%s%s", *files, overrides);
        const Dialect *dialect = dialect_load_spec(loader, spec);
        if (!dialect)
            return false;
        if (!feature(dialect, FEATURE_DESCRIBED_ONLY) &&
            !dialect_is_runnable(dialect, &loader->error))
            return false;
        loaded[loader->known_count++] = *dialect;
        put_dialect(dialect);
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: mktables OVERRIDES TABLE...\n", stderr);
        return 2;
    }
    Arena arena = {0};
    Dialect *loaded = xcalloc((size_t)argc, sizeof *loaded);
    Loader loader = {.arena = &arena, .known = loaded};
    puts("/* Made by mktables from the files in dialects/. */\n#include \"dialect/shipped.h\"\n"
         "const Dialect shipped_dialects[] = {");
    bool made = put_tables(&loader, loaded, argv[1], argv + 2);
    printf("};\nconst size_t shipped_dialect_count = %zu;\n", loader.known_count);
    if (!made)
        fprintf(stderr, "mktables: %s\n", buffer_string(&loader.error));
    buffer_free(&loader.error);
    free(loaded);
    arena_free(&arena);
    return made && fflush(stdout) == 0 ? 0 : 1;
}
