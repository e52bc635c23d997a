python_tests += tests/test_terminal_session.py tests/test_terminal_editing.py
python_tests += tests/test_terminal_history.py tests/test_terminal_jobs.py
EXTRA_DIST += tests/terminal.py
