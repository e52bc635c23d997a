/* Reads and changes the shell's options, for both the command line and set. */
#ifndef KINSH_EXEC_OPTIONS_H
#define KINSH_EXEC_OPTIONS_H

#include "state/shell.h"

/* What some words of flags ask for. Nothing is done until all of them have been understood. */
typedef struct OptionRequest {
    bool invocation;
    Options on, off;
    bool any;         /* there was a word of flags */
    bool lone_dash;   /* they ended with - */
    bool double_dash; /* they ended with -- */
    bool sort;
    char listing;        /* the sign of an -o that had no name, or 0 */
    const char *array;   /* the name after -A */
    bool keeps_elements; /* +A */
    bool has_command;    /* -c */
    const char *command; /* where -c takes an argument */
} OptionRequest;

/* Returns the first word after the flags. It throws on a bad one. */
char **options_read(Shell *sh, char **words, OptionRequest *request);

/* Makes `options` the shell's, with whatever follows from the change. */
void options_restore(Shell *sh, Options options);
void options_apply(Shell *sh, const OptionRequest *request);

#endif
