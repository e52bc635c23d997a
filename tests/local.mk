# A fragment adds a test with one line:
#   unit_tests += tests/unit/NAME         from tests/unit/NAME.c, which uses tests/unit/check.h
#   python_tests += tests/test_NAME.py    a unittest module, which may import tests/programs.py
# Every test's log ends in a line `N passed, N failed`.
# To run one test: make check TESTS=tests/test_NAME.py

unit_tests += tests/unit/dialect
python_tests += tests/test_completion.py tests/test_configure.py tests/test_docs.py
python_tests += tests/test_install.py tests/test_manual.py tests/test_run_cases.py

check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests) $(python_tests)
EXTRA_DIST += $(python_tests) tests/unit/check.h tests/programs.py tests/run_unittest.py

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

include tests/utilities.mk
include tests/terminal.mk
include tests/core.mk
include tests/port.mk
