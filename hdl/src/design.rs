//! Every module of a machine, each made before the one that places it.

use meshwright_isa::{Feature, Machine, Network, encoding};

use crate::{
    blocks::{
        alu::Alu, coordinate::Coordinate, fetch::Fetch, issue::Issue, operands::Operands, pipeline::Pipeline,
        run::Run, scalar_alu::ScalarAlu, transfer::Transfer,
    },
    decode,
    emit::{Module, Template, from_block},
    registers::{self, Entry},
};

/// The module of the block in `blocks/NAME.rs`.
macro_rules! block {
    ($name:literal, $word_bits:expr, $block:expr) => {
        from_block($name, include_str!(concat!("blocks/", $name, ".rs")), $word_bits, $block)
    };
}

pub(crate) fn modules(machine: &Machine, mapped_streams: bool) -> Vec<Module> {
    let mut modules = match machine.word_bits {
        8 => word_blocks::<8, 9, 3>(machine),
        16 => word_blocks::<16, 17, 4>(machine),
        _ => word_blocks::<32, 33, 5>(machine),
    };
    modules.extend([
        block!("fetch", 32, Fetch::new(machine)),
        block!("issue", 32, Issue::new(machine)),
        block!("scalar_alu", 32, ScalarAlu::new()),
        block!("run", 32, Run::new()),
        block!("transfer", 32, Transfer::new(machine)),
        decode::issue(machine),
        decode::read(machine),
        decode::execute(machine),
        decode::relay(machine),
    ]);
    modules.extend(machine.network.has(Feature::Exchange).then(|| decode::dimensions(machine)));
    modules.push(ram("program_ram", "The program", machine.program_words, 64));
    let mut template = sizes(machine);
    modules.push(match crate::pes_per_ram(machine) {
        1 => ram("register_ram", "One copy of a PE's registers", machine.registers, machine.word_bits),
        _ => template.fill(include_str!("../verilog/shared_ram.v"), &[]),
    });
    set_network(&mut template, machine);
    set_register_map(&mut template, machine);
    let bus = match machine.network.has(Feature::Switches) {
        true => include_str!("../verilog/segmented_bus.v"),
        false => include_str!("../verilog/whole_bus.v"),
    };
    let shells = [
        include_str!("../verilog/scalars.v"),
        include_str!("../verilog/queue.v"),
        include_str!("../verilog/multiplier.v"),
        include_str!("../verilog/pe.v"),
        include_str!("../verilog/array.v"),
        include_str!("../verilog/sequencer.v"),
        include_str!("../verilog/host.v"),
        include_str!("../verilog/top.v"),
    ];
    let media = [(Feature::Buses, bus), (Feature::Crossbar, include_str!("../verilog/crossbar.v"))];
    let medium = media.into_iter().filter(|(needs, _)| machine.network.has(*needs)).map(|(_, source)| source);
    let adapter = mapped_streams.then_some(include_str!("../verilog/mapped.v"));
    for source in medium.chain(shells).chain(adapter) {
        modules.push(template.fill(source, &modules));
    }
    modules
}

/// The blocks that depend on the word size `W`. `SUM` is `W + 1` and `SHIFT` is log2 of `W`.
fn word_blocks<const W: usize, const SUM: usize, const SHIFT: usize>(machine: &Machine) -> Vec<Module> {
    vec![
        block!("operands", W, Operands::<W>::default()),
        block!("alu", W, Alu::<W, SUM>::default()),
        block!("coordinate", W, Coordinate::<W>::default()),
        block!("pipeline", W, Pipeline::<W, SHIFT>::new(machine)),
    ]
}

fn ram(name: &str, contents: &str, words: u32, bits: u32) -> Module {
    let mut template = Template::default();
    template.set("NAME", name);
    template.set("CONTENTS", contents);
    template.set("ADDRESS_BITS", words.ilog2());
    template.set("DATA_BITS", bits);
    template.fill(include_str!("../verilog/ram.v"), &[])
}

fn sizes(machine: &Machine) -> Template {
    let mut template = Template::default();
    template.set("MACHINE", machine.hardware());
    for (name, value) in [
        ("W", machine.word_bits),
        ("ROWS", machine.rows),
        ("COLS", machine.cols),
        ("PES", machine.rows * machine.cols),
        ("REGISTERS", machine.registers),
        ("REGISTER_BITS", machine.registers.ilog2()),
        ("PROGRAM_WORDS", machine.program_words),
        ("PROGRAM_BITS", machine.program_words.ilog2()),
        ("BUSES", machine.network.has(Feature::Buses).into()),
        ("SWITCHES", machine.network.has(Feature::Switches).into()),
        ("A_SHIFT", encoding::A_SHIFT),
        ("B_SHIFT", encoding::B_SHIFT),
        ("D_SHIFT", encoding::D_SHIFT),
        ("OPCODE_SHIFT", encoding::OPCODE_SHIFT),
        ("B_IS_REGISTER", encoding::B_IS_REGISTER),
        ("B_IS_SCALAR", encoding::B_IS_SCALAR),
    ] {
        template.set(name, value);
    }
    template
}

/// Which parts of the templates the network has, and the sizes that only some networks need.
fn set_parts(template: &mut Template, machine: &Machine) {
    let (network, dimensions) = (machine.network, machine.shape().dimensions());
    let [links, trees, crossbar] =
        [Feature::Links, Feature::Trees, Feature::Crossbar].map(|it| network.has(it));
    for (name, is_there) in [
        ("LINKS", links),
        ("NO_LINKS", !links),
        ("TREES", trees),
        ("LINKS_AND_TREES", decode::has_links_and_trees(machine)),
        ("LINKS_WITHOUT_TREES", links && !trees),
        ("USES_PES", !links || trees),
        ("FLAT", machine.height() == 0),
        ("CROSSBAR", crossbar),
        ("LATCHES", crossbar || network.has(Feature::Buses)),
        ("NO_LATCHES", !crossbar && !network.has(Feature::Buses)),
        ("HYPERCUBE", network == Network::Hypercube),
        ("TREE", network == Network::Tree),
        ("PYRAMID", network == Network::Pyramid),
        ("MESH_OF_TREES", network == Network::MeshOfTrees),
    ] {
        template.set(name, u8::from(is_there));
    }
    template.set("ALL_PES", machine.all_pes());
    template.set("HEIGHT", machine.height());
    template.set("WHICH_BITS", if network == Network::Pyramid { 2 } else { 1 });
    template.set("INDEX_BITS", dimensions.max(1));
    template.set("ALL_NAMES", machine.pes() as u32 * dimensions.max(1));
    template.set("ALL_WORDS", machine.pes() as u32 * machine.word_bits);
    template.set("DIMENSION_BITS", dimensions.max(2).next_power_of_two().ilog2());
}

fn set_rams(template: &mut Template, machine: &Machine) {
    let lanes = crate::pes_per_ram(machine);
    template.set("LANES", lanes);
    template.set("SHARED_RAM", u8::from(lanes > 1));
    template.set("OWN_RAM", u8::from(lanes == 1));
    let ports = ["stored_a", "stored_b", "write", "result"].map(|port| format!(" {port}=pe_{port}[HERE]"));
    let (ports, rams) = match lanes {
        1 => Default::default(),
        _ => (ports.concat(), template.substitute(include_str!("../verilog/shared_rams.v"))),
    };
    template.set("PE_RAM_PORTS", ports);
    template.set("SHARED_RAMS", rams);
}

fn set_network(template: &mut Template, machine: &Machine) {
    set_parts(template, machine);
    set_rams(template, machine);
    // The index of a position with every bit set shows where that axis's bits go.
    template.set("ROW_PLACES", format!("32'h{:x}", machine.shape().index(u32::MAX, 0)));
    template.set("COL_PLACES", format!("32'h{:x}", machine.shape().index(0, u32::MAX)));
    let above = if machine.network.has(Feature::Trees) { include_str!("../verilog/above.v") } else { "" };
    template.set("ABOVE", template.substitute(above));
    let ports = [
        (Feature::Buses, " writes_row=pe_writes_row[HERE] writes_col=pe_writes_col[HERE]"),
        (Feature::Buses, " row_heard=row_carried[HERE] col_heard=col_carried[HERE]"),
        (Feature::Switches, " switches=pe_switches[HERE]"),
    ];
    let ports = ports.iter().filter(|(needs, _)| machine.network.has(*needs)).map(|(_, port)| *port);
    template.set("PE_NETWORK_PORTS", ports.collect::<String>());
    for (slot, values) in [
        ("BUSES_OF_ROWS", ["row", "r", "ROWS", "c", "COLS", "1:0"]),
        ("BUSES_OF_COLS", ["col", "c", "COLS", "r", "ROWS", "3:2"]),
    ] {
        let mut axis = sizes(machine);
        for (name, value) in
            ["AXIS", "LINE", "LINES", "ALONG", "LENGTH", "SWITCH_PAIR"].into_iter().zip(values)
        {
            axis.set(name, value);
        }
        let lines =
            if machine.network.has(Feature::Buses) { include_str!("../verilog/bus_lines.v") } else { "" };
        template.set(slot, axis.substitute(lines));
    }
}

fn set_register_map(template: &mut Template, machine: &Machine) {
    let constants = |bits: u32, prefix: &'static str, entries: &'static [Entry]| {
        entries.iter().map(move |Entry { name, value, .. }| {
            format!("    localparam [{}:0] {prefix}{name} = {bits}'h{value:02x};\n", bits - 1)
        })
    };
    let map = constants(8, "", registers::ALL).chain(constants(32, "COMMAND_", registers::command::ALL));
    template.set("REGISTER_MAP", map.collect::<String>());
    template.set("STREAM_MAP", constants(8, "", registers::mapped::ALL).collect::<String>());
    template.set("AXIL_PORTS", include_str!("../verilog/axil.v").trim_end());

    // Each status bit is the signal of its name.
    let bits = registers::status::ALL.iter();
    let bits = bits.map(|bit| format!("({} ? 32'h{:02x} : 32'h0)", bit.name.to_lowercase(), bit.value));
    template.set("STATUS_WORD", bits.collect::<Vec<_>>().join("\n        | "));

    let description = [
        ("IDENTITY", registers::IDENTITY_VALUE),
        ("VERSION", registers::VERSION_VALUE),
        ("HARDWARE_HASH", machine.hardware_hash()),
        ("NETWORK", registers::network_code(machine.network)),
        ("ROWS", machine.rows),
        ("COLS", machine.cols),
        ("WORD_BITS", machine.word_bits),
        ("REGISTERS", machine.registers),
        ("PROGRAM_WORDS", machine.program_words),
    ];
    let cases = description.map(|(name, value)| format!("                {name}: reply <= 32'h{value:x};"));
    template.set("DESCRIPTION", cases.join("\n"));
}
