//! Verilator, Icarus and Yosys take every kind of machine without a word.

use meshwright_isa::{Machine, Network, Network::*};

use crate::{Written, machine};

/// Each network with each word size, on odd shapes, with the least and the greatest memories.
fn machines() -> Vec<Machine> {
    let shapes = [(1, 1), (1, 7), (3, 5), (2, 2), (5, 1)].into_iter().cycle();
    let kinds = Network::ALL.iter().flat_map(|&network| [8, 16, 32].map(|bits| (network, bits)));
    let shaped = |((network, bits), (rows, cols)): ((Network, u32), (u32, u32))| {
        let (rows, cols) = network.base_around(rows, cols);
        let (rows, cols) = if rows * cols > 16 { (4, 4) } else { (rows, cols) };
        machine(network, rows, cols, bits)
    };
    let mut machines: Vec<_> = kinds.zip(shapes).map(shaped).collect();
    machines.extend([Hypercube, Tree, Pyramid, MeshOfTrees, Pram].map(|network| machine(network, 1, 1, 8)));
    machines.push(Machine { registers: 4096, program_words: 1 << 20, ..machine(Reconfigurable, 1, 1, 8) });
    machines
}

#[test]
fn verilator_and_icarus_have_no_warning() {
    // A line of 70 is longer than the loops that Verilator unrolls.
    for machine in machines().into_iter().chain([machine(Reconfigurable, 1, 70, 8)]) {
        let written = Written::new(&machine);
        written.is_silent("verilator", &["--lint-only", "-Wall", "-f", "meshwright.f"]);
        written.is_silent("verilator", &["--lint-only", "-Wall", "-DMESHWRIGHT_PROBE", "-f", "meshwright.f"]);
        written.is_silent("iverilog", &["-g2001", "-Wall", "-c", "meshwright.f"]);
        assert!(written.verilog.iter().all(|name| !written.read(name).contains("lint_off")));
    }
}

#[test]
fn yosys_finds_no_latch_no_loop_and_no_loose_wire() {
    for machine in machines() {
        let script = "hierarchy -check -top meshwright_top; proc; flatten; check -assert; select -assert-none t:*latch*";
        Written::new(&machine).satisfies_yosys(script);
    }
}

#[test]
fn other_families_put_the_memories_in_block_ram() {
    let written = Written::new(&Machine { registers: 1024, program_words: 1024, ..machine(Mesh, 1, 1, 16) });
    // Each stops once its memories are mapped. Only the scalar registers and the queue may be left over.
    for (flow, cell, blocks) in
        [("synth_ice40", "SB_RAM40_4K", 2 * 4 + 16), ("synth_xilinx -flatten", "RAMB*", 2 + 2)]
    {
        let script = format!(
            "read_verilog {}; {flow} -top meshwright_top -run :map_ffram; select -assert-min {blocks} t:{cell}; \
             select -assert-none t:$mem_v2 r:SIZE>32 %i r:WR_PORTS>0 %i",
            written.verilog.join(" ")
        );
        let (succeeded, printed) = written.run("yosys", &["-q", "-p", &script]);
        assert!(succeeded, "{flow}: {printed}");
    }
}

#[test]
fn a_crossbar_has_a_limit() {
    assert_eq!(meshwright_hdl::check(&machine(Pram, 16, 16, 8)), Ok(()));
    assert_eq!(meshwright_hdl::check(&machine(Hypercube, 16, 32, 8)), Ok(()));
    let refusal = meshwright_hdl::check(&machine(Pram, 16, 32, 8)).unwrap_err();
    assert!(refusal.message.contains("at most 256 PEs, not 512"), "{refusal}");
}
