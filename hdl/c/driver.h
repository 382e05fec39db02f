/* Drives meshwright_top from C99 or C++, with no heap and no operating system. Written by Meshwright.
 *
 * open, then load a program. For each set of records: put every input, run, and get the outputs that you want.
 * After any error the device takes the next call. One device is for one thread at a time. */
#ifndef MESHWRIGHT_DRIVER_H
#define MESHWRIGHT_DRIVER_H

#include <stddef.h>
#include <stdint.h>

#include "meshwright.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MESHWRIGHT_OK = 0,
    MESHWRIGHT_WRONG_MACHINE,    /* The hardware, this driver and the program are not all for one machine. */
    MESHWRIGHT_NO_PROGRAM,       /* None has been loaded. */
    MESHWRIGHT_NO_SUCH_PORT,     /* The program has no such input, or no such output. */
    MESHWRIGHT_TOO_MANY_RECORDS, /* More than the program's MAX_RECORDS, or for an output its OUTPUT_ROWS. */
    MESHWRIGHT_TOO_WIDE,         /* A number does not fit its input, or an output the room given for it. */
    MESHWRIGHT_MISSING_INPUT,    /* An input has not been put since the last run, which may have overwritten it. */
    MESHWRIGHT_BUSY,             /* The run has not ended yet. */
    MESHWRIGHT_TRAPPED,          /* The program trapped: see trap_code. */
    MESHWRIGHT_TIMED_OUT,        /* The run took too many cycles, and was ended. */
    MESHWRIGHT_NO_RESULT,        /* No run has halted since the last input was put. */
    MESHWRIGHT_STREAM_STALLED    /* send or receive moved fewer words than were asked for. */
} meshwright_error;

/* The way to the hardware. Each function gets `context`. */
typedef struct {
    void *context;
    /* A 32-bit register, by its byte address within the port. */
    uint32_t (*read)(void *context, uint32_t address);
    void (*write)(void *context, uint32_t address, uint32_t value);
    /* A word is one beat, in the low bits. Each returns how many words it has moved: fewer than `count` means that
     * it gave up. If `last` is not 0, the last of these words ends the transfer and should carry tlast. */
    size_t (*send)(void *context, const uint32_t *words, size_t count, int last);
    size_t (*receive)(void *context, uint32_t *words, size_t count);
} meshwright_bus;

/* What NAME_PROGRAM initialises, in a header from `compile --emit c`. */
typedef struct {
    uint32_t hardware_hash;
    const uint64_t *instructions;
    uint32_t instruction_count;
    const uint32_t (*ports)[3]; /* For each: its first register, its bits, and 1 if it is signed. Inputs come first. */
    uint32_t input_count;
    uint32_t output_count;
    uint32_t fold;
    uint32_t column_bits; /* The bits of a record's number that count its PE's column; all above the fold if row-major. */
    uint32_t max_records;
} meshwright_program;

typedef struct {
    uint64_t cycles;    /* Of the last run. */
    uint32_t trap_code; /* Of the last run, or 0. */
    /* The rest is the driver's own. */
    meshwright_bus bus;
    const meshwright_program *program;
    size_t owed; /* Words that an UNLOAD has yet to deliver. */
    uint8_t is_open, is_running, has_result;
    uint8_t is_put[MESHWRIGHT_REGISTERS / 8];
} meshwright_device;

/* The bus of meshwright_mapped, whose port is in uncached memory from `base` on. */
meshwright_bus meshwright_mapped_bus(uintptr_t base);

/* Checks that the hardware is this driver's machine, and aborts whatever it was doing. */
meshwright_error meshwright_open(meshwright_device *device, meshwright_bus bus);

/* Loads a program, which must stay where it is for as long as it is used. */
meshwright_error meshwright_load(meshwright_device *device, const meshwright_program *program);

/* Gives an input a value for each of `count` records, and 0 in the rows after them. */
meshwright_error meshwright_put(meshwright_device *device, unsigned input, const int32_t *values, size_t count);

/* The same, with one value for all of them. */
meshwright_error meshwright_fill(meshwright_device *device, unsigned input, int32_t value, size_t count);

/* The same, for values of `limbs` 32-bit limbs each, lowest first, in two's complement. */
meshwright_error meshwright_put_wide(meshwright_device *device, unsigned input, const uint32_t *values, size_t limbs,
                                     size_t count);

/* Runs, and waits. It ends a run that it finds still going after `max_cycles` of the machine's clock. */
meshwright_error meshwright_run(meshwright_device *device, uint64_t max_cycles);

/* Starts a run and returns. `irq` rises when it has ended. */
meshwright_error meshwright_start(meshwright_device *device);

/* How that run ended, or MESHWRIGHT_BUSY. It lowers `irq`, so call it from the handler, or poll it. */
meshwright_error meshwright_finish(meshwright_device *device);

/* Ends a run or a transfer, within the rules of AXI4-Stream: an UNLOAD is taken to its last word, never aborted. */
meshwright_error meshwright_stop(meshwright_device *device);

/* Reads the first `count` rows of an output. */
meshwright_error meshwright_get(meshwright_device *device, unsigned output, int32_t *values, size_t count);

/* The same, into values of `limbs` 32-bit limbs each, lowest first, in two's complement. */
meshwright_error meshwright_get_wide(meshwright_device *device, unsigned output, uint32_t *values, size_t limbs,
                                     size_t count);

/* A few words on an error. */
const char *meshwright_explain(meshwright_error error);

#ifdef __cplusplus
}
#endif

#endif
