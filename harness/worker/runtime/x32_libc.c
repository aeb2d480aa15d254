/* The functions of a 64-bit libc that x32 code cannot call as they are: those that take a size_t or
 * a long, of which it sets only the low half, a va_list, whose layout differs, or that return a
 * high address. x32_names.txt sends its calls here. */
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_FORMAT = 4096
};

struct x32_va_list {
    uint32_t gp_offset, fp_offset, overflow_arg_area, reg_save_area;
};

void *x32_memcpy(void *to, const void *from, uint32_t size);
void *x32_memmove(void *to, const void *from, uint32_t size);
void *x32_memset(void *to, int byte, uint32_t size);
int x32_memcmp(const void *a, const void *b, uint32_t size);
uint32_t x32_fwrite(const void *items, uint32_t size, uint32_t count, FILE *stream);
char *x32_strerror(int number);
int *x32_errno_location(void);
void x32_perror(const char *text);
int x32_printf(const char *format, ...);
int x32_fprintf(FILE *stream, const char *format, ...);
int x32_sprintf(char *to, const char *format, ...);
int x32_snprintf(char *to, uint32_t size, const char *format, ...);
int x32_vprintf(const char *format, const struct x32_va_list *list);
int x32_vfprintf(FILE *stream, const char *format, const struct x32_va_list *list);
int x32_vsprintf(char *to, const char *format, const struct x32_va_list *list);
int x32_vsnprintf(char *to, uint32_t size, const char *format, const struct x32_va_list *list);

void *x32_memcpy(void *to, const void *from, uint32_t size)
{
    return memcpy(to, from, size);
}

void *x32_memmove(void *to, const void *from, uint32_t size)
{
    return memmove(to, from, size);
}

void *x32_memset(void *to, int byte, uint32_t size)
{
    return memset(to, byte, size);
}

int x32_memcmp(const void *a, const void *b, uint32_t size)
{
    return memcmp(a, b, size);
}

uint32_t x32_fwrite(const void *items, uint32_t size, uint32_t count, FILE *stream)
{
    return (uint32_t)fwrite(items, size, count, stream);
}

char *x32_strerror(int number)
{
    static char text[128];
    snprintf(text, sizeof text, "%s", strerror(number));
    return text;
}

/* The real errno lies high. Each look moves whatever libc has put there into a low copy. */
int *x32_errno_location(void)
{
    static int copy;
    if (errno != 0)
        copy = errno;
    errno = 0;
    return &copy;
}

void x32_perror(const char *text)
{
    errno = *x32_errno_location();
    perror(text);
}

/* The format without the length modifiers l, z and t, which mean 32 bits to x32 code. */
static const char *narrowed(const char *format)
{
    static char text[LONGEST_FORMAT];
    if (strlen(format) >= sizeof text)
        return format;
    char *to = text;
    while (*format) {
        if ((*to++ = *format++) != '%')
            continue;
        while (*format && strchr("-+ #'0123456789.*$", *format))
            *to++ = *format++;
        if (*format && strchr("lzt", format[0]) && format[1] && strchr("diouxXn", format[1]))
            format++;
        if (*format)
            *to++ = *format++;
    }
    *to = '\0';
    return text;
}

static void widen(va_list wide, const struct x32_va_list *list)
{
    uint64_t words[] = {(uint64_t)list->fp_offset << 32 | list->gp_offset, list->overflow_arg_area,
                        list->reg_save_area};
    memcpy(wide, words, sizeof words);
}

/* The body of a function that ends in `format, ...`, and hands those to one of the v functions. */
#define FORWARD(call)                                                                              \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    int length = call;                                                                             \
    va_end(arguments);                                                                             \
    return length

int x32_printf(const char *format, ...)
{
    FORWARD(vprintf(narrowed(format), arguments));
}

int x32_fprintf(FILE *stream, const char *format, ...)
{
    FORWARD(vfprintf(stream, narrowed(format), arguments));
}

int x32_sprintf(char *to, const char *format, ...)
{
    FORWARD(vsprintf(to, narrowed(format), arguments));
}

int x32_snprintf(char *to, uint32_t size, const char *format, ...)
{
    FORWARD(vsnprintf(to, size, narrowed(format), arguments));
}

int x32_vfprintf(FILE *stream, const char *format, const struct x32_va_list *list)
{
    va_list arguments;
    widen(arguments, list);
    return vfprintf(stream, narrowed(format), arguments);
}

int x32_vprintf(const char *format, const struct x32_va_list *list)
{
    return x32_vfprintf(stdout, format, list);
}

int x32_vsnprintf(char *to, uint32_t size, const char *format, const struct x32_va_list *list)
{
    va_list arguments;
    widen(arguments, list);
    return vsnprintf(to, size, narrowed(format), arguments);
}

int x32_vsprintf(char *to, const char *format, const struct x32_va_list *list)
{
    return x32_vsnprintf(to, INT32_MAX, format, list);
}
