# The one entry point. `make help` lists the targets; each folder's .mk file holds its rules.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules --no-print-directory

BUILD ?= build

# `setup` and `clean` change what the other goals will find. Named beside other goals, they run
# first and the rest runs in a fresh make, so that the order holds under -j too.
FIRST := $(filter clean setup,$(MAKECMDGOALS))
REST := $(filter-out clean setup,$(MAKECMDGOALS))

ifneq ($(and $(FIRST),$(REST)),)

.PHONY: $(MAKECMDGOALS) in-order
$(MAKECMDGOALS): in-order ; @:
in-order:
	@$(MAKE) $(FIRST) SETUP_FOR="$(REST)"
	@$(MAKE) $(REST)

else

include mk/common.mk
include $(sort $(wildcard allocators/*.mk allocators/*/*.mk harness/*.mk harness/*/*.mk))
include $(sort $(wildcard workloads/*.mk reports/*.mk tests/*.mk tests/*/*.mk benchmarks/*.mk))
include $(filter-out mk/common.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: all clean help
all: $(PRODUCT) ## build heapmark, its workers and the drop-in libraries

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
	    awk -F '\t' '{ printf "  make %-12s %s\n", $$1, $$2 }'

-include $(shell find $(BUILD) -name '*.d' -type f 2>/dev/null)

endif
