//! The AXI ports, driven on Icarus by cocotbext-axi: a client that shares no code with the project.

use std::fs;

use meshwright::algorithms::{Problem, Request};
use meshwright::geometry::{ReadOptions, Source};
use meshwright::isa::{Image, Machine, Outcome, Plane, Stop, assemble};
use meshwright::sim;
use serde_json::{Value, json};

use crate::{Bench, source, succeeded};

fn words(image: &Image) -> Vec<u64> {
    image.program.iter().map(|instruction| instruction.encode()).collect()
}

/// Runs the cocotb tests whose names match `tests` on `machine`, and tells them of `job`.
fn cocotb(tests: &str, machine: Machine, job: Value) -> Bench {
    let bench = Bench::new(&format!("cocotb_{tests}"));
    bench.write("machine.toml", machine.to_toml());
    bench.run("gen --machine machine.toml -o rtl");
    bench.write("job.json", job.to_string());
    succeeded(bench.command("python3", "-B").arg(source("tests/board/axi_client.py")).arg(tests));
    bench
}

#[test]
fn the_client_finds_a_hull_through_streams_that_stall() {
    let hull = Problem::named("hull").unwrap();
    let points = Source::new("points.csv", "x,y\n1,1\n-3,-2\n5,-2\n1,-2\n5,4\n0,0\n-3,4\n");
    let input = hull.read(vec![points], None, &ReadOptions::default()).unwrap();
    let image = hull.compile(&Request { word_bits: Some(16), ..Request::default() }, Some(&input)).unwrap();
    let (inputs, outputs) = (hull.load(&image, &input).unwrap(), image.output_registers());
    let job = json!({
        "program": words(&image),
        "inputs": inputs.iter().map(|plane| json!([plane.register.0, plane.words])).collect::<Value>(),
        "outputs": outputs.iter().map(|register| register.0).collect::<Value>(),
    });

    let bench = cocotb("job", image.machine, job);
    let (cycles, planes): (u64, Vec<Vec<u32>>) =
        serde_json::from_slice(&fs::read(bench.0.join("outcome.json")).unwrap()).unwrap();
    assert_eq!(cycles, sim::run(&image, &inputs, &[], &Default::default()).unwrap().cycles);
    let planes = outputs.iter().zip(planes).map(|(&register, words)| Plane { register, words }).collect();
    let answer =
        hull.answer(&image, &input, Outcome { stop: Stop::Halt, cycles, seconds: 0.0, planes }).unwrap();
    assert_eq!(answer["hulls"][0]["vertices"], json!([4, 6, 1, 2]));
    assert_eq!(answer["hulls"][0]["area"].to_string(), "48");
}

#[test]
fn the_host_port_does_what_the_manual_says() {
    let machine =
        Machine { rows: 3, cols: 2, word_bits: 16, registers: 16, program_words: 16, ..Machine::default() };
    let program = |text| words(&assemble("test.s", text, |_| Ok(machine)).unwrap());
    let job = json!({
        // It leaves each kind of state that a run must not pass on to the next.
        "endless": program("smov s3, 9\nbank 5\nside r2, 0\nnop\nmask r2\nagain: get.e r2, r2, 500\njump again"),
        "increment": program("sadd s3, s3, 1\nadc r1, r0, s3\nhalt"),
        "trap": program("nop\nnop\ntrap 0x1234"),
        "bus": program("bus.row r1, r0\nhalt"),
    });
    cocotb("port", Machine { network: meshwright::isa::Network::Mesh, ..machine }, job);
}
