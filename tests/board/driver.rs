//! The C driver, called from C++ on the Verilog under Verilator.

use crate::{Bench, succeeded};

/// It gives its inputs back, and spoils the bits above the top of each. It traps or spins if `mode` says so.
fn echo(machine: &str, layout: &str, fold: u32, word_bits: u32) -> String {
    let at = |word: u32| word * fold;
    let (wide_top, small_top) = (at(8 + 69 / word_bits), at(4 + 10 / word_bits));
    format!(
        ".machine {machine}, word_bits={word_bits}, registers=128, program_words=32, fold={fold}
        .layout {layout}
        .input mode, r0, u2
        .input small, r{small}, i11
        .input wide, r{wide}, i70
        .output small, r{small}, i11
        .output wide, r{wide}, i70
        .output bits, r{wide}, u32
        .output place, r{place}, u8
                eq r{place}, r0, 1
                bnone going
                trap 77
        going:  eq r{place}, r0, 2
                bany going
        banks:  xor r{small_top}, r{small_top}, {small_spoil}
                xor r{wide_top}, r{wide_top}, {wide_spoil}
                {position}
                mul r{place}, r{place}, {fold}
                add r{place}, r{place}, s0
                sadd s0, s0, 1
                next {last}, banks
                halt",
        small = at(4),
        wide = at(8),
        place = at(1),
        last = fold - 1,
        small_spoil = 1 << (11 % word_bits),
        wide_spoil = 1 << (70 % word_bits),
        position = match layout {
            "shuffled" => format!("index r{}, 0", at(1)),
            _ =>
                format!("row r{0}, 0\n mul r{0}, r{0}, 3\n col r{1}, 0\n add r{0}, r{0}, r{1}", at(1), at(2)),
        }
    )
}

fn drives((rows, cols): (u32, u32), layout: &str, fold: u32, word_bits: u32) {
    let bench = Bench::new(&format!("driver_{word_bits}"));
    bench.write("echo.s", echo(&format!("network=mesh, rows={rows}, cols={cols}"), layout, fold, word_bits));
    bench.run("asm echo.s --emit c --name echo -o echo.h");
    bench.run("asm echo.s --registers 256 --emit c --name other -o other.h");
    bench.run(&format!(
        "gen --network mesh --mesh {rows}x{cols} --word-bits {word_bits} --registers 128 --program-words 32 \
         --prefix mw --mapped-streams -o ."
    ));
    let strict = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -O2 -c";
    let for_rv32 = format!("{strict} -march=rv32im -mabi=ilp32 -ffreestanding");
    for (compiler, flags) in [("riscv64-unknown-elf-gcc", &for_rv32[..]), ("gcc", strict)] {
        succeeded(bench.command(compiler, flags).args(["mw_driver.c", "-xc", "echo.h"]));
        // It needs no library, not even for memset.
        assert_eq!(succeeded(&mut bench.command("nm", "--undefined-only mw_driver.o")), "");
    }
    bench.write("user.cpp", include_str!("driver_user.cpp"));
    let build = "--cc --exe --build -Wall -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 -f mw.f user.cpp";
    succeeded(bench.command("verilator", build).args([
        "--top-module",
        "mw_mapped",
        "-LDFLAGS",
        "../mw_driver.o",
    ]));
    assert_eq!(succeeded(&mut bench.command(bench.0.join("obj_dir/Vmw_mapped"), "")), "done\n");
}

#[test]
fn bytes_on_a_folded_mesh_in_shuffled_order() {
    drives((2, 8), "shuffled", 4, 8);
}

/// More PEs than one burst has words.
#[test]
fn whole_words_on_an_odd_mesh_in_row_major_order() {
    drives((23, 3), "row-major", 2, 32);
}
