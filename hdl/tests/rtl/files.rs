//! What is written, and what is not.

use meshwright_hdl::{Options, generate, generate_with, registers};
use meshwright_isa::{Machine, Network, Network::*};

use crate::{Written, machine};

/// The Verilog of a machine, without its comments.
fn code(machine: &Machine) -> String {
    let verilog = generate(machine).into_iter().filter(|file| file.name.ends_with(".v"));
    let text: String = verilog.map(|file| file.text).collect();
    text.lines().map(|line| line.split("//").next().unwrap()).collect()
}

#[test]
fn the_same_machine_gives_the_same_files_and_the_fold_changes_no_verilog() {
    let machine = Machine::default();
    assert_eq!(generate(&machine), generate(&machine));
    assert_eq!(code(&machine), code(&Machine { fold: 4, ..machine }));
}

#[test]
fn hardware_that_a_network_lacks_is_not_written() {
    for (network, buses, switches) in
        [(Mesh, false, false), (Broadcast, true, false), (Reconfigurable, true, true)]
    {
        let code = code(&machine(network, 4, 4, 16));
        assert_eq!(
            ["meshwright_bus", "writes_row", "operand_row_bus"].map(|name| code.contains(name)),
            [buses; 3]
        );
        assert_eq!(["switches", "closed_", "execute_switch"].map(|name| code.contains(name)), [switches; 3]);
    }
}

#[test]
fn every_module_says_what_it_does_and_every_port_what_it_carries() {
    let mut options = Options::default();
    options.mapped_streams = true;
    for (&network, word_bits) in Network::ALL.iter().flat_map(|network| [(network, 16), (network, 32)]) {
        let files = generate_with(&machine(network, 2, 2, word_bits), &options);
        for file in files.iter().filter(|file| file.name.ends_with(".v")) {
            let (before, module) = file.text.split_once("\nmodule ").unwrap();
            assert!(before.lines().last().unwrap().starts_with("// "), "{} has no summary", file.name);
            let header = module.split_once("\n);").unwrap().0.lines().map(str::trim);
            let ports: Vec<_> =
                header.filter(|line| line.starts_with("input") || line.starts_with("output")).collect();
            assert!(
                ports.len() > 1 && ports.iter().all(|port| port.contains("  // ")),
                "{}: {ports:#?}",
                file.name
            );
        }
    }
}

#[test]
fn the_text_does_not_grow_with_the_mesh() {
    let length = |side| code(&machine(Reconfigurable, side, side, 32)).len();
    assert!(length(1024) < length(2) + 2000);
}

#[test]
fn the_companions_describe_the_machine() {
    let machine = machine(Broadcast, 3, 5, 16);
    let written = Written::new(&machine);
    assert_eq!(Machine::from_toml("machine.toml", &written.read("machine.toml")), Ok(machine));
    let core = written.read("meshwright.core");
    assert!(written.verilog.iter().all(|name| core.contains(&format!("- {name}\n"))));
    let facts = format!(
        "MESHWRIGHT_COLS == 5 && MESHWRIGHT_REG_STATUS == {} && MESHWRIGHT_HARDWARE_HASH == {}u",
        registers::STATUS,
        machine.hardware_hash()
    );
    written.write("user.c", &format!("#include \"meshwright.h\"\ntypedef char holds[{facts} ? 1 : -1];\n"));
    written.is_silent("g++", &["-x", "c", "-std=c89", "-pedantic", "-Wall", "-fsyntax-only", "user.c"]);
}

#[test]
fn the_manual_holds_the_register_map() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/hardware.md")).unwrap();
    assert!(manual.contains(&registers::markdown()), "put this in the manual:\n{}", registers::markdown());
}
