PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo dictionary test fuzz lint bench

install: .venv/installed

# Without bytecode the first run takes minutes to import, and pip compiles it on one core only.
# As in pip, a library's file that does not compile, such as a template, is no failure.
.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	$(BIN)/python -W ignore -m compileall -qq -j 0 .venv/lib orchestration reports solvers || true
	touch $@

demo: install
	test -d demo/review || $(BIN)/crosszone init review demo/review
	$(BIN)/crosszone review demo/review
	test -d demo/balancing || $(BIN)/crosszone init balancing demo/balancing
	$(BIN)/crosszone allocate demo/balancing --day 2025-02-08 --to 2025-02-14
	$(BIN)/crosszone validate demo/balancing --day 2025-01-02 --to 2025-02-14

dictionary: demo
	$(BIN)/python -m tests.manual.dictionary demo/review/output demo/balancing/output

test: install
	$(BIN)/python -m pytest -n 2 --dist loadfile

fuzz: install
	$(BIN)/python -m tests.fuzz $(FUZZ)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -m benchmarks $(ROWS)
