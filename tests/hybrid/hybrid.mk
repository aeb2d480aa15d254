# Tests of what is particular to hybrid.

HYBRID_CHURN := $(OBJ)/tests/hybrid/churn.o
TEST_PROGRAMS += $(ALIGNMENTS:%=$(BUILD)/unit/hybrid_lab%_test)

$(OBJ)/tests/hybrid/lab_test.o $(OBJ)/tests/hybrid/library_test.o: | need-test

$(ALIGNMENTS:%=$(BUILD)/unit/hybrid_lab%_test): $(BUILD)/unit/hybrid_lab%_test: \
    $(OBJ)/tests/hybrid/lab_test.o $(HYBRID_CHURN) $(LIB)/workers/hybrid.%.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka -o $@

# The same tests once more, with assertions on.
TEST_PROGRAMS += $(BUILD)/unit/hybrid_lab_asserting_test

$(OBJ)/asserting/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) -UNDEBUG -O1 -DMM_ALIGNMENT=16 -c $< -o $@

$(BUILD)/unit/hybrid_lab_asserting_test: $(OBJ)/tests/hybrid/lab_test.o $(HYBRID_CHURN) \
    $(patsubst %.c,$(OBJ)/asserting/%.o,$(call builtin_sources,hybrid))
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka -o $@

TEST_PROGRAMS += $(BUILD)/unit/hybrid_library_test

# -fno-builtin: the compiler must not remove calls of malloc, nor assume what they give.
$(OBJ)/tests/hybrid/library_test.o: LANGUAGE += -fno-builtin

$(BUILD)/unit/hybrid_library_test: $(OBJ)/tests/hybrid/library_test.o $(HYBRID_CHURN) $(LIB)/libhybrid.so
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,-rpath,'$$ORIGIN/../lib/heapmark' -lcmocka -pthread -o $@
