//! `--backend serial`, over a pseudo-terminal to the Verilated top of the board.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::LazyLock;

use meshwright::fpga::{Connection, DEFAULT_BAUD};

use crate::{Bench, source, succeeded};

const MACHINE: &str = "--mesh 2x4 --word-bits 16 --registers 256 --program-words 16384";

/// The board with a line of four cycles a bit, to save simulation.
static BUILT: LazyLock<Bench> = LazyLock::new(|| {
    let bench = Bench::new("verilated");
    let board = fs::read_to_string(source("fpga/boards/ulx3s-85f.toml")).unwrap();
    bench.write("fast.toml", board.replace("baud = 1000000", "baud = 15000000"));
    bench.run(&format!("synth --board fast.toml {MACHINE} --sources-only -o ."));
    bench.write("EHXPLLL.v", include_str!("pll.v"));
    bench.write("terminal.cpp", include_str!("terminal.cpp"));
    succeeded(&mut bench.command("verilator", "--cc --exe --build -o board meshwright_board.v terminal.cpp"));
    bench
});

/// A simulated board. It stops when its standard input closes.
struct Board {
    process: Child,
    backend: String,
}

impl Board {
    /// `line` is the cycles in a bit at the host's end, and then the bytes to damage.
    fn start(line: &str) -> Board {
        let mut command = BUILT.command(BUILT.0.join("obj_dir/board"), line);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let port = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Board { process, backend: format!("--backend serial --port {port}") }
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        self.process.wait().unwrap();
    }
}

fn assemble(bench: &Bench, name: &str, text: &str) {
    bench.write("source.s", text);
    bench.run(&format!("asm source.s {MACHINE} -o {name}"));
}

/// A program of several frames, with the bytes that SLIP escapes in its code and its data.
fn sums(name: &str) -> Bench {
    let bench = Bench::new(name);
    let steps = "get.w r2, r1, 1\n add r1, r1, r2\n xor r1, r1, 0xc0db\n".repeat(150);
    assemble(
        &bench,
        "sums",
        &format!(".input v, r0, u16\n.output v, r0, u16\n.output s, r1, u16\nmov r1, r0\n{steps}halt"),
    );
    bench.write("v.csv", "v\n49371\n56256\n56540\n0\n65535\n192\n219\n7\n");
    bench
}

#[track_caller]
fn agrees_with_the_model(bench: &Bench, command: &str, on_board: &str) {
    let (model, board) = (bench.json(command), bench.json(on_board));
    assert_eq!((&board["result"], &board["cycles"]), (&model["result"], &model["cycles"]));
}

#[test]
fn a_board_gives_the_models_answer_after_runs_that_trap_or_never_halt() {
    let (bench, board) = (sums("serial"), Board::start("4"));
    assemble(&bench, "trap", "trap 77");
    assemble(&bench, "endless", "again: jump again");
    bench.fails(&format!("exec trap {}", board.backend), 1, "code 77");
    bench.fails(&format!("exec endless --max-cycles 5000 {}", board.backend), 1, "not halted after 5000");
    agrees_with_the_model(&bench, "exec sums v.csv", &format!("exec sums v.csv {}", board.backend));
}

#[test]
fn damaged_requests_and_replies_are_sent_again_and_done_once() {
    // The replies that are lost include those to the program's frames, which must not be stored twice.
    let (bench, board) = (sums("damaged"), Board::start("4 i3 i1000 o65 o81"));
    agrees_with_the_model(&bench, "exec sums v.csv", &format!("exec sums v.csv {}", board.backend));
}

#[test]
fn a_line_that_stays_silent_or_damaged_is_an_error() {
    let bench = sums("silent");
    let wrong_rate = Board::start("9");
    bench.fails(&format!("exec sums v.csv {}", wrong_rate.backend), 1, "no reply");
    let noisy = Board::start(&(1..30).fold("4".to_string(), |line, n| format!("{line} o{}", 3 * n)));
    bench.fails(&format!("exec sums v.csv {}", noisy.backend), 1, "only damaged replies");
}

#[test]
fn an_image_for_another_machine_or_a_wrong_port_is_refused() {
    let (bench, board) = (sums("wrong"), Board::start("4"));
    bench.run("asm source.s --mesh 4x4 -o other");
    bench.fails(&format!("exec other v.csv {}", board.backend), 2, "--mesh 2x4 --network reconfigurable");
    let port = board.backend.rsplit(' ').next().unwrap();
    let _first_user = Connection::open(port.as_ref(), DEFAULT_BAUD).unwrap();
    bench.fails(&format!("exec sums v.csv {}", board.backend), 2, "another program is using it");
    bench.fails("exec sums v.csv --backend serial --port absent", 2, "cannot open absent");
    bench.fails("exec sums v.csv --backend serial --port v.csv", 2, "as a serial port");
    bench.fails("exec sums v.csv --backend serial", 2, "--port");
    bench.fails("exec sums v.csv --port absent", 2, "--backend serial");
}

#[test]
fn run_compiles_for_the_machine_that_the_board_describes() {
    let (bench, board) = (Bench::new("described"), Board::start("4"));
    bench.write("p.csv", "x,y\n0,0\n9,0\n4,4\n9,9\n0,9\n3,9\n2,1\n");
    let on_board = format!("run hull p.csv {}", board.backend);
    agrees_with_the_model(&bench, &format!("run hull p.csv {MACHINE}"), &on_board);
    bench.fails(&format!("{on_board} --word-bits 32"), 2, "another machine");
}
