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
	src/state/warn_flow.c src/state/warn_syntax.c src/state/warnings.h \
	src/expand/arithmetic.c src/expand/arithmetic.h \
	src/expand/condition.c \
	src/expand/expand.c src/expand/expand.h \
	src/expand/field.c src/expand/field.h \
	src/expand/match.c \
	src/expand/parameter.c \
	src/expand/separators.c src/expand/separators.h \
	src/exec/assign.c src/exec/assign.h \
	src/exec/call.h \
	src/exec/command.h \
	src/exec/document.c \
	src/exec/evaluate.c src/exec/evaluate.h \
	src/exec/events.c \
	src/exec/external.c \
	src/exec/function.c \
	src/exec/image.c src/exec/image.h \
	src/exec/job_control.c src/exec/job_control.h \
	src/exec/job_report.c \
	src/exec/loop.c \
	src/exec/options.c src/exec/options.h \
	src/exec/pipeline.c \
	src/exec/process.c src/exec/process.h \
	src/exec/program.c \
	src/exec/quick_test.c \
	src/exec/redirect.c src/exec/redirect.h \
	src/exec/script.c src/exec/script.h \
	src/exec/search.c src/exec/search.h \
	src/exec/simple.c \
	src/exec/stage.c \
	src/exec/startup.c src/exec/startup.h \
	src/exec/capture.c src/exec/capture.h \
	src/exec/substitute.c src/exec/substitute.h \
	src/exec/timing.c \
	src/exec/trace.c src/exec/trace.h \
	src/exec/wait.c \
	src/builtins/alias.c \
	src/builtins/builtin.h \
	src/builtins/control.c \
	src/builtins/declare.c \
	src/builtins/directory.c \
	src/builtins/domain.c \
	src/builtins/flags.c \
	src/builtins/getopts.c \
	src/builtins/jobs.c \
	src/builtins/lookup.c \
	src/builtins/names.c src/builtins/names.h \
	src/builtins/read.c \
	src/builtins/run.c \
	src/builtins/set.c \
	src/builtins/table.c \
	src/builtins/trap.c \
	src/builtins/typeset.c
include src/interactive/local.mk

bin_PROGRAMS += kinsh
kinsh_SOURCES = src/kinsh.c
nodist_kinsh_SOURCES = shipped-tables.c
kinsh_LDADD = libshell.a libcommon.a
