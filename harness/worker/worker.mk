# Workers: the replay code, linked with one allocator each. They need libc and nothing else.

WORKER_COMMON := $(sort $(wildcard harness/worker/*.c))
WORKER_LAB := $(WORKER_COMMON) $(sort $(wildcard harness/worker/lab/*.c))
WORKER_SYSTEM := $(WORKER_COMMON) $(sort $(wildcard harness/worker/system/*.c))

# Symbols are bound at load, so that no replay pays for the dynamic linker.
WORKER_LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,-z,now

# The replay code for the lab's interface, as one object that any allocator can be linked with.
WORKER_CORE := $(LIB)/replay.o
$(WORKER_CORE): $(WORKER_LAB:%.c=$(OBJ)/%.o)
	$(say)
	$(Q)$(CC) -r -nostdlib $^ -o $@

WORKER_NATIVE := $(WORKER_CORE) $(OBJ)/harness/worker/dialects/native.o
$(BUILTIN_OBJECTS:.o=): %: %.o $(WORKER_NATIVE)
	$(say)
	$(Q)$(WORKER_LINK) $(WORKER_NATIVE) $< -o $@

$(LIB)/workers/floor: $(WORKER_NATIVE) $(OBJ)/harness/worker/floor/floor.o
	$(say)
	$(Q)$(WORKER_LINK) $^ -o $@

# -fno-builtin: the compiler must not reason about malloc and free. -fPIE: their addresses must be
# those of the library that supplies them.
SYSTEM_FLAGS := -DWORKER_SYSTEM -fPIE -fno-plt \
    $(addprefix -fno-builtin-,malloc free realloc calloc posix_memalign)
$(OBJ)/system/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) $(SYSTEM_FLAGS) -c $< -o $@

$(LIB)/workers/system: $(WORKER_SYSTEM:%.c=$(OBJ)/system/%.o)
	$(say)
	$(Q)$(WORKER_LINK) -pie $^ -ldl -o $@

PRODUCT += $(WORKER_CORE) $(BUILTIN_OBJECTS:.o=) $(LIB)/workers/floor $(LIB)/workers/system

# The workers that replay threads as threads: for system allocators, and for the floor.
THREADS_TEAM := $(addprefix harness/worker/,main.c \
    $(addprefix threads/,counter.c pass_time.c schedule.c stacks.c team.c))
THREADS_PASSES := $(sort $(THREADS_TEAM) $(wildcard harness/worker/threads/*.c) \
    $(addprefix harness/worker/,gauge.c latency.c pattern.c))

$(OBJ)/threads/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) $(SYSTEM_FLAGS) -DWORKER_THREADS -c $< -o $@

$(LIB)/workers/system-threads: $(patsubst %.c,$(OBJ)/threads/%.o,$(THREADS_PASSES) harness/worker/system/prove.c)
	$(say)
	$(Q)$(WORKER_LINK) -pie $^ -pthread -ldl -o $@

$(LIB)/workers/floor-threads: $(patsubst %.c,$(OBJ)/%.o,$(THREADS_TEAM) $(wildcard harness/worker/lab/*.c) \
    harness/worker/dialects/native.c harness/worker/floor/floor.c)
	$(say)
	$(Q)$(WORKER_LINK) $^ -pthread -ldl -o $@

PRODUCT += $(LIB)/workers/system-threads $(LIB)/workers/floor-threads

# What 32-bit solutions are linked with, where the compiler has the headers for them.
# Without gcc-multilib's link /usr/include/asm, the kernel's headers are found where it would point.
KERNEL_HEADERS := -idirafter /usr/include/x86_64-linux-gnu
can_compile = $(shell $(CC) $(1) $(KERNEL_HEADERS) -include stdio.h -include errno.h -E -x c /dev/null >/dev/null 2>&1 && echo yes)

$(OBJ)/m32/%.o: %.c $(SETTINGS)
	$(say)
	$(Q)$(COMPILE) -m32 $(KERNEL_HEADERS) -fno-pie -D_FILE_OFFSET_BITS=64 -c $< -o $@

# -m32 alone has no vector registers, and checks payloads several times as slowly. Any x86-64 has SSE2.
$(OBJ)/m32/harness/worker/pattern.o: LANGUAGE += -msse2

$(LIB)/runtime/replay32.o: $(WORKER_LAB:%.c=$(OBJ)/m32/%.o)
	$(say)
	$(Q)$(CC) -m32 -r -nostdlib $^ -o $@

$(LIB)/runtime/runs32: $(OBJ)/m32/harness/worker/runtime/runs32.o
	$(say)
	$(Q)$(CC) -m32 -no-pie $^ -o $@

$(OBJ)/harness/worker/runtime/x32_%.o: LANGUAGE += -fno-pie
$(LIB)/runtime/x32.o: $(patsubst %.c,$(OBJ)/%.o,$(sort $(wildcard harness/worker/runtime/x32_*.c)))
	$(say)
	$(Q)$(CC) -r -nostdlib $^ -o $@

PRODUCT += $(if $(call can_compile,-m32),$(LIB)/runtime/replay32.o $(LIB)/runtime/runs32)
PRODUCT += $(if $(call can_compile,-mx32),$(LIB)/runtime/x32.o)
