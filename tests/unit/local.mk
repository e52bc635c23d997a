# Each is made from the C file of its name.
unit_tests = \
	tests/unit/dialect \
	tests/unit/expr \
	tests/unit/expression \
	tests/unit/extends \
	tests/unit/glob \
	tests/unit/output \
	tests/unit/pattern \
	tests/unit/text
tests_unit_output_LDADD = libport.a $(LDADD)

check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
EXTRA_DIST += tests/unit/check.h tests/unit/marked.h
