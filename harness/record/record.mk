# The library that `heapmark record` preloads. Its name has no "lib", which marks an allocator.

RECORD_LIBRARY := $(LIB)/record.so
RECORD_OBJECTS := $(patsubst %.c,$(OBJ)/%.o,$(wildcard harness/record/preload/*.c harness/base/preload/*.c))

# It runs inside other people's programs, which have no sanitizer's runtime. Without -fno-builtin
# the compiler would reason about the malloc that it defines as about the C library's.
$(RECORD_OBJECTS): COMPILE += -fPIC -fvisibility=hidden -fno-builtin -fno-sanitize=all

$(RECORD_LIBRARY): $(RECORD_OBJECTS)
	$(say)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -fno-sanitize=all -shared -Wl,-z,now,-z,initfirst $^ -ldl -pthread -o $@

PRODUCT += $(RECORD_LIBRARY)
