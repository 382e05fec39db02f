//! The table of docs/performance.md. Run it with `scripts/bench`, which also times the bare loop.

use std::error::Error;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use meshwright::algorithms::{Problem, Request};
use meshwright::geometry::{Input, ReadOptions, Source};
use meshwright::isa::{Image, Plane};
use meshwright::sim::{self, Model, Options};
use meshwright::testbenches::{Design, Effort, Rtl, View};
use rand::{RngExt, SeedableRng, rngs::StdRng};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A short run is repeated for this long and its best time taken, so other work on the machine hardly counts.
const REPEAT_SECONDS: f64 = 2.0;

const MIB: f64 = (1 << 20) as f64;

/// A problem's program with its input loaded.
struct Workload {
    image: Image,
    planes: Vec<Plane>,
    input: Input,
}

/// So many rows of random 20-bit numbers.
fn random_rows(rows: usize, columns: usize) -> String {
    let mut rng = StdRng::seed_from_u64(1);
    let mut row = || Vec::from_iter((0..columns).map(|_| rng.random_range(-(1 << 19)..1 << 19).to_string()));
    (0..rows).map(|_| row().join(",") + "\n").collect()
}

impl Workload {
    fn new(problem: &str, text: String, request: &Request) -> Result<Workload> {
        let problem = Problem::named(problem)?;
        let input = problem.read(vec![Source::new("input.csv", text)], None, &ReadOptions::default())?;
        let image = problem.compile(request, Some(&input))?;
        Ok(Workload { planes: problem.load(&image, &input)?, image, input })
    }

    /// On the default machine, with a PE for each point.
    fn hull(points: usize) -> Result<Workload> {
        Workload::new("hull", random_rows(points, 2), &Request::default())
    }

    fn model_seconds(&self, threads: usize) -> Result<f64> {
        best(|| {
            Ok(sim::run(&self.image, &self.planes, &[], &Options { threads, ..Options::default() })?.seconds)
        })
    }

    /// The PE instructions that a run executes, times the PEs.
    fn pe_instructions(&self) -> Result<f64> {
        let (mut model, mut retired) = (Model::new(&self.image, &self.planes, &Options::default())?, 0);
        loop {
            let cycle = model.step()?;
            retired += usize::from(cycle.retired.is_some());
            if cycle.stop.is_some() {
                return Ok((retired * self.image.machine.pes()) as f64);
            }
        }
    }

    /// The simulator, and the seconds that it took to get it.
    fn built(&self, view: View) -> Result<(Rtl, f64)> {
        timed(|| Ok(Rtl::build(&Design::generated(&self.image.machine)?, view, Effort::Full)?))
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let started = Instant::now();
    Ok((work()?, started.elapsed().as_secs_f64()))
}

fn best(mut seconds: impl FnMut() -> Result<f64>) -> Result<f64> {
    let (started, mut best) = (Instant::now(), seconds()?);
    while started.elapsed().as_secs_f64() < REPEAT_SECONDS {
        best = best.min(seconds()?);
    }
    Ok(best)
}

fn row(measure: &str, figure: String) {
    println!("| {measure} | {figure} |");
}

fn against_verilator(name: &str, work: &Workload) -> Result<()> {
    let (rtl, build) = work.built(View::Ports)?;
    let (mut verilator, mut model) = (f64::MAX, f64::MAX);
    // In turns, so that both meet the same conditions.
    for _ in 0..2 {
        verilator = verilator.min(best(|| Ok(rtl.processor_time(&work.image, &work.planes)?.as_secs_f64()))?);
        model = model.min(work.model_seconds(1)?);
    }
    let times = format!("{:.2} against {:.1} ms, built in {build:.0} s", model * 1e3, verilator * 1e3);
    row(&format!("model over Verilator, {name}"), format!("{:.0}x: {times}", verilator / model));
    Ok(())
}

fn hulls() -> Result<()> {
    let hull =
        |side: usize| against_verilator(&format!("`hull`, {side}x{side}"), &Workload::hull(side * side)?);
    [8, 16, 32].into_iter().try_for_each(hull)
}

fn other_programs() -> Result<()> {
    let folded = Request { mesh: Some((8, 8)), word_bits: Some(16), ..Request::default() };
    let hull = Workload::new("hull", random_rows(1024, 2), &folded)?;
    against_verilator("`hull`, 8x8, 16-bit words, fold 16", &hull)?;
    let sweep = Workload::new("segments-intersect", random_rows(64, 4), &Request::default())?;
    against_verilator("`segments-intersect`, 16x16", &sweep)
}

fn lockstep(side: usize) -> Result<()> {
    let hull = Workload::hull(side * side)?;
    let (read, options) = (hull.image.output_registers(), Options::default());
    let (plain, probed) = (hull.built(View::Ports)?.0, hull.built(View::Probe)?.0);
    let alone = || Ok(plain.run(&hull.image, &hull.planes, &read, &options, None)?.seconds);
    let compared = || Ok(probed.lockstep(&hull.image, &hull.planes, &read, &options, None)?.seconds);
    let cycles = best(compared)? / best(alone)?;
    let whole = best(|| Ok(timed(compared)?.1))? / best(|| Ok(timed(alone)?.1))?;
    let figure = format!("{cycles:.1}x the time; {whole:.1}x with loading and reading back");
    row(&format!("lockstep over Verilator alone, {side}x{side}"), figure);
    Ok(())
}

fn against_bare_loop() -> Result<()> {
    let bare_loop = env::var_os("BARE_LOOP").ok_or("run this with scripts/bench")?;
    let hull = Workload::hull(128 * 128)?;
    let (instructions, mut rate, mut bare) = (hull.pe_instructions()?, 0.0f64, 0.0f64);
    // In turns, so that both meet the same conditions.
    for _ in 0..3 {
        bare = bare.max(String::from_utf8(Command::new(&bare_loop).output()?.stdout)?.trim().parse()?);
        rate = rate.max(instructions / hull.model_seconds(1)?);
    }
    let figure = format!(
        "{:.2}: {:.1} against {:.1} billion PE-instructions a second",
        rate / bare,
        rate / 1e9,
        bare / 1e9
    );
    row("model over the bare loop, 128x128, one thread", figure);
    Ok(())
}

fn threads() -> Result<()> {
    let hull = Workload::hull(256 * 256)?;
    let (one, two) = (hull.model_seconds(1)?, hull.model_seconds(2)?);
    row("two threads over one, 256x256", format!("{:.2}x: {two:.3} s against {one:.3} s", one / two));
    Ok(())
}

/// The most memory that this process has held, where the system tells.
fn peak_mib() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kib.parse::<f64>().ok()? / 1024.0)
}

fn million() -> Result<()> {
    let Workload { image, planes, input } = Workload::hull(1_000_000)?;
    let outcome = sim::run(&image, &planes, &image.output_registers(), &Options::default())?;
    let (cycles, seconds, machine) = (outcome.cycles, outcome.seconds, image.machine);
    Problem::named("hull")?.answer(&image, &input, outcome)?;
    let registers = f64::from(machine.registers * machine.word_bits / 8) * machine.pes() as f64 / MIB;
    let peak = peak_mib().map_or("an unknown peak".into(), |peak| format!("{peak:.0} MiB at the peak"));
    let figure = format!("{cycles} cycles in {seconds:.1} s; {peak}, for {registers:.0} MiB of registers");
    row("a million points, 1024x1024, every core", figure);
    if let Some(other) = env::var_os("BASELINE") {
        let folder = tempfile::tempdir()?;
        let points = folder.path().join("points.csv");
        fs::write(&points, random_rows(1_000_000, 2))?;
        let report = Command::new(other).args(["run", "hull", "--json"]).arg(points).output()?.stdout;
        let report: serde_json::Value = serde_json::from_slice(&report)?;
        let other_seconds = report["seconds"].as_f64().ok_or("$BASELINE gave no time")?;
        row("the same by `$BASELINE`", format!("{} cycles in {other_seconds:.1} s", report["cycles"]));
    }
    Ok(())
}

/// Arguments choose among the parts; with none, all are run.
fn main() -> Result<()> {
    let chosen: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let parts: [(&str, &dyn Fn() -> Result<()>); 6] = [
        ("verilator", &hulls),
        ("programs", &other_programs),
        ("lockstep", &|| lockstep(16)),
        ("bare", &against_bare_loop),
        ("threads", &threads),
        ("million", &million),
    ];
    if let Some(unknown) = chosen.iter().find(|&name| parts.iter().all(|(known, _)| name != known)) {
        return Err(format!(
            "there is no part {unknown}; choose from {}",
            parts.map(|(name, _)| name).join(", ")
        )
        .into());
    }
    println!("| measure | figure |\n|---|---|");
    parts
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|part| part == name))
        .try_for_each(|(_, part)| part())
}
