# heapmark takes whatever workers it finds for its built-ins, so those of an allocator that has been
# deleted or renamed must go.

CURRENT_WORKERS := $(BUILTIN_OBJECTS) $(BUILTIN_OBJECTS:.o=)
STALE_WORKERS := $(filter-out $(CURRENT_WORKERS),$(foreach alignment,$(ALIGNMENTS), \
    $(wildcard $(LIB)/workers/*.$(alignment) $(LIB)/workers/*.$(alignment).o)))

ifneq ($(STALE_WORKERS),)
$(shell rm -f $(STALE_WORKERS) $(patsubst %.8,$(LIB)/lib%.so,$(notdir $(filter %.8,$(STALE_WORKERS)))))
endif
