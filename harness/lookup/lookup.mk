# The program that asks a peer for its version.

PRODUCT += $(LIB)/peer-version

$(LIB)/peer-version: $(OBJ)/harness/lookup/preload/peer_version.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $< -ldl -o $@
