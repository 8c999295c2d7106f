/* Memory: a generational mark-and-sweep collector that moves nothing.
 *
 * The heap is cut into blocks, and a block into cells of one size. Allocation bumps a pointer
 * through a run of free cells. When enough has been allocated, whatever the stack can reach is
 * marked, and the unmarked cells are free again. Any word that points into a cell counts as a
 * reference, so the generated code needs no tables and no shadow stack.
 *
 * A value never changes, so it can only refer to older ones. That makes generations free of charge:
 * marks are simply left set, and a minor collection stops at the first marked cell on each path.
 * Only when the marked cells have doubled does a major collection clear the marks and start again.
 */

#define SPEC_BLOCK ((size_t)1 << 15)
#define SPEC_WORD sizeof(uintptr_t)
_Static_assert(SPEC_WORD == 8, "pointers have three spare bits, and sizes sixty-four");
/* Sizes of up to 32 words have a class each. Larger ones are rounded up to a power of two. */
#define SPEC_EXACT_CLASSES 32
#define SPEC_CLASSES (SPEC_EXACT_CLASSES + 32)
/* Small enough to stay in the processor's cache. */
#define SPEC_NURSERY ((size_t)1 << 20)
#define SPEC_LEAST_GROWTH ((size_t)32 << 20)

/* Under AddressSanitizer a free cell is poisoned, and marking may read whatever it likes. */
#if defined __has_feature && !defined __SANITIZE_ADDRESS__
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define SPEC_READS_ANYTHING __attribute__((no_sanitize_address))
/* Variables must be on the real stack, where the collector looks. */
const char *__asan_default_options(void) { return "detect_stack_use_after_return=0"; }
#else
#define SPEC_READS_ANYTHING
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

typedef struct spec_block {
    struct spec_block *next;  /* In one of the lists below. */
    size_t cell_size;         /* 0 if the block is free. A larger cell takes several blocks. */
    size_t live;              /* The bytes of its marked cells. */
    uint32_t reciprocal;      /* Of the cell size: a division would cost more than the marking. */
    uint32_t blocks_back;     /* To where the cell that covers this block starts. */
    size_t is_flat;           /* Only the first word of each of its cells may be a reference. */
    uint64_t marks[SPEC_BLOCK / SPEC_WORD / 64];
} spec_block;

typedef struct {
    uintptr_t next, limit;  /* The run of free cells in use. */
    spec_block *block;      /* Where that run is. */
    spec_block *reusable;   /* Blocks that are at least half empty. */
} spec_class;

static spec_class spec_classes[2 * SPEC_CLASSES]; /* The second half is for flat cells. */
static spec_block *spec_blocks, *spec_free_blocks, *spec_young_blocks;
static uintptr_t spec_heap_start, spec_stack_base, *spec_unscanned;
static size_t spec_block_count, spec_blocks_used;
/* In bytes: handed out since the last collection, and marked; and the limit on each. */
static size_t spec_fresh, spec_fresh_limit, spec_marked, spec_marked_limit;
static uint64_t spec_collections;

static inline uintptr_t spec_address_of(const spec_block *block)
{
    return spec_heap_start + (size_t)(block - spec_blocks) * SPEC_BLOCK;
}

static inline int spec_is_marked(const spec_block *block, size_t offset)
{
    return block->marks[offset / SPEC_WORD / 64] >> offset / SPEC_WORD % 64 & 1;
}

/* Marks the cell that a word points into, if there is one, and notes it for scanning. */
static inline uintptr_t *spec_mark(uintptr_t word, size_t used, uintptr_t *unscanned)
{
    if (word - spec_heap_start >= used)
        return unscanned;
    spec_block *block = &spec_blocks[(word - spec_heap_start) / SPEC_BLOCK];
    size_t cell = (word - spec_heap_start) % SPEC_BLOCK * (uint64_t)block->reciprocal >> 32;
    block -= block->blocks_back;
    size_t size = block->cell_size, offset = cell * size;
    if (!size || (offset && offset + size > SPEC_BLOCK) || spec_is_marked(block, offset))
        return unscanned;
    block->marks[offset / SPEC_WORD / 64] |= (uint64_t)1 << offset / SPEC_WORD % 64;
    block->live += size;
    spec_marked += size;
    *unscanned = spec_address_of(block) + offset;
    return unscanned + 1;
}

/* Marks all that the stack can reach, and gives the stack's size. */
__attribute__((noinline)) SPEC_READS_ANYTHING
static size_t spec_mark_from_stack(void)
{
    const uintptr_t *top = __builtin_frame_address(0);
    size_t used = spec_blocks_used * SPEC_BLOCK;
    for (const uintptr_t *root = top; (uintptr_t)root < spec_stack_base; root++) {
        uintptr_t *unscanned = spec_mark(*root, used, spec_unscanned);
        while (unscanned > spec_unscanned) {
            const uintptr_t *cell = (const uintptr_t *)*--unscanned;
            const spec_block *block = &spec_blocks[((uintptr_t)cell - spec_heap_start) / SPEC_BLOCK];
            size_t words = block->is_flat ? 1 : block->cell_size / SPEC_WORD;
            for (size_t i = 0; i < words; i++)
                unscanned = spec_mark(cell[i], used, unscanned);
        }
    }
    return spec_stack_base - (uintptr_t)top;
}

static inline size_t spec_class_of(size_t size)
{
    size_t words = (size + SPEC_WORD - 1) / SPEC_WORD;
    return words <= SPEC_EXACT_CLASSES ? words : SPEC_EXACT_CLASSES + 59 - __builtin_clzll(words - 1);
}

static inline size_t spec_size_of(size_t class)
{
    return SPEC_WORD * (class <= SPEC_EXACT_CLASSES ? class : (size_t)32 << (class - SPEC_EXACT_CLASSES));
}

/* Puts a block where allocation will find it, if it has room. */
static void spec_sweep(spec_block *block)
{
    spec_class *class = &spec_classes[spec_class_of(block->cell_size) + SPEC_CLASSES * block->is_flat];
#ifdef __SANITIZE_ADDRESS__
    for (size_t offset = 0; block->cell_size && (!offset || offset + block->cell_size <= SPEC_BLOCK);
         offset += block->cell_size)
        if (!spec_is_marked(block, offset))
            ASAN_POISON_MEMORY_REGION((void *)(spec_address_of(block) + offset), block->cell_size);
#endif
    if (!block->live && block->cell_size <= SPEC_BLOCK) {
        block->cell_size = 0;
        block->next = spec_free_blocks;
        spec_free_blocks = block;
    } else if (block->live <= SPEC_BLOCK / 2) {
        block->next = class->reusable;
        class->reusable = block;
    }
}

static void spec_forget_runs(int and_lists)
{
    for (spec_class *class = spec_classes; class < spec_classes + 2 * SPEC_CLASSES; class++)
        *class = (spec_class){.reusable = and_lists ? NULL : class->reusable};
    if (and_lists)
        spec_free_blocks = spec_young_blocks = NULL;
    spec_fresh = 0;
}

static void spec_clear_marks(spec_block *block)
{
    if (block->live)
        memset(block->marks, 0, sizeof block->marks);
    block->live = 0;
}

__attribute__((noinline))
static void spec_collect(int is_major)
{
    __builtin_unwind_init(); /* Puts the registers on the stack. */
    spec_collections++;
    spec_forget_runs(is_major);
    if (is_major) {
        spec_marked = 0;
        for (size_t i = 0; i < spec_blocks_used; i++)
            spec_clear_marks(&spec_blocks[i]);
    }
    /* Each collection reads the whole stack, so a deep one must be read less often. */
    spec_fresh_limit = SPEC_NURSERY + 4 * spec_mark_from_stack();
    for (spec_block *block; (block = spec_young_blocks) != NULL; spec_sweep(block))
        spec_young_blocks = block->next;
    if (is_major) {
        for (size_t i = spec_blocks_used; i-- > 0;)
            if (!spec_blocks[i].blocks_back)
                spec_sweep(&spec_blocks[i]);
        spec_marked_limit = 2 * spec_marked + SPEC_LEAST_GROWTH;
    }
}

/* A block for a class, or NULL if the heap is full. */
static spec_block *spec_take_block(spec_class *class, size_t size)
{
    size_t count = (size + SPEC_BLOCK - 1) / SPEC_BLOCK;
    spec_block *block = class->reusable;
    if (block) {
        class->reusable = block->next;
        return block;
    }
    if (spec_free_blocks && count == 1) {
        block = spec_free_blocks;
        spec_free_blocks = block->next;
    } else if (count <= spec_block_count - spec_blocks_used) {
        block = &spec_blocks[spec_blocks_used];
        spec_blocks_used += count;
    } else {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        block[i].blocks_back = i;
        block[i].reciprocal = size < SPEC_BLOCK ? UINT32_MAX / size + 1 : 0;
    }
    block->cell_size = size;
    block->is_flat = class >= spec_classes + SPEC_CLASSES;
    return block;
}

/* Moves on to the next run of free cells in the class's block. Gives 0 if there is none. */
static int spec_find_run(spec_class *class, size_t size)
{
    const spec_block *block = class->block;
    size_t end = size < SPEC_BLOCK ? SPEC_BLOCK / size * size : size;
    size_t first = class->limit - spec_address_of(block), last;
    while (first < end && spec_is_marked(block, first))
        first += size;
    for (last = block->live ? first : end; last < end && !spec_is_marked(block, last);)
        last += size;
    class->next = spec_address_of(block) + first;
    class->limit = spec_address_of(block) + last;
    spec_fresh += last - first;
    return first < last;
}

__attribute__((noinline))
static uintptr_t spec_refill(spec_class *class, const char *where)
{
    size_t size = spec_size_of((class - spec_classes) % SPEC_CLASSES);
    size_t heap = spec_block_count * SPEC_BLOCK;
    if (SPEC_COLLECTS && spec_fresh >= spec_fresh_limit)
        spec_collect(spec_marked > spec_marked_limit);
    while (!class->block || !spec_find_run(class, size)) {
        spec_block *block = spec_take_block(class, size);
        if (!block && SPEC_COLLECTS) {
            spec_collect(1);
            /* A heap that is nearly full would be collected over and over for little gain. */
            block = spec_marked < heap - heap / 8 ? spec_take_block(class, size) : NULL;
        }
        if (!block)
            spec_fail(where, "out of memory after %lu MiB; SPEC_HEAP_MB sets the limit",
                      (unsigned long)(heap >> 20));
        block->next = spec_young_blocks;
        class->block = spec_young_blocks = block;
        class->next = class->limit = spec_address_of(block);
    }
    return class->next;
}

/* A size is a multiple of its type's alignment, so cells are aligned too. */
static inline void *spec_allocate_in(spec_class *classes, size_t size, const char *where)
{
    spec_class *class = &classes[spec_class_of(size)];
    uintptr_t cell = class->next;
    if (SPEC_UNLIKELY(cell == class->limit))
        cell = spec_refill(class, where);
    class->next = cell + spec_size_of(spec_class_of(size));
    ASAN_UNPOISON_MEMORY_REGION((void *)cell, size);
    return (void *)cell;
}

#define spec_allocate(size, where) spec_allocate_in(spec_classes, size, where)
#define SPEC_COPY(type, node, where) spec_copy(node, sizeof(type), where)

__attribute__((noinline))
static void *spec_copy(const void *node, size_t size, const char *where)
{
    return memcpy(spec_allocate(size, where), node, size);
}

/* Frees everything at once. */
static void spec_release(void)
{
    for (size_t i = 0; i < spec_blocks_used; i++)
        spec_clear_marks(&spec_blocks[i]);
    spec_forget_runs(1);
    spec_blocks_used = spec_marked = 0;
    spec_fresh_limit = SPEC_NURSERY;
    spec_marked_limit = SPEC_LEAST_GROWTH;
}

static void spec_start_heap(uint64_t mebibytes)
{
    size_t size, tables, stack;
    spec_heap_start = (uintptr_t)spec_reserve(mebibytes, &size);
    spec_blocks = (spec_block *)spec_reserve((size >> 20) / 32 + 1, &tables);
    spec_unscanned = (uintptr_t *)spec_reserve(size >> 20, &stack);
    /* The system may have granted less of any of the three. */
    size = size < stack ? size : stack;
    spec_block_count = size / SPEC_BLOCK;
    if (spec_block_count > tables / sizeof(spec_block))
        spec_block_count = tables / sizeof(spec_block);
#ifdef MADV_HUGEPAGE
    madvise((void *)spec_heap_start, size, MADV_HUGEPAGE);
#endif
    spec_release();
}
