/* A port that takes `unsigned long` for 32 bits, and finds carries from the top bits,
 * or with -DCOMPARES by comparison.
 * Build it with -DMASK=... for the bits of the result that it prints. Usage: wide_words KEY FILE
 */
#include <stdio.h>
#include <stdlib.h>

typedef unsigned long word;

#define TOP 0x80000000UL

static word car(word a, word b)
{
    word sum = a + b;
#ifdef COMPARES
    return sum < b;
#else
    return ((a & b & TOP) || (((a | b) & TOP) && !(sum & TOP))) ? 1 : 0;
#endif
}

static void product(word x, word y, word *upper, word *lower)
{
    word a = x >> 16, b = x & 0xFFFF, c = y >> 16, d = y & 0xFFFF;
    word middle = a * d + b * c;
    *lower = b * d + (middle << 16);
    *upper = a * c + (middle >> 16) + (car(a * d, b * c) << 16) + car(b * d, middle << 16);
}

static word mul1(word x, word y)
{
    word u, l;
    product(x, y, &u, &l);
    return u + l + car(u, l);
}

static word mul2(word x, word y)
{
    word u, l;
    product(x, y, &u, &l);
    u = u + u + 2 * car(u, u);
    return u + l + 2 * car(u, l);
}

static word mul2a(word x, word y)
{
    word u, l;
    product(x, y, &u, &l);
    return u + u + l + 2 * car(u + u, l);
}

static word byt(word *x, word *y)
{
    word p = 0, *halves[] = {x, y};
    for (int i = 0; i < 8; i++) {
        int shift = 24 - 8 * (i % 4);
        word byte = *halves[i / 4] >> shift & 0xFF;
        p *= 2;
        if (byte == 0 || byte == 0xFF)
            *halves[i / 4] ^= ++p << shift;
    }
    return p;
}

static word x, y, v, w;

static void step(word m)
{
    word e, f, g;
    v = v << 1 | (v & TOP ? 1 : 0);
    e = v ^ w;
    x ^= m;
    y ^= m;
    f = ((e + y) | 0x02040801) & 0xBFEF7FDF;
    g = ((e + x) | 0x00804021) & 0x7DFEFBFF;
    x = mul1(x, f);
    y = mul2a(y, g);
}

int main(int count, char **arguments)
{
    word j, k, p, h[6] = {0}, blocks = 0;
    FILE *file = count == 3 ? fopen(arguments[2], "rb") : NULL;
    if (!file || sscanf(arguments[1], "%8lx%8lx", &j, &k) != 2)
        return 1;
    p = byt(&j, &k);
    for (int n = 0; n < 2; n++) {
        word (*mul)(word, word) = n ? mul2 : mul1;
        word j2 = mul(j, j), k2 = mul(k, k), js = mul(j2, j2), ks = mul(k, mul(k2, k2));
        for (int i = 0; i < 6; i += 2, js = mul(j2, js), ks = mul(k2, ks)) {
            h[i] ^= js;
            h[i + 1] ^= ks;
        }
    }
    h[1] = mul2(h[1], (p + 1) * (p + 1));
    for (int i = 0; i < 6; i += 2)
        byt(&h[i], &h[i + 1]);
    x = h[0], y = h[1], v = h[2], w = h[3];
    for (unsigned char b[4] = {0}; fread(b, 1, 4, file); b[1] = b[2] = b[3] = 0) {
        if (blocks++ % 256 == 0 && blocks > 1) {
            step(h[4]), step(h[5]);
            p = x ^ y, x = h[0], y = h[1], v = h[2];
            step(p);
        }
        step((word)b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]);
    }
    step(h[4]), step(h[5]);
    if (blocks == 0 || blocks > 1000000)
        puts("refused");
    else
        printf("%08lX\n", MASK & (x ^ y));
    return 0;
}
