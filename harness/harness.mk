# The heapmark program. Code that runs in other processes has rules of its own: the worker, and
# whatever lies in a folder named preload/ or runtime/.

HARNESS_SOURCES := $(shell find harness -name '*.c' -not -path 'harness/worker/*' \
    -not -path 'harness/cli/*' -not -path '*/preload/*' -not -path '*/runtime/*' | sort)
CLI_SOURCES := $(sort $(wildcard harness/cli/*.c))
HARNESS_ARCHIVE := $(OBJ)/libharness.a
HARNESS_LIBS := -lzstd -lz -lxxhash -lcsv -lmd4c-html -lmd4c -lseccomp -lm -pthread

# So that deleting a source file takes it out of the archive.
$(OBJ)/sources.txt: FORCE
	$(call keep,echo $(HARNESS_SOURCES) $(CLI_SOURCES))

$(HARNESS_ARCHIVE): $(HARNESS_SOURCES:%.c=$(OBJ)/%.o) $(OBJ)/sources.txt
	$(say)
	$(Q)rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

# These folders are in no measurement and no long loop, and build much sooner this way. A user's own
# CFLAGS are left alone.
UNHURRIED := cli compare details diagnose history lookup measure output programs score solution
ifeq ($(origin CFLAGS),file)
$(foreach folder,$(UNHURRIED),$(filter $(OBJ)/harness/$(folder)/%, \
    $(HARNESS_SOURCES:%.c=$(OBJ)/%.o) $(CLI_SOURCES:%.c=$(OBJ)/%.o))): private CFLAGS += -Og
endif

$(OBJ)/harness/base/version.o: VERSION
$(OBJ)/harness/base/version.o: LANGUAGE += -DHEAPMARK_VERSION='"$(VERSION)"'

# The whole archive, so that a name defined twice is an error and not the linker's choice.
$(HEAPMARK): $(CLI_SOURCES:%.c=$(OBJ)/%.o) $(HARNESS_ARCHIVE)
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--whole-archive $^ -Wl,--no-whole-archive $(HARNESS_LIBS) -o $@

# Folders that heapmark reads at run time: links here, copies in an installation.
SHARED_FOLDERS := allocators workloads plots reports harness
$(SHARE)/%: FORCE
	@mkdir -p $(@D) && [ "$@" -ef $* ] || ln -sfnr $* $@

# The commit that results name for the built-in allocators. A release tarball carries its own.
$(LIB)/commit.txt: FORCE
	$(call keep,cat COMMIT 2>/dev/null || { [ -e .git ] && git describe --always --abbrev=12 --dirty --exclude='*'; } 2>/dev/null || true)

PRODUCT += $(HEAPMARK) $(SHARED_FOLDERS:%=$(SHARE)/%) $(LIB)/commit.txt
