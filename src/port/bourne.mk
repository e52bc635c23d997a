# Saving what convert produces.
libport_a_SOURCES += \
	src/port/diff.c src/port/diff.h \
	src/port/encode.c \
	src/port/output.c src/port/output.h

unit_tests += tests/unit/output
tests_unit_output_LDADD = libport.a $(LDADD)
