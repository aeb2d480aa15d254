# make regress [BASE=REV] [TIME=no] [OPTIONS=--fail-on-slower]
# make baseline

BASELINE ?= reports/baseline.csv
REGRESS = BUILD="$(BUILD)" BASELINE="$(BASELINE)" TIME=$(TIME) MAKE="$(MAKE_COMMAND)" mk/regress.sh

.PHONY: regress baseline
regress: $(PRODUCT) | $(filter baseline,$(MAKECMDGOALS)) ## hold the built-ins against reports/baseline.csv (BASE=REV, TIME=no)
	@$(REGRESS) $(if $(BASE),revision $(call shell_quote,$(BASE)),stored) $(OPTIONS)

baseline: $(PRODUCT) ## accept today's figures as reports/baseline.csv
	@$(REGRESS) accept
