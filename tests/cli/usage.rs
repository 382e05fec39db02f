//! Help, wrong flags, and the manners of a command in a pipeline.

use crate::Sandbox;

#[test]
fn every_command_has_an_example() {
    let sandbox = Sandbox::new();
    let help = sandbox.run("--help");
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.filter_map(|line| line[2..].split(' ').next()).collect();
    assert!(commands.contains(&"exec"), "{help}");
    for command in commands.iter().filter(|command| !["", "help"].contains(command)) {
        let help = sandbox.run(&format!("{command} --help"));
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("meshwright {command}")), "{help}");
    }
}

#[test]
fn a_wrong_machine_is_refused_with_the_mend() {
    let sandbox = Sandbox::new();
    sandbox.write("m.toml", "rows = 8\ncols = eight\n");
    for (flags, words) in [
        ("--mesh 8", ["--mesh", "as in 8x8"]),
        ("--mesh 0x2000", ["--mesh", "1 to 1024"]),
        ("--network mash", ["mash", "'mesh'"]),
        ("--word-bits 12", ["12 bits", "8, 16 or 32"]),
        ("--registers 100", ["--registers", "power of two"]),
        ("--fold 3", ["--fold", "power of two"]),
        ("--network hypercube --mesh 3x5", ["hypercube network cannot be 3x5", "--mesh 4x8"]),
        ("--network pyramid --mesh 4x8", ["equal powers of two", "--mesh 8x8"]),
        ("--network mesh --erew", ["--erew", "--network pram"]),
        ("--machine m.toml", ["m.toml", "line 2"]),
    ] {
        sandbox.fails(&format!("asm examples/row_sums.s -o out.img {flags}"), 2, &words);
    }
    assert!(!sandbox.path("out.img").exists());
}

#[test]
fn what_a_network_cannot_do_is_refused_with_those_that_can() {
    let sandbox = Sandbox::new();
    sandbox.fails("run sort examples/towns.csv --network tree", 2, &["tree network", "hypercube"]);
    for command in ["gen -o rtl", "testbench sort examples/towns.csv -o rtl", "cosim --random 1"] {
        sandbox.fails(&format!("{command} --network pram --mesh 32x32"), 2, &["256 PEs", "--mesh 16x16"]);
    }
    assert!(!sandbox.path("rtl").exists());
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    for command in [
        "completions bash",
        "run sort examples/towns.csv --profile",
        "run sort examples/towns.csv --format geojson",
        "explore sort --sizes 8 --networks mesh",
        "debug sort examples/towns.csv",
        "sample sort -o .",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(command).stdout(writer).output().unwrap();
        let complaints = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.success()
                && complaints
                    .lines()
                    .all(|line| line.contains(" cycles, ") || line.contains(" more cycles ")),
            "{complaints}"
        );
    }
}

#[cfg(unix)]
#[test]
fn doctor_reports_the_tools_and_the_cache() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("/bin/bash", sandbox.path("yowasp-nextpnr-ecp5")).unwrap();
    sandbox.write("sim-0123", "");
    let doctor = |cache: &str| {
        let mut doctor = sandbox.command("doctor");
        crate::succeeded(
            doctor.env("PATH", sandbox.path("")).env("MESHWRIGHT_CACHE", cache).output().unwrap(),
        )
    };
    let text = doctor(".");
    let line = |tool: &str| text.lines().find(|line| line.starts_with(tool)).unwrap_or_default();
    assert!(line("verilator").ends_with("missing: apt-get install verilator"), "{text}");
    assert!(
        line("yowasp-nextpnr-ecp5").contains("GNU bash") && line("cache").contains("with 1 builds"),
        "{text}"
    );
    assert!(doctor("sim-0123/below").contains("cache: unusable"));
}

#[test]
fn completions_know_the_flags() {
    assert!(Sandbox::new().run("completions zsh").contains("--word-bits"));
}
