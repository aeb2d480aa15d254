# hybrid's drop-in library: the lab build's files, tuned as tuning.h says, and those of dropin/.

HYBRID_LIBRARY_OBJECTS := $(patsubst %.c,$(OBJ)/pic/%.o, \
    $(filter-out %/verify.c,$(wildcard allocators/hybrid/*.c allocators/hybrid/dropin/*.c)))

$(HYBRID_LIBRARY_OBJECTS): DROPIN_CFLAGS += -DHYBRID_LIBRARY -fno-plt
$(BUILD)/lint/allocators/hybrid/dropin/%.ok: LINT_EXTRA := -DHYBRID_LIBRARY -DMM_ALIGNMENT=16

$(LIB)/libhybrid.so: $(HYBRID_LIBRARY_OBJECTS) $(DROPIN_SHARED)
	$(say)
	$(Q)$(DROPIN_LINK)

PRODUCT += $(LIB)/libhybrid.so
