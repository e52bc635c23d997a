libcommon_a_SOURCES += \
	src/syntax/command.c \
	src/syntax/compound.c \
	src/syntax/condition.c \
	src/syntax/expression.c src/syntax/expression.h \
	src/syntax/grammar.h \
	src/syntax/here.c \
	src/syntax/input.c src/syntax/input.h \
	src/syntax/lexer.c src/syntax/lexer.h \
	src/syntax/parameter.c \
	src/syntax/parser.c src/syntax/parser.h \
	src/syntax/shape.c \
	src/syntax/source.c src/syntax/source.h \
	src/syntax/substitution.c \
	src/syntax/tree.h \
	src/syntax/word.c src/syntax/word.h
