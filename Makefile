# Needs only Python 3.11 or later; everything else goes into .venv. `make help` lists the targets.

PYTHON ?= python3
VENV ?= .venv
OUT ?= tables
# The installed copy that makes the tables.
BIN ?= $(VENV)/bin
SPCFACTORS ?= $(BIN)/spcfactors
WORK ?= build

SOURCES := $(wildcard spcfactors/*.py spcfactors/*/*.py spcfactors/*/*/*.py)
INSTALLED ?= $(VENV)/installed
DEVELOPING := $(VENV)/installed-dev
TRANSCRIPTIONS := $(wildcard tables/printed/*.csv)
INPUTS := $(INSTALLED) $(SOURCES) $(TRANSCRIPTIONS) Makefile $(wildcard tables/*.mk)

.DEFAULT_GOAL := tables
.DELETE_ON_ERROR:
.PHONY: always tables index errata test lint check check-index check-portable check-windows check-newest smoke handbook handbook-html
.PHONY: snapshots prove gap-sweep accuracy figures bench corners audit-benchmark clean help

include tables/tables.mk tables/documents.mk

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1:\2/p' Makefile | awk -F: '{printf "%-16s%s\n", $$1, $$2}'

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --editable .
	$(VENV)/bin/python -m compileall -q spcfactors
	touch $@

$(DEVELOPING): $(VENV)/installed
	$(VENV)/bin/python -m pip install --quiet --editable ".[dev]"
	touch $@

# --- Tables ---------------------------------------------------------------------------------------

TABLE_FILES := $(foreach name,$(TABLES),$(OUT)/$(name).csv $(OUT)/$(name).md $(OUT)/$(name).tex) $(CSV_ONLY:%=$(OUT)/%.csv)
TABLE_FILES += $(foreach suffix,csv md tex,$(DOCUMENTS:%=$(OUT)/documents/%.$(suffix)))

tables: $(OUT)/spcfactors.xlsx $(OUT)/README.md $(OUT)/documents/README.md errata ## Write everything in tables/

quoted = '$(subst ','\'',$(1))'
listed = printf '| [%s](%s) | %s | `spcfactors %s` |\n' $(1) $(1).$(2) $(call quoted,$(source.$(1))) $(call quoted,$(table.$(1)));

$(OUT)/README.md: tables/templates/README.md Makefile tables/tables.mk
	@{ cat $<; $(foreach name,$(TABLES),$(call listed,$(name),md)) \
	  $(foreach name,$(CSV_ONLY),$(call listed,$(name),csv)) } > $@

# The command of one of the documents' tables in one format.
document = $(document.$(1)) $(if $(filter-out csv,$(2)),$(words.$(1))) $(or $(options.$(1).$(2)),$(options.$(2)))
shown = printf '\n\043\043 %s\n\n' $(call quoted,$(cited.$(1))); sed 1,2d $(OUT)/documents/$(1).md; \
	printf '\n```sh\nspcfactors %s -f markdown\n```\n\n' $(call quoted,$(strip $(call document,$(1),md))); \
	printf '[CSV](%s.csv), [Markdown](%s.md), [LaTeX](%s.tex), [errata](../errata.md%b)\n' $(1) $(1) $(1) '$(errata.$(1):%=\0043%)';

$(OUT)/documents/README.md: tables/templates/documents.md $(OUT)/spcfactors.xlsx
	@{ cat $<; $(foreach name,$(DOCUMENTS),$(call shown,$(name))) } > $@

to_build = printf '%s\t%s\t%s\t%s\n' $(1) '$(2)' '$(3)' $(call quoted,$(or $(4),$(table.$(1))));
MISSING := $(filter-out $(wildcard $(TABLE_FILES)),$(TABLE_FILES))

# One program writes every table with the workbook, since starting Python for each took most of the time.
$(OUT)/spcfactors.xlsx: $(wildcard tables/programs/*.py) $(INPUTS) $(if $(MISSING),always)
	@mkdir -p $(WORK) $(OUT)/documents
	@{ $(foreach part,$(PARTS),$(foreach name,$($(part)),$(call to_build,$(name),csv md tex,$(part.$(part))))) \
	  $(foreach name,$(CSV_ONLY),$(call to_build,$(name),csv,)) } > $(WORK)/tables.tsv
	@{ $(foreach name,$(DOCUMENTS),$(foreach suffix,csv md tex, \
	  $(call to_build,documents/$(name),$(suffix),,$(call document,$(name),$(suffix))))) } >> $(WORK)/tables.tsv
	$(BIN)/python -m tables.programs.build $(WORK)/tables.tsv $(OUT)

INDEX := spcfactors/audit/index.tsv

index: $(INSTALLED) ## Write the values that `audit` searches for, which takes a minute
	@mkdir -p build
	$(VENV)/bin/python -m spcfactors.audit.indexing > build/index.tsv
	mv build/index.tsv $(INDEX)

# --- Errata ---------------------------------------------------------------------------------------

errata: $(OUT)/errata.md ## Audit the printed tables, into tables/errata.md

# Status 1 means that differences were found, which is the point; status 2 is a failure.
audit = $(printed.$(1)) --check tables/printed/$(1).csv --caption "$(title.$(1))"

$(WORK)/errata/%.md: tables/printed/%.csv $(INPUTS)
	@mkdir -p $(@D)
	$(SPCFACTORS) $(call audit,$*) -o $@ || test $$? = 1

$(OUT)/errata.md: tables/templates/errata.md $(PRINTED:%=$(WORK)/errata/%.md)
	@{ cat $<; $(foreach name,$(PRINTED),printf '\n<a id="%s"></a>\n\n' $(name); cat $(WORK)/errata/$(name).md;) } > $@

# --- Checks ---------------------------------------------------------------------------------------

test: $(DEVELOPING) ## Run the tests
	$(VENV)/bin/python -m pytest --numprocesses auto

lint: $(DEVELOPING) ## Run ruff and mypy
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

check: $(INSTALLED) ## Fail if a file in tables/ differs by a byte from a fresh one
	rm -rf build/check
	mkdir -p build/check/tables
	$(MAKE) --silent --no-print-directory tables OUT=build/check/tables WORK=build/check
	diff -r -x printed -x templates -x '*.mk' -x programs -x __pycache__ tables build/check/tables
	@echo "Every table matches."

check-index: $(INSTALLED) ## The same for the audit's index
	$(VENV)/bin/python -m spcfactors.audit.indexing | cmp - $(INDEX)

OLDEST := build/oldest
# The SIMD extensions that NumPy can choose between at run time, whatever this release calls them.
SIMD = $(VENV)/bin/python -c "from numpy._core._multiarray_umath import __cpu_dispatch__ as d; print(*d)"

OLD_BLAS = $(if $(filter x86_64,$(shell uname -m)),Nehalem,ARMV8)

# It has no lxml, which the developers' environment has.
$(OLDEST)/installed: pyproject.toml
	$(PYTHON) -m venv $(OLDEST)
	$(OLDEST)/bin/python -m pip install --quiet --editable . \
	  $$(sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml)
	touch $@

check-portable: $(INSTALLED) $(OLDEST)/installed ## The same on an old processor's code paths, and with the oldest dependencies allowed
	NPY_DISABLE_CPU_FEATURES="$$($(SIMD))" OPENBLAS_CORETYPE=$(OLD_BLAS) $(MAKE) --no-print-directory check
	$(MAKE) --no-print-directory check BIN=$(OLDEST)/bin

check-windows: $(INSTALLED) ## The same, and the tests of files and paths, on the CPython for Windows under Wine
	bash .ci/windows

NEWEST := build/newest

check-newest: $(INSTALLED) ## The same, and all the tests, on the newest CPython. It needs micromamba
	test -x $(NEWEST)/python/bin/python || micromamba create --quiet --yes --prefix $(NEWEST)/python --channel conda-forge python
	$(MAKE) --no-print-directory check test VENV=$(NEWEST)/venv PYTHON=$(NEWEST)/python/bin/python

smoke: ## Build a wheel, install it outside the checkout and run it
	PYTHON=$(PYTHON) sh .ci/wheel-smoke

# --- Documents ------------------------------------------------------------------------------------

HANDBOOK := build/handbook
FIGURES := $(foreach part,$(PARTS),$(figures.$(part)))
drawn = $(or $(figure.$(1)),$(table.$(1)))

handbook: build/handbook.pdf build/handbook.html ## Make build/handbook.pdf, which needs pdflatex, and the next

handbook-html: build/handbook.html ## Make build/handbook.html, one file with every table and figure

job = printf '%s\t%s\t%s\n' $(1) $(1)-$(2) $(call quoted,$(3));
jobs = $(foreach name,$(FIGURES),$(call job,figure,$(name),$(call drawn,$(name)))) \
	$(foreach name,$(TABLES),$(call job,table,$(name),$(or $(handbook.$(name)),$(table.$(name))))) \
	$(foreach name,$(PRINTED),$(call job,errata,$(name),$(call audit,$(name))))

contents = printf 'prose\tformulas\tdocs/formulas.md\n'; \
	$(foreach part,$(PARTS),printf 'part\t%s\t%s\n' $(part) '$(part.$(part))'; printf 'table\ttable-%s\n' $($(part)); \
	  $(foreach name,$(figures.$(part)),printf 'figure\t%s\t%s\t%s\n' $(name) '$(caption.$(name))' '$(call drawn,$(name))';)) \
	printf 'prose\terrata\ttables/templates/errata.md\n'; printf 'table\terrata-%s\n' $(PRINTED)

build/handbook.html: $(wildcard docs/handbook/*.py docs/handbook/web.*) docs/formulas.md tables/templates/errata.md \
		$(wildcard tables/programs/*.py) $(INPUTS) $(DEVELOPING)
	@mkdir -p $(HANDBOOK)
	@{ $(contents); } > $(HANDBOOK)/contents.tsv
	@{ $(jobs) } > $(HANDBOOK)/jobs.tsv
	$(VENV)/bin/python -m docs.handbook.build $(HANDBOOK)
	cp $(HANDBOOK)/handbook.html $@

# The step above also writes the body and the figures of this one.
build/handbook.pdf: docs/handbook/handbook.tex build/handbook.html
	@command -v pdflatex > /dev/null || { echo "make handbook needs pdflatex; make handbook-html does not"; exit 2; }
	cp $< $(HANDBOOK)/
	cd $(HANDBOOK) && for pass in 1 2 3; do \
	  pdflatex -interaction=batchmode -halt-on-error handbook.tex > /dev/null || { tail -n 30 handbook.log; exit 1; }; done
	! grep Overfull $(HANDBOOK)/handbook.log
	cp $(HANDBOOK)/handbook.pdf $@

snapshots: $(DEVELOPING) ## Write docs/options.md, and the snapshots of --help and of the tables' notes
	$(VENV)/bin/python -m docs.options
	$(VENV)/bin/python -m tests.snapshots

figures: $(DEVELOPING) ## Redraw the guide's figure
	$(SPCFACTORS) oc -m 5,25 -n 2,5,10 --theta 0:2:0.05 --plot docs/oc.png > /dev/null

prove: $(INSTALLED) ## Prove the digits of the core tables, independently of the package
	$(VENV)/bin/python -m tests.proofs.shipped

gap-sweep: $(DEVELOPING) ## Put each kind of gap at each place of each kind of file that is read, and read 20,000 seeded sheets
	$(VENV)/bin/python -m tests.reading.gap_sweep
	$(VENV)/bin/python -m tests.reading.sheets

accuracy: export OPENBLAS_NUM_THREADS = 1
accuracy: $(DEVELOPING) $(OLDEST)/installed ## Run every sweep of the engine, and write docs/accuracy.md
	$(VENV)/bin/python -m benchmarks.accuracy docs/accuracy.md
	$(VENV)/bin/python -m tests.corners interpolating
	$(VENV)/bin/python -m tests.corners differencing
	$(OLDEST)/bin/python -m tests.corners differencing

bench: $(INSTALLED) ## Measure speed and memory beside the peers
	$(PYTHON) -m venv build/bench
	build/bench/bin/python -m pip install --quiet --force-reinstall --no-deps .
	build/bench/bin/python -m pip install --quiet . capstat-core
	build/bench/bin/python benchmarks/speed.py

corners: $(INSTALLED) ## Find the slowest ordinary requests, test the estimates of time, and compare with a past release
	OPENBLAS_NUM_THREADS=1 $(VENV)/bin/python -m benchmarks.cliffs
	OPENBLAS_NUM_THREADS=1 $(VENV)/bin/python -m benchmarks.corners
	$(VENV)/bin/python -m benchmarks.against_release

audit-benchmark: $(INSTALLED) ## Measure the false tables that `audit` sees in noise, and the planted faults that it finds
	$(VENV)/bin/python -m benchmarks.audit.run
	$(VENV)/bin/python -m benchmarks.audit.run_sweep

clean: ## Remove the virtual environment and everything in build/
	rm -rf $(VENV) build
