/* Lists that are held in arrays.
 *
 * An array is a stack: the outermost element is on top, and the list goes on in the array below.
 * A list is an array, a height in it, and a length. So a length, a tail and a front part cost
 * nothing, and an index skips whole arrays.
 *
 * An element is never overwritten. A new one goes into the same array if the place beside the list
 * is free, or holds that element already. Otherwise it starts a new array, which links to the old
 * list as a cell would: sharing a list never makes anyone copy it. The first list to outgrow an
 * array gets a larger one, and the others a small one, so the room is paid for by what was stored.
 */

typedef struct spec_array {
    struct spec_array *below;
    uint32_t height_below;
    uint32_t low, high;    /* The places in use. There is room under them only if none is below. */
    uint32_t capacity;     /* 0 once it has been outgrown. */
    uint64_t collections;  /* How many there had been when it was made. */
    _Alignas(16) char items[];
} spec_array;

typedef struct { spec_array *array; uint32_t height, length; } spec_list;
/* Of the elements. They are flat if they never refer to the heap. */
typedef struct { uint32_t size, is_flat; } spec_kind;

#define SPEC_SMALL_ARRAY 32 /* In bytes, as is the next. */
#define SPEC_QUICK_GROWTH 1024

static spec_array spec_no_items;
#define SPEC_EMPTY ((spec_list){&spec_no_items, 0, 0})

SPEC_INLINE int64_t spec_min(int64_t a, int64_t b) { return a < b ? a : b; }
SPEC_INLINE int64_t spec_max(int64_t a, int64_t b) { return a > b ? a : b; }

SPEC_INLINE char *spec_item(const spec_array *array, size_t place, spec_kind kind)
{
    return (char *)array->items + place * kind.size;
}

SPEC_INLINE spec_list spec_take(spec_list list, uint32_t count)
{
    return (spec_list){list.array, list.height, count};
}

SPEC_INLINE spec_list spec_tail(spec_list list)
{
    if (SPEC_UNLIKELY(list.height == 1))
        return (spec_list){list.array->below, list.array->height_below, list.length - 1};
    return (spec_list){list.array, list.height - 1, list.length - 1};
}

SPEC_INLINE spec_list spec_drop(spec_list list, uint32_t count)
{
    list.length -= count;
    while (SPEC_UNLIKELY(count >= list.height) && count) {
        count -= list.height;
        list.height = list.array->height_below;
        list.array = list.array->below;
    }
    list.height -= count;
    return list;
}

/* The collector does not look again at what it has marked, so that must gain no reference. */
SPEC_INLINE int spec_is_open(const spec_array *array, spec_kind kind)
{
    return kind.is_flat || array->collections == spec_collections;
}

/* An array for `length` elements, with room under them and at least so much room over them. */
SPEC_INLINE spec_array *spec_new_array(spec_list below, size_t under, size_t length, size_t over,
                                       spec_kind kind, const char *where)
{
    size_t wanted = spec_max((under + length + over) * kind.size, SPEC_SMALL_ARRAY);
    size_t size = spec_size_of(spec_class_of((sizeof(spec_array) + wanted + 15) / 16 * 16));
    size_t capacity = (size - sizeof(spec_array)) / kind.size;
    if (capacity + below.length > UINT32_MAX)
        spec_fail(where, "out of memory: a list has thousands of millions of elements");
    spec_array *array = spec_allocate_in(spec_classes + SPEC_CLASSES * kind.is_flat, size, where);
    *array = (spec_array){below.array, below.height, under, under + length, capacity,
                          spec_collections};
    if (!kind.is_flat)
        memset(array->items, 0, capacity * kind.size);
    return array;
}

/* Copies a list's elements to the places that end at `top`. */
static void spec_copy_items(char *top, spec_list list, spec_kind kind)
{
    for (size_t run; (run = spec_min(list.length, list.height)); list = spec_drop(list, run)) {
        top -= run * kind.size;
        memcpy(top, spec_item(list.array, list.height - run, kind), run * kind.size);
    }
}

__attribute__((noinline))
static spec_list spec_outgrow(spec_list list, size_t count, spec_kind kind, const char *where)
{
    spec_array *old = list.array, *array;
    size_t used = old->high - old->low, room = 0;
    if (list.length && list.height == old->high && old->capacity) {
        old->capacity = 0;
        room = spec_min(used, list.length) * (used * kind.size < SPEC_QUICK_GROWTH ? 5 : 1);
    }
    if (room && list.length < used) {
        /* It is a front part, and must not keep all the rest alive for ever. */
        array = spec_new_array(SPEC_EMPTY, 0, list.length + count, room, kind, where);
        spec_copy_items(spec_item(array, list.length, kind), list, kind);
    } else {
        array = spec_new_array(list.length ? list : SPEC_EMPTY, 0, count, room + room / 2, kind, where);
    }
    return (spec_list){array, array->high, list.length + count};
}

/* The list with so many new places in front, side by side. The caller fills them at once. */
SPEC_INLINE spec_list spec_extend(spec_list list, size_t count, spec_kind kind, const char *where)
{
    spec_array *array = list.array;
    if (SPEC_UNLIKELY(list.height != array->high || list.height + count > array->capacity
                      || !spec_is_open(array, kind)))
        return spec_outgrow(list, count, kind, where);
    array->high = list.height + count;
    return (spec_list){array, list.height + count, list.length + count};
}

SPEC_INLINE spec_list spec_cons(const void *item, spec_list list, spec_kind kind, const char *where)
{
    if (list.height == list.array->high) {
        list = spec_extend(list, 1, kind, where);
    } else if (memcmp(spec_item(list.array, list.height, kind), item, kind.size) == 0) {
        return (spec_list){list.array, list.height + 1, list.length + 1};
    } else {
        spec_array *array = spec_new_array(list.length ? list : SPEC_EMPTY, 0, 1, 0, kind, where);
        list = (spec_list){array, 1, list.length + 1};
    }
    memcpy(spec_item(list.array, list.height - 1, kind), item, kind.size);
    return list;
}

static spec_list spec_join(spec_list left, spec_list right, spec_kind kind, const char *where)
{
    spec_array *array = left.array;
    int64_t end = (int64_t)left.height - left.length;
    size_t length = (size_t)left.length + right.length;
    if (!left.length || !right.length)
        return left.length ? left : right;
    if (array == right.array && end == right.height)
        return spec_take(left, length);
    if (end == array->low && end >= right.length && spec_is_open(array, kind)) {
        spec_copy_items(spec_item(array, end, kind), right, kind);
        array->low -= right.length;
        return spec_take(left, length);
    }
    if (right.length < left.length) {
        /* It costs little more to copy both, and to leave room for what may be appended next. */
        array = spec_new_array(SPEC_EMPTY, length / 2, length, 0, kind, where);
        spec_copy_items(spec_item(array, array->low + right.length, kind), right, kind);
        right = (spec_list){array, array->high, length};
    } else {
        right = spec_extend(right, left.length, kind, where);
    }
    spec_copy_items(spec_item(right.array, right.height, kind), left, kind);
    return right;
}

SPEC_INLINE spec_list spec_reverse_onto(spec_list left, spec_list right, spec_kind kind,
                                        const char *where)
{
    if (!left.length)
        return right;
    right = spec_extend(right, left.length, kind, where);
    char *to = spec_item(right.array, right.height - left.length, kind);
    for (size_t run; (run = spec_min(left.length, left.height)); left = spec_drop(left, run)) {
        const char *from = spec_item(left.array, left.height, kind);
#pragma GCC unroll 4
        for (size_t i = 0; i < run; i++, to += kind.size)
            memcpy(to, from -= kind.size, kind.size);
    }
    return right;
}
