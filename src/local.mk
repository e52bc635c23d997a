# What both programs use. The shipped tables are linked separately, as shipped-tables.c.
noinst_LIBRARIES += libcommon.a
libcommon_a_SOURCES = \
	src/base/arena.c src/base/arena.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/compiler.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/io.c src/base/io.h \
	src/base/library.c src/base/library.h \
	src/base/memory.c src/base/memory.h \
	src/base/number.c src/base/number.h \
	src/base/stack.c src/base/stack.h \
	src/base/table.c src/base/table.h \
	src/base/text.c src/base/text.h \
	src/base/unwind.c src/base/unwind.h \
	src/base/utf8.c src/base/utf8.h \
	src/dialect/dialect.c src/dialect/dialect.h \
	src/dialect/described.def src/dialect/features.def src/dialect/messages.def src/dialect/words.def \
	src/dialect/load.c src/dialect/load.h \
	src/dialect/registry.c src/dialect/registry.h \
	src/dialect/shipped.c src/dialect/shipped.h \
	src/dialect/show.c \
	src/syntax/command.c \
	src/syntax/compound.c \
	src/syntax/condition.c \
	src/syntax/expression.c src/syntax/expression.h \
	src/syntax/grammar.h \
	src/syntax/here.c \
	src/syntax/input.c src/syntax/input.h \
	src/syntax/lexer.c src/syntax/lexer.h \
	src/syntax/parameter.c \
	src/syntax/parser.c src/syntax/parser.h \
	src/syntax/shape.c \
	src/syntax/source.c src/syntax/source.h \
	src/syntax/substitution.c \
	src/syntax/tree.h \
	src/syntax/word.c src/syntax/word.h

# A table comes after the one that it extends, and the default comes first.
dialect_tables = \
	$(srcdir)/dialects/posix.dialect \
	$(srcdir)/dialects/v7.dialect \
	$(srcdir)/dialects/pwb.dialect \
	$(srcdir)/dialects/domainix.dialect \
	$(srcdir)/dialects/ksh86.dialect \
	$(srcdir)/dialects/ksh88.dialect \
	$(srcdir)/dialects/ash.dialect \
	$(srcdir)/dialects/pwb1.2.dialect \
	$(srcdir)/dialects/ksh93.dialect \
	$(srcdir)/dialects/bash.dialect
EXTRA_DIST += $(dialect_tables)

noinst_PROGRAMS += mktables
mktables_SOURCES = src/dialect/mktables.c
mktables_LDADD = libcommon.a

shipped-tables.c: mktables$(EXEEXT) $(dialect_tables)
	$(AM_V_GEN)./mktables '' $(dialect_tables) >$@.new && mv $@.new $@
CLEANFILES += shipped-tables.c

# The shell without its main, so that unit tests and fuzzers can link it.
noinst_LIBRARIES += libshell.a
libshell_a_SOURCES =
include src/expand/local.mk
include src/builtins/utilities.mk

libshell_a_SOURCES += \
	src/state/arguments.c src/state/arguments.h \
	src/state/attributes.c \
	src/state/commands.c src/state/commands.h \
	src/state/descriptors.c src/state/descriptors.h \
	src/state/environment.c \
	src/state/error.c src/state/error.h \
	src/state/hint.c \
	src/state/jobs.c src/state/jobs.h \
	src/state/output.c src/state/output.h \
	src/state/reader.c src/state/reader.h \
	src/state/roles.c \
	src/state/scope.c \
	src/state/shell.c src/state/shell.h \
	src/state/signals.c src/state/signals.h \
	src/state/traps.c src/state/traps.h \
	src/state/unit.c src/state/unit.h \
	src/state/value.c src/state/value.h \
	src/state/variables.c src/state/variables.h \
	src/state/warn.c src/state/warn.h \
	src/expand/arithmetic.h \
	src/exec/call.h \
	src/builtins/builtin.h \
	src/builtins/flags.c
