/* The run-time support of a compiled specification: failure, numbers, text and the stack. */

#define _GNU_SOURCE
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define SPEC_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SPEC_INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#define SPEC_RUNS_ONCE __attribute__((noinline, optnone))
#else
#define SPEC_RUNS_ONCE __attribute__((noinline, optimize("O0")))
#endif

typedef __int128 spec_wide;

/* Failure. `where` reads "FILE:LINE: error: in function F". */

static char spec_error[1024];
static jmp_buf *spec_handler;

__attribute__((noreturn, cold, noinline))
static void spec_fail(const char *where, const char *format, ...)
{
    va_list values;
    int used = snprintf(spec_error, sizeof spec_error, "%.700s: ", where);
    va_start(values, format);
    vsnprintf(spec_error + used, sizeof spec_error - used, format, values);
    va_end(values);
    if (spec_handler)
        longjmp(*spec_handler, 1);
    fflush(stdout);
    fprintf(stderr, "%s\n", spec_error);
    exit(1);
}

/* Whether the last failure was that of a precondition or a type: see `Assert.rules_out`. */
static int spec_ruled_out;

#define SPEC_RULE_OUT(...) (spec_ruled_out = 1, spec_fail(__VA_ARGS__))

/* Runs `work`. Gives 0, or 1 after a failure, whose message is then in spec_error. */
static int spec_try(void (*work)(void *), void *data)
{
    jmp_buf handler, *enclosing = spec_handler;
    spec_handler = &handler;
    spec_ruled_out = 0;
    if (setjmp(handler)) {
        spec_handler = enclosing;
        return 1;
    }
    work(data);
    spec_handler = enclosing;
    return 0;
}

/* Reserves address space, which costs nothing until it is used; less, if the system insists. */
static char *spec_reserve(uint64_t mebibytes, size_t *size)
{
    for (mebibytes = mebibytes < 1 << 24 ? mebibytes : 1 << 24; mebibytes; mebibytes /= 2) {
        *size = (size_t)mebibytes << 20;
        char *start = mmap(NULL, *size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start != MAP_FAILED)
            return start;
    }
    fputs("cannot reserve any memory\n", stderr);
    exit(2);
}

#include "heap.h"
#include "sequences.h"

/* Recursion. A recursive function checks the stack, and a loop of tail calls counts its turns. */

static uintptr_t spec_stack_limit;
static size_t spec_stack_size;
static uint64_t spec_max_tail_calls;

#define SPEC_CHECK_STACK(where)                                                          \
    if (SPEC_UNLIKELY((uintptr_t)__builtin_frame_address(0) < spec_stack_limit))         \
        spec_fail(where, "recursion too deep for a stack of %lu MiB; SPEC_STACK_MB "     \
                         "sets the limit", (unsigned long)(spec_stack_size >> 20))

#define SPEC_COUNT_TAIL_CALL(left, where)                                                \
    if (SPEC_UNLIKELY(--(left) == 0))                                                    \
        spec_fail(where, "runaway recursion: %llu tail calls in a row; SPEC_TAIL_CALLS " \
                         "sets the limit", (unsigned long long)spec_max_tail_calls)

/* Integers too wide for plain C arithmetic. */

#define SPEC_CHECKED(name, builtin)                                             \
    static inline spec_wide name(spec_wide a, spec_wide b, const char *where)   \
    {                                                                           \
        spec_wide result;                                                       \
        if (builtin(a, b, &result))                                             \
            spec_fail(where, "overflow: a result needs more than 128 bits");    \
        return result;                                                          \
    }
SPEC_CHECKED(spec_add, __builtin_add_overflow)
SPEC_CHECKED(spec_subtract, __builtin_sub_overflow)
SPEC_CHECKED(spec_multiply, __builtin_mul_overflow)

static inline spec_wide spec_power(spec_wide base, spec_wide exponent, const char *where)
{
    spec_wide result = 1;
    if (exponent < 0)
        spec_fail(where, "negative exponent");
    if (base == 2 && exponent < 127)
        return result << exponent;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            result = spec_multiply(result, base, where);
        if (exponent > 1)
            base = spec_multiply(base, base, where);
    }
    return result;
}

static void spec_print_number(FILE *out, spec_wide number)
{
    int digit = number % 10;
    if (number <= -10 || number >= 10)
        spec_print_number(out, number / 10);
    else if (number < 0)
        fputc('-', out);
    fputc('0' + abs(digit), out);
}

/* Text. */

static const char *spec_concatenate(const char *left, const char *right, const char *where)
{
    char *text = spec_allocate(strlen(left) + strlen(right) + 1, where);
    strcpy(stpcpy(text, left), right);
    return text;
}

static inline void spec_print(FILE *out, const char *text)
{
    while (*text)
        putc_unlocked(*text++, out);
}

static void spec_print_quoted(FILE *out, char quote, const char *text, size_t length)
{
    fputc(quote, out);
    for (size_t i = 0; i < length; i++) {
        unsigned char c = text[i];
        if (c == quote || c == '\\')
            fprintf(out, "\\%c", c);
        else if (c == '\n' || c == '\t')
            fputs(c == '\n' ? "\\n" : "\\t", out);
        else
            fprintf(out, c < ' ' || c > '~' ? "\\%03o" : "%c", c);
    }
    fputc(quote, out);
}

/* Start-up: the program runs on a thread, for the sake of its large stack. */

int spec_main(int argc, char **argv);

static uint64_t spec_setting(const char *name, uint64_t standard)
{
    const char *text = getenv(name);
    char *end;
    if (!text || !*text)
        return standard;
    long long value = strtoll(text, &end, 10);
    if (*end || value <= 0) {
        fprintf(stderr, "%s must be a positive whole number\n", name);
        exit(2);
    }
    return value;
}

static int spec_argc;

static void *spec_thread(void *argv)
{
    int status = spec_main(spec_argc, argv);
    if (fflush(stdout) || ferror(stdout)) {
        perror("cannot write to standard output");
        status = 2;
    }
    exit(status);
}

int main(int argc, char **argv)
{
    pthread_attr_t attributes;
    pthread_t thread;

    char *stack = spec_reserve(spec_setting("SPEC_STACK_MB", 1024), &spec_stack_size);
    /* The last sixteenth is for functions that do not check, and for the message. */
    spec_stack_limit = (uintptr_t)stack + spec_stack_size / 16;
    spec_stack_base = (uintptr_t)stack + spec_stack_size;
    spec_start_heap(spec_setting("SPEC_HEAP_MB", 2560));
    spec_max_tail_calls = spec_setting("SPEC_TAIL_CALLS", 2000000000);
    spec_argc = argc;
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, spec_stack_size)
        || pthread_create(&thread, &attributes, spec_thread, argv)) {
        fputs("cannot start a thread\n", stderr);
        return 2;
    }
    return pthread_join(thread, NULL);
}
