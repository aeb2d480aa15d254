.PHONY: recordings
recordings: $(HEAPMARK) $(RECORD_LIBRARY) | need-recordings ## record workloads/recorded again (ONLY=NAME)
	@BUILD="$(BUILD)" workloads/recorded/record.sh $(ONLY)
