#include "expand/primary_name.h"

enum { SLOT_BITS = 8, SLOTS = 1 << SLOT_BITS };

typedef struct Slot {
    uint32_t key;
    int primary;
} Slot;

/* A word of one to three bytes as a number, and any other word as 0. */
static inline uint32_t key_of(const char *word) {
    uint32_t key = 0;
    for (unsigned i = 0; word[i]; i++) {
        if (i == 3)
            return 0;
        key = key << 8 | (unsigned char)word[i];
    }
    return key;
}

static inline Slot *find_slot(Slot *slots, uint32_t key) {
    uint32_t index = key * UINT32_C(0x9E3779B1) >> (32 - SLOT_BITS);
    while (slots[index].key && slots[index].key != key)
        index = (index + 1) % SLOTS;
    return &slots[index];
}

int primary_named(const char *word) {
    static Slot slots[SLOTS];
    static bool filled;
    if (UNLIKELY(!filled)) {
        for (int primary = 0; primary < PRIMARIES_COUNT; primary++) {
            uint32_t key = key_of(set_word(SET_PRIMARIES, primary));
            *find_slot(slots, key) = (Slot){key, primary};
        }
        filled = true;
    }
    const Slot *slot = find_slot(slots, key_of(word));
    return slot->key ? slot->primary : NO_PRIMARY;
}
