#include "interactive/prompt.h"

#include "expand/expand.h"
#include "interactive/support.h"

enum { BELL = '\a', ESCAPE = '\033', HIDDEN_BEGIN = '\001', HIDDEN_END = '\002' };

typedef struct Expansion {
    Shell *sh;
    Text text;
} Expansion;

static void expand(void *data) {
    Expansion *expansion = data;
    expansion->text = expand_template(expansion->sh, expansion->text);
}

static bool expands_prompts(const Shell *sh) {
    return shell_feature(sh, FEATURE_PROMPT_EXPANSION) == PROMPT_EXPANDED;
}

Text prompt_expand(Shell *sh, Text text) {
    Expansion expansion = {sh, arena_text(&sh->scratch, text)};
    int status = sh->status;
    bool traces = option(sh, OPTION_XTRACE);
    option_set(sh, OPTION_XTRACE, false);
    if (expands_prompts(sh))
        shell_protect(sh, expand, &expansion);
    option_set(sh, OPTION_XTRACE, traces);
    sh->status = status;
    return expansion.text;
}

static Text with_numbers(Shell *sh, Text text, int64_t number) {
    Buffer out = {0};
    for (const char *c = text.data; *c; c++) {
        if (*c == '!' && c[1] != '!')
            buffer_add_number(&out, number);
        else
            buffer_add_char(&out, *c == '!' ? *c++ : *c);
    }
    return buffer_move_to_arena(&out, &sh->scratch);
}

Text prompt_text(Shell *sh, bool continuing, int64_t number) {
    const char *value = variable_get(sh, continuing ? "PS2" : "PS1");
    Text text = prompt_expand(sh, text_of(value ? value : ""));
    return expands_prompts(sh) && !continuing ? with_numbers(sh, text, number) : text;
}

bool prompt_goes_to_atty(Shell *sh) {
    if (!shell_feature(sh, FEATURE_ATTY) || !variable_get(sh, "ATTY"))
        return false;
    const char *terminal = variable_get(sh, "TERM");
    return !terminal || strcmp(terminal, "emacs") != 0;
}

Text prompt_for_atty(Shell *sh, Text prompt) {
    Buffer out = {0};
    buffer_add_string(&out, "\033]P1;");
    for (size_t i = 0; i < prompt.length; i++)
        if ((unsigned char)prompt.data[i] >= ' ')
            buffer_add_char(&out, prompt.data[i]);
    buffer_add_char(&out, '\n');
    return buffer_move_to_arena(&out, &sh->scratch);
}

/* `c` follows the ESC ] that starts a window title or the like. */
static const char *skip_control_string(const char *c) {
    while (*c && *c != BELL && !(c[0] == ESCAPE && c[1] == '\\'))
        c++;
    return c + (*c == ESCAPE ? 2 : *c == BELL);
}

/* Returns the end of the ECMA-48 sequence that starts at `c`, or `c` if none does. */
static const char *skip_invisible(const char *c) {
    if (*c != ESCAPE)
        return c + (*c == BELL || *c == '\016' || *c == '\017');
    if (is_one_of(*++c, "]P_^"))
        return skip_control_string(c + 1);
    char lowest_final = *c == '[' ? '@' : '0';
    for (c += *c == '['; *c >= ' ' && *c < lowest_final;)
        c++;
    return c + (*c != '\0');
}

Text prompt_for_readline(Shell *sh, Text prompt) {
    if (memchr(prompt.data, HIDDEN_BEGIN, prompt.length))
        return prompt;
    Buffer out = {0};
    for (const char *c = prompt.data; *c;) {
        const char *end = skip_invisible(c);
        if (end == c) {
            buffer_add_char(&out, *c++);
        } else {
            buffer_printf(&out, "%c%.*s%c", HIDDEN_BEGIN, (int)(end - c), c, HIDDEN_END);
            c = end;
        }
    }
    return buffer_move_to_arena(&out, &sh->scratch);
}
