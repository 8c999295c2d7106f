/* The adapter protocol, around the functions that a driver.yaml binds.
 *
 * This file ends the unit that the compiler generates. Its names start with driver_, to stay
 * clear of the specification's external C.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The driver's own limits, well beyond the longest message that a specification should accept. */
#define DRIVER_MAX_BLOCKS ((size_t)1 << 22)
#define DRIVER_MAX_LINE (8 * DRIVER_MAX_BLOCKS + 64)
#define DRIVER_MAX_WORDS 6
#define DRIVER_SPACE " \t\r\n"

typedef struct {
    const char *name;
    const char *input_digits, *output_digits; /* One character a word: "88" is two blocks. */
    void (*call)(const uint32_t *in, uint32_t *out);
} driver_operation;

#include "driver_operations.h"

typedef struct {
    const driver_operation *operation;
    uint32_t in[DRIVER_MAX_WORDS], out[DRIVER_MAX_WORDS];
    /* The message is `hex`, or MakeMessage(blocks, in[3], in[4]) if there is none. */
    const char *hex;
    size_t digits, blocks;
    int refused;
    uint64_t nanoseconds;
} driver_request;

static int driver_is_hex(const char *text) {
    return text[strspn(text, "0123456789ABCDEFabcdef")] == '\0';
}

static uint32_t driver_block(const driver_request *request, size_t index) {
    uint32_t block = 0;
    if (request->hex == NULL) return request->in[3] + (uint32_t)index * request->in[4];
    for (size_t at = 8 * index; at < 8 * index + 8; at++) {
        unsigned digit = at < request->digits ? (unsigned char)request->hex[at] : '0';
        block = block << 4 | ((digit & 15) + (digit > '9' ? 9 : 0));
    }
    return block;
}

/* The blocks, bytes or bits of the message. Only blocks are padded. */
static size_t driver_element_count(const driver_request *request) {
    if (DRIVER_ELEMENT_BITS == 32) return request->blocks;
    return (request->hex ? 4 * request->digits : 32 * request->blocks) / DRIVER_ELEMENT_BITS;
}

/* The element that is `depth` constructors from the innermost. */
static uint32_t driver_element(const driver_request *request, size_t depth) {
    size_t count = driver_element_count(request);
    size_t bit = (DRIVER_OUTERMOST_IS_LAST ? depth : count - 1 - depth) * DRIVER_ELEMENT_BITS;
    if (DRIVER_LEAST_FIRST) {
        /* Each block is mirrored: a partial one, within the bits that it has. */
        size_t start = bit - bit % 32, end = start + 32 < count ? start + 32 : count;
        bit = end - 1 - (bit - start);
    }
    return driver_block(request, bit / 32) << bit % 32 >> (32 - DRIVER_ELEMENT_BITS);
}

static uint64_t driver_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000u + (uint64_t)now.tv_nsec;
}

static void driver_run_mac(void *data) {
    /* Called through a volatile pointer, so that no work can move out from between the clocks. */
    void (*volatile call)(bound_mac_parameter_0, bound_mac_parameter_1, bound_mac_parameter_2,
                          bound_mac_result_0 *) = bound_mac;
    driver_request *request = data;
    bound_mac_parameter_2 message;
    bound_accepts_result_0 accepted;
    bound_mac_result_0 result;
    uint64_t started;

    /* From the inside out, and nothing else between: the list lies in memory in order. */
#if DRIVER_MAY_BE_EMPTY
    bound_start_message(&message);
#else
    request->refused = request->blocks == 0;
    if (request->refused) return;
    bound_start_message(driver_element(request, 0), &message);
#endif
    for (size_t depth = !DRIVER_MAY_BE_EMPTY; depth < driver_element_count(request); depth++)
        bound_extend_message(driver_element(request, depth), message, &message);
    bound_accepts(request->in[0], request->in[1], message, &accepted);
    request->refused = !accepted;
    if (request->refused) return;
    started = driver_clock();
    call(request->in[0], request->in[1], message, &result);
    request->nanoseconds = driver_clock() - started;
    request->out[0] = result;
}

static void driver_run_primitive(void *data) {
    driver_request *request = data;
    request->operation->call(request->in, request->out);
}

static const driver_operation driver_mac = {"mac", "88", "8", NULL};
static const driver_operation driver_time = {"time", "88888", "8", NULL};

static const driver_operation *driver_find(const char *name) {
    if (strcmp(name, driver_mac.name) == 0) return &driver_mac;
    if (strcmp(name, driver_time.name) == 0) return &driver_time;
    for (const driver_operation *each = driver_operations; each->name != NULL; each++)
        if (strcmp(name, each->name) == 0) return each;
    return NULL;
}

/* Reads the rest of the line that strtok is in. Returns what is wrong with it, or NULL. */
static const char *driver_read_inputs(driver_request *request) {
    const char *widths = request->operation->input_digits;
    for (size_t i = 0; widths[i] != '\0'; i++) {
        const char *word = strtok(NULL, DRIVER_SPACE);
        if (word == NULL) return "too few inputs";
        if (strlen(word) != (size_t)(widths[i] - '0') || !driver_is_hex(word))
            return "an input is not hex of the right width";
        request->in[i] = (uint32_t)strtoul(word, NULL, 16);
    }
    if (request->operation == &driver_mac) {
        const char *word = strtok(NULL, DRIVER_SPACE);
        if (word == NULL) return "no message: write - for an empty one";
        request->hex = strcmp(word, "-") == 0 ? "" : word;
        request->digits = strlen(request->hex);
        request->blocks = (request->digits + 7) / 8;
        if (request->digits % 2 != 0 || !driver_is_hex(request->hex))
            return "the message is not whole bytes of hex";
    } else if (request->operation == &driver_time) {
        request->blocks = request->in[2];
    }
    if (request->blocks > DRIVER_MAX_BLOCKS) return "the message is longer than the driver holds";
    return strtok(NULL, DRIVER_SPACE) == NULL ? NULL : "too many inputs";
}

static void driver_print_reason(const char *status, const char *reason) {
    printf("%s ", status);
    for (; *reason != '\0'; reason++) putchar(*reason == '\n' ? ' ' : *reason);
}

static void driver_print_error(const char *reason) {
    driver_print_reason("error", reason);
}

/* A precondition refuses only what the standard lets it. Anywhere else it is an error. */
static const char *driver_status_of_failure(const driver_request *request) {
    if (!DRIVER_PRECONDITIONS_REFUSE || !spec_ruled_out || request->operation->call) return "error";
    return request->blocks == 0 || request->blocks >= DRIVER_LONGEST_MESSAGE ? "refused" : "error";
}

/* Whether the failure was that of a partial block, which reached an implicit function. */
static int driver_leaves_padding_open(const driver_request *request) {
    size_t length = strlen(spec_error), wanted = strlen(DRIVER_IMPLICIT);
    return DRIVER_ELEMENT_BITS < 32 && request->digits % 8 != 0 && length >= wanted &&
           strcmp(spec_error + length - wanted, DRIVER_IMPLICIT) == 0;
}

static void driver_answer(char *line) {
    const char *name = strtok(line, DRIVER_SPACE);
    driver_request request = {0};
    const char *problem;

    request.operation = name == NULL ? NULL : driver_find(name);
    if (request.operation == NULL) {
        fputs("unsupported", stdout);
    } else if ((problem = driver_read_inputs(&request)) != NULL) {
        driver_print_error(problem);
    } else if (spec_try(request.operation->call ? driver_run_primitive : driver_run_mac, &request)) {
        if (driver_leaves_padding_open(&request))
            driver_print_reason("unsupported", DRIVER_OPEN_PADDING);
        else
            driver_print_reason(driver_status_of_failure(&request), spec_error);
    } else if (request.refused) {
        printf("refused the specification does not accept a message of %zu blocks", request.blocks);
    } else {
        const char *widths = request.operation->output_digits;
        fputs("ok", stdout);
        for (size_t i = 0; widths[i] != '\0'; i++)
            printf(" %0*" PRIX32, widths[i] - '0', request.out[i]);
        if (request.operation == &driver_time) printf(" %016" PRIX64, request.nanoseconds);
    }
    spec_release();
}

/* Returns the line's length, of which only what fits is stored, or 0 at the end of the input. */
static size_t driver_read_line(char *line) {
    size_t length = 0;
    for (int c = 0; c != '\n' && (c = getc_unlocked(stdin)) != EOF; length++)
        if (length < DRIVER_MAX_LINE) line[length] = c == '\0' ? '?' : (char)c;
    line[length < DRIVER_MAX_LINE ? length : DRIVER_MAX_LINE] = '\0';
    return length;
}

int spec_main(int argc, char **argv) {
    /* Its pages cost nothing until a long line touches them. */
    static char line[DRIVER_MAX_LINE + 1];
    size_t length;
    (void)argc;
    (void)argv;
    while ((length = driver_read_line(line)) > 0) {
        if (length > DRIVER_MAX_LINE)
            driver_print_error("the request is longer than the driver holds");
        else
            driver_answer(line);
        putchar('\n');
        if (fflush(stdout) != 0) return 1;
    }
    return 0;
}
