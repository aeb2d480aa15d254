# Every allocators/NAME.c is a built-in, and so is every folder allocators/NAME/ that has a NAME.c.

BUILTINS := $(sort $(basename $(notdir $(wildcard allocators/*.c))) \
    $(foreach folder,$(notdir $(wildcard allocators/*)), \
        $(if $(wildcard allocators/$(folder)/$(folder).c),$(folder))))
ALIGNMENTS := 8 16

builtin_sources = $(wildcard allocators/$(1).c allocators/$(1)/*.c)

# The objects for 16 bytes also go into the drop-in libraries.
ALIGNMENT_FLAGS_16 := -fPIC -fvisibility=hidden -fno-semantic-interposition

define alignment_rule
$(OBJ)/align$(1)/%.o: %.c $(SETTINGS)
	$$(say)
	$(Q)$$(COMPILE) -DNDEBUG -DMM_ALIGNMENT=$(1) $(ALIGNMENT_FLAGS_$(1)) -c $$< -o $$@
endef

# One object for each allocator and alignment. heapmark reads static_bytes from it.
define builtin_rule
$(LIB)/workers/$(1).$(2).o: $(patsubst %.c,$(OBJ)/align$(2)/%.o,$(call builtin_sources,$(1)))
	@mkdir -p $$(@D)
	$(Q)$$(CC) -r -nostdlib $$^ -o $$@
BUILTIN_OBJECTS += $(LIB)/workers/$(1).$(2).o
endef

$(foreach alignment,$(ALIGNMENTS),$(eval $(call alignment_rule,$(alignment))) \
    $(foreach name,$(BUILTINS),$(eval $(call builtin_rule,$(name),$(alignment)))))

PRODUCT += $(BUILTIN_OBJECTS)
