// Drives meshwright_top through its host port, as a processor would, and holds it to the AXI handshake rules
// in every cycle.
// Commands come on standard input and answers go to standard output, as 32-bit words: see harness.rs.
// Arguments: the number of PEs, the seed for the state at power-up (0 for zeros), and a VCD file's path.

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "Vtop.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

enum Command : uint32_t { WRITE = 1, READ, SEND, TAKE, WAIT, RESET, PINS, PACE, WATCH, STREAMED };
enum Message : uint32_t { FRAME = 1, PROGRESS, STOPPED, TIMED_OUT };
constexpr uint32_t NONE = 0xffffffff;
constexpr int PATIENCE_CYCLES = 10000;
constexpr int PATIENCE_SECONDS = 20;

Vtop* top;
FILE* answers;
uint32_t pes;
uint64_t half_cycle = 5;  // in the simulation's own steps of time
volatile sig_atomic_t ticked;

// What is watched: the run's cycles so far, whether frames are sent, and which cycles go to the VCD file.
uint64_t run_cycle, trace_from, trace_until;
bool sending_frames;
#if VM_TRACE
VerilatedVcdC* vcd;
#endif

void close_trace() {
#if VM_TRACE
    vcd->close();
#endif
}

[[noreturn]] __attribute__((format(printf, 1, 2))) void fail(const char* format, ...) {
    close_trace();
    fflush(answers);
    fflush(stdout);
    va_list values;
    va_start(values, format);
    fputs("harness: ", stderr);
    vfprintf(stderr, format, values);
    fputs("\n", stderr);
    _exit(1);
}

void check_not_stopped() {
    if (top->contextp()->gotFinish()) fail("the Verilog called $%s", top->contextp()->gotError() ? "stop" : "finish");
}

// Counts processor time, so a busy machine or a slow reader cannot set it off.
void watchdog(int) {
    static const char why[] = "harness: one clock cycle never ends\n";
    if (!ticked) _exit(write(STDERR_FILENO, why, sizeof why - 1) < 0 ? 2 : 1);
    ticked = 0;
}

uint32_t get() {
    uint32_t word;
    if (fread(&word, sizeof word, 1, stdin) == 1) return word;
    top->final();
    if (top->contextp()->gotError()) fail("a final block failed");
    close_trace();
    _exit(0);
}

uint64_t get_long() {
    const uint64_t low = get();
    return low | uint64_t{get()} << 32;
}

void put(uint32_t word) { fwrite(&word, sizeof word, 1, answers); }

void put_long(uint64_t value) {
    put(static_cast<uint32_t>(value));
    put(static_cast<uint32_t>(value >> 32));
}

uint64_t nanoseconds(clockid_t clock) {
    timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * uint64_t{1000000000} + now.tv_nsec;
}

// Xorshift (Marsaglia 2003). While it is 0 the host never stalls, and idle inputs are 0.
uint32_t chance;
uint32_t junk() {
    chance ^= chance << 13;
    chance ^= chance >> 17;
    return chance ^= chance << 5;
}

// Stalls come in bursts, to fill any buffer behind the port.
bool willing() {
    static uint32_t stall;
    if (stall == 0 && junk() % 4 == 3) stall = 1 + (junk() % 8 ? junk() % 2 : junk() % 12);
    return stall == 0 || (--stall, false);
}

#ifdef MESHWRIGHT_PROBE
void send_frame() {
    static uint32_t* const frame = new uint32_t[4 + 3 * pes];
    uint32_t any_state = 0;
    for (uint32_t pe = 0; pe < pes; pe++) {
        const uint32_t state = top->probe_state[pe];
        frame[4 + pe] = state & 1 ? top->probe_value[pe] : 0;
        frame[4 + pes + pe] = top->probe_bus[pe];
        frame[4 + 2 * pes + pe] = state;
        any_state |= state;
    }
    frame[0] = FRAME;
    frame[1] = top->probe_running;
    frame[2] = top->probe_issuing ? top->probe_address : NONE;
    frame[3] = any_state & 1 ? top->probe_register : NONE;
    fwrite(frame, sizeof *frame, 4 + 3 * pes, answers);
}
#endif

// A channel towards the RTL.
struct Request {
    uint64_t count = 0;  // of those taken since the reset
    bool taken = false;  // at the last edge
    void edge(bool valid, bool ready) { count += taken = valid && ready; }
};

// A channel from the RTL. An offer must have been asked for, and must stay, unchanged, until it is taken.
struct Response : Request {
    const char* name;
    const char* cause;
    bool waiting = false;
    uint64_t payload = 0;
    Response(const char* name, const char* cause) : name(name), cause(cause) {}
    void edge(bool valid, bool ready, uint64_t now, bool is_due, bool may_withdraw = false) {
        if (valid && !is_due) fail("%s is high with no %s", name, cause);
        if (waiting && !may_withdraw && !valid) fail("%s fell before it was taken", name);
        if (waiting && !may_withdraw && now != payload) fail("what %s offers changed before it was taken", name);
        waiting = valid && !ready;
        payload = now;
        Request::edge(valid, ready);
    }
};

// Watches the port at every rising edge, whatever the host is doing.
struct Monitor {
    Request aw, w, ar, s_axis;
    Response b{"s_axil_bvalid", "write"}, r{"s_axil_rvalid", "read"}, m_axis{"m_axis_tvalid", "UNLOAD"};
    bool unloading = false, aborting = false;
    uint64_t streamed = 0;  // the cycles from the first beat of each transfer to its last
    bool streaming = false;
    void edge() {
        b.edge(top->s_axil_bvalid, top->s_axil_bready, top->s_axil_bresp, b.count < aw.count && b.count < w.count);
        r.edge(top->s_axil_rvalid, top->s_axil_rready, uint64_t{top->s_axil_rresp} << 32 | top->s_axil_rdata,
               r.count < ar.count);
        m_axis.edge(top->m_axis_tvalid, top->m_axis_tready, uint64_t{top->m_axis_tlast} << 32 | top->m_axis_tdata,
                    unloading, aborting);
        aw.edge(top->s_axil_awvalid, top->s_axil_awready);
        w.edge(top->s_axil_wvalid, top->s_axil_wready);
        ar.edge(top->s_axil_arvalid, top->s_axil_arready);
        s_axis.edge(top->s_axis_tvalid, top->s_axis_tready);
        streamed += streaming || s_axis.taken || m_axis.taken;
        if (s_axis.taken) streaming = !top->s_axis_tlast;
        if (m_axis.taken) streaming = !top->m_axis_tlast;
    }
} port;

// A patient host raises a ready only once it has seen the valid, so RTL whose valid waits for ready hangs.
bool patient;
bool ready_for(const Response& response) { return patient ? response.waiting : willing(); }

void settle(int level) {
    top->clk = level;
    top->eval();
    top->contextp()->timeInc(half_cycle);
    check_not_stopped();
}

// One clock cycle. The port is sampled with the new inputs applied, in case an output depends on them.
void tick() {
    bool traced = false;
#ifdef MESHWRIGHT_PROBE
    // One frame more than the run has cycles shows what its last cycle did.
    if (sending_frames && (top->probe_running || run_cycle > 0)) {
        send_frame();
        sending_frames = top->probe_running;
    }
    traced = top->probe_running && trace_from <= run_cycle && run_cycle < trace_until;
    run_cycle += top->probe_running;
#endif
    for (int level = 0; level < 2; level++) {
#if VM_TRACE
        if (traced) vcd->dump(10 * (run_cycle - 1) + 5 * level);
#endif
        if (level == 1 && !top->rst) port.edge();
        settle(level);
    }
    (void)traced;
    ticked = 1;
}

// A cycle in which the host wants nothing. It may still be ready, unless that would take a word.
void idle() {
    const uint32_t ready = junk();
    top->s_axil_bready = ready & 1;
    top->s_axil_rready = ready >> 1 & 1;
    top->m_axis_tready = ready >> 2 & 1 && !port.unloading;
    tick();
    top->s_axil_bready = top->s_axil_rready = top->m_axis_tready = 0;
}

void reset() {
    top->rst = 1;
    tick();
    top->rst = 0;
    port = Monitor{};
}

struct Patience {
    const char* complaint;
    int cycles = 0;
    void wait() {
        if (++cycles > PATIENCE_CYCLES)
            fail("%s%s", complaint, patient ? ", when the host waits for valid before it raises ready" : "");
        tick();
    }
};

// The host's end of an AXI4-Lite channel on which it has `count` things to send.
struct Sender {
    uint32_t count, sent = 0;
    bool offering = false;
    bool offer() { return offering = sent < count && (offering || willing()); }
    void follow(const Request& request) {
        if (request.taken) sent++, offering = false;
    }
};

// Writes overlap as AXI allows: an address or a word may be offered before the last response is taken.
void write_registers() {
    struct Write { uint32_t address, data, strobes, response, unloads, aborts; };
    const uint32_t count = get();
    Write* const writes = new Write[count];
    for (uint32_t k = 0; k < count; k++) writes[k] = {get(), get(), get(), get(), get(), get()};
    Sender address{count}, data{count};
    Patience patience{"a write on s_axil is never answered"};
    for (uint32_t done = 0; done < count;) {
        const Write& write = writes[done];
        top->s_axil_awvalid = address.offer();
        top->s_axil_awaddr = address.offering ? writes[address.sent].address : junk();
        top->s_axil_wvalid = data.offer();
        top->s_axil_wdata = data.offering ? writes[data.sent].data : junk();
        top->s_axil_wstrb = data.offering ? writes[data.sent].strobes : junk() % 16;
        top->s_axil_bready = ready_for(port.b);
        port.unloading |= write.unloads;
        port.aborting = write.aborts;
        patience.wait();
        address.follow(port.aw);
        data.follow(port.w);
        if (!port.b.taken) continue;
        if (port.b.payload != write.response)
            fail("writing 0x%x at 0x%02x gets the response %d, not %u", write.data, write.address,
                 static_cast<int>(port.b.payload), write.response);
        if (write.aborts) port.unloading = port.aborting = port.m_axis.waiting = false;
        patience.cycles = 0;
        done++;
    }
    top->s_axil_awvalid = top->s_axil_wvalid = top->s_axil_bready = 0;
    delete[] writes;
}

void read_registers() {
    Sender address{get()};
    uint32_t* const addresses = new uint32_t[address.count];
    for (uint32_t k = 0; k < address.count; k++) addresses[k] = get();
    Patience patience{"a read on s_axil is never answered"};
    for (uint32_t done = 0; done < address.count;) {
        top->s_axil_arvalid = address.offer();
        top->s_axil_araddr = address.offering ? addresses[address.sent] : junk();
        top->s_axil_rready = ready_for(port.r);
        patience.wait();
        address.follow(port.ar);
        if (!port.r.taken) continue;
        put_long(port.r.payload);
        patience.cycles = 0;
        done++;
    }
    top->s_axil_arvalid = top->s_axil_rready = 0;
    delete[] addresses;
}

void send_words() {
    const uint32_t count = get(), last = get();
    for (uint32_t k = 0; k < count; k++) {
        while (!willing()) {
            top->s_axis_tdata = junk();
            top->s_axis_tlast = junk() & 1;
            idle();
        }
        top->s_axis_tvalid = 1;
        top->s_axis_tdata = get();
        top->s_axis_tlast = k == last;
        Patience patience{"s_axis never takes a word"};
        do patience.wait();
        while (!port.s_axis.taken);
        top->s_axis_tvalid = 0;
    }
}

void take_words() {
    const uint32_t count = get(), last = get();
    Patience patience{"m_axis never gives a word"};
    for (uint32_t done = 0; done < count;) {
        top->m_axis_tready = ready_for(port.m_axis);
        patience.wait();
        if (!port.m_axis.taken) continue;
        const bool is_last = port.m_axis.payload >> 32;
        if (is_last != (done++ == last)) fail("m_axis_tlast is not on the last word alone");
        port.unloading = !is_last;
        put(static_cast<uint32_t>(port.m_axis.payload));
        patience.cycles = 0;
    }
    top->m_axis_tready = 0;
}

void wait_for_interrupt() {
    const uint64_t limit = get_long();
    const uint64_t started = nanoseconds(CLOCK_MONOTONIC), used = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    uint64_t reported = started;
    for (uint64_t cycle = 0; !top->irq && cycle < limit; cycle++) {
        idle();
        if (cycle % 64 == 0 && nanoseconds(CLOCK_MONOTONIC) - reported > 100000000) {
            reported = nanoseconds(CLOCK_MONOTONIC);
            put(PROGRESS);
            put_long(cycle);
            fflush(answers);
        }
    }
    if (sending_frames) tick();
    sending_frames = false;
    put(top->irq ? STOPPED : TIMED_OUT);
    put_long(nanoseconds(CLOCK_MONOTONIC) - started);
    put_long(nanoseconds(CLOCK_THREAD_CPUTIME_ID) - used);
}

void obey(uint32_t command) {
    switch (command) {
    case WRITE: return write_registers();
    case READ: return read_registers();
    case SEND: return send_words();
    case TAKE: return take_words();
    case WAIT: return wait_for_interrupt();
    case RESET: return reset();
    case STREAMED: return put_long(port.streamed);
    case PINS:
        for (uint32_t cycles = get(); cycles > 0; cycles--) idle();
        return put(top->irq | top->s_axis_tready << 1 | top->m_axis_tvalid << 2);
    case PACE:
        chance = get();
        patient = get();
        return;
    case WATCH:
        run_cycle = 0;
        sending_frames = get();
        trace_from = get_long();
        trace_until = get_long();
        return;
    default: fail("an unknown command");
    }
}

}  // namespace

// Verilator's library calls this in place of its own. A memory that was not filled would be taken for the design's.
void vl_warn(const char* file, int line, const char*, const char* message) {
    if (strstr(message, "$readmem file not found")) fail("%s: $readmem file not found", file);
    printf("%%Warning: %s:%d: %s\n", file, line, message);
}

int main(int count, char** arguments) {
    if (count < 3) return 2;
    // Whatever the Verilog prints goes to the log, not among the answers.
    answers = fdopen(dup(STDOUT_FILENO), "wb");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, nullptr, _IOLBF, 0);
    static char buffer[1 << 15];
    setvbuf(answers, buffer, _IOFBF, sizeof buffer);

    signal(SIGVTALRM, watchdog);
    const itimerval period{{PATIENCE_SECONDS / 2, 0}, {PATIENCE_SECONDS / 2, 0}};
    setitimer(ITIMER_VIRTUAL, &period, nullptr);

    pes = atoi(arguments[1]);
    VerilatedContext context;
    context.fatalOnError(false);
    if (const int seed = atoi(arguments[2])) {
        context.randReset(2);
        context.randSeed(seed);
    }
#if VM_TRACE
    context.traceEverOn(true);
#endif
    top = new Vtop{&context};
#if VM_TRACE
    vcd = new VerilatedVcdC;
    top->trace(vcd, 99);
    vcd->set_time_resolution("1ns");
    if (count > 3) vcd->open(arguments[3]);
#endif
    top->s_axil_awvalid = top->s_axil_wvalid = top->s_axil_bready = top->s_axil_arvalid = top->s_axil_rready = 0;
    top->s_axis_tvalid = top->m_axis_tready = 0;
    for (int power = context.timeprecision(); power < -9; power++) half_cycle *= 10;
    // Initial blocks run now. At the first edge the flip-flops still hold noise, of which nothing can be asserted.
    top->rst = 1;
    settle(0);
    context.assertOn(false);
    reset();
    context.assertOn(true);
    for (;;) {
        obey(get());
        fflush(answers);
    }
}
