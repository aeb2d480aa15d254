#!/usr/bin/env bats
# What GNU make says about how a solution is compiled. EXTRA shows in the heap: 104 + EXTRA bytes.
# shellcheck disable=SC2016

load common
load solutions

@test "spaced options, quotes, functions, conditionals and includes mean what they do to make" {
    mkdir -p lab/parts
    { echo '#include "part.h"' && padded 'A + PART + FORCED + sizeof NAME'; } >lab/mm.c
    echo '#define PART 16' >lab/parts/part.h
    echo '#define FORCED 32' >lab/forced.h
    echo 'NAME = a b c d' >flags.mk
    printf '%s\r\n' 'include ../flags.mk' 'ifeq ($(shell echo yes),yes)' 'FAST = 1' 'endif' \
        'CFLAGS = -O2 -D A=$(if $(FAST),64,0) -I parts -include $(CURDIR)/forced.h' \
        "CFLAGS += -DNAME='\"\$(NAME)\"'" 'all: CFLAGS += -O1' 'all: mdriver' \
        'mdriver: mdriver.o mm.o' 'mm.o: mm.c absent.h' >lab/Makefile
    MAKEFLAGS=FAST= run -0 measure lab/mm.c
    [ "$(got mm peak_heap)" = $((104 + 64 + 16 + 32 + 8)) ]
    contains "$(got mm flags)" ' -O1'
    [[ $output != *assumed* ]]
}

@test "asking make changes nothing, whatever the Makefile runs, and inner makes are followed" {
    mkdir -p lab/src/deep
    { echo '#include "deep.h"' && padded 'MADE + DEEP'; } >lab/src/mm.c
    echo '#define DEEP 16' >lab/src/deep/deep.h
    echo kept >lab/notes
    ln -s "$PWD/lab/notes" lab/link
    printf '%s\n' 'X := $(shell touch shell ../above $(CURDIR)/here $$PWD/pwd; echo lost >link)' \
        '$(file >written,x)' 'include made.mk' 'mdriver:' $'\t+rm notes' \
        $'\t$(MAKE) -C src -f inner.mk MADE=$(MADE)' 'made.mk:' $'\techo MADE=8 >$@' >lab/Makefile
    printf '%s\n' 'mm.o:' $'\t+touch inner' $'\tcd deep && cc -DMADE=$(MADE) -I. -c ../mm.c' >lab/src/inner.mk
    mkdir scratch
    before=$(ls -lAR --full-time lab)
    TMPDIR=$PWD/scratch run -0 measure lab/src/mm.c
    [ "$(got mm peak_heap)" = 128 ]
    [ "$(ls -lAR --full-time lab)" = "$before" ]
    [ ! -e above ]
    [ -z "$(ls -A scratch)" ]
}

@test "what make cannot tell is said, and an unrelated Makefile is not run" {
    mkdir unset broken unrelated
    padded | tee unset/mm.c broken/mm.c >unrelated/mm.c
    makefile '-DEXTRA=$(SLACK)' >unset/Makefile
    { makefile -DEXTRA=8 && echo 'no separator'; } >broken/Makefile
    echo "X := \$(shell touch '$PWD/ran')" >unrelated/Makefile
    run -0 measure ./*/mm.c
    for name in unset broken unrelated; do [ "$(got $name/mm peak_heap)" = 104 ]; done
    contains "$output" 'unset/Makefile leaves $(SLACK) empty, so -DEXTRA= was left out'
    contains "$output" 'the default flags, since make gave none from ./broken/Makefile (Makefile:4: *** missing separator'
    [ ! -e ran ]
    SLACK=16 measure unset/mm.c
    [ "$(got mm peak_heap)" = 120 ]
}

@test "a file gets its own rule's flags, else those of mm.c, and never a debugging build's" {
    padded | tee mm.c other.c >third.c
    printf '%s\n' 'all: mm-dbg.o mm.o other.o' 'mm-dbg.o:' $'\tcc -DEXTRA=800 -c mm.c -o $@' \
        'mm.o: CFLAGS = -DEXTRA=8' 'other.o: CFLAGS = -DEXTRA=16' >Makefile
    measure mm.c other.c third.c
    [ "$(got mm peak_heap) $(got other peak_heap) $(got third peak_heap)" = '112 120 112' ]
}

@test "the flags are found though the Makefile objects that a file of the handout is missing" {
    padded >mm.c
    { makefile -DEXTRA=8 && printf '%s\n' 'include .term.mk' 'ifndef TERM_NAME' '$(error no term)' endif; } >Makefile
    run -0 measure mm.c
    [ "$(got mm peak_heap)" = 112 ]
    contains "$output" 'the flags of Makefile hold, though make said: Makefile:6: *** no term'
}
