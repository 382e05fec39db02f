// Uses the driver as firmware would, well and badly, on mw_mapped with the program of driver.rs.
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "Vmw_mapped.h"
#include "echo.h"
#include "mw_driver.h"
#include "other.h"

#define CHECK(holds) ((holds) ? (void)0 : (std::fprintf(stderr, "line %d: %s\n", __LINE__, #holds), std::exit(1)))

static Vmw_mapped top;
static std::mt19937 dice(1);
static size_t words_until_stall = SIZE_MAX;
static int refusals, aborts;

static void tick() {
    top.clk = 0;
    top.eval();
    top.clk = 1;
    top.eval();
}

// Waits for a handshake. The host is slow to take responses.
static void await(const CData& signal) {
    top.eval();
    for (int cycles = 0; !signal; cycles++) CHECK(cycles < 40), tick();
    tick();
}

static void take_response(const CData& valid, CData& ready, const CData& response, uint32_t* data) {
    for (int cycles = 0; !valid || dice() % 2; cycles++) CHECK(cycles < 100), tick();
    refusals += response != 0;
    if (data) *data = top.s_axil_rdata;
    ready = 1;
    tick();
    ready = 0;
}

static uint32_t read_word(void*, uint32_t address) {
    uint32_t data;
    top.s_axil_araddr = address, top.s_axil_arvalid = 1;
    await(top.s_axil_arready);
    top.s_axil_arvalid = 0;
    take_response(top.s_axil_rvalid, top.s_axil_rready, top.s_axil_rresp, &data);
    return data;
}

static void write_word(void*, uint32_t address, uint32_t value) {
    aborts += address == MW_REG_COMMAND && value == MW_COMMAND_ABORT;
    top.s_axil_awaddr = address, top.s_axil_wdata = value, top.s_axil_wstrb = 15;
    top.s_axil_awvalid = top.s_axil_wvalid = 1;
    await(top.s_axil_awready);
    top.s_axil_awvalid = top.s_axil_wvalid = 0;
    take_response(top.s_axil_bvalid, top.s_axil_bready, top.s_axil_bresp, nullptr);
}

static size_t send_words(void*, const uint32_t* words, size_t count, int last) {
    size_t k = 0;
    for (; k < count && words_until_stall; k++, words_until_stall--)
        write_word(nullptr, last && k + 1 == count ? MW_MAPPED_STREAM_LAST : MW_MAPPED_STREAM, words[k]);
    return k;
}

static size_t receive_words(void*, uint32_t* words, size_t count) {
    size_t k = 0;
    for (; k < count && words_until_stall; k++, words_until_stall--) words[k] = read_word(nullptr, MW_MAPPED_STREAM);
    return k;
}

static const size_t ROWS = ECHO_OUTPUT_ROWS, RECORDS = ROWS - 3;
static mw_device mesh;
static std::vector<int32_t> small(ROWS);
static std::vector<uint32_t> wide(3 * ROWS);

static void put_all(int32_t mode) {
    for (size_t k = 0; k < RECORDS; k++) {
        small[k] = k < 2 ? (k ? 1023 : -1024) : int32_t(dice()) >> 21;
        wide[3 * k] = dice() | (k == 0) << 31, wide[3 * k + 1] = dice(), wide[3 * k + 2] = int32_t(dice()) >> 26;
    }
    CHECK(mw_fill(&mesh, ECHO_IN_MODE, mode, RECORDS) == MW_OK);
    CHECK(mw_put(&mesh, ECHO_IN_SMALL, small.data(), RECORDS) == MW_OK);
    CHECK(mw_put_wide(&mesh, ECHO_IN_WIDE, wide.data(), 3, RECORDS) == MW_OK);
    CHECK(!(read_word(nullptr, MW_REG_STATUS) & MW_STATUS_FRAMING));
}

static void check_outputs() {
    std::vector<int32_t> numbers(ROWS, 5);
    std::vector<uint32_t> limbs(3 * ROWS, 5);
    CHECK(mw_get(&mesh, ECHO_OUT_SMALL, numbers.data(), ROWS) == MW_OK && numbers == small);
    CHECK(mw_get_wide(&mesh, ECHO_OUT_WIDE, limbs.data(), 3, ROWS) == MW_OK && limbs == wide);
    CHECK(mw_get(&mesh, ECHO_OUT_PLACE, numbers.data(), ROWS) == MW_OK);
    for (size_t k = 0; k < ROWS; k++) CHECK(numbers[k] == int32_t(k));
}

static void still_works() {
    put_all(0);
    CHECK(mw_run(&mesh, 1000) == MW_OK && mesh.cycles > 20 && mesh.trap_code == 0 && !top.irq);
    check_outputs();
}

int main() {
    static const mw_program echo = ECHO_PROGRAM, other = OTHER_PROGRAM;
    const mw_bus bus = {nullptr, read_word, write_word, send_words, receive_words};
    mw_bus elsewhere = bus;
    elsewhere.read = [](void*, uint32_t address) { return read_word(nullptr, address) ^ (address == MW_REG_HARDWARE_HASH); };
    int32_t numbers[2] = {0, 1024};
    uint32_t limbs[4] = {0, 0, 32, 0};
    top.rst = 1;
    tick();
    top.rst = 0;

    CHECK(mw_open(&mesh, elsewhere) == MW_WRONG_MACHINE && mw_load(&mesh, &echo) == MW_WRONG_MACHINE);
    CHECK(mw_open(&mesh, bus) == MW_OK && mw_run(&mesh, 1) == MW_NO_PROGRAM);
    CHECK(mw_load(&mesh, &other) == MW_WRONG_MACHINE && mw_load(&mesh, &echo) == MW_OK);
    CHECK(mw_get(&mesh, ECHO_OUT_SMALL, numbers, 1) == MW_NO_RESULT);
    still_works();
    CHECK(mw_run(&mesh, 1000) == MW_MISSING_INPUT);

    // Outputs into more room than they need, and into less.
    CHECK(mw_get_wide(&mesh, ECHO_OUT_SMALL, limbs, 2, 2) == MW_OK && limbs[1] == ~0u && limbs[2] == 1023 && !limbs[3]);
    CHECK(mw_get(&mesh, ECHO_OUT_WIDE, numbers, 1) == MW_TOO_WIDE && mw_get(&mesh, ECHO_OUT_BITS, numbers, 1) == MW_TOO_WIDE);
    CHECK(mw_get_wide(&mesh, ECHO_OUT_BITS, limbs, 2, 1) == MW_OK && limbs[0] == wide[0] && !limbs[1]);
    CHECK(mw_get(&mesh, ECHO_IN_SMALL, numbers, 1) == MW_NO_SUCH_PORT);
    CHECK(mw_get(&mesh, ECHO_OUT_SMALL, numbers, ROWS + 1) == MW_TOO_MANY_RECORDS);

    // Narrow values into a wide input.
    put_all(0);
    CHECK(mw_fill(&mesh, ECHO_IN_WIDE, -2, 1) == MW_OK && mw_run(&mesh, 1000) == MW_OK);
    CHECK(mw_get(&mesh, ECHO_OUT_WIDE, numbers, 2) == MW_OK && numbers[0] == -2 && numbers[1] == 0);

    put_all(0);
    const uint32_t too_wide[] = {0, 0, 32};
    for (int32_t value : {1024, -1025}) CHECK(mw_put(&mesh, ECHO_IN_SMALL, &value, 1) == MW_TOO_WIDE);
    CHECK(mw_run(&mesh, 1000) == MW_MISSING_INPUT);
    CHECK(mw_fill(&mesh, ECHO_IN_MODE, -1, 1) == MW_TOO_WIDE && mw_fill(&mesh, ECHO_IN_MODE, 4, 1) == MW_TOO_WIDE);
    CHECK(mw_put_wide(&mesh, ECHO_IN_WIDE, too_wide, 3, 1) == MW_TOO_WIDE);
    CHECK(mw_fill(&mesh, ECHO_IN_MODE, 0, ROWS + 1) == MW_TOO_MANY_RECORDS);
    CHECK(mw_fill(&mesh, ECHO_OUT_SMALL, 0, 1) == MW_NO_SUCH_PORT);

    put_all(1);
    CHECK(mw_run(&mesh, 1000) == MW_TRAPPED && mesh.trap_code == 77);
    CHECK(mw_get(&mesh, ECHO_OUT_SMALL, numbers, 1) == MW_NO_RESULT);
    put_all(2);
    CHECK(mw_run(&mesh, 1000) == MW_TIMED_OUT && mesh.cycles > 1000);
    put_all(2);
    CHECK(mw_start(&mesh) == MW_OK && mw_finish(&mesh) == MW_BUSY && mw_load(&mesh, &echo) == MW_BUSY);
    CHECK(mw_stop(&mesh) == MW_OK);

    put_all(0);
    CHECK(mw_start(&mesh) == MW_OK && !top.irq);
    for (int cycles = 0; !top.irq; cycles++) CHECK(cycles < 1000), tick();
    CHECK(mw_finish(&mesh) == MW_OK && !top.irq);
    check_outputs();

    // An UNLOAD that stalls is never aborted, and is drained once the stream moves again.
    aborts = 0, words_until_stall = 5;
    CHECK(mw_get(&mesh, ECHO_OUT_SMALL, numbers, 1) == MW_STREAM_STALLED && mw_stop(&mesh) == MW_STREAM_STALLED);
    words_until_stall = SIZE_MAX;
    check_outputs();
    CHECK(aborts == 0);
    words_until_stall = 5;
    CHECK(mw_fill(&mesh, ECHO_IN_MODE, 0, 1) == MW_STREAM_STALLED);
    words_until_stall = SIZE_MAX;
    still_works();

    // The driver was never refused. With no transfer under way the streams refuse, and do not hang the bus.
    CHECK(refusals == 0);
    write_word(nullptr, MW_MAPPED_STREAM, 1);
    CHECK(read_word(nullptr, MW_MAPPED_STREAM) == 0 && refusals == 2);
    std::puts("done");
}
