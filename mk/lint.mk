# `make lint` checks every source file; `make lint FILES="a.c b.sh"` only those.

SOURCE_FOLDERS := $(wildcard allocators harness tests benchmarks workloads mk .ci)
FILES ?= $(shell find $(SOURCE_FOLDERS) -type f)
LINT_C = $(filter %.c,$(FILES))
LINT_SHELL = $(filter %.sh %.bash %.bats .ci/run,$(FILES))
LINT_FLAGS = $(LANGUAGE) -Itests -DHEAPMARK_VERSION='"$(VERSION)"'

# A quarter of the paths that the analyzer would follow in each function, to keep CI short.
ANALYZER_DEPTH := -Xclang -analyzer-config -Xclang max-nodes=56000

.PHONY: lint lint-format lint-shell lint-layers format
lint: lint-format lint-shell lint-layers $(LINT_C:%=$(BUILD)/lint/%.ok) ## format, tidy, types, shell

lint-format: | need-lint
	@echo $(filter %.c %.h,$(FILES)) | xargs -r clang-format --dry-run -Werror

lint-shell: | need-lint
	@echo $(LINT_SHELL) | xargs -r shellcheck -x
	@echo $(filter tests/cli/%,$(LINT_SHELL)) | xargs -r awk -f mk/lint_bats.awk

lint-layers:
	@mk/layers.sh

# A folder whose files need more flags sets LINT_EXTRA for its $(BUILD)/lint/FOLDER/%.ok.
$(BUILD)/lint/%.ok: % .clang-tidy | need-lint need-build
	@mkdir -p $(@D)
	@$(CC) $(LINT_FLAGS) $(LINT_EXTRA) $(WARNINGS) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $@.d $<
	@clang-tidy --quiet $< -- $(LINT_FLAGS) $(LINT_EXTRA) $(ANALYZER_DEPTH) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format: | need-lint ## lay out the C files as lint wants them
	@echo $(filter %.c %.h,$(FILES)) | xargs -r clang-format -i
