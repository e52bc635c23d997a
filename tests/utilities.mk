unit_tests += tests/unit/glob tests/unit/pattern
EXTRA_DIST += tests/unit/marked.h
