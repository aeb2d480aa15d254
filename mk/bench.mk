# make bench [ALLOCATORS="mm.c seglist"] [WORKLOADS="lab traces/"] [PROGRAMS=no] [OPTIONS=--quick]
# The shell splits both lists, so a path with a space, or an allocator with settings,
# goes in quotes, and a pattern is expanded.

ALLOCATORS ?= default
WORKLOADS ?= default
REPORT ?= reports/latest
FORMAT ?= png

RESULT_FILES = "$(REPORT)/results.csv" \
    $(foreach part,threads programs,$(if $(wildcard $(REPORT)/$(part).csv),"$(REPORT)/$(part).csv"))

.PHONY: bench plots report
bench: $(PRODUCT) | need-charts ## measure, then chart and report in reports/latest/ (ALLOCATORS=, WORKLOADS=)
	@HEAPMARK="$(HEAPMARK)" REPORT="$(REPORT)" FORMAT=$(FORMAT) PROGRAMS=$(PROGRAMS) \
	    mk/bench.sh $(ALLOCATORS) -- $(WORKLOADS) -- $(OPTIONS)

# Named together with bench, they wait for it.
plots: $(PRODUCT) | need-charts $(filter bench,$(MAKECMDGOALS)) ## draw the last run's charts again (FORMAT=png, svg or pdf)
	@$(HEAPMARK) plot $(RESULT_FILES) -o "$(REPORT)/charts" --format $(FORMAT)

report: $(PRODUCT) | need-charts $(filter bench plots,$(MAKECMDGOALS)) ## write the last run's report again
	@$(HEAPMARK) report $(RESULT_FILES) -o "$(REPORT)" --format $(FORMAT)
