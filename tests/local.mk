# Every test's log ends in a line `N passed, N failed`.
# To run one test: make check TESTS=tests/test_NAME.py

# Each is a unittest module.
python_tests = \
	tests/test_builtins.py \
	tests/test_completion.py \
	tests/test_configure.py \
	tests/test_docs.py \
	tests/test_faults.py \
	tests/test_files.py \
	tests/test_fuzz.py \
	tests/test_host_utilities.py \
	tests/test_install.py \
	tests/test_limits.py \
	tests/test_manual.py \
	tests/test_port_bourne.py \
	tests/test_port_command.py \
	tests/test_port_compare.py \
	tests/test_port_convert.py \
	tests/test_port_detect.py \
	tests/test_port_idcvt.py \
	tests/test_port_korn.py \
	tests/test_port_mashey.py \
	tests/test_port_mashey_flow.py \
	tests/test_port_property.py \
	tests/test_real_scripts.py \
	tests/test_regex_library.py \
	tests/test_run_cases.py \
	tests/test_selection.py \
	tests/test_terminal_editing.py \
	tests/test_terminal_history.py \
	tests/test_terminal_jobs.py \
	tests/test_terminal_session.py \
	tests/test_warnings.py
TESTS += $(python_tests)
EXTRA_DIST += $(python_tests) tests/run_unittest.py

# What they import and read.
EXTRA_DIST += tests/generate_script.py tests/porting.py tests/programs.py tests/score_kinport.py \
	tests/shell.py tests/terminal.py tests/korn/scripts.txt tests/port-bourne.scripts

# What a program links unless it has an _LDADD of its own.
LDADD = libshell.a libcommon.a tests/libtables.a
check_LIBRARIES = tests/libtables.a
nodist_tests_libtables_a_SOURCES = shipped-tables.c

TEST_EXTENSIONS = .py .sh
PY_LOG_COMPILER = $(PYTHON) $(srcdir)/tests/run_unittest.py
SH_LOG_COMPILER = $(SHELL)
AM_TESTS_ENVIRONMENT = \
	KINSH='$(abs_builddir)/kinsh' KINPORT='$(abs_builddir)/kinport' \
	KINSH_PLAIN='$(abs_builddir)/kinsh-plain' PYTHON='$(PYTHON)' PYTHONDONTWRITEBYTECODE=1; \
	export KINSH KINPORT KINSH_PLAIN PYTHON PYTHONDONTWRITEBYTECODE;

# Descriptor 9 carries the tally of the cases past the log, to the terminal.
AM_TESTS_FD_REDIRECT = 9>&2
EXTRA_DIST += tests/casefile.py tests/run_cases.py tests/cases tests/cases.sh tests/cases-plain.sh
TESTS += tests/cases.sh tests/cases-plain.sh

# kinsh with every speed shortcut off, which must not change any result.
check_PROGRAMS += kinsh-plain
kinsh_plain_SOURCES = $(kinsh_SOURCES)
nodist_kinsh_plain_SOURCES = shipped-plain.c
kinsh_plain_LDADD = $(kinsh_LDADD)
shipped-plain.c: mktables$(EXEEXT) $(dialect_tables)
	$(AM_V_GEN)./mktables ,shortcuts= $(dialect_tables) >$@.new && mv $@.new $@
CLEANFILES += shipped-plain.c

# kinsh with calls that can be made to fail.
check_PROGRAMS += kinsh-faulty
kinsh_faulty_SOURCES = $(kinsh_SOURCES) tests/faults.c
nodist_kinsh_faulty_SOURCES = shipped-tables.c
kinsh_faulty_LDADD = $(kinsh_LDADD)
kinsh_faulty_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=fork,--wrap=pipe2,--wrap=write

include tests/unit/local.mk
include tests/fuzz/local.mk
