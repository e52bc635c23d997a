libshell_a_SOURCES += src/expand/glob.h src/expand/pattern.h
