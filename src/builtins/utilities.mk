libshell_a_SOURCES += \
	src/builtins/basename.c \
	src/builtins/copy.c \
	src/builtins/echo.c \
	src/builtins/escapes.c src/builtins/escapes.h \
	src/builtins/expr.c \
	src/builtins/expr_eval.h \
	src/builtins/expr_language.c src/builtins/expr_language.h \
	src/builtins/expr_standard.c \
	src/builtins/expr_typed.c \
	src/builtins/format.c src/builtins/format.h \
	src/builtins/printf.c \
	src/builtins/resources.c \
	src/builtins/test.c \
	src/builtins/umask.c \
	src/builtins/utility.c src/builtins/utility.h \
	src/expand/primary.c src/expand/primary.h \
	src/expand/primary_name.c src/expand/primary_name.h
