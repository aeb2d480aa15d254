# Tests of what is particular to hybrid.

HYBRID_CHURN := $(OBJ)/tests/hybrid/churn.o
TEST_PROGRAMS += $(ALIGNMENTS:%=$(BUILD)/unit/hybrid_lab%_test)

$(OBJ)/tests/hybrid/lab_test.o: | need-test

$(BUILD)/unit/hybrid_lab%_test: $(OBJ)/tests/hybrid/lab_test.o $(HYBRID_CHURN) $(LIB)/workers/hybrid.%.o
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka -o $@
