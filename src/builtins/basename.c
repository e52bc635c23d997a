/* basename. */
#include "builtins/utility.h"

static Text last_component(const char *path) {
    size_t end = strlen(path);
    while (end > 1 && path[end - 1] == '/')
        end--;
    size_t begin = end;
    while (begin > 0 && path[begin - 1] != '/')
        begin--;
    /* Nothing but slashes leaves one. */
    return begin == end ? (Text){path, end} : (Text){path + begin, end - begin};
}

int builtin_basename(Shell *sh, Call *call) {
    const char *first = *call->operands;
    if (first && strcmp(first, "--") == 0)
        call->operands++;
    else if (first && first[0] == '-' && first[1] && call->as_utility)
        return STATUS_HAND_OVER;
    size_t count = operand_count(call);
    if (!*call->operands || count > 2) {
        if (call->as_utility)
            return STATUS_HAND_OVER;
        fail(sh, MESSAGE_ARGUMENT_COUNT, TEXT("basename"));
    }
    Text name = last_component(call->operands[0]);
    Text suffix = text_of(count == 2 ? call->operands[1] : "");
    if (suffix.length < name.length && text_ends_with(name, suffix))
        name.length -= suffix.length;
    output_line(sh, name);
    return 0;
}
