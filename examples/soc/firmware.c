/* Finds the convex hull of some points on the mesh, and again on the core, and compares the two. */
#include "hull.h"
#include "meshwright_driver.h"
#include "points.h" /* POINTS, xs and ys */

#define MESH 0x80000000u
#define CONSOLE (*(volatile uint32_t *)0x90000000u)
#define CYCLES CONSOLE
#define TRY(call) do { meshwright_error error = (call); if (error) return error; } while (0)

static const meshwright_program hull = HULL_PROGRAM;
static meshwright_device mesh;
static volatile meshwright_error ending;

static void print(const char *text) {
    while (*text) CONSOLE = (uint8_t)*text++;
}

static void print_number(uint32_t number) {
    if (number >= 10) print_number(number / 10);
    CONSOLE = '0' + number % 10;
}

static void print_line(const char *before, uint32_t number, const char *after) {
    print(before);
    print_number(number);
    print(after);
}

__attribute__((interrupt, aligned(4))) static void on_interrupt(void) { ending = meshwright_finish(&mesh); }

/* The core is free meanwhile; this one only waits. meshwright_run does the same by polling, with a time-out. */
static meshwright_error run_by_interrupt(void) {
    ending = MESHWRIGHT_BUSY;
    TRY(meshwright_start(&mesh));
    __asm__ volatile("csrsi mstatus, 8" ::: "memory");
    while (ending == MESHWRIGHT_BUSY) {}
    __asm__ volatile("csrci mstatus, 8" ::: "memory");
    return ending;
}

static meshwright_error prepare_mesh(void) {
    /* 0xbc0 is VexRiscv's mask of external interrupts. */
    __asm__ volatile("csrw mtvec, %0; csrwi 0xbc0, 1; csrs mie, %1" ::"r"(on_interrupt), "r"(0x800));
    TRY(meshwright_open(&mesh, meshwright_mapped_bus(MESH)));
    return meshwright_load(&mesh, &hull);
}

/* Both give the ids of the corners, counterclockwise from the greatest point. */
static meshwright_error hull_on_mesh(int32_t *corners, int *count) {
    static int32_t is_corner[HULL_OUTPUT_ROWS], id[HULL_OUTPUT_ROWS], rank[HULL_OUTPUT_ROWS];
    TRY(meshwright_put(&mesh, HULL_IN_X, xs, POINTS));
    TRY(meshwright_put(&mesh, HULL_IN_Y, ys, POINTS));
#ifdef HULL_IN_RECORDS
    TRY(meshwright_fill(&mesh, HULL_IN_RECORDS, POINTS, HULL_MAX_RECORDS));
#else
    TRY(meshwright_fill(&mesh, HULL_IN_PRESENT, 1, POINTS));
#endif
#ifdef HULL_IN_LABEL
    TRY(meshwright_fill(&mesh, HULL_IN_LABEL, 0, POINTS));
#endif
    TRY(run_by_interrupt());
    TRY(meshwright_get(&mesh, HULL_OUT_CORNER, is_corner, HULL_OUTPUT_ROWS));
    TRY(meshwright_get(&mesh, HULL_OUT_ID, id, HULL_OUTPUT_ROWS));
    TRY(meshwright_get(&mesh, HULL_OUT_RANK, rank, HULL_OUTPUT_ROWS));
    *count = 0;
    for (unsigned row = 0; row < HULL_OUTPUT_ROWS; row++)
        if (is_corner[row]) corners[rank[row]] = id[row], ++*count;
    return MESHWRIGHT_OK;
}

static int is_greater(int32_t a, int32_t b) { return xs[a] != xs[b] ? xs[a] > xs[b] : ys[a] > ys[b]; }

static int is_same(int32_t a, int32_t b) { return xs[a] == xs[b] && ys[a] == ys[b]; }

static int turns_left(int32_t a, int32_t b, int32_t c) {
    return (int64_t)(xs[b] - xs[a]) * (ys[c] - ys[a]) > (int64_t)(ys[b] - ys[a]) * (xs[c] - xs[a]);
}

/* A merge sort from the greatest point down, and then the monotone chain (Andrew 1979). */
static int hull_on_core(int32_t *corners) {
    static int32_t one[POINTS], other[POINTS];
    int32_t *order = one, *merged = other;
    for (int k = 0; k < POINTS; k++) order[k] = k;
    for (int run = 1; run < POINTS; run *= 2) {
        for (int start = 0; start < POINTS; start += 2 * run) {
            int middle = start + run < POINTS ? start + run : POINTS, end = middle + run < POINTS ? middle + run : POINTS;
            for (int k = start, a = start, b = middle; k < end; k++)
                merged[k] = a == middle || (b < end && is_greater(order[b], order[a])) ? order[b++] : order[a++];
        }
        int32_t *spare = order;
        order = merged, merged = spare;
    }
    int distinct = 0, count = 0;
    for (int k = 0; k < POINTS; k++)
        if (!k || !is_same(order[k], order[k - 1])) order[distinct++] = order[k];
    for (int k = 0, floor = 1; k < 2 * distinct - 1; k++) {
        int32_t next = order[k < distinct ? k : 2 * distinct - 2 - k];
        if (k == distinct) floor = count;
        while (count > floor && !turns_left(corners[count - 2], corners[count - 1], next)) count--;
        corners[count++] = next;
    }
    return count > 1 ? count - 1 : count;
}

int main(void) {
    static int32_t by_mesh[HULL_OUTPUT_ROWS], by_core[2 * POINTS];
    int mesh_count = 0;

    uint32_t began = CYCLES;
    meshwright_error error = prepare_mesh();
    uint32_t loaded = CYCLES;
    if (!error) error = hull_on_mesh(by_mesh, &mesh_count);
    uint32_t mesh_ended = CYCLES;
    if (error) return print(meshwright_explain(error)), print("\n"), 1;
    int core_count = hull_on_core(by_core);
    uint32_t core_ended = CYCLES;

    int agree = mesh_count == core_count;
    print("corners:");
    for (int k = 0; k < mesh_count; k++) {
        print_line(" ", (uint32_t)by_mesh[k], "");
        agree = agree && is_same(by_mesh[k], by_core[k]);
    }
    print_line("\nmesh: ", (uint32_t)mesh.cycles, " cycles, ");
    print_line("", mesh_ended - loaded, " with the driver's transfers, ");
    print_line("after ", loaded - began, " to load the program once\n");
    print_line("core: ", core_ended - mesh_ended, " cycles\n");
    print(agree ? "The mesh and the core agree.\n" : "The mesh and the core differ.\n");
    return !agree;
}
