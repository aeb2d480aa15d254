# make fuzz [FUZZ_SECONDS=180] [ONLY=trace]: each NAME_fuzz.c under libFuzzer, ASan and UBSan. The
# samples in tests/formats/ and tests/record/logs/ start it off; findings go to build/fuzz/.

FUZZ_SECONDS ?= 180
FUZZERS := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/$(ONLY)*_fuzz.c))
FUZZ := $(BUILD)/fuzz
FUZZ_CC := clang -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

$(FUZZ)/obj/%.o: %.c | need-fuzz
	$(say)
	$(Q)$(FUZZ_CC) -fsanitize=fuzzer-no-link $(LANGUAGE) -Itests -DHEAPMARK_VERSION='"$(VERSION)"' \
	    -MMD -MP -c $< -o $@

$(FUZZ)/libharness.a: $(HARNESS_SOURCES:%.c=$(FUZZ)/obj/%.o)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(FUZZ)/%_fuzz: $(FUZZ)/obj/tests/fuzz/%_fuzz.o $(FUZZ)/libharness.a
	$(say)
	$(Q)$(FUZZ_CC) -fsanitize=fuzzer $^ $(HARNESS_LIBS) -o $@

.PHONY: fuzz
fuzz: $(FUZZERS:%=fuzz-%) ## fuzz the readers of users' files (FUZZ_SECONDS=180 each)

fuzz-%: $(FUZZ)/%_fuzz FORCE
	@mkdir -p $(FUZZ)/$*.corpus
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -max_len=4096 -malloc_limit_mb=4096 \
	    -artifact_prefix=$(FUZZ)/$*- \
	    $(FUZZ)/$*.corpus $(wildcard tests/formats tests/record/logs) >$(FUZZ)/$*.log 2>&1 || \
	    { tail -n 60 $(FUZZ)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(FUZZ)/$*.log), no finding"
