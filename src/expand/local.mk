libshell_a_SOURCES += src/expand/glob.h src/expand/pattern.h
include src/expand/patterns.mk
