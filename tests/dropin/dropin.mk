# Programs that tests/cli/dropins.bats runs on each drop-in library.

# The compiler must not reason about the calls under test.
$(OBJ)/tests/dropin/%.o: LANGUAGE += -fno-builtin

$(BUILD)/dropin/%: $(OBJ)/tests/dropin/%.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka -ldl -pthread -o $@

$(OBJ)/tests/dropin/contract.o $(OBJ)/tests/dropin/concurrency.o: | need-test
TEST_FIXTURES += $(BUILD)/dropin/contract $(BUILD)/dropin/concurrency
$(BUILD)/lint/tests/dropin/%.ok: LINT_EXTRA = -Iallocators/dropin -fno-builtin
