libcommon_a_SOURCES += \
	src/dialect/described.def \
	src/dialect/dialect.c src/dialect/dialect.h \
	src/dialect/features.def \
	src/dialect/load.c src/dialect/load.h \
	src/dialect/messages.def \
	src/dialect/registry.c src/dialect/registry.h \
	src/dialect/shipped.c src/dialect/shipped.h \
	src/dialect/show.c \
	src/dialect/words.def

# A table comes after the one that it extends, and the default comes first.
dialect_tables = \
	$(srcdir)/dialects/posix.dialect \
	$(srcdir)/dialects/v7.dialect \
	$(srcdir)/dialects/pwb.dialect \
	$(srcdir)/dialects/domainix.dialect \
	$(srcdir)/dialects/ksh86.dialect \
	$(srcdir)/dialects/ksh88.dialect \
	$(srcdir)/dialects/ash.dialect \
	$(srcdir)/dialects/pwb1.2.dialect \
	$(srcdir)/dialects/ksh93.dialect \
	$(srcdir)/dialects/bash.dialect
EXTRA_DIST += $(dialect_tables)

noinst_PROGRAMS += mktables
mktables_SOURCES = src/dialect/mktables.c
mktables_LDADD = libcommon.a

shipped-tables.c: mktables$(EXEEXT) $(dialect_tables)
	$(AM_V_GEN)./mktables '' $(dialect_tables) >$@.new && mv $@.new $@
CLEANFILES += shipped-tables.c
