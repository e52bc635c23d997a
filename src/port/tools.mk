# Detection, comparison and the PWB 1.0 reader.
libport_a_SOURCES += \
	src/port/clock.h \
	src/port/clues.c \
	src/port/compare/compare.c src/port/compare/compare.h \
	src/port/compare/trial.c src/port/compare/trial.h \
	src/port/compare/workspace.c src/port/compare/workspace.h \
	src/port/detect.c src/port/detect.h \
	src/port/folder.c src/port/folder.h \
	src/port/mashey/actions.c \
	src/port/mashey/blocks.c \
	src/port/mashey/builtins.c \
	src/port/mashey/codes.def \
	src/port/mashey/commands.c \
	src/port/mashey/data.c \
	src/port/mashey/fields.c \
	src/port/mashey/flow.c \
	src/port/mashey/letters.c \
	src/port/mashey/mashey.c src/port/mashey/mashey.h \
	src/port/mashey/program.c src/port/mashey/program.h \
	src/port/mashey/words.c \
	src/port/mashey/writer.h

# The command line and the reports.
libport_a_SOURCES += \
	src/port/tool/comparing.c \
	src/port/tool/contrast.c src/port/tool/contrast.h \
	src/port/tool/detecting.c \
	src/port/tool/explain.c \
	src/port/tool/input.c src/port/tool/input.h \
	src/port/tool/json.c src/port/tool/json.h \
	src/port/tool/locate.c src/port/tool/locate.h \
	src/port/tool/options.c \
	src/port/tool/porting.c \
	src/port/tool/report-json.c \
	src/port/tool/report-sarif.c \
	src/port/tool/report-text.c \
	src/port/tool/report.c src/port/tool/report.h \
	src/port/tool/terminal.c src/port/tool/terminal.h \
	src/port/tool/tool.c src/port/tool/tool.h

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
	sed 1d $(srcdir)/src/idcvt.in; } >$@.new && chmod +x $@.new && mv $@.new $@

man_pages += man/kinport.1 man/shcvt.1 man/idcvt.1

python_tests += \
	tests/test_port_command.py \
	tests/test_port_compare.py \
	tests/test_port_detect.py \
	tests/test_port_idcvt.py \
	tests/test_port_mashey.py \
	tests/test_port_mashey_flow.py
EXTRA_DIST += tests/porting.py tests/score_kinport.py
