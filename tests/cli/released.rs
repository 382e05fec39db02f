//! What users stored with the release still opens, and gives the reports that it gave then.
//!
//! All in `released/` was made by the program of commit 429ac2f, and is never made again. `commands` has a line for
//! each command that it ran, and under it what that printed; of a `run`, only what no compiler may change.

use std::fs;

use serde_json::Value;

use crate::Sandbox;

fn stored() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/released")).unwrap().flatten() {
        fs::copy(file.path(), sandbox.path("").join(file.file_name())).unwrap();
    }
    sandbox
}

/// A report may have gained fields, and its time differs.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, command: &str) {
    match (old, new) {
        (Value::Object(fields), _) => {
            for (name, old) in fields.iter().filter(|(name, _)| *name != "seconds") {
                assert_keeps(old, new.get(name).unwrap_or_else(|| panic!("{command}: no {name}")), command);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_keeps(old, new, command));
        }
        _ => assert_eq!(old, new, "{command}"),
    }
}

fn assert_reports_stand(sandbox: &Sandbox) {
    let commands = sandbox.text("commands");
    let lines: Vec<&str> = commands.lines().collect();
    assert!(!lines.is_empty());
    for [command, report] in lines.as_chunks().0 {
        assert_keeps(&serde_json::from_str(report).unwrap(), &sandbox.json(command), command);
    }
}

fn names(sandbox: &Sandbox, extension: &str) -> Vec<String> {
    let files =
        fs::read_dir(sandbox.path("")).unwrap().flatten().map(|file| file.file_name().into_string().unwrap());
    files.filter_map(|name| Some(name.strip_suffix(extension)?.to_string())).collect()
}

#[test]
fn its_images_and_its_machine_give_the_same_reports() {
    assert_reports_stand(&stored());
}

#[test]
fn its_assembly_and_the_disassembly_of_its_images_give_the_same_images() {
    let sandbox = stored();
    assert!(!names(&sandbox, ".s").is_empty());
    for name in names(&sandbox, ".img") {
        if !sandbox.path(&format!("{name}.s")).exists() {
            sandbox.run(&format!("disasm {name}.img -o {name}.s"));
        }
        sandbox.run(&format!("asm {name}.s -o again"));
        assert!(sandbox.read("again") == sandbox.read(&format!("{name}.img")), "{name}");
    }
}

#[test]
fn its_machine_has_the_same_register_map_and_hash() {
    let sandbox = stored();
    sandbox.run("gen --machine machine.toml -o rtl");
    let (old, new) = (sandbox.text("meshwright.h"), sandbox.text("rtl/meshwright.h"));
    let definitions = |header: &str| -> Vec<String> {
        let lines = header.lines().filter(|line| line.starts_with("#define"));
        lines.map(|line| line.split(" /*").next().unwrap().into()).collect()
    };
    let (old, new) = (definitions(&old), definitions(&new));
    assert!(old.len() > 40 && old.iter().all(|definition| new.contains(definition)), "{new:?}");
}
