//! The self-checking Verilog bench, on Icarus and on Verilator.

use std::{fs, path::Path, process::Command};

use meshwright_isa::{Image, Plane, Reg};
use meshwright_sim::Options;
use meshwright_testbenches::{Design, random, self_checking_bench};
use tempfile::TempDir;

use crate::{image, runs::sums, small};

fn written(image: &Image, inputs: &[Plane], read: &[Reg], options: &Options) -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    let bench = self_checking_bench(image, inputs, read, options).unwrap();
    let verilog = Design::generated(&image.machine).unwrap().files;
    for (name, text) in bench.into_iter().map(|(name, text)| (name, text.into_bytes())).chain(verilog) {
        fs::write(directory.path().join(name), text).unwrap();
    }
    directory
}

/// What a script prints. It must succeed just if that is `PASS`.
fn verdict(directory: &Path, script: &str) -> String {
    let output = Command::new("sh").args(["-c", script]).current_dir(directory).output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert_eq!(output.status.success(), printed.starts_with("PASS\n"), "{printed}");
    printed
}

fn simulated(directory: &Path) -> String {
    verdict(directory, "iverilog -g2005 *.v && vvp a.out")
}

#[test]
fn on_icarus_and_verilator_it_passes_until_a_word_is_changed_or_a_file_is_lost() {
    let (image, inputs, read) = sums();
    let directory = written(&image, &inputs, &read, &Options::default());
    let directory = directory.path();
    assert_eq!(simulated(directory), "PASS\n");
    let build = "verilator --binary -Wall -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' -o bench *.v >build.log";
    let printed = verdict(directory, &format!("{build} && obj_dir/bench"));
    assert!(printed.starts_with("PASS\n"), "{printed}");
    let each_prints = |words: &str| {
        for simulator in ["vvp a.out", "vvp -N a.out", "ulimit -c 0; obj_dir/bench"] {
            let printed = verdict(directory, simulator);
            assert!(printed.contains(words), "{simulator}: {printed}");
        }
    };
    let expected = directory.join("expected.hex");
    fs::write(&expected, fs::read_to_string(&expected).unwrap().replace("0000001d", "0000001e")).unwrap();
    each_prints("r1 of PE 14 is 1d and should be 1e\nFAIL: 1 checks failed\n");
    for name in ["expected.hex", "inputs.hex", "program.hex"] {
        fs::remove_file(directory.join(name)).unwrap();
        each_prints(&format!("{name} is missing or cut short\nFAIL"));
    }
}

#[test]
fn it_fails_if_a_result_depends_on_an_unwritten_register() {
    let directory = written(&image("add r0, r1, 1\n halt"), &[], &[Reg(0)], &Options::default());
    let output = simulated(directory.path());
    assert!(output.contains("r0 of PE 0 is x") && output.contains("FAIL"), "{output}");
}

#[test]
fn random_programs_leave_nothing_unknown_in_four_state_logic() {
    let registers: Vec<Reg> = (0..16).map(Reg).collect();
    let inputs: Vec<Plane> =
        registers.iter().map(|&register| meshwright_sim::noise(&small(), 3, register)).collect();
    for number in 0..4 {
        let image = random::program(&small(), 3, number);
        assert_eq!(
            simulated(written(&image, &inputs, &registers, &random::options(&image)).path()),
            "PASS\n"
        );
    }
}
