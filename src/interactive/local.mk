libshell_a_SOURCES += src/interactive/session.c src/interactive/session.h
