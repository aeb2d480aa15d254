/* MIT's 6.172 and 6.106: the classic lab under other names. Its index is a geometric mean. */
#include "adapter.h"

ADAPTER(.name = "MIT", .defines = "my_init my_malloc my_free my_realloc my_check",
        .init_resets = true, .own_formula = true);

int my_init(void);
void *my_malloc(size_t size);
void my_free(void *payload);
void *my_realloc(void *payload, size_t size);
int my_check(void);

int adapter_init(void)
{
    return my_init();
}

void *adapter_malloc(size_t size)
{
    return my_malloc(size);
}

void adapter_free(void *payload)
{
    my_free(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return my_realloc(payload, size);
}

bool adapter_check(void)
{
    return my_check() >= 0;
}
