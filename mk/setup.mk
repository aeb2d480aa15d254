# Packages. mk/packages.txt lists them; only `make setup` ever installs one.

# Beside other goals, `setup` installs what those goals need. Alone, what CI needs.
SETUP_GROUPS = build run $(if $(SETUP_FOR),$(filter test lint fuzz recordings,$(SETUP_FOR)),test lint)

.PHONY: setup
setup: ## install the packages that are missing (Debian and Ubuntu; elsewhere, list them)
	@mk/packages.sh install $(SETUP_GROUPS)

# need-GROUP stops the build with the list of what that group lacks.
need-%: FORCE
	@CC=$(call shell_quote,$(CC)) mk/packages.sh check $*
