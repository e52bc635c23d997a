#include "interactive/mail.h"

#include <sys/stat.h>

#include "interactive/keyboard.h"
#include "interactive/prompt.h"
#include "interactive/support.h"
#include "state/error.h"

enum { DEFAULT_INTERVAL = 600 };

typedef struct Mailbox {
    Entry entry;
    off_t size;
    struct timespec modified;
} Mailbox;

/* True if the file has gained mail since the last look. One that has shrunk has been read. */
static bool look_at(Mailbox *box) {
    struct stat now;
    if (stat(box->entry.name, &now) != 0)
        now = (struct stat){0};
    bool modified =
        now.st_mtim.tv_sec != box->modified.tv_sec || now.st_mtim.tv_nsec != box->modified.tv_nsec;
    bool gained = now.st_size > box->size || (now.st_size && now.st_size == box->size && modified);
    box->size = now.st_size;
    box->modified = now.st_mtim;
    return gained;
}

/* `message` has no data if the user gave none. */
static void announce(Shell *sh, Text file, Text message) {
    Variable *underscore = sh->variables.last_argument;
    size_t saved = sh->variables.temporaries.count;
    if (underscore) {
        variable_save_for_command(sh, underscore, false);
        value_set_text(&underscore->binding.value, file);
    }
    bool names_file = underscore && shell_feature(sh, FEATURE_PROMPT_EXPANSION) == PROMPT_EXPANDED;
    if (!message.data)
        message = names_file ? TEXT("you have mail in $_") : TEXT("you have mail");
    message = prompt_expand(sh, message);
    variables_restore(sh, &sh->variables.temporaries, saved);
    write_message(sh, text_of(arena_printf(&sh->scratch, "%s\n", message.data)));
}

/* Mail that is there when a file is first named is not news. */
static void check_file(Shell *sh, Mail *mail, Text file, Text message, bool due) {
    if (file.length == 0)
        return;
    Mailbox *box = table_find(&mail->boxes, file);
    if (!box)
        look_at(table_add(&mail->boxes, file, sizeof *box));
    else if (due && look_at(box))
        announce(sh, file, message);
}

/* The Korn shell puts ? before a message and the others put %. A backslash hides either. */
static void check_path_entry(Shell *sh, Mail *mail, Text entry, bool due) {
    char *file = arena_alloc(&sh->scratch, entry.length);
    size_t length = 0;
    size_t i = 0;
    for (; i < entry.length && !is_one_of(entry.data[i], "?%"); i++) {
        i += entry.data[i] == '\\' && i + 1 < entry.length && is_one_of(entry.data[i + 1], "?%");
        file[length++] = entry.data[i];
    }
    Text message = i < entry.length ? text_from(entry, i + 1) : (Text){0};
    check_file(sh, mail, (Text){file, length}, message, due);
}

static bool is_due(Shell *sh, Mail *mail) {
    int64_t now = clock_now();
    if (shell_feature(sh, FEATURE_MAIL_CHECK) == MAIL_CHECK_TIMED && mail->checked &&
        (now - mail->checked) / CLOCK_SECOND < number_or(sh, "MAILCHECK", DEFAULT_INTERVAL))
        return false;
    mail->checked = now;
    return true;
}

void mail_check(Shell *sh, Mail *mail) {
    bool due = is_due(sh, mail);
    bool has_path = shell_feature(sh, FEATURE_MAIL_CHECK) != MAIL_CHECK_MAIL &&
                    setting_or(sh, "MAILPATH", NULL);
    Text names =
        arena_text(&sh->scratch, text_of(setting_or(sh, has_path ? "MAILPATH" : "MAIL", "")));
    if (!has_path)
        check_file(sh, mail, names, (Text){0}, due);
    for (Text entry; has_path && text_next_piece(&names, ':', &entry);)
        check_path_entry(sh, mail, entry, due);
}
