# Short verbs in front of CMake. Each installs the Debian packages that it needs.

BUILD ?= build
JOBS ?= $(shell nproc)
CPP_FILES = $(shell find $(wildcard kernel bundles plugins persistence tests docs) -name '*.[ch]pp')

.PHONY: all configure demo test lint format clean

all: configure
	cmake --build $(BUILD) --parallel $(JOBS)

configure:
	@scripts/install-packages build
	@test -f $(BUILD)/build.ninja || cmake -S . -B $(BUILD) -G Ninja

demo: all
	@rm -f $(BUILD)/demo.mzdb $(BUILD)/demo.mzdb-*
	$(BUILD)/bin/manuzio import $(BUILD)/demo.mzdb docs/examples/play.xml
	$(BUILD)/bin/manuzio run --db $(BUILD)/demo.mzdb docs/examples/analysis.mz

test: configure
	@scripts/install-packages test
	cmake --build $(BUILD) --parallel $(JOBS) --target all tests
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

lint: configure
	@scripts/install-packages lint
	@clang-format-16 --dry-run --Werror $(CPP_FILES)
	run-clang-tidy-16 -quiet -p $(BUILD) -j $(JOBS) -extra-arg=-Wno-unknown-warning-option $(ONLY)

format:
	@scripts/install-packages lint
	@clang-format-16 -i $(CPP_FILES)

clean:
	rm -rf $(BUILD)
