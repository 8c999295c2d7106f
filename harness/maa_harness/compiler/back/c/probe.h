/* Calls functions on request. The first number on a line of the file `requests` is the index of a
 * function, and the rest are its arguments. The reply is a line with its result. */

#include <stdio.h>
#include <stdlib.h>

void spec_probe_call(int function);

__attribute__((noinline))
unsigned long long spec_probe_get(void)
{
    unsigned long long word;
    if (scanf("%llu", &word) != 1)
        abort();
    return word;
}

__attribute__((noinline))
void spec_probe_put(unsigned long long word)
{
    printf("%llu ", word);
}

static int spec_probe(void)
{
    if (!freopen("requests", "r", stdin))
        abort();
    for (int function; scanf("%d", &function) == 1; fflush(stdout)) {
        spec_probe_call(function);
        putchar('\n');
    }
    return 0;
}
