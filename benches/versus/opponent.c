// The core's side of scripts/versus. It is compiled with N points, the PROBLEM to solve, and TUNED as 0 or 1.
//
// Untuned, it has the textbook's algorithms, which like the mesh's assume nothing of the points. Tuned, it makes use of
// their 14 bits and their even spread: a radix sort, a filter before the hull, and a grid for the neighbours.
#include <stdint.h>

enum { BITS = 14, RUN = 4 };

// `place` has x in its upper half and y in its lower, so that it orders points by x, then y.
typedef struct {
    uint32_t place, id;
} Point;

// The first is no point, but a place for walks to end.
static Point padded[N + 1] = {
    {0, 0},
#include "points.inc"
};
static Point* const given = padded + 1;
static Point scratch[N + 1];
static uint32_t answer[N];

static volatile uint32_t* const port = (volatile uint32_t*)0x80000000;
enum { START, STOP, PRINT, EXIT };

static inline int32_t x_of(uint32_t place) { return place >> 16; }
static inline int32_t y_of(uint32_t place) { return place & 0xffff; }

// ---- Sorting

static inline void insert_each(const Point* from, Point* to, int count) {
    for (int next = 0; next < count; next++) {
        const Point point = from[next];
        Point* hole = to + next;
        for (; hole > to && hole[-1].place > point.place; hole--) *hole = hole[-1];
        *hole = point;
    }
}

static inline void merge(const Point* low, const Point* high, const Point* end, Point* to) {
    const Point* const middle = high;
    uint32_t low_place = low->place, high_place = high->place;
    for (;;) {
        if (low_place <= high_place) {
            *to++ = (Point){low_place, low->id};
            if (++low == middle) break;
            low_place = low->place;
        } else {
            *to++ = (Point){high_place, high->id};
            if (++high == end) break;
            high_place = high->place;
        }
    }
    while (low < middle) *to++ = *low++;
    while (high < end) *to++ = *high++;
}

// Sorts `points` into themselves, or into `other`. Going depth first keeps short runs in the cache.
static void merge_sort(Point* points, Point* other, int count, int ends_in_other) {
    if (count <= RUN) {
        insert_each(points, ends_in_other ? other : points, count);
        return;
    }
    const int half = count / 2;
    merge_sort(points, other, half, !ends_in_other);
    merge_sort(points + half, other + half, count - half, !ends_in_other);
    const Point* const halves = ends_in_other ? points : other;
    merge(halves, halves + half, halves + count, ends_in_other ? other : points);
}

// One stable pass of a radix sort, by the 7 bits from `shift` up.
static inline void deal(const Point* from, Point* to, int count, int shift) {
    enum { PILES = 128 };
    static uint32_t starts[PILES];
    for (int pile = 0; pile < PILES; pile++) starts[pile] = 0;
    for (const Point* point = from; point < from + count; point++) starts[point->place >> shift & (PILES - 1)]++;
    for (uint32_t pile = 0, sum = 0; pile < PILES; pile++) {
        const uint32_t size = starts[pile];
        starts[pile] = sum;
        sum += size;
    }
    for (const Point* point = from; point < from + count; point++) to[starts[point->place >> shift & (PILES - 1)]++] = *point;
}

static void sort_given(int count) {
    if (TUNED && count >= 128) {
        // Few points share an x, so insertion finishes the order by y.
        deal(given, scratch, count, 16);
        deal(scratch, given, count, 23);
        insert_each(given, given, count);
    } else {
        merge_sort(given, scratch, count, 0);
    }
}

int sort(void) {
    sort_given(N);
    return N;
}

// ---- The hull

static inline int turns_left(uint32_t from, uint32_t by, uint32_t to) {
    const int32_t x = x_of(from), y = y_of(from);
    return (x_of(by) - x) * (y_of(to) - y) > (y_of(by) - y) * (x_of(to) - x);
}

static inline int32_t lesser(int32_t one, int32_t other) { return one < other ? one : other; }
static inline int32_t greater(int32_t one, int32_t other) { return one > other ? one : other; }

// Drops the points strictly inside a rectangle that the four diagonal extremes surround. Returns how many are left.
static int drop_inner(void) {
    uint32_t south_west = 0, north_east = 0, north_west = 0, south_east = 0;
    int32_t least_sum = INT32_MAX, most_sum = INT32_MIN, least_lean = INT32_MAX, most_lean = INT32_MIN;
    for (const Point* point = given; point < given + N; point++) {
        const uint32_t place = point->place;
        const int32_t sum = x_of(place) + y_of(place), lean = x_of(place) - y_of(place);
        if (__builtin_expect(sum < least_sum, 0)) least_sum = sum, south_west = place;
        if (__builtin_expect(sum > most_sum, 0)) most_sum = sum, north_east = place;
        if (__builtin_expect(lean < least_lean, 0)) least_lean = lean, north_west = place;
        if (__builtin_expect(lean > most_lean, 0)) most_lean = lean, south_east = place;
    }
    const int32_t west = greater(x_of(south_west), x_of(north_west)), east = lesser(x_of(south_east), x_of(north_east));
    const int32_t south = greater(y_of(south_west), y_of(south_east)), north = lesser(y_of(north_west), y_of(north_east));
    Point* kept = given;
    for (const Point* point = given; point < given + N; point++) {
        const int32_t x = x_of(point->place), y = y_of(point->place);
        if (x <= west || x >= east || y <= south || y >= north) *kept++ = *point;
    }
    return kept - given;
}

// Adds to the chain that ends at `top` the points from `next` up to `end`, and returns its new end.
static inline Point* extend(Point* top, const Point* next, const Point* end, int step) {
    for (const Point* const base = top; next != end; next += step) {
        while (top > base && !turns_left(top[-1].place, top->place, next->place)) top--;
        *++top = *next;
    }
    return top;
}

// The monotone chain, from the greatest point. The corners are left in `scratch`.
int hull(void) {
    const int count = TUNED ? drop_inner() : N;
    sort_given(count);
    scratch[0] = given[count - 1];
    Point* const least = extend(scratch, given + count - 2, given - 1, -1);
    return extend(least, given + 1, given + count, 1) - scratch;
}

// ---- Nearest neighbours

// The least of `best` and the squared distances to the points from `next` on, which are ever farther off in x.
static inline uint32_t walk(uint32_t from, const Point* next, const Point* end, int step, uint32_t best) {
    const int32_t x = x_of(from), y = y_of(from);
    for (; next != end; next += step) {
        const int32_t dx = x_of(next->place) - x, dy = y_of(next->place) - y;
        const uint32_t across = dx * dx, squared = across + dy * dy;
        if (across >= best) break;
        if (__builtin_expect(squared < best, 0)) best = squared;
    }
    return best;
}

static void nearest_by_walking(void) {
    sort_given(N);
    for (const Point* point = given; point < given + N; point++) {
        const uint32_t eastwards = walk(point->place, point + 1, given + N, 1, UINT32_MAX);
        answer[point->id] = walk(point->place, point - 1, given - 1, -1, eastwards);
    }
}

// About a point to a cell.
enum { SIDE_BITS = (31 - __builtin_clz(N)) / 2, SIDE = 1 << SIDE_BITS, CELL_BITS = BITS - SIDE_BITS };

static inline int cell_of(uint32_t place) { return (y_of(place) >> CELL_BITS) * SIDE + (x_of(place) >> CELL_BITS); }

static void nearest_by_grid(void) {
    static uint16_t starts[SIDE * SIDE + 1];
    for (const Point* point = given; point < given + N; point++) starts[cell_of(point->place)]++;
    for (int cell = 1; cell <= SIDE * SIDE; cell++) starts[cell] += starts[cell - 1];
    for (const Point* point = given; point < given + N; point++) scratch[--starts[cell_of(point->place)]] = *point;

    for (const Point* point = scratch; point < scratch + N; point++) {
        const int32_t x = x_of(point->place), y = y_of(point->place), col = x >> CELL_BITS, row = y >> CELL_BITS;
        uint32_t best = UINT32_MAX;
        for (int reach = 1; reach == 1 || (reach <= SIDE && best > (uint32_t)(reach - 1) * (reach - 1) << 2 * CELL_BITS); reach++) {
            const int west = greater(col - reach, 0), past_east = lesser(col + reach + 1, SIDE);
            for (int at = greater(row - reach, 0); at <= lesser(row + reach, SIDE - 1); at++) {
                const Point* const end = scratch + starts[at * SIDE + past_east];
                for (const Point* other = scratch + starts[at * SIDE + west]; other < end; other++) {
                    const int32_t dx = x_of(other->place) - x, dy = y_of(other->place) - y;
                    const uint32_t squared = dx * dx + dy * dy;
                    if (squared < best && other != point) best = squared;
                }
            }
        }
        answer[point->id] = best;
    }
}

int all_nearest(void) {
    TUNED ? nearest_by_grid() : nearest_by_walking();
    return N;
}

// ---- The run

void race(void) {
    port[START] = 0;
    __asm__ volatile("" ::: "memory");
    const int count = PROBLEM();
    __asm__ volatile("" ::: "memory");
    port[STOP] = 0;
    for (int at = 0; at < count; at++) port[PRINT] = PROBLEM == sort ? given[at].id : PROBLEM == hull ? scratch[at].place : answer[at];
    for (;;) port[EXIT] = 0;
}

// The stack starts at the end of the bench's memory.
__attribute__((naked, section(".reset"))) void _start(void) { __asm__("li sp, 0x100000\n tail race"); }
