#!/bin/sh
# The conformance cases.
exec "${PYTHON:?}" "${srcdir:?}/tests/run_cases.py" --tally 9 "${KINSH:?}"
