/* Watches the files that MAIL or MAILPATH names. */
#ifndef KINSH_INTERACTIVE_MAIL_H
#define KINSH_INTERACTIVE_MAIL_H

#include "state/shell.h"

/* A zeroed Mail is ready. */
typedef struct Mail {
    Table boxes;
    int64_t checked; /* when, by clock_now */
} Mail;

/* Before a prompt: announces the mail that has arrived, if it is time to look. */
void mail_check(Shell *sh, Mail *mail);

#endif
