# Each built-in as a library that replaces malloc: $(LIB)/libNAME.so. entry.h names the parts.

# -fno-builtin-malloc: or the compiler may turn calloc's malloc and memset into a call of calloc.
DROPIN_CFLAGS := -DNDEBUG -DMM_ALIGNMENT=16 $(ALIGNMENT_FLAGS_16) \
    -fno-builtin-malloc -fno-builtin-calloc -fno-builtin-realloc -fno-builtin-free
DROPIN_SHARED := $(patsubst %,$(OBJ)/pic/allocators/dropin/%.o,heap lock family)
DROPIN_ENTRY := $(OBJ)/pic/allocators/dropin/entry.o

$(OBJ)/pic/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) $(DROPIN_CFLAGS) -c $< -o $@

# The recipe of a library, whose prerequisites are its objects.
DROPIN_LINK = $(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F) -Wl,-Bsymbolic-functions \
    -Wl,-z,defs,-z,now,-z,initfirst,-z,nodelete $(filter %.o,$^) -pthread -o $@

define dropin_rule
$(LIB)/lib$(1).so: $(LIB)/workers/$(1).16.o $(DROPIN_ENTRY) $(DROPIN_SHARED)
	$$(say)
	$(Q)$$(DROPIN_LINK)
PRODUCT += $(LIB)/lib$(1).so
endef

# A built-in with a dropin/ folder has entry points of its own, and its own rule.
$(foreach name,$(BUILTINS), \
    $(if $(wildcard allocators/$(name)/dropin),,$(eval $(call dropin_rule,$(name)))))

$(BUILD)/include/heapmark.h: allocators/dropin/heapmark.h
	$(say)
	$(Q)cp $< $@

PRODUCT += $(BUILD)/include/heapmark.h
