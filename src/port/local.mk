# kinport without its main. The folders are in the order that their includes follow.
noinst_LIBRARIES += libport.a
libport_a_SOURCES = \
	src/port/bourne-codes.def \
	src/port/catalogue.c src/port/catalogue.h \
	src/port/codes.def \
	src/port/korn-codes.def \
	src/port/mashey-codes.def

libport_a_SOURCES += \
	src/port/script/builder.h \
	src/port/script/command.c src/port/script/command.h \
	src/port/script/first-line.c src/port/script/first-line.h \
	src/port/script/passage.c \
	src/port/script/script.c src/port/script/script.h \
	src/port/script/sites.c

libport_a_SOURCES += \
	src/port/flow/flow.c src/port/flow/flow.h \
	src/port/flow/reach.c \
	src/port/flow/shapes.c \
	src/port/flow/state.h \
	src/port/flow/uses.c

libport_a_SOURCES += \
	src/port/engine/additions.c \
	src/port/engine/editor.c src/port/engine/editor.h \
	src/port/engine/fallback.c \
	src/port/engine/interpreter.c \
	src/port/engine/judge.c src/port/engine/judge.h \
	src/port/engine/relay.c \
	src/port/engine/requote.c \
	src/port/engine/rule.c src/port/engine/rule.h \
	src/port/engine/self-reading.c \
	src/port/engine/silence.c \
	src/port/engine/state.h \
	src/port/engine/verdict.c src/port/engine/verdict.h \
	src/port/engine/visit.c

libport_a_SOURCES += \
	src/port/survey/descriptors.c \
	src/port/survey/files.c \
	src/port/survey/separators.c \
	src/port/survey/statuses.c \
	src/port/survey/survey.c src/port/survey/survey.h \
	src/port/survey/tables.h \
	src/port/survey/tree.c \
	src/port/survey/values.c

libport_a_SOURCES += \
	src/port/rewrite/commands.c \
	src/port/rewrite/helpers.c \
	src/port/rewrite/printf.c src/port/rewrite/printf.h \
	src/port/rewrite/rewrite.h \
	src/port/rewrite/words.c

libport_a_SOURCES += \
	src/port/bourne/arguments.c \
	src/port/bourne/assignments.c \
	src/port/bourne/builtins.c \
	src/port/bourne/comments.c \
	src/port/bourne/control.c \
	src/port/bourne/declarations.c \
	src/port/bourne/directories.c \
	src/port/bourne/documents.c \
	src/port/bourne/echo.c \
	src/port/bourne/embedded.c \
	src/port/bourne/errors.c \
	src/port/bourne/evaluator.c \
	src/port/bourne/fields.c \
	src/port/bourne/formats.c \
	src/port/bourne/getopts.c \
	src/port/bourne/grammar.c \
	src/port/bourne/lexical.c \
	src/port/bourne/older-arithmetic.c \
	src/port/bourne/older-commands.c \
	src/port/bourne/older-functions.c \
	src/port/bourne/older-words.c \
	src/port/bourne/options.c \
	src/port/bourne/patterns.c \
	src/port/bourne/presets.c \
	src/port/bourne/read.c \
	src/port/bourne/redirections.c \
	src/port/bourne/rules.c src/port/bourne/rules.h \
	src/port/bourne/search.c \
	src/port/bourne/statuses.c \
	src/port/bourne/streams.c \
	src/port/bourne/substitutions.c \
	src/port/bourne/test.c \
	src/port/bourne/traps.c \
	src/port/bourne/umask.c \
	src/port/bourne/variables.c

libport_a_SOURCES += \
	src/port/korn/aliases.c \
	src/port/korn/arithmetic.c \
	src/port/korn/arrays.c \
	src/port/korn/attributes.c \
	src/port/korn/autoload.c \
	src/port/korn/builtins.c \
	src/port/korn/conditions.c \
	src/port/korn/coprocess.c \
	src/port/korn/directories.c \
	src/port/korn/expressions.c \
	src/port/korn/formats.c src/port/korn/formats.h \
	src/port/korn/functions.c \
	src/port/korn/indirect.c \
	src/port/korn/korn.h \
	src/port/korn/listings.c \
	src/port/korn/operators.c \
	src/port/korn/options.c \
	src/port/korn/pipelines.c \
	src/port/korn/print.c \
	src/port/korn/probes.c \
	src/port/korn/read.c \
	src/port/korn/reading.c src/port/korn/reading.h \
	src/port/korn/redirections.c \
	src/port/korn/rules.c \
	src/port/korn/scopes.c \
	src/port/korn/select.c \
	src/port/korn/tracing.c \
	src/port/korn/traps.c \
	src/port/korn/typeset.c \
	src/port/korn/unspecified.c \
	src/port/korn/whence.c \
	src/port/korn/words.c

libport_a_SOURCES += \
	src/port/mashey/actions.c \
	src/port/mashey/blocks.c \
	src/port/mashey/builtins.c \
	src/port/mashey/commands.c \
	src/port/mashey/data.c \
	src/port/mashey/fields.c \
	src/port/mashey/letters.c \
	src/port/mashey/lines.c \
	src/port/mashey/mashey.c src/port/mashey/mashey.h \
	src/port/mashey/program.c src/port/mashey/program.h \
	src/port/mashey/words.c \
	src/port/mashey/writer.h

libport_a_SOURCES += \
	src/port/detect/clues.c \
	src/port/detect/detect.c src/port/detect/detect.h

libport_a_SOURCES += \
	src/port/files/diff.c src/port/files/diff.h \
	src/port/files/encode.c src/port/files/encode.h \
	src/port/files/output.c src/port/files/output.h \
	src/port/files/path.c src/port/files/path.h \
	src/port/files/replace.c src/port/files/replace.h

libport_a_SOURCES += \
	src/port/compare/clock.h \
	src/port/compare/compare.c src/port/compare/compare.h \
	src/port/compare/trial.c src/port/compare/trial.h \
	src/port/compare/workspace.c src/port/compare/workspace.h

libport_a_SOURCES += \
	src/port/tool/input.c src/port/tool/input.h \
	src/port/tool/json.c src/port/tool/json.h \
	src/port/tool/locate.c src/port/tool/locate.h \
	src/port/tool/options.c \
	src/port/tool/progress.c src/port/tool/progress.h \
	src/port/tool/report.c src/port/tool/report.h \
	src/port/tool/report-comparison.c src/port/tool/report-comparison.h \
	src/port/tool/report-json.c \
	src/port/tool/report-sarif.c \
	src/port/tool/report-text.c \
	src/port/tool/terminal.c src/port/tool/terminal.h \
	src/port/tool/tool.c src/port/tool/tool.h \
	src/port/tool/verb-compare.c \
	src/port/tool/verb-detect.c \
	src/port/tool/verb-explain.c \
	src/port/tool/verb-port.c

bin_PROGRAMS += kinport shcvt
kinport_SOURCES = src/kinport.c
nodist_kinport_SOURCES = shipped-tables.c
kinport_LDADD = libport.a libcommon.a
shcvt_SOURCES = src/shcvt.c
nodist_shcvt_SOURCES = shipped-tables.c
shcvt_LDADD = libport.a libcommon.a

bin_SCRIPTS += idcvt
EXTRA_DIST += src/idcvt.in
CLEANFILES += idcvt
idcvt: src/idcvt.in Makefile
	$(AM_V_GEN){ printf '#!%s/%s --dialect=pwb\n' '$(bindir)' `echo kinsh | sed '$(transform)'`; \
	sed '1d; s/@package@/$(PACKAGE_NAME)/; s/@version@/$(PACKAGE_VERSION)/' $(srcdir)/src/idcvt.in; \
	} >$@.new && chmod +x $@.new && mv $@.new $@

man_pages += man/kinport.1 man/shcvt.1 man/idcvt.1
