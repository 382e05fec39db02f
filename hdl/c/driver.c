/* See meshwright_driver.h. Written by Meshwright. */
#include "meshwright_driver.h"

#define PES ((size_t)MESHWRIGHT_ROWS * MESHWRIGHT_COLS)
#define WORD_MASK (UINT32_MAX >> (32 - MESHWRIGHT_WORD_BITS))
/* The most words that are handed to send or receive at once. They lie on the stack. */
#define BURST 64u
/* How often STATUS is read while the last words of a LOAD are on their way. */
#define PATIENCE 1000

enum { FIRST_REGISTER, BITS, IS_SIGNED };

static uint32_t read_register(meshwright_device *device, uint32_t address) {
    return device->bus.read(device->bus.context, address);
}

static void write_register(meshwright_device *device, uint32_t address, uint32_t value) {
    device->bus.write(device->bus.context, address, value);
}

static int is_busy(meshwright_device *device) {
    return (read_register(device, MESHWRIGHT_REG_STATUS) & MESHWRIGHT_STATUS_BUSY) != 0;
}

static uint64_t read_cycles(meshwright_device *device) {
    uint32_t high, low;
    do {
        high = read_register(device, MESHWRIGHT_REG_CYCLES_HIGH);
        low = read_register(device, MESHWRIGHT_REG_CYCLES_LOW);
    } while (high != read_register(device, MESHWRIGHT_REG_CYCLES_HIGH));
    return (uint64_t)high << 32 | low;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* All ones if the top bit is set. */
static uint32_t sign_of(uint32_t limb) { return 0u - (limb >> 31); }

static void forget_inputs(meshwright_device *device) {
    /* Volatile, or the compiler would call a memset that a bare program may lack. */
    volatile uint8_t *marks = device->is_put;
    for (size_t k = 0; k < sizeof device->is_put; k++) marks[k] = 0;
}

/* Takes the rest of an UNLOAD that stalled. */
static meshwright_error drain(meshwright_device *device) {
    uint32_t words[BURST];
    while (device->owed) {
        size_t wanted = least(device->owed, BURST), moved = device->bus.receive(device->bus.context, words, wanted);
        device->owed -= moved;
        if (moved < wanted) return MESHWRIGHT_STREAM_STALLED;
    }
    return MESHWRIGHT_OK;
}

static meshwright_error make_idle(meshwright_device *device) {
    if (!device->is_open) return MESHWRIGHT_WRONG_MACHINE;
    if (device->is_running && meshwright_finish(device) == MESHWRIGHT_BUSY) return MESHWRIGHT_BUSY;
    return drain(device);
}

static meshwright_error make_ready(meshwright_device *device) {
    meshwright_error error = make_idle(device);
    return error ? error : device->program ? MESHWRIGHT_OK : MESHWRIGHT_NO_PROGRAM;
}

meshwright_error meshwright_open(meshwright_device *device, meshwright_bus bus) {
    device->bus.context = bus.context;
    device->bus.read = bus.read;
    device->bus.write = bus.write;
    device->bus.send = bus.send;
    device->bus.receive = bus.receive;
    device->program = NULL;
    device->cycles = device->trap_code = 0;
    device->owed = device->is_running = device->has_result = 0;
    device->is_open = read_register(device, MESHWRIGHT_REG_IDENTITY) == MESHWRIGHT_IDENTITY &&
                      read_register(device, MESHWRIGHT_REG_VERSION) == MESHWRIGHT_VERSION &&
                      read_register(device, MESHWRIGHT_REG_HARDWARE_HASH) == MESHWRIGHT_HARDWARE_HASH;
    return meshwright_stop(device);
}

meshwright_error meshwright_stop(meshwright_device *device) {
    if (!device->is_open) return MESHWRIGHT_WRONG_MACHINE;
    if (device->owed) return drain(device);
    write_register(device, MESHWRIGHT_REG_COMMAND, MESHWRIGHT_COMMAND_ABORT);
    write_register(device, MESHWRIGHT_REG_IRQ_PENDING, 1);
    device->is_running = 0;
    return MESHWRIGHT_OK;
}

meshwright_error meshwright_load(meshwright_device *device, const meshwright_program *program) {
    meshwright_error error = make_idle(device);
    if (error) return error;
    if (program->hardware_hash != MESHWRIGHT_HARDWARE_HASH) return MESHWRIGHT_WRONG_MACHINE;
    write_register(device, MESHWRIGHT_REG_PROGRAM_ADDRESS, 0);
    for (uint32_t k = 0; k < program->instruction_count; k++) {
        write_register(device, MESHWRIGHT_REG_PROGRAM_LOW, (uint32_t)program->instructions[k]);
        write_register(device, MESHWRIGHT_REG_PROGRAM_HIGH, (uint32_t)(program->instructions[k] >> 32));
    }
    device->program = program;
    device->has_result = 0;
    forget_inputs(device);
    return MESHWRIGHT_OK;
}

/* Where a transfer is. It takes a port's words from the lowest, in each the banks, and in each the PEs row by row. */
typedef struct {
    uint32_t column_bits, row_bits, column, row, bank, fold, bit;
    size_t pes_left, words_left;
} walk;

static void begin_transfer(meshwright_device *device, walk *at, const uint32_t *port, uint32_t command) {
    const meshwright_program *program = device->program;
    uint32_t registers = (port[BITS] + MESHWRIGHT_WORD_BITS - 1) / MESHWRIGHT_WORD_BITS * program->fold;
    at->fold = program->fold;
    at->column_bits = program->column_bits;
    at->row_bits = ~program->column_bits & ~(program->fold - 1);
    at->column = at->row = at->bank = at->bit = 0;
    at->pes_left = PES;
    at->words_left = PES * registers;
    write_register(device, MESHWRIGHT_REG_FIRST_REGISTER, port[FIRST_REGISTER]);
    write_register(device, MESHWRIGHT_REG_REGISTER_COUNT, registers);
    write_register(device, MESHWRIGHT_REG_COMMAND, command);
}

/* The record that the next word belongs to. (x - mask) & mask counts up in the bits of the mask alone. */
static inline size_t next_record(walk *at) {
    size_t record = at->row | at->column | at->bank;
    at->column = (at->column - at->column_bits) & at->column_bits;
    if (!at->column) at->row = (at->row - at->row_bits) & at->row_bits;
    return record;
}

/* The words of the next burst. It stays within one register, so `bit` and `bank` hold for all of it. */
static size_t burst(const walk *at) { return least(at->pes_left, BURST); }

static void end_burst(walk *at, size_t words) {
    at->words_left -= words;
    at->pes_left -= words;
    if (at->pes_left) return;
    at->pes_left = PES;
    at->column = at->row = 0;
    at->bank = (at->bank + 1) & (at->fold - 1);
    if (!at->bank) at->bit += MESHWRIGHT_WORD_BITS;
}

static int fits(const uint32_t *port, const uint32_t *value, size_t limbs) {
    uint32_t sign = sign_of(value[limbs - 1]), digits = port[BITS] - port[IS_SIGNED];
    if (sign && !port[IS_SIGNED]) return 0;
    for (size_t limb = digits / 32, from = digits % 32; limb < limbs; limb++, from = 0)
        if ((value[limb] ^ sign) >> from) return 0;
    return 1;
}

/* Values lie `stride` limbs apart. */
static meshwright_error put(meshwright_device *device, unsigned input, const uint32_t *values, size_t limbs,
                            size_t stride, size_t count) {
    meshwright_error error = make_ready(device);
    if (error) return error;
    if (input >= device->program->input_count) return MESHWRIGHT_NO_SUCH_PORT;
    /* Whatever fails from here on, no run may start on what this input held before. */
    device->is_put[input / 8] &= (uint8_t) ~(1u << input % 8);
    if (count > device->program->max_records) return MESHWRIGHT_TOO_MANY_RECORDS;
    const uint32_t *port = device->program->ports[input];
    for (size_t record = 0; record < (stride ? count : least(count, 1)); record++)
        if (!limbs || !fits(port, values + record * stride, limbs)) return MESHWRIGHT_TOO_WIDE;

    walk at;
    uint32_t words[BURST];
    device->has_result = 0;
    begin_transfer(device, &at, port, MESHWRIGHT_COMMAND_LOAD);
    while (at.words_left) {
        size_t length = burst(&at), limb = at.bit / 32;
        for (size_t k = 0; k < length; k++) {
            size_t record = next_record(&at);
            words[k] = 0;
            if (record >= count) continue;
            const uint32_t *value = values + record * stride;
            words[k] = (limb < limbs ? value[limb] >> at.bit % 32 : sign_of(value[limbs - 1])) & WORD_MASK;
        }
        if (device->bus.send(device->bus.context, words, length, length == at.words_left) < length) break;
        end_burst(&at, length);
    }
    for (int tries = 0; !at.words_left && tries < PATIENCE; tries++)
        if (!is_busy(device)) {
            device->is_put[input / 8] |= (uint8_t)(1u << input % 8);
            return MESHWRIGHT_OK;
        }
    /* A receiver may lower tready at any time, so a LOAD can be aborted. */
    meshwright_stop(device);
    return MESHWRIGHT_STREAM_STALLED;
}

meshwright_error meshwright_put(meshwright_device *device, unsigned input, const int32_t *values, size_t count) {
    return put(device, input, (const uint32_t *)values, 1, 1, count);
}

meshwright_error meshwright_fill(meshwright_device *device, unsigned input, int32_t value, size_t count) {
    return put(device, input, (const uint32_t *)&value, 1, 0, count);
}

meshwright_error meshwright_put_wide(meshwright_device *device, unsigned input, const uint32_t *values, size_t limbs,
                                     size_t count) {
    return put(device, input, values, limbs, limbs ? limbs : 1, count);
}

static meshwright_error start(meshwright_device *device, uint32_t interrupts) {
    meshwright_error error = make_ready(device);
    if (error) return error;
    for (uint32_t input = 0; input < device->program->input_count; input++)
        if (!(device->is_put[input / 8] >> input % 8 & 1)) return MESHWRIGHT_MISSING_INPUT;
    forget_inputs(device);
    device->has_result = 0;
    device->is_running = 1;
    write_register(device, MESHWRIGHT_REG_IRQ_ENABLE, interrupts);
    write_register(device, MESHWRIGHT_REG_COMMAND, MESHWRIGHT_COMMAND_START);
    return MESHWRIGHT_OK;
}

meshwright_error meshwright_start(meshwright_device *device) { return start(device, 1); }

meshwright_error meshwright_finish(meshwright_device *device) {
    if (!device->is_open) return MESHWRIGHT_WRONG_MACHINE;
    if (!device->is_running) return device->has_result ? MESHWRIGHT_OK : MESHWRIGHT_NO_RESULT;
    uint32_t status = read_register(device, MESHWRIGHT_REG_STATUS);
    if (status & MESHWRIGHT_STATUS_BUSY) return MESHWRIGHT_BUSY;
    write_register(device, MESHWRIGHT_REG_IRQ_PENDING, 1);
    device->cycles = read_cycles(device);
    device->trap_code = read_register(device, MESHWRIGHT_REG_TRAP_CODE);
    device->is_running = 0;
    device->has_result = (status & MESHWRIGHT_STATUS_HALTED) != 0;
    if (status & MESHWRIGHT_STATUS_TRAPPED) return MESHWRIGHT_TRAPPED;
    return device->has_result ? MESHWRIGHT_OK : MESHWRIGHT_NO_RESULT;
}

meshwright_error meshwright_run(meshwright_device *device, uint64_t max_cycles) {
    meshwright_error error = start(device, 0);
    if (error) return error;
    while ((error = meshwright_finish(device)) == MESHWRIGHT_BUSY) {
        device->cycles = read_cycles(device);
        if (device->cycles > max_cycles) {
            device->trap_code = 0;
            meshwright_stop(device);
            return MESHWRIGHT_TIMED_OUT;
        }
    }
    return error;
}

meshwright_error meshwright_get_wide(meshwright_device *device, unsigned output, uint32_t *values, size_t limbs,
                                     size_t count) {
    meshwright_error error = make_ready(device);
    if (error) return error;
    const meshwright_program *program = device->program;
    if (output < program->input_count || output - program->input_count >= program->output_count)
        return MESHWRIGHT_NO_SUCH_PORT;
    if (count > PES * program->fold) return MESHWRIGHT_TOO_MANY_RECORDS;
    if (!limbs) return MESHWRIGHT_TOO_WIDE;
    if (!device->has_result) return MESHWRIGHT_NO_RESULT;
    const uint32_t *port = program->ports[output];

    walk at;
    uint32_t words[BURST], lost = 0;
    begin_transfer(device, &at, port, MESHWRIGHT_COMMAND_UNLOAD);
    device->owed = at.words_left;
    while (at.words_left) {
        size_t length = burst(&at), moved = device->bus.receive(device->bus.context, words, length);
        device->owed -= moved;
        if (moved < length) return MESHWRIGHT_STREAM_STALLED;

        /* The top word may hold anything above the port's own bits. */
        size_t limb = at.bit / 32, shift = at.bit % 32;
        int is_top = port[BITS] - at.bit <= MESHWRIGHT_WORD_BITS;
        uint32_t top_bit = (uint32_t)1 << (is_top ? port[BITS] - at.bit - 1 : MESHWRIGHT_WORD_BITS - 1);
        uint32_t mask = 2 * top_bit - 1, sign_bit = is_top && port[IS_SIGNED] ? top_bit : 0;
        for (size_t k = 0; k < length; k++) {
            size_t record = next_record(&at);
            if (record >= count) continue;
            uint32_t *value = values + record * limbs, word = ((words[k] & mask) ^ sign_bit) - sign_bit;
            uint32_t sign = words[k] & sign_bit ? UINT32_MAX : 0;
            if (limb < limbs) value[limb] = (shift ? value[limb] : 0) | word << shift;
            else lost |= (word ^ sign_of(value[limbs - 1])) & mask;
            if (!is_top) continue;
            for (size_t above = limb + 1; above < limbs; above++) value[above] = sign;
            lost |= sign ^ sign_of(value[limbs - 1]);
        }
        end_burst(&at, length);
    }
    return lost ? MESHWRIGHT_TOO_WIDE : MESHWRIGHT_OK;
}

meshwright_error meshwright_get(meshwright_device *device, unsigned output, int32_t *values, size_t count) {
    return meshwright_get_wide(device, output, (uint32_t *)values, 1, count);
}

static volatile uint32_t *mapped(void *base, uint32_t address) {
    return (volatile uint32_t *)((uintptr_t)base + address);
}

static uint32_t mapped_read(void *base, uint32_t address) { return *mapped(base, address); }

static void mapped_write(void *base, uint32_t address, uint32_t value) { *mapped(base, address) = value; }

static size_t mapped_send(void *base, const uint32_t *words, size_t count, int last) {
    size_t plain = last && count ? count - 1 : count;
    for (size_t k = 0; k < plain; k++) *mapped(base, MESHWRIGHT_MAPPED_STREAM) = words[k];
    if (plain < count) *mapped(base, MESHWRIGHT_MAPPED_STREAM_LAST) = words[plain];
    return count;
}

static size_t mapped_receive(void *base, uint32_t *words, size_t count) {
    for (size_t k = 0; k < count; k++) words[k] = *mapped(base, MESHWRIGHT_MAPPED_STREAM);
    return count;
}

meshwright_bus meshwright_mapped_bus(uintptr_t base) {
    meshwright_bus bus = {(void *)base, mapped_read, mapped_write, mapped_send, mapped_receive};
    return bus;
}

const char *meshwright_explain(meshwright_error error) {
    switch (error) {
        case MESHWRIGHT_OK: return "done";
        case MESHWRIGHT_WRONG_MACHINE: return "the hardware, the driver and the program are not for one machine";
        case MESHWRIGHT_NO_PROGRAM: return "no program is loaded";
        case MESHWRIGHT_NO_SUCH_PORT: return "the program has no such input or output";
        case MESHWRIGHT_TOO_MANY_RECORDS: return "too many records";
        case MESHWRIGHT_TOO_WIDE: return "a number is too wide";
        case MESHWRIGHT_MISSING_INPUT: return "an input has not been put since the last run";
        case MESHWRIGHT_BUSY: return "the run has not ended";
        case MESHWRIGHT_TRAPPED: return "the program trapped";
        case MESHWRIGHT_TIMED_OUT: return "the run took too many cycles";
        case MESHWRIGHT_NO_RESULT: return "no run has halted on these inputs";
        case MESHWRIGHT_STREAM_STALLED: return "a stream stalled";
    }
    return "no such error";
}
