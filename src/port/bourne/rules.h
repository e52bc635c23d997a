/* The rules for the language that all the shells have from Bourne's, in either direction, and what
 * they share. */
#ifndef KINSH_PORT_BOURNE_RULES_H
#define KINSH_PORT_BOURNE_RULES_H

#include "port/rewrite/rewrite.h"

extern const Rule argument_rule, assignment_rule, builtin_rule, comment_rule, control_rule,
    declaration_rule, directory_rule, document_rule, echo_rule, embedded_rule, error_rule,
    field_rule, printf_format_rule, grammar_rule, lexical_rule, option_rule, pattern_rule,
    preset_rule, read_rule, redirection_rule, search_rule, status_rule, stream_rule,
    substitution_rule, test_rule, trap_rule, umask_rule, getopts_rule, variable_rule;

/* For targets that lack what POSIX added. */
extern const Rule older_arithmetic_rule, older_command_rule, older_function_rule, older_word_rule;

/* True if the command is a program that evidently looks at the variable. */
bool reads_environment(Port *port, const Site *site, Text name);

/* True if some use of the variable tells an unset one from a null one. */
bool is_tested_for_being_set(Port *port, const Symbol *symbol);

/* True if the script puts a program of its own on PATH under this command's name. */
bool is_shadowed(Port *port, const Site *site);

/* True for a program that every system has, whose absence no script tests for. */
bool is_standard_program(const Site *site);

/* True if the target lacks the option, but has the means to do without. */
bool writes_out_option(const Port *port, Option option);

/* Judges a call of a test or expr that is one evaluator. False if it needs no special care. */
bool check_evaluator(Port *port, const Site *site);

/* True if the script shows a way for the word to be something other than a number. */
bool is_evidently_not_number(Port *port, const Site *site, const Word *word);

/* Text that gives the word's value as atoi reads it. */
const char *as_leading_number(Port *port, Finding *finding, const Site *site, const Word *word);

/* The basic regular expression for a literal pattern, or NULL if there is no plain one. */
const char *regex_for(Port *port, const Word *pattern);

/* `list` as a substitution in the place of `part`, made to succeed if its status would count. */
void substitute_list(Port *port, Finding *finding, const WordSite *at, const Part *part,
                     const char *list, bool may_fail);

#endif
