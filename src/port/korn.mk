# The framework that rules are written in.
libport_a_SOURCES += \
	src/port/additions.c \
	src/port/builder.h \
	src/port/catalogue.c src/port/catalogue.h src/port/codes.def \
	src/port/command.c src/port/command.h \
	src/port/editor.c src/port/editor.h \
	src/port/fallback.c \
	src/port/flow.c src/port/flow.h src/port/flow-state.h \
	src/port/passage.c \
	src/port/port.c src/port/port.h \
	src/port/requote.c \
	src/port/rule.c src/port/rule.h \
	src/port/script.c src/port/script.h \
	src/port/shapes.c \
	src/port/silence.c \
	src/port/sites.c \
	src/port/state.h \
	src/port/uses.c \
	src/port/visit.c

# The rules for the Korn shells.
libport_a_SOURCES += \
	src/port/korn.c src/port/korn-codes.def
