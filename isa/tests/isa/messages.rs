//! What users are told. After a change to a message, `INSTA_UPDATE=always cargo test` rewrites the snapshots.

use meshwright_isa::{Image, Machine};

use crate::samples::IMAGE;
use crate::{assembled, sealed};

fn entry(input: &str, message: &str, help: &str) -> String {
    format!("{input:?}\n  error: {message}\n  help: {help}\n")
}

#[test]
fn assembly() {
    let texts = [
        "",
        "nop",
        "nop\nadd r0, r1",
        "mlu r0, r1, r2",
        "add s0, r1, r2",
        "add r0, r1, two",
        "add r1024, r1, r2",
        "sadd s0, s32, 1",
        "shl r0, r1, r2",
        "next 4096, top\ntop: halt",
        "jump nowhere",
        "jump end\nend:",
        "top: nop\ntop: halt",
        ".machine word_bits=8\nmov r0, 256",
        ".machine network=mesh\nbus.row r0, r1",
        ".machine network=ring",
        ".machine rows=0",
        ".machine size=8",
        ".machine rows=2\n.machine cols=2",
        ".machine rows=3\n.layout shuffled\nhalt",
        ".layout snake",
        ".input x, r0",
        ".input 1x, r0, u8",
        ".input x, r0, u0",
        ".input x, r0, u8\n.input x, r1, u8",
        ".input x, r0, u64\n.input y, r1, u8\nhalt",
        ".output x, r1023, i64",
        ".machine fold=2\n.input x, r1, u8",
        ".phase sort",
        "halt\n.phase \"late\"",
        ".note a, \"1\"\n.note a, \"2\"",
        ".org 0",
    ];
    let shown = texts
        .map(|text| assembled(text).map_or_else(|e| entry(text, &e.message, &e.help), |_| panic!("{text}")));
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn machine_files() {
    let texts = [
        "rows = 8",
        "rows = 8\ncols = \"8\"",
        "rows = 8\ncols = 8\nwordbits = 8",
        "rows = 8\ncols = 8\nnetwork = \"ring\"",
        "rows = 8\ncols = 2000",
        "rows = 8\ncols = 8\nword_bits = 12",
        "rows = 8\ncols = 8\nregisters = 100",
        "rows = 8\ncols = 8\nregisters = 16\nfold = 32",
        "version = 2\nsides = [8, 8]",
    ];
    let error = |text| Machine::from_toml("machine.toml", text).unwrap_err();
    let shown = texts.map(|text| entry(text, &error(text).message, &error(text).help));
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn image_files() {
    let body = &IMAGE[..IMAGE.len() - 4];
    let with = |place: usize, byte: u8| sealed(&[&body[..place], &[byte], &body[place + 1..]].concat());
    let files = [
        ("text", b"halt\n".to_vec()),
        ("only the magic number", IMAGE[..8].to_vec()),
        ("no last byte", IMAGE[..IMAGE.len() - 1].to_vec()),
        ("a later version", with(8, 2)),
        ("a header that is no JSON", with(16, b'?')),
        ("half an instruction", sealed(&body[..body.len() - 4])),
        ("an unknown opcode", with(body.len() - 1, 0x7f)),
        ("no halt", with(body.len() - 1, 0x02)),
    ];
    let shown = files.map(|(name, bytes)| {
        let error = Image::from_bytes("test.img", &bytes).unwrap_err();
        entry(name, &error.message, &error.help)
    });
    insta::assert_snapshot!(shown.concat());
}
