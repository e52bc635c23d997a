/* The text of prompts. What these return is in the scratch arena. */
#ifndef KINSH_INTERACTIVE_PROMPT_H
#define KINSH_INTERACTIVE_PROMPT_H

#include "state/shell.h"

/* PS1, in which ! stands for `number`, or PS2. */
Text prompt_text(Shell *sh, bool continuing, int64_t number);

/* Expands text if the dialect expands prompts. It keeps $?, and survives errors. */
Text prompt_expand(Shell *sh, Text text);

/* True if an atty terminal does the editing, and has to be told the prompt. */
bool prompt_goes_to_atty(Shell *sh);
Text prompt_for_atty(Shell *sh, Text prompt);

/* Marks the terminal's escape sequences as taking no room, in the way that readline asks. */
Text prompt_for_readline(Shell *sh, Text prompt);

#endif
