# The tests of kinport, shcvt and idcvt.
unit_tests += tests/unit/output
tests_unit_output_LDADD = libport.a $(LDADD)

python_tests += \
	tests/test_port_bourne.py \
	tests/test_port_command.py \
	tests/test_port_compare.py \
	tests/test_port_convert.py \
	tests/test_port_detect.py \
	tests/test_port_idcvt.py \
	tests/test_port_korn.py \
	tests/test_port_mashey.py \
	tests/test_port_mashey_flow.py \
	tests/test_port_property.py

EXTRA_DIST += tests/generate_script.py tests/porting.py tests/score_kinport.py
EXTRA_DIST += tests/korn/scripts.txt tests/port-bourne.scripts
