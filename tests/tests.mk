# `make test` runs everything; `make test ONLY=trace` the tests whose path holds that word.

# Test programs, which all speak TAP. Folders below tests/ add their own, and put whatever
# else the tests need built in TEST_FIXTURES.
TEST_PROGRAMS += $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
TEST_SUPPORT := $(patsubst %.c,$(OBJ)/%.o,$(wildcard tests/support/*.c))

$(OBJ)/tests/%.o: LANGUAGE += -Itests
$(TEST_SUPPORT) $(TEST_PROGRAMS:$(BUILD)/%=$(OBJ)/tests/%.o): | need-test

# They lie one folder below the build tree's root, as heapmark does, and so find the same files.
$(BUILD)/unit/%: $(OBJ)/tests/unit/%.o $(TEST_SUPPORT) $(HARNESS_ARCHIVE)
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HARNESS_LIBS) -lcmocka -o $@
