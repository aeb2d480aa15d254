# The worker that replays threads, under ThreadSanitizer.

$(OBJ)/tsan/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) $(SYSTEM_FLAGS) -DWORKER_THREADS -fsanitize=thread -c $< -o $@

$(BUILD)/fixtures/system-threads-tsan: $(patsubst %.c,$(OBJ)/tsan/%.o,$(THREADS_PASSES) tests/threads/any_malloc.c)
	$(say)
	$(Q)$(WORKER_LINK) -fsanitize=thread -pie $^ -pthread -o $@

TEST_FIXTURES += $(BUILD)/fixtures/system-threads-tsan
