# The framework that rules are written in.
libport_a_SOURCES += \
	src/port/catalogue.c src/port/catalogue.h src/port/codes.def \
	src/port/command.h \
	src/port/flow.h \
	src/port/port.h \
	src/port/rule.h \
	src/port/script.h

# The rules for the Korn shells.
libport_a_SOURCES += \
	src/port/korn-codes.def
