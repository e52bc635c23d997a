# The framework that rules are written in.
libport_a_SOURCES += \
	src/port/additions.c \
	src/port/builder.h \
	src/port/catalogue.c src/port/catalogue.h src/port/codes.def \
	src/port/command.c src/port/command.h \
	src/port/editor.c src/port/editor.h \
	src/port/fallback.c \
	src/port/flow.c src/port/flow.h src/port/flow-state.h \
	src/port/passage.c \
	src/port/port.c src/port/port.h \
	src/port/printf.c src/port/printf.h \
	src/port/requote.c \
	src/port/rule.c src/port/rule.h \
	src/port/script.c src/port/script.h \
	src/port/shapes.c \
	src/port/silence.c \
	src/port/sites.c \
	src/port/state.h \
	src/port/uses.c \
	src/port/visit.c

# The rules for the Korn shells.
libport_a_SOURCES += \
	src/port/korn-codes.def \
	src/port/korn/aliases.c \
	src/port/korn/arithmetic.c \
	src/port/korn/arrays.c \
	src/port/korn/attributes.c \
	src/port/korn/autoload.c \
	src/port/korn/builtins.c \
	src/port/korn/common.c \
	src/port/korn/conditions.c \
	src/port/korn/coprocess.c \
	src/port/korn/directories.c \
	src/port/korn/expressions.c \
	src/port/korn/formats.c \
	src/port/korn/formats.h \
	src/port/korn/functions.c \
	src/port/korn/indirect.c \
	src/port/korn/korn.h \
	src/port/korn/listings.c \
	src/port/korn/options.c \
	src/port/korn/pipelines.c \
	src/port/korn/print.c \
	src/port/korn/probes.c \
	src/port/korn/read.c \
	src/port/korn/rules.c \
	src/port/korn/scopes.c \
	src/port/korn/select.c \
	src/port/korn/traps.c \
	src/port/korn/typeset.c \
	src/port/korn/unspecified.c \
	src/port/korn/whence.c \
	src/port/korn/words.c

python_tests += tests/test_port_korn.py
EXTRA_DIST += tests/korn/scripts.txt
