/* The counters that counting.py has a program call. They are added to its external C. */

/* Calls and turns of loops, over all requests. Past this, counting would not be quick. */
#define MAA_WORK_LIMIT 100000000

static struct maa_work_counts {
    unsigned long long maa_calls, maa_cells, maa_c_calls, maa_prelude_calls, maa_prelude_cells;
} maa_work;
static unsigned long long maa_work_steps;
static int maa_work_in_c, maa_work_in_prelude;

static void maa_work_step(void) {
    if (++maa_work_steps > MAA_WORK_LIMIT) spec_fail("counting", "over the limit");
}

static void maa_work_call(void) {
    maa_work_step();
    if (maa_work_in_c) return;
    maa_work.maa_calls++;
    maa_work.maa_prelude_calls += maa_work_in_prelude > 0;
}

static void maa_work_cell(void) {
    if (maa_work_in_c) return;
    maa_work.maa_cells++;
    maa_work.maa_prelude_cells += maa_work_in_prelude > 0;
}

static void maa_work_enter_c(void) {
    maa_work_call();
    maa_work.maa_c_calls += maa_work_in_c++ == 0;
}

static void maa_work_leave_c(void) { maa_work_in_c--; }
static void maa_work_enter_prelude(void) { maa_work_in_prelude++; }
static void maa_work_leave_prelude(void) { maa_work_in_prelude--; }

static void maa_work_enter_mac(void) {
    maa_work = (struct maa_work_counts){0};
    maa_work_in_c = maa_work_in_prelude = 0;
}

static void maa_work_leave_mac(void) {
    printf("work %llu %llu %llu %llu %llu ", maa_work.maa_calls, maa_work.maa_cells,
           maa_work.maa_c_calls, maa_work.maa_prelude_calls, maa_work.maa_prelude_cells);
}
