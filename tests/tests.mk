# `make test` runs everything; `make test ONLY=trace` the tests whose path holds that word.

# Test programs, which all speak TAP. Folders below tests/ add their own, and put whatever
# else the tests need built in TEST_FIXTURES.
# tests/unit/ has the folders of harness/: measure/turns_test.c becomes unit/measure-turns_test.
UNIT_SOURCES := $(wildcard tests/unit/*/*_test.c)
unit_program = $(addprefix $(BUILD)/unit/,$(subst /,-,$(1:tests/unit/%.c=%)))
UNIT_PROGRAMS := $(call unit_program,$(UNIT_SOURCES))
TEST_PROGRAMS += $(UNIT_PROGRAMS)
TEST_SUPPORT := $(patsubst %.c,$(OBJ)/%.o,$(wildcard tests/support/*.c))

$(OBJ)/tests/%.o: LANGUAGE += -Itests
$(TEST_SUPPORT) $(UNIT_SOURCES:%.c=$(OBJ)/%.o): | need-test

# They lie one folder below the build tree's root, as heapmark does, and so find the same files.
$(foreach source,$(UNIT_SOURCES),$(eval $(call unit_program,$(source)): $(OBJ)/$(source:.c=.o)))
$(UNIT_PROGRAMS): $(TEST_SUPPORT) $(HARNESS_ARCHIVE)
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(HARNESS_ARCHIVE) $(HARNESS_LIBS) -lcmocka -o $@
