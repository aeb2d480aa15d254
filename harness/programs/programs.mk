# What `exec` and `programs` put in and around the processes that they start.

PROOF_SOURCES := harness/programs/preload/proof.c harness/base/preload_target.c \
    harness/base/preload/exec_family.c harness/base/preload/loaded_objects.c

$(LIB)/programs/proof.so: $(PROOF_SOURCES:%.c=$(OBJ)/pic/%.o)
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-z,defs,-z,now,-z,initfirst $^ -ldl -o $@

$(LIB)/programs/profile.so: $(OBJ)/pic/harness/programs/preload/profile.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-z,defs,-z,now $^ -pthread -lrt -o $@

$(LIB)/programs/launch: $(OBJ)/harness/programs/preload/launch.o $(OBJ)/harness/programs/process_tree.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

PRODUCT += $(LIB)/programs/proof.so $(LIB)/programs/profile.so $(LIB)/programs/launch

# All of a drop-in library but its allocator, for a user's .c file to be linked with.
$(LIB)/programs/dropin.o: $(DROPIN_ENTRY) $(DROPIN_SHARED)
	$(say)
	$(Q)$(CC) -r -nostdlib $^ -o $@

PRODUCT += $(LIB)/programs/dropin.o
