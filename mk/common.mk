# Settings that every folder's rules share.

VERSION := $(shell cat VERSION)

# The build tree has the layout of an installation, so heapmark finds its files one way in both.
BIN := $(BUILD)/bin
LIB := $(BUILD)/lib/heapmark
SHARE := $(BUILD)/share/heapmark
OBJ := $(BUILD)/obj
HEAPMARK := $(BIN)/heapmark

# Everything that `make` builds. Each folder adds to it.
PRODUCT :=

# Use every core unless the user, or the make that started this one, chose otherwise.
JOBS ?= $(shell nproc 2>/dev/null || echo 1)
ifeq ($(filter -j%,$(shell echo "$$MAKEFLAGS") $(MAKEFLAGS)),)
MAKEFLAGS += -j$(JOBS)
endif

CFLAGS ?= -O2 -g
# Following each variable through optimised code, for a debugger, takes a fifth of the build and
# changes no machine code. Set CFLAGS to have it.
DEBUG_SAVING := $(if $(filter file,$(origin CFLAGS)),$(shell $(CC) -Werror -fno-var-tracking -E -x c /dev/null >/dev/null 2>&1 && echo -fno-var-tracking))
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=gnu11 -D_GNU_SOURCE -Iharness -Iallocators
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(DEBUG_SAVING) -ffile-prefix-map="$(CURDIR)"=. -MMD -MP

# $(say) opens a recipe: it names the target and makes its folder. V=1 shows the commands too.
Q := $(if $(V),,@)
say = @mkdir -p $(@D) && $(if $(BRIEF_BUILD),$(say_briefly),echo "  build $(said_name)")
said_name = $(patsubst $(BUILD)/%,%,$@)

# For `make bench` the build is one line, and on a terminal a second that names the latest target.
BRIEF_BUILD := $(if $(V),,$(filter bench,$(MAKECMDGOALS)))
say_briefly = $(if $(build_begun),,$(eval build_begun := yes)echo "Building heapmark" &&) \
    { [ ! -t 1 ] || printf '\033[K  %.70s\r' "$(said_name)"; }

# $(call keep,COMMAND) puts COMMAND's output in the target, but only if it differs.
keep = @mkdir -p $(@D) && { $(1); } >$@.$$$$ && { cmp -s $@.$$$$ $@ && rm $@.$$$$ || mv $@.$$$$ $@; }
shell_quote = '$(subst ','\'',$(1))'

# Every object depends on this file, so a change of compiler or flags rebuilds them all and
# results never name flags that the code was not built with.
SETTINGS := $(LIB)/settings.txt
$(SETTINGS): FORCE | need-build
	$(call keep,echo "$$($(CC) --version | head -n 1) $$($(CC) -dumpmachine)"; echo $(call shell_quote,$(strip $(CPPFLAGS) $(CFLAGS))))

$(OBJ)/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) -c $< -o $@

.PHONY: FORCE
FORCE:
