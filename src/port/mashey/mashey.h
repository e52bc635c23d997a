/* Reads the shell language of PWB/UNIX 1.0, and translates it for the shell that replaced it. */
#ifndef KINSH_PORT_MASHEY_MASHEY_H
#define KINSH_PORT_MASHEY_MASHEY_H

#include "port/engine/verdict.h"

#define MASHEY_NAME "mashey"
#define MASHEY_SUCCESSOR "pwb"

/* True if the text is plainly in this language; `sign` is then the first word that shows it. */
bool mashey_recognise(Text text, Range *sign);

/* What stands in the way of running the script in any other shell. */
Verdict mashey_check(Text text);

/* Adds the script as `target` would have it. The verdict has findings in `text`, and no edits. */
Verdict mashey_convert(Text text, const Dialect *target, Buffer *out);

#endif
