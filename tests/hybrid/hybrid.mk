# Tests of what is particular to hybrid.

HYBRID_CHURN := $(OBJ)/tests/hybrid/churn.o
TEST_PROGRAMS += $(ALIGNMENTS:%=$(BUILD)/unit/hybrid_lab%_test)

$(OBJ)/tests/hybrid/lab_test.o: | need-test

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

HYBRID_LIBRARY_TESTS := library threads stress
TEST_PROGRAMS += $(HYBRID_LIBRARY_TESTS:%=$(BUILD)/unit/hybrid_%_test)

# -fno-builtin: the compiler must not remove calls of malloc, nor assume what they give.
$(HYBRID_LIBRARY_TESTS:%=$(OBJ)/tests/hybrid/%_test.o): LANGUAGE += -fno-builtin
$(HYBRID_LIBRARY_TESTS:%=$(OBJ)/tests/hybrid/%_test.o): | need-test

$(HYBRID_LIBRARY_TESTS:%=$(BUILD)/unit/hybrid_%_test): $(BUILD)/unit/hybrid_%_test: \
    $(OBJ)/tests/hybrid/%_test.o $(HYBRID_CHURN) $(LIB)/libhybrid.so
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,-rpath,'$$ORIGIN/../lib/heapmark' -lcmocka -pthread -o $@

# The stress test once more, with the library's sources under ThreadSanitizer and assertions on.
TEST_PROGRAMS += $(BUILD)/unit/hybrid_races_test

HYBRID_RENAMED := malloc free calloc realloc malloc_usable_size memalign posix_memalign \
    aligned_alloc valloc pvalloc reallocarray cfree

$(OBJ)/races/%.o: %.c $(SETTINGS) | need-test
	$(say)
	$(Q)$(COMPILE) -Itests -O1 -fsanitize=thread -fno-builtin -UNDEBUG -DUNDER_SANITIZER -DHYBRID_LIBRARY \
	    -DMM_ALIGNMENT=16 $(foreach name,$(HYBRID_RENAMED),-D$(name)=tested_$(name)) -c $< -o $@

$(BUILD)/unit/hybrid_races_test: $(OBJ)/races/tests/hybrid/stress_test.o $(OBJ)/races/tests/hybrid/churn.o \
    $(patsubst $(OBJ)/pic/%,$(OBJ)/races/%,$(HYBRID_LIBRARY_OBJECTS) $(DROPIN_SHARED))
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=thread $^ -lcmocka -pthread -o $@
