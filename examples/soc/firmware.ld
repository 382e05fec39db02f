MEMORY { memory (rwx) : ORIGIN = 0, LENGTH = 960K } /* The rest is the stack's. */
SECTIONS {
    .text : { KEEP(*(.start)) *(.text*) *(.rodata* .srodata*) } > memory
    .data : { *(.data* .sdata*) } > memory
    .bss : { *(.sbss* .bss* COMMON) } > memory
}
