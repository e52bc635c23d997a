# One make for the whole tree. Each folder lists its own files in its local.mk.

AM_CPPFLAGS = -I$(srcdir)/src -include config.h -DBINDIR='"$(bindir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wvla
ARFLAGS = cr

bin_PROGRAMS =
noinst_PROGRAMS =
noinst_LIBRARIES =
check_PROGRAMS =
TESTS =
EXTRA_DIST =
CLEANFILES =
unit_tests =
python_tests =

include src/local.mk
include src/port/local.mk
include tests/local.mk
