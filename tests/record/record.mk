# Programs and libraries for the tests of `record` and `convert` to record.

RECORDEES := $(BUILD)/recordees
RECORDEE = $(CC) $(LANGUAGE) -O1 -fno-builtin

$(RECORDEES)/%: tests/record/%.c
	$(say)
	$(Q)$(RECORDEE) $< -pthread -o $@

$(RECORDEES)/%.so: tests/record/%.c
	$(say)
	$(Q)$(RECORDEE) -shared -fPIC $< -pthread -ldl -o $@

$(RECORDEES)/calls-own-malloc: tests/record/calls.c tests/record/own_malloc.c
	$(say)
	$(Q)$(RECORDEE) $^ -pthread -o $@

$(RECORDEES)/operators: tests/record/operators.cc | need-test
	$(say)
	$(Q)$(CXX) -std=c++17 -fsized-deallocation $< -o $@

TEST_FIXTURES += $(addprefix $(RECORDEES)/,calls calls-own-malloc replay operators starter \
    early_and_late.so eager_reuse.so)
