# Installing, and the release tarball. heapmark finds its files relative to itself, so the folders
# below PREFIX are fixed, and an installed tree can be moved.

PREFIX ?= /usr/local
# Some shells leave the ~ in PREFIX=~/.local to make.
TO = $(DESTDIR)$(if $(filter ~%,$(firstword $(PREFIX))),$(HOME)$(subst ~,,$(PREFIX)),$(PREFIX))

MAN_PAGE := $(BUILD)/share/man/man1/heapmark.1
$(MAN_PAGE): mk/manpage.sh $(HEAPMARK)
	$(say)
	$(Q)mk/manpage.sh $(HEAPMARK) >$@
PRODUCT += $(MAN_PAGE)

# The folders that belong to heapmark alone, and its files in folders that it shares.
OWN_FOLDERS := lib/heapmark share/heapmark share/doc/heapmark
OWN_FILES := bin/heapmark include/heapmark.h share/man/man1/heapmark.1 share/bash-completion/completions/heapmark

# $(call copy_tree,FROM,FILES,TO) copies with modes that let anyone read, whatever the umask.
copy_tree = mkdir -p $(3) && tar -C $(1) -chf - --mode=u+w,go-w,a+rX $(2) | tar -C $(3) -xpf - --no-same-owner

.PHONY: install uninstall dist
install: $(PRODUCT) ## install under PREFIX (/usr/local), and DESTDIR if it is set
	@$(MAKE) uninstall
	@umask 022 && $(call copy_tree,$(LIB),.,"$(TO)/lib/heapmark") && \
	    $(call copy_tree,.,--exclude=reports/latest --exclude=reports/example --exclude='*.mk' \
	        $(SHARED_FOLDERS),"$(TO)/share/heapmark") && \
	    $(call copy_tree,.,README.md docs reports/example allocators/README.md allocators/*.h,"$(TO)/share/doc/heapmark") && \
	    install -D -m 644 $(BUILD)/include/heapmark.h "$(TO)/include/heapmark.h" && \
	    install -D -m 644 $(MAN_PAGE) "$(TO)/share/man/man1/heapmark.1" && \
	    install -D -m 644 mk/completion.bash "$(TO)/share/bash-completion/completions/heapmark" && \
	    install -D -m 755 $(HEAPMARK) "$(TO)/bin/heapmark"
	@echo "Installed $(TO)/bin/heapmark"

uninstall: ## remove what `make install` put under PREFIX
	@rm -rf $(foreach path,$(OWN_FOLDERS) $(OWN_FILES),"$(TO)/$(path)")

DIST ?= heapmark-$(VERSION).tar.gz
dist: ## write heapmark-VERSION.tar.gz
	@mk/dist.sh heapmark-$(VERSION) "$(DIST)"
