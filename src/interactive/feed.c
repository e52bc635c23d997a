/* Feeds keys to readline: the terminal's, and those left over from a macro. */
#include "interactive/editing.h"

#define PASTE_BEGIN "\033[200~"
#define PASTE_END "\033[201~"

typedef struct Feed {
    Buffer queued;  /* keys that come before the terminal's */
    char latest[8]; /* keys that readline has had, the newest last */
    bool pasting;
    Wake cut_short; /* why a command did not get a key that it asked for, or WAKE_INPUT */
} Feed;

static Feed feed;

Wake feed_wait(bool attentive) {
    editor_flush();
    while (!feed.queued.length) {
        Wake wake = keyboard_wait(editing.sh, editing.deadline, attentive);
        if (wake != WAKE_INPUT)
            return wake;
        int key = keyboard_take();
        if (key >= 0)
            buffer_add_char(&feed.queued, (char)key);
        else if (key != KEY_NONE)
            return WAKE_HANGUP;
    }
    return WAKE_INPUT;
}

static bool latest_keys_were(const char *keys) {
    return memcmp(feed.latest + sizeof feed.latest - strlen(keys), keys, strlen(keys)) == 0;
}

static unsigned char take_queued(void) {
    char key = feed.queued.data[0];
    memmove(feed.queued.data, feed.queued.data + 1, --feed.queued.length);
    memmove(feed.latest, feed.latest + 1, sizeof feed.latest - 1);
    feed.latest[sizeof feed.latest - 1] = key;
    if (latest_keys_were(feed.pasting ? PASTE_END : PASTE_BEGIN))
        feed.pasting = !feed.pasting;
    return (unsigned char)key;
}

/* A command that reads further keys gives up on EOF. */
static int supply_key(FILE *stream) {
    (void)stream;
    if (!editing.active)
        return EOF;
    if (feed.cut_short == WAKE_INPUT)
        feed.cut_short = feed_wait(false);
    /* After an EOF in a paste, readline 8.2 would read beyond the end of its buffer. */
    if (!feed.queued.length && feed.pasting)
        buffer_add_string(&feed.queued, PASTE_END);
    return feed.queued.length ? take_queued() : EOF;
}

static Wake wait_briefly(int64_t milliseconds) {
    editor_flush();
    return feed.queued.length ? WAKE_INPUT
                              : keyboard_wait(editing.sh, clock_now() + milliseconds, false);
}

/* The only way to learn how long readline means to wait is to change it. */
static int key_comes_soon(void) {
    int microseconds = rl.set_keyboard_input_timeout(0);
    rl.set_keyboard_input_timeout(microseconds);
    return wait_briefly(microseconds / 1000) == WAKE_INPUT;
}

void feed_start(void) {
    *rl.getc_function = supply_key;
    *rl.input_available_hook = key_comes_soon;
}

/* If the keys so far are bound, and also start longer sequences, the map of the next key. */
static Keymap ambiguous_sequence(void) {
    if (!editing.active || !(*rl.readline_state & RL_STATE_MULTIKEY))
        return NULL;
    Text keys = {*rl.executing_keyseq, (size_t)*rl.key_sequence_length};
    int type = ISFUNC;
    rl_command_func_t *bound =
        rl.function_of_keyseq(arena_string(&editing.sh->scratch, keys), NULL, &type);
    Keymap longer;
    memcpy(&longer, &bound, sizeof longer);
    return type == ISKMAP && longer[ANYOTHERKEY].function ? longer : NULL;
}

static int insert_previous_key(int count, int key) {
    (void)key;
    return rl.insert(count, (unsigned char)feed.latest[sizeof feed.latest - 2]);
}

/*
 * The callback interface ignores keyseq-timeout, and would wait for ever to settle such a sequence.
 * So when the time is up, a NUL is made to stand for "no more keys".
 */
static void settle_sequence(Keymap longer) {
    int64_t patience = number_parse_prefix(text_of(rl.variable_value("keyseq-timeout")));
    if (patience <= 0 || wait_briefly(patience) != WAKE_DEADLINE)
        return;
    KEYMAP_ENTRY nul = longer[0];
    longer[0] = longer[ANYOTHERKEY];
    if (longer[0].function == rl.insert)
        longer[0].function = insert_previous_key;
    buffer_add_char(&feed.queued, '\0');
    rl.callback_read_char();
    longer[0] = nul;
}

Wake feed_key(void) {
    feed.cut_short = WAKE_INPUT;
    rl.callback_read_char();
    Keymap longer = ambiguous_sequence();
    if (longer)
        settle_sequence(longer);
    return feed.cut_short;
}

void feed_keep_rest_of_macro(void) {
    for (int key; (key = rl.read_key()) > 0;)
        buffer_add_char(&feed.queued, (char)key);
}

void feed_discard(void) {
    feed.queued.length = 0;
    feed.pasting = false;
}
