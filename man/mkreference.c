/* Writes the part of kinsh-dialect(5) that comes from the registry and the shipped tables. */
#include <stdio.h>

#include "dialect/shipped.h"

enum { PROSE_WIDTH = 56 }; /* leaves room for escapes within the 80 bytes that mandoc allows */

static bool is_run(const Dialect *dialect) {
    return !feature(dialect, FEATURE_DESCRIBED_ONLY);
}

#define FOR_EACH_RUN_DIALECT(dialect)                                                              \
    for (const Dialect *(dialect) = shipped_dialects;                                              \
         (dialect) < shipped_dialects + shipped_dialect_count; (dialect)++)                        \
        if (is_run(dialect))

/* So that roff takes none of it for a macro or an escape. Backquotes switch `bold`. */
static void put_escaped(Text text, bool *bold) {
    printf("\\&");
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '\\')
            printf("\\e");
        else if (text.data[i] == '"')
            printf("\\(dq");
        else if (text.data[i] == '-' && i > 0 && text.data[i - 1] == '-')
            printf("\\-");
        else if (text_starts_with(text_from(text, i), TEXT("()")))
            printf("\\&(");
        else if (text.data[i] == '`' && bold)
            printf("\\f%c", (*bold = !*bold) ? 'B' : 'R');
        else
            putchar(text.data[i]);
    }
}

static void put_literal(const char *string) {
    put_escaped(text_of(string), NULL);
}

static void put_prose(const char *prose, const char *end) {
    bool bold = false;
    for (Text rest = text_of(prose); rest.length;) {
        size_t length = rest.length;
        if (length > PROSE_WIDTH) {
            length = PROSE_WIDTH;
            while (length > 1 && rest.data[length] != ' ')
                length--;
        }
        put_escaped(text_slice(rest, 0, length), &bold);
        rest = text_trim(text_from(rest, length));
        puts(rest.length ? "" : end);
    }
}

static void put_item(const char *word) {
    printf(".It Cm ");
    put_literal(word);
    puts(is_one_of(word[strlen(word) - 1], "|!:") ? "\\&" : "");
}

static void put_holders(Feature which, int32_t value) {
    bool any = false;
    FOR_EACH_RUN_DIALECT(dialect) {
        if (feature(dialect, which) == value) {
            printf("%s%s", any ? " , " : ".Bq ", dialect_name(dialect));
            any = true;
        }
    }
    if (any)
        putchar('\n');
}

static void put_choice(Feature which, const FeatureInfo *info) {
    put_prose(info->meaning, " ...");
    puts(".Bl -tag -width 4n -compact");
    for (int32_t value = 0; info->values[value].word; value++) {
        put_item(info->values[value].word);
        put_prose(info->values[value].phrase, ".");
        if (info->values[value].described_only)
            puts("(kinport only)");
        put_holders(which, value);
    }
    puts(".El");
}

static void put_number(Feature which, const FeatureInfo *info) {
    put_prose(info->meaning, ":");
    printf("%d to %d, by default %d.\n", (int)info->least, (int)info->most, (int)info->initial);
    FOR_EACH_RUN_DIALECT(dialect) {
        if (feature(dialect, which) != info->initial)
            printf(".Bq %s: %d\n", dialect_name(dialect), (int)feature(dialect, which));
    }
}

static void put_string(const FeatureInfo *info) {
    put_prose(info->meaning, ".");
    FOR_EACH_RUN_DIALECT(dialect) {
        if (info->string != STRING_NAME && *dialect_string(dialect, info->string)) {
            printf(".br\n.Bq %s: \"", dialect_name(dialect));
            put_literal(dialect_string(dialect, info->string));
            puts("\"");
        }
    }
}

static void put_features(void) {
    puts(".Sh FEATURES");
    for (Feature which = 0; which < FEATURE_COUNT; which++) {
        const FeatureInfo *info = feature_info(which);
        if (feature_topic(which))
            printf("%s.Ss %s\n.Bl -tag -width 4n\n", which ? ".El\n" : "", feature_topic(which));
        put_item(info->name);
        switch (info->kind) {
        case KIND_FLAG:
            put_prose(info->meaning, ".");
            put_holders(which, true);
            break;
        case KIND_CHOICE:
            put_choice(which, info);
            break;
        case KIND_NUMBER:
            put_number(which, info);
            break;
        case KIND_STRING:
            put_string(info);
            break;
        }
    }
    puts(".El");
}

/* A row of the table of differences, or with no `word` its heading. */
static void put_row(WordSet set, int member, const char *word) {
    put_literal(word ? word : "");
    int gap = 17 - (word ? (int)strlen(word) : 0);
    FOR_EACH_RUN_DIALECT(dialect) {
        const char *name = dialect_name(dialect);
        const char *cell = !word ? name : dialect_has(dialect, set, member) ? "x" : "-";
        printf("%*s%s", gap, "", cell);
        gap = 2 + (int)(strlen(name) - strlen(cell));
    }
    putchar('\n');
}

static void put_glossary(const Term *words) {
    bool any = false;
    for (const Term *term = words; term->word; term++) {
        if (!term->phrase && !term->described_only)
            continue;
        if (!any)
            puts(".Pp\n.Bl -tag -width 15n -compact");
        any = true;
        put_item(term->word);
        if (term->phrase)
            put_prose(term->phrase, "");
        if (term->described_only)
            puts("(kinport only)");
    }
    if (any)
        puts(".El");
}

static bool shares_earlier_words(WordSet set) {
    return set > 0 && set_info(set)->words == set_info(set - 1)->words;
}

static bool any_dialect_has(WordSet set, int member) {
    FOR_EACH_RUN_DIALECT(dialect) {
        if (dialect_has(dialect, set, member))
            return true;
    }
    return false;
}

static void put_set(WordSet set) {
    const SetInfo *info = set_info(set);
    bool subset = shares_earlier_words(set);
    printf(".Ss %s\n", info->name);
    put_prose(info->meaning, ".");
    puts(".Bd -literal");
    put_row(set, 0, NULL);
    for (int i = 0; info->words[i].word; i++)
        if (any_dialect_has(set, i) || !(subset || info->words[i].described_only))
            put_row(set, i, info->words[i].word);
    puts(".Ed");
    if (!subset)
        put_glossary(info->words);
}

static void put_messages(void) {
    puts(".Sh MESSAGES\n.Bl -tag -width 18n -compact");
    for (Message message = 0; message < MESSAGE_COUNT; message++) {
        put_item(message_info(message)->name);
        put_literal(message_info(message)->wording);
        putchar('\n');
    }
    puts(".El");
}

int main(void) {
    puts(".Sh TABLE OF DIFFERENCES");
    for (WordSet set = 0; set < SET_COUNT; set++)
        put_set(set);
    put_features();
    put_messages();
    return fflush(stdout) != 0 || ferror(stdout);
}
