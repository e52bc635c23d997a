libshell_a_SOURCES += \
	src/expand/glob.c \
	src/expand/pattern.c \
	src/expand/pattern_atoms.h \
	src/expand/pattern_bracket.c src/expand/pattern_bracket.h \
	src/expand/pattern_parse.c \
	src/expand/pattern_regex.c \
	src/expand/pattern_simulate.c \
	src/expand/regex.c src/expand/regex.h \
	src/expand/regex_basic.c src/expand/regex_basic.h
