/* The keys of the Korn shell's editors that readline lacks. */
#include <limits.h>

#include "base/memory.h"
#include "interactive/editing.h"
#include "state/commands.h"

/* What M-letter did before it became a soft key. */
static rl_command_func_t *displaced[SCHAR_MAX + 1];

static int ring_unless(bool done) {
    if (!done)
        rl.ding();
    return !done;
}

static int call(const char *command, int count, int key) {
    return rl.named_function(command)(count, key);
}

static bool in_vi_command_mode(void) {
    return rl.get_keymap() == rl.get_keymap_by_name("vi-command");
}

static int expand_file_names(int count, int key) {
    (void)count;
    bool expanded = completion_expand_pattern();
    if (expanded && in_vi_command_mode())
        rl.vi_start_inserting(key, 1, 1);
    return ring_unless(expanded);
}

static int list_file_names(int count, int key) {
    (void)count;
    (void)key;
    return ring_unless(completion_list_pattern());
}

static bool is_letter(int key) {
    return is_name_start(key) && key != '_';
}

/* Treats the alias _letter as typed. */
static bool type_alias(int letter) {
    const Alias *alias =
        is_letter(letter) ? alias_find(editing.sh, (Text){(char[]){'_', (char)letter}, 2}) : NULL;
    if (alias && *alias->text)
        rl.push_macro_input(xstrdup(alias->text));
    return alias != NULL;
}

static int soft_key(int count, int key) {
    if (type_alias(key))
        return 0;
    rl_command_func_t *command = is_letter(key) ? displaced[key | ('a' - 'A')] : NULL;
    return command ? command(count, key) : ring_unless(false);
}

static int vi_soft_key(int count, int key) {
    (void)count;
    (void)key;
    *rl.readline_state |= RL_STATE_MOREINPUT;
    int letter = rl.read_key();
    *rl.readline_state &= ~(unsigned long)RL_STATE_MOREINPUT;
    return ring_unless(type_alias(letter));
}

static int transpose(int count, int key) {
    if (option(editing.sh, OPTION_GMACS) && *rl.point < *rl.end) {
        if (*rl.point < 2)
            return ring_unless(false);
        call("backward-char", 1, key);
    }
    return call("transpose-chars", count, key);
}

void keys_recall(size_t index) {
    if (index < editing.recallable.count)
        rl.get_previous_history(rl.where_history() - (int)index, 0);
}

/* readline has its own, but numbers the entries differently from fc. */
static int fetch_numbered(int count, int key) {
    (void)key;
    HistoryView view = editing.recallable;
    size_t index = *rl.explicit_arg ? history_rank(view, count) : 0;
    bool found = index < view.count && (!*rl.explicit_arg || view.entries[index].number == count);
    if (found)
        keys_recall(index);
    return ring_unless(found);
}

static int operate(int count, int key) {
    size_t index = (size_t)rl.where_history();
    if (index < editing.recallable.count)
        editing.recall_after = editing.recallable.entries[index].number;
    return rl.newline(count, key);
}

static int edit_line(int count, int key) {
    if (*rl.explicit_arg && fetch_numbered(count, key) != 0)
        return 1;
    editing.wants_editor = true;
    rl.redisplay();
    return rl.newline(1, key);
}

static void name_commands(void) {
    rl.add_defun("expand-file-names", expand_file_names, -1);
    rl.add_defun("list-file-names", list_file_names, -1);
    rl.add_defun("edit-and-execute-command", edit_line, -1);
    rl.add_defun("soft-key", soft_key, -1);
    rl.add_defun("vi-soft-key", vi_soft_key, -1);
}

/* The manual keeps some letters for itself, and ESC O starts the arrow keys. */
static void bind_soft_keys(Keymap meta) {
    for (int key = 'A'; key <= 'z'; key++) {
        if (!is_letter(key) || meta[key].type != ISFUNC)
            continue;
        displaced[key] = meta[key].function;
        if (!is_one_of(key, "bcdfhlpO"))
            meta[key].function = soft_key;
    }
}

static void bind_emacs(void) {
    Keymap map = rl.get_keymap_by_name("emacs");
    rl.bind_keyseq_in_map("\\e\\e", expand_file_names, map);
    rl.bind_keyseq_in_map("\\e*", expand_file_names, map);
    rl.bind_keyseq_in_map("\\e=", list_file_names, map);
    rl.bind_keyseq_in_map("\\eh", rl.named_function("backward-kill-word"), map);
    rl.bind_keyseq_in_map("\\ep", rl.named_function("copy-region-as-kill"), map);
    rl.bind_keyseq_in_map("\\C-o", operate, map);
    rl.bind_keyseq_in_map("\\C-t", transpose, map);
    rl.bind_keyseq_in_map("\\C-x\\C-e", edit_line, map);
    if (shell_has(editing.sh, SET_BUILTINS, BUILTIN_ALIAS))
        bind_soft_keys(rl.get_keymap_by_name("emacs-meta"));
}

static void bind_vi(void) {
    Keymap map = rl.get_keymap_by_name("vi-command");
    rl.bind_keyseq_in_map("*", expand_file_names, map);
    rl.bind_keyseq_in_map("=", list_file_names, map);
    rl.bind_keyseq_in_map("@", vi_soft_key, map);
    rl.bind_keyseq_in_map("G", fetch_numbered, map);
    rl.bind_keyseq_in_map("v", edit_line, map);
}

void keys_bind(void) {
    name_commands();
    bind_emacs();
    bind_vi();
}
