# Runs what tests/*.mk and tests/*/*.mk have declared.

chosen = $(if $(ONLY),$(foreach test,$(1),$(if $(findstring $(ONLY),$(test)),$(test))),$(1))

.PHONY: test
test: $(PRODUCT) $(TEST_FIXTURES) $(call chosen,$(TEST_PROGRAMS)) | need-test ## run the tests
	@BUILD="$(BUILD)" JOBS=$(JOBS) tests/run.sh $(call chosen,$(wildcard tests/cli/*.bats) $(TEST_PROGRAMS))
