/* shcvt: converts a PWB 1.0 shell file for bsh, as the command of that name in PWB 1.2.1 did. */
#include "base/stack.h"
#include "port/tool/tool.h"

int main(int argc, char **argv) {
    if (argc == 0)
        return STATUS_TROUBLE;
    stack_guard_start(argv);
    complain_as(shcvt_verb.name);
    return finish_output(verb_run(&shcvt_verb, shcvt_verb.name, argv[0], argv + 1));
}
