# Short verbs in front of CMake. Each installs the Debian packages that it needs.

BUILD ?= build
JOBS ?= $(shell nproc)
# For CMake, as in `make OPTIONS=-DMANUZIO_POSIX=ON`. A build folder remembers them.
OPTIONS ?=
CPP_FILES = $(shell find $(wildcard kernel bundles plugins persistence tests docs) -name '*.[ch]pp')
SDK_FOLDERS = kernel/include bundles/include persistence/include
PYTHON_FILES = $(shell find bundles plugins scripts tests -name '*.py' -o -name '*.pyi')
SHELL_FILES = $(shell grep -rlE '^.!/bin/(ba)?sh' .ci scripts tests)

.PHONY: all configure demo serve test bench fuzz package lint format clean
.PHONY: sanitize sanitize-address sanitize-thread instrument-address instrument-thread
.PHONY: portable portable-clang portable-conda sdk-with-clang

all: configure
	cmake --build $(BUILD) --parallel $(JOBS)

configure:
	@scripts/install-packages build
	@$(if $(OPTIONS),,test -f $(BUILD)/build.ninja ||) cmake -S . -B $(BUILD) -G Ninja $(OPTIONS)

demo: all
	@rm -f $(BUILD)/demo.mzdb $(BUILD)/demo.mzdb-*
	$(BUILD)/bin/manuzio import $(BUILD)/demo.mzdb docs/examples/play.xml
	$(BUILD)/bin/manuzio run --db $(BUILD)/demo.mzdb docs/examples/analysis.mz

# The example's repository is kept, with its annotations, until `make clean`.
serve: all
	@test -f $(BUILD)/example.mzdb || $(BUILD)/bin/manuzio import $(BUILD)/example.mzdb docs/examples/play.xml
	$(BUILD)/bin/manuzio serve $(BUILD)/example.mzdb $(if $(PORT),--port $(PORT))

test: configure
	@scripts/install-packages test
	@scripts/install-conda-packages $(BUILD)/conda
	cmake --build $(BUILD) --parallel $(JOBS) --target all tests
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

# PLAYS is a folder of plays in Bosak's markup, TREEBANK one of CoNLL-U files, DUCKDB the peer's program, and PARTS some
# of the parts that tests/bench/main.py --help lists.
bench: configure
	@scripts/install-packages bench
	cmake --build $(BUILD) --parallel $(JOBS)
	python3 -B tests/bench/main.py --manuzio $(BUILD)/bin/manuzio $(PARTS) $(if $(PLAYS),--plays $(PLAYS)) \
	  $(if $(TREEBANK),--treebank $(TREEBANK)) $(if $(DUCKDB),--duckdb $(DUCKDB))

portable: portable-clang portable-conda

# Another compiler, Arm's kind of `char`, and none of Linux's own interfaces.
portable-clang:
	@scripts/install-packages clang
	CXX=clang++ CXXFLAGS=-funsigned-char $(MAKE) test BUILD=$(BUILD)-clang OPTIONS="-DMANUZIO_POSIX=ON $(OPTIONS)"

portable-conda: $(BUILD)-conda/environment/made
	micromamba run --prefix $(abspath $(<D)) make test BUILD=$(BUILD)-conda JOBS=$(JOBS) OPTIONS="$(OPTIONS)"

$(BUILD)-conda/environment/made: environment.yml
	micromamba create --quiet --yes --prefix $(abspath $(@D)) --file $<
	@touch $@

# The SDK's headers, and its examples.
sdk-with-clang:
	@scripts/install-packages build clang
	@mkdir -p $(BUILD)
	find $(SDK_FOLDERS) -name '*.hpp' -printf '#include <%P>\n' >$(BUILD)/sdk_headers.cpp
	find $(BUILD)/sdk_headers.cpp docs/examples bundles/tools/scaffold/templates plugins/dates -name '*.cpp' | \
	  xargs -n 1 -P $(JOBS) clang++ -std=c++20 -fsyntax-only -Wall -Wconversion -Werror $(addprefix -I,$(SDK_FOLDERS))

sanitize: sanitize-address sanitize-thread

instrument-address instrument-thread: instrument-%:
	@scripts/install-packages build sanitize
	cmake -S . -B $(BUILD)-$* -G Ninja -DCMAKE_CXX_COMPILER=clang++-16 -DMANUZIO_SANITIZE=$*
	cmake --build $(BUILD)-$* --parallel $(JOBS)

# The tests of the installed tree link plain programs against the libraries, which instrumented ones do not allow.
sanitize-address: instrument-address
	@scripts/install-packages test
	cmake --build $(BUILD)-address --parallel $(JOBS) --target tests
	tests/run-sanitized $(BUILD)-address --parallel $(JOBS) --exclude-regex 'sdk/(cmake|installation|manual|releases)'

sanitize-thread: instrument-thread
	tests/run-sanitized $(BUILD)-thread --parallel $(JOBS) --tests-regex 'threads|workbench/' --exclude-regex browser

# SECONDS is the time for each reader, and READERS some of those that tests/fuzz/run.py --help lists.
SECONDS ?= 60
fuzz: instrument-address
	cmake --build $(BUILD)-address --target fuzzer
	python3 -B tests/fuzz/run.py $(BUILD)-address --jobs $(JOBS) --seconds $(SECONDS) $(READERS)

package: all
	@scripts/install-packages package
	cd $(BUILD) && cpack

lint: configure
	@scripts/install-packages lint
	@clang-format-16 --dry-run --Werror $(CPP_FILES)
	flake8 $(PYTHON_FILES)
	mypy --strict --cache-dir $(BUILD)/mypy $(filter-out %_test.py,$(filter tests/bench/% bundles/% plugins/% scripts/%,$(PYTHON_FILES)))
	shellcheck $(SHELL_FILES) packaging/completion.bash
	luacheck --quiet tests/bench/programs
	tsc --project plugins/workbench/web
	NODE_PATH=/usr/share/nodejs eslint --format unix plugins/workbench/web
	run-clang-tidy-16 -quiet -p $(BUILD) -j $(JOBS) -extra-arg=-Wno-unknown-warning-option $(ONLY)

format:
	@scripts/install-packages lint
	@clang-format-16 -i $(CPP_FILES)

clean:
	rm -rf $(BUILD) $(BUILD)-address $(BUILD)-thread $(BUILD)-clang $(BUILD)-conda
