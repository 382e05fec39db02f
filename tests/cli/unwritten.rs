//! The warning for a register that is read before it is written.

use crate::Sandbox;

fn warnings(sandbox: &Sandbox, arguments: &str) -> String {
    let output = sandbox.command(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn reads_are_followed_through_loops_banks_calls_and_flags() {
    let sandbox = Sandbox::new();
    for (program, expected) in [
        (
            "smov s0, 3\nsum: add r1, r1, 1\nloop s0, sum",
            "instruction 1, `add r1, r1, 1`, may read r1 before",
        ),
        ("mov r4, 0\nbanks: mov r8, r4\nnext 3, banks", "may read r5"),
        ("mov r4, 0\npeek r8, r4, 2", "may read r6"),
        ("side r0, 0\nbany over\nmov r1, 0\nover: mov r2, r1", "instruction 3"),
        (".output sum, r7, u8", "the output in r7"),
        (".input value, r0, u8\nmov r1, r0", ""),
        ("xor r1, r1, r1\nmov r2, r1", ""),
        ("banks: mov r4, 0\nnext 3, banks\nmov r8, r7", ""),
        ("call s1, set\nmov r2, r1\nhalt\nset: mov r1, 0\nret s1", ""),
        ("spin: sadd s0, s0, 1\nbnone spin\nforever: jump forever", ""),
    ] {
        sandbox.write("test.s", format!("{program}\nhalt"));
        let said = warnings(&sandbox, "asm test.s --mesh 1x2 -o test.img");
        assert!(said.contains(expected) && said.is_empty() == expected.is_empty(), "{program}: {said}");
    }
}

#[test]
fn exec_and_debug_warn_too_but_not_of_compiled_programs() {
    let sandbox = Sandbox::new();
    sandbox.write("test.s", "mov r1, r2\nhalt");
    sandbox.run("asm test.s -o test.img");
    sandbox.run("compile hull --coord-bits 12 --mesh 4x4 --fold 4 --word-bits 16 -o hull.img");
    for command in ["exec", "debug"] {
        assert!(warnings(&sandbox, &format!("{command} test.img")).contains("hardware whatever was left"));
        assert_eq!(warnings(&sandbox, &format!("{command} hull.img examples/towns.csv")), "");
    }
}
