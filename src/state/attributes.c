/* What typeset's attributes do to values. */
#include "state/error.h"

const AttributeInfo attribute_infos[] = {
    {"export", ATTRIBUTE_EXPORT, 'x'},
    {"readonly", ATTRIBUTE_READONLY, 'r'},
    {"tagged", ATTRIBUTE_TAG, 't'},
    {"integer", ATTRIBUTE_INTEGER, 'i'},
    {"filename", ATTRIBUTE_HOST, 'H'},
    {"lowercase", ATTRIBUTE_LOWER, 'l'},
    {"uppercase", ATTRIBUTE_UPPER, 'u'},
    {"zerofill", ATTRIBUTE_ZERO, 'Z'},
    {"leftjust", ATTRIBUTE_LEFT, 'L'},
    {"rightjust", ATTRIBUTE_RIGHT, 'R'},
    {NULL, 0, '\0'},
};

static Text strip_for_justifying(unsigned attributes, Text text) {
    while (text.length && is_blank(text.data[0]))
        text = text_from(text, 1);
    if (!(attributes & ATTRIBUTE_LEFT))
        return text_trim(text);
    while (attributes & ATTRIBUTE_ZERO && text.length && text.data[0] == '0')
        text = text_from(text, 1);
    return text;
}

static Text justify(Shell *sh, const Binding *binding, Text text) {
    bool left = binding->attributes & ATTRIBUTE_LEFT;
    text = strip_for_justifying(binding->attributes, text);
    size_t columns = shell_count_characters(sh, text);
    if (columns > binding->width) {
        size_t cut =
            shell_prefix_length(sh, text, left ? binding->width : columns - binding->width);
        return arena_text(&sh->scratch, left ? text_slice(text, 0, cut) : text_from(text, cut));
    }
    size_t padding = binding->width - columns;
    bool zeros =
        !left && binding->attributes & ATTRIBUTE_ZERO && text.length && is_digit(text.data[0]);
    char *padded = arena_alloc(&sh->scratch, text.length + padding);
    memset(left ? padded + text.length : padded, zeros ? '0' : ' ', padding);
    memcpy(left ? padded : padded + padding, text.data, text.length);
    return (Text){padded, text.length + padding};
}

static Text change_case(Shell *sh, Text text, bool upper) {
    char *changed = arena_string(&sh->scratch, text);
    char first = upper ? 'a' : 'A';
    for (size_t i = 0; i < text.length; i++)
        if (changed[i] >= first && changed[i] <= first + ('z' - 'a'))
            changed[i] ^= 'a' ^ 'A';
    return (Text){changed, text.length};
}

Text binding_format(Shell *sh, Binding *binding, Text text) {
    if (binding->attributes & ATTRIBUTES_OF_WIDTH) {
        if (binding->width == 0)
            binding->width = (uint32_t)shell_count_characters(sh, text);
        text = justify(sh, binding, text);
    }
    if (binding->attributes & (ATTRIBUTE_UPPER | ATTRIBUTE_LOWER))
        text = change_case(sh, text, binding->attributes & ATTRIBUTE_UPPER);
    return text;
}

/* The attributes that cannot stay once those in `on` are given. */
static unsigned displaced_by(unsigned on) {
    unsigned off = 0;
    if (on & ATTRIBUTE_UPPER)
        off |= ATTRIBUTE_LOWER;
    if (on & ATTRIBUTE_LOWER)
        off |= ATTRIBUTE_UPPER;
    if (on & ATTRIBUTES_OF_WIDTH)
        off |= ATTRIBUTES_OF_WIDTH;
    if (on & ATTRIBUTE_INTEGER)
        off |= ATTRIBUTES_OF_FORMAT;
    if (on & ATTRIBUTES_OF_WIDTH)
        off |= ATTRIBUTE_INTEGER;
    return off;
}

/* Gives every element the form that the attributes `next` call for. */
static void convert_values(Shell *sh, Variable *variable, unsigned next, unsigned old_base) {
    Binding *binding = &variable->binding;
    for (size_t i = 0; i < variable_extent(variable); i++) {
        Value *value = variable_value(sh, variable, i);
        if (!value)
            continue;
        if (next & ATTRIBUTE_INTEGER) {
            unsigned base = 0;
            int64_t number = value->has_number
                                 ? value->number
                                 : sh->services.evaluate(sh, value_text(value, old_base), &base);
            /* Evaluating may have moved the elements. */
            value_set_number(variable_value(sh, variable, i), number);
        } else {
            value_set_text(value, binding_format(sh, binding, value_text(value, old_base)));
        }
    }
}

void variable_change_attributes(Shell *sh, Variable *variable, AttributeChange change) {
    enum { OF_TYPE = ATTRIBUTES_OF_FORMAT | ATTRIBUTE_INTEGER };
    Binding *binding = &variable->binding;
    bool retypes = (change.on | change.off) & OF_TYPE;
    if (!retypes && !change.off) {
        variable_mark(sh, variable, change.on);
        return;
    }
    if (retypes)
        variable_check_writable(sh, variable);
    variable_will_change(sh, variable);
    unsigned next = (binding->attributes & ~(displaced_by(change.on) | change.off)) | change.on;
    unsigned old_base = binding->base;
    /* If a value is no number, the variable must stay as it was. */
    if (retypes && next & ATTRIBUTE_INTEGER)
        convert_values(sh, variable, next, old_base);
    binding->attributes = (uint16_t)next;
    if (change.on & ATTRIBUTES_OF_WIDTH || !(next & ATTRIBUTES_OF_WIDTH))
        binding->width = change.on & ATTRIBUTES_OF_WIDTH ? change.number : 0;
    if (!(next & ATTRIBUTE_INTEGER))
        binding->base = 0;
    else if (change.on & ATTRIBUTE_INTEGER && change.number)
        binding->base = (uint8_t)change.number;
    if (retypes && !(next & ATTRIBUTE_INTEGER))
        convert_values(sh, variable, next, old_base);
    if (change.off & ATTRIBUTE_EXPORT)
        binding->inherited = NULL;
    variable_did_change(sh, variable);
}
