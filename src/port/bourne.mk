# Saving what convert produces.
libport_a_SOURCES += \
	src/port/diff.c src/port/diff.h \
	src/port/encode.c \
	src/port/output.c src/port/output.h \
	src/port/relay.c

unit_tests += tests/unit/output
tests_unit_output_LDADD = libport.a $(LDADD)
python_tests += tests/test_port_convert.py tests/test_port_property.py tests/test_port_bourne.py
EXTRA_DIST += tests/generate_script.py tests/port-bourne.scripts

# The rules for the Bourne shells and ash, in either direction.
libport_a_SOURCES += \
	src/port/bourne-codes.def \
	src/port/bourne/arguments.c \
	src/port/bourne/assignments.c \
	src/port/bourne/builtins.c \
	src/port/bourne/comments.c \
	src/port/bourne/control.c \
	src/port/bourne/directories.c \
	src/port/bourne/documents.c \
	src/port/bourne/echo.c \
	src/port/bourne/embedded.c \
	src/port/bourne/errors.c \
	src/port/bourne/evaluator.c \
	src/port/bourne/fields.c \
	src/port/bourne/files.c \
	src/port/bourne/formats.c \
	src/port/bourne/grammar.c \
	src/port/bourne/lexical.c \
	src/port/bourne/older-arithmetic.c \
	src/port/bourne/older-commands.c \
	src/port/bourne/older-functions.c \
	src/port/bourne/older-words.c \
	src/port/bourne/options.c \
	src/port/bourne/patterns.c \
	src/port/bourne/read.c \
	src/port/bourne/redirections.c \
	src/port/bourne/rewrite.c \
	src/port/bourne/rewrite.h \
	src/port/bourne/rules.c \
	src/port/bourne/rules.h \
	src/port/bourne/search.c \
	src/port/bourne/separators.c \
	src/port/bourne/status-flow.c \
	src/port/bourne/statuses.c \
	src/port/bourne/substitutions.c \
	src/port/bourne/survey.c \
	src/port/bourne/survey.h \
	src/port/bourne/test.c \
	src/port/bourne/traps.c \
	src/port/bourne/values.c \
	src/port/bourne/variables.c
