# One test program for each built-in and alignment, twice: NAME.8 links the object that heapmark
# measures, and NAME.8.sanitized a build with assertions, ASan and UBSan.

ALLOCATOR_TESTS := $(wildcard tests/allocators/*.c)
# Unoptimised, it compiles several times as fast, and compiling is most of the cost.
ALLOCATOR_SANITIZE := -UNDEBUG -O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

ALLOCATOR_TEST_OBJECTS := $(ALLOCATOR_TESTS:%.c=$(OBJ)/%.o)
$(ALLOCATOR_TEST_OBJECTS): | need-test

define sanitized_alignment_rule
$(OBJ)/sanitized$(1)/%.o: %.c $(SETTINGS)
	$$(say)
	$(Q)$$(COMPILE) $(ALLOCATOR_SANITIZE) -DMM_ALIGNMENT=$(1) -c $$< -o $$@
endef

define allocator_test_rules
$(BUILD)/allocators/$(1).$(2): $(LIB)/workers/$(1).$(2).o $(ALLOCATOR_TEST_OBJECTS)
	$$(say)
	$(Q)$$(CC) $$(CFLAGS) $$(LDFLAGS) $$^ -lcmocka -o $$@

$(BUILD)/allocators/$(1).$(2).sanitized: \
    $(patsubst %.c,$(OBJ)/sanitized$(2)/%.o,$(call builtin_sources,$(1))) $(ALLOCATOR_TEST_OBJECTS)
	$$(say)
	$(Q)$$(CC) $$(CFLAGS) $$(LDFLAGS) $(ALLOCATOR_SANITIZE) $$^ -lcmocka -o $$@

TEST_PROGRAMS += $(BUILD)/allocators/$(1).$(2) $(BUILD)/allocators/$(1).$(2).sanitized
endef

$(foreach alignment,$(ALIGNMENTS),$(eval $(call sanitized_alignment_rule,$(alignment))) \
    $(foreach name,$(BUILTINS),$(eval $(call allocator_test_rules,$(name),$(alignment)))))
