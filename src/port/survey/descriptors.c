/* Which descriptors a script uses, and where they lead. */
#include "port/survey/survey.h"

enum { HIGHEST_DESCRIPTOR = 9, STANDARD_DESCRIPTORS = 7 };

const Redirect *last_redirection_of(const Node *node, int fd) {
    const Redirect *found = NULL;
    for (const Redirect *redirect = node->redirects; redirect; redirect = redirect->next)
        if (redirect->fd == fd)
            found = redirect;
    return found;
}

Destination destination_of(const Site *site, int fd) {
    for (; site && site->node->kind != NODE_FUNCTION; site = site->parent) {
        const Redirect *redirect = last_redirection_of(site->node, fd);
        if (redirect && redirect->kind == REDIRECT_DUPLICATE_OUTPUT &&
            word_spells(redirect->target, "1") && fd == 2)
            return destination_of(site, 1) == TO_NOWHERE ? TO_NOWHERE : TO_SCRIPT;
        if (redirect)
            return word_spells(redirect->target, "/dev/null") || word_spells(redirect->target, "-")
                       ? TO_NOWHERE
                       : TO_SCRIPT;
        if (fd == 1 &&
            (site->role == ROLE_SUBSTITUTION || (site->role == ROLE_STAGE && site->next)))
            return TO_SCRIPT;
    }
    return TO_USER;
}

static unsigned bit_for(int fd) {
    return fd >= 0 && fd <= HIGHEST_DESCRIPTOR ? 1U << fd : 0;
}

static const Survey *with_descriptors(Port *port) {
    Survey *survey = survey_of(port);
    if (survey->opened_descriptors)
        return survey;
    survey->opened_descriptors = STANDARD_DESCRIPTORS;
    for (size_t i = 0; i < port->script->site_count; i++) {
        for (const Redirect *each = port->script->sites[i]->node->redirects; each;
             each = each->next) {
            survey->opened_descriptors |= bit_for(each->fd);
            if (is_duplication(each) && each->target->literal.length == 1)
                survey->copied_descriptors |= bit_for(*each->target->literal.data - '0');
        }
    }
    return survey;
}

bool opens_descriptor(Port *port, int fd) {
    return with_descriptors(port)->opened_descriptors & bit_for(fd);
}

int spare_descriptor(Port *port, unsigned skipped) {
    unsigned copied = with_descriptors(port)->copied_descriptors;
    for (int fd = HIGHEST_DESCRIPTOR; fd > 2; fd--)
        if (!opens_descriptor(port, fd) && !(copied & bit_for(fd)) && skipped-- == 0)
            return fd;
    return -1;
}
