/* Writes words, quoting whatever was plain text in PWB 1.0 and is syntax in a Bourne shell. */
#include "port/mashey/writer.h"

#include "dialect/registry.h"

void put(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&writer->text, format, arguments);
    va_end(arguments);
}

const char *take_since(Writer *writer, size_t start) {
    Text taken = text_from(buffer_text(&writer->text), start);
    writer->text.length = start;
    return arena_string(writer->program->arena, taken);
}

const char *letter_name(Writer *writer, char variable) {
    return variable == 'p' ? "PATH" : arena_string(writer->program->arena, (Text){&variable, 1});
}

const char *stale_name(Writer *writer, char variable) {
    return variable == '*' ? "old_arguments"
                           : arena_printf(writer->program->arena, "old_%c", variable);
}

static void add_variable(Buffer *out, const char *name, const Piece *piece) {
    bool joined = piece->next && is_name_char(piece->next->text.data[0]);
    buffer_printf(out, joined && !is_one_of(*name, "*$") ? "${%s}" : "$%s", name);
}

static const char *current_name(Writer *writer, char variable) {
    return writer->stale[(int)variable] ? stale_name(writer, variable)
                                        : letter_name(writer, variable);
}

static void flush_eval_text(Writer *writer) {
    const char *text = take_since(writer, writer->eval_start);
    if (*text)
        buffer_add_quoted(&writer->eval_text, text_of(text));
}

void eval_begin(Writer *writer) {
    writer->for_eval = true;
    writer->eval_start = writer->text.length;
    writer->eval_text.length = 0;
}

void eval_end(Writer *writer) {
    flush_eval_text(writer);
    put(writer, "eval %s", buffer_string(&writer->eval_text));
    writer->for_eval = false;
}

static void put_variable(Writer *writer, const Piece *piece, bool quoted) {
    const char *name = current_name(writer, piece->variable);
    bool acts = writer->program->letters[(int)piece->variable].holds & HOLDS_SYNTAX;
    if (writer->for_eval && acts && !quoted) {
        flush_eval_text(writer);
        buffer_printf(&writer->eval_text, "\"$%s\"", name);
    } else {
        add_variable(&writer->text, name, piece);
    }
}

/* For double quotes or a here-document. */
static void add_escaped(Buffer *out, Text text, const char *special) {
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        bool harmless = c == '\\' && i + 1 < text.length && is_name_char(text.data[i + 1]) &&
                        strchr(special, '"');
        if (is_one_of(c, special) && !harmless)
            buffer_add_char(out, '\\');
        buffer_add_char(out, c);
    }
}

static bool is_plain(char c) {
    return is_name_char(c) || is_one_of(c, "%+,-./:=@") || (unsigned char)c >= 0x80;
}

static bool has_wildcard(const char *text) {
    const char *bracket = strchr(text, '[');
    return strpbrk(text, "*?") || (bracket && strchr(bracket, ']'));
}

/* The bytes from `wild` on may be a pattern. */
static void put_bare_text(Writer *writer, Text text, size_t wild) {
    bool in_class = false;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        bool active = i >= wild && is_one_of(c, "*?[]") && !(in_class && c == '[');
        if (!is_plain(c) && !active)
            buffer_add_char(&writer->text, '\\');
        buffer_add_char(&writer->text, c);
        in_class = (in_class || (active && c == '[')) && c != ']';
    }
}

/* Only the last component of a path was a pattern. */
static const Piece *last_component(const Field *field, size_t *offset) {
    const Piece *found = field->pieces;
    *offset = 0;
    for (const Piece *piece = found; piece; piece = piece->next) {
        const char *slash = strrchr(piece->text.data, '/');
        if (slash) {
            found = piece;
            *offset = (size_t)(slash - piece->text.data);
        }
    }
    return found;
}

bool field_globs(const Field *field) {
    size_t offset;
    for (const Piece *piece = last_component(field, &offset); piece; piece = piece->next) {
        if (!piece->quoted && has_wildcard(piece->text.data + offset))
            return true;
        offset = 0;
    }
    return false;
}

static void set_quoting(Writer *writer, bool *in_quotes, bool wanted) {
    if (*in_quotes != wanted)
        buffer_add_char(&writer->text, '"');
    *in_quotes = wanted;
}

static bool has_quoted_variable(const Field *field, bool whole) {
    for (const Piece *piece = field->pieces; piece; piece = piece->next)
        if (piece->variable && (whole || piece->quoted))
            return true;
    return false;
}

static void put_field(Writer *writer, const Field *field, bool whole, bool globs) {
    size_t wild = 0;
    const Piece *start = globs && field_globs(field) ? last_component(field, &wild) : NULL;
    bool uses_quotes = has_quoted_variable(field, whole);
    bool in_quotes = false;
    bool in_pattern = false;
    for (const Piece *piece = field->pieces; piece; piece = piece->next) {
        bool quoted = whole || piece->quoted;
        in_pattern |= piece == start;
        set_quoting(writer, &in_quotes, quoted && uses_quotes);
        if (piece->variable)
            put_variable(writer, piece, quoted);
        else if (in_quotes)
            add_escaped(&writer->text, piece->text, "$`\"\\");
        else if (piece->quoted)
            buffer_add_quoted(&writer->text, piece->text);
        else
            put_bare_text(writer, piece->text, in_pattern ? wild : SIZE_MAX);
        wild = in_pattern ? 0 : wild;
    }
    set_quoting(writer, &in_quotes, false);
}

void put_whole(Writer *writer, const Field *field) {
    put_field(writer, field, true, false);
}

const char *whole_word(Writer *writer, const Field *field) {
    size_t start = writer->text.length;
    put_whole(writer, field);
    return take_since(writer, start);
}

void put_split(Writer *writer, const Field *field, bool globs) {
    put_field(writer, field, false, globs);
}

void put_literal(Writer *writer, Text text) {
    if (set_find(SET_KEYWORDS, text) >= 0)
        buffer_add_quoted(&writer->text, text);
    else
        buffer_add_shell_word(&writer->text, text);
}

void put_pattern(Writer *writer, Text label) {
    const char *text = arena_string(writer->program->arena, label);
    if (strcmp(text, "default") == 0)
        put(writer, "*");
    else if (has_wildcard(text))
        put_bare_text(writer, text_of(text), 0);
    else
        put_literal(writer, text_of(text));
}

static bool has_line(Text text, const char *wanted) {
    for (Text line; text_next_piece(&text, '\n', &line);)
        if (text_is(line, wanted))
            return true;
    return false;
}

/* The text was read as the command ran, so it has the variables' new values. */
static void add_document(Writer *writer, Buffer *out, const Field *document, const char *special) {
    for (const Piece *piece = document->pieces; piece; piece = piece->next) {
        if (piece->variable)
            add_variable(out, letter_name(writer, piece->variable), piece);
        else
            add_escaped(out, piece->text, special);
    }
}

void put_here_document(Writer *writer, const Field *document, const char *end) {
    Buffer *out = &writer->documents;
    size_t start = out->length;
    add_document(writer, out, document, document->literal ? "" : "$`\\");
    if (strcmp(end, "!") != 0 && !text_is_name(text_of(end)))
        end = "!";
    for (unsigned tried = 1; has_line(text_from(buffer_text(out), start), end); tried++)
        end = arena_printf(writer->program->arena, "END%u", tried);
    buffer_printf(out, "%s\n", end);
    put(writer, document->literal ? " <<'%s'" : " <<%s", end);
}

void put_document_word(Writer *writer, const Field *document) {
    put(writer, "\"");
    add_document(writer, &writer->text, document, "$`\"\\");
    put(writer, "\"");
}
