unit_tests += tests/unit/expr tests/unit/expression tests/unit/extends
unit_tests += tests/unit/glob tests/unit/pattern
python_tests += tests/test_host_utilities.py
EXTRA_DIST += tests/unit/marked.h

include tests/fuzz/local.mk
