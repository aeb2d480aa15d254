# The report that is committed, and that the README shows a picture from.

.PHONY: example
example: $(PRODUCT) | need-charts ## write reports/example/ again
	@scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	    $(HEAPMARK) run --details -w binary -w realloc -o $$scratch/results.csv first-fit seglist hybrid && \
	    $(HEAPMARK) report $$scratch/results.csv -o $$scratch --title "Three allocators on two of the lab's patterns" && \
	    rm -rf reports/example && mkdir -p reports/example/charts && \
	    cp $$scratch/results.csv $$scratch/report.md reports/example/ && \
	    cp $$scratch/charts/*.png reports/example/charts/
