/* One memory from address 0, where the core starts. */
SECTIONS {
    .text 0 : { KEEP(*(.reset)) *(.text .text.*) }
    .data : { *(.rodata* .srodata* .data* .sdata*) }
    .bss : { *(.bss* .sbss*) }
}
