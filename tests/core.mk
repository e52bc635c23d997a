python_tests += tests/test_faults.py tests/test_files.py tests/test_limits.py \
	tests/test_real_scripts.py tests/test_selection.py tests/test_warnings.py
EXTRA_DIST += tests/shell.py

# kinsh with calls that can be made to fail.
check_PROGRAMS += kinsh-faulty
kinsh_faulty_SOURCES = $(kinsh_SOURCES) tests/faults.c
nodist_kinsh_faulty_SOURCES = shipped-tables.c
kinsh_faulty_LDADD = $(kinsh_LDADD)
kinsh_faulty_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=fork,--wrap=pipe2,--wrap=write
