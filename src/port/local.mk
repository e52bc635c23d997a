# kinport without its main.
noinst_LIBRARIES += libport.a
libport_a_SOURCES =
include src/port/korn.mk
include src/port/bourne.mk
include src/port/tools.mk
