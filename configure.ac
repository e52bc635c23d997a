AC_PREREQ([2.69])
AC_INIT([kinsh], [1.0])
AC_CONFIG_SRCDIR([src/dialect/features.def])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S
AC_CHECK_PROGS([PYTHON], [python3], [python3])

AC_SEARCH_LIBS([dlopen], [dl])
AC_CHECK_FUNCS([memfd_create pipe2 tee vfork])

AC_DEFINE([PCRE2_LIBRARY], ["libpcre2-8.so.0"], [The name under which pcre2 is loaded.])
AC_DEFINE([READLINE_LIBRARY], ["libreadline.so.8"], [The name under which readline is loaded.])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
