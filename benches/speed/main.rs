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

/// `hull` of random 20-bit points on the default machine.
struct Hull {
    image: Image,
    planes: Vec<Plane>,
    input: Input,
}

impl Hull {
    fn new(points: usize) -> Result<Hull> {
        let mut rng = StdRng::seed_from_u64(1);
        let mut coordinate = || rng.random_range(-(1 << 19)..1 << 19);
        let text: String = (0..points).map(|_| format!("{},{}\n", coordinate(), coordinate())).collect();
        let problem = Problem::named("hull")?;
        let input = problem.read(vec![Source::new("points.csv", text)], None, &ReadOptions::default())?;
        let image = problem.compile(&Request::default(), Some(&input))?;
        Ok(Hull { planes: problem.load(&image, &input)?, image, input })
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

fn row(measure: &str, goal: &str, figure: String) {
    println!("| {measure} | {goal} | {figure} |");
}

fn against_verilator(side: usize, build_goal: &str, speed_goal: &str) -> Result<()> {
    let hull = Hull::new(side * side)?;
    let (rtl, build) = hull.built(View::Ports)?;
    row(
        &format!("Verilator build, {side}x{side}"),
        build_goal,
        format!("{build:.0} s; cached, {:.2} s", hull.built(View::Ports)?.1),
    );
    let verilator = best(|| Ok(rtl.processor_time(&hull.image, &hull.planes)?.as_secs_f64()))?;
    let model = hull.model_seconds(1)?;
    let figure = format!("{:.0}x: {:.2} ms against {verilator:.3} s", verilator / model, model * 1e3);
    row(&format!("model over Verilator, {side}x{side}, one thread"), speed_goal, figure);
    Ok(())
}

fn lockstep(side: usize) -> Result<()> {
    let hull = Hull::new(side * side)?;
    let (read, options) = (hull.image.output_registers(), Options::default());
    let (plain, probed) = (hull.built(View::Ports)?.0, hull.built(View::Probe)?.0);
    let alone = || Ok(plain.run(&hull.image, &hull.planes, &read, &options, None)?.seconds);
    let compared = || Ok(probed.lockstep(&hull.image, &hull.planes, &read, &options, None)?.seconds);
    let cycles = best(compared)? / best(alone)?;
    let whole = best(|| Ok(timed(compared)?.1))? / best(|| Ok(timed(alone)?.1))?;
    let figure = format!("{cycles:.1}x the time; {whole:.1}x with loading and reading back");
    row(&format!("lockstep over Verilator alone, {side}x{side}"), "at most 2x", figure);
    Ok(())
}

fn against_bare_loop() -> Result<()> {
    let bare_loop = env::var_os("BARE_LOOP").ok_or("run this with scripts/bench")?;
    let hull = Hull::new(128 * 128)?;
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
    row("model over the bare loop, 128x128, one thread", "0.5", figure);
    Ok(())
}

fn threads() -> Result<()> {
    let hull = Hull::new(256 * 256)?;
    let (one, two) = (hull.model_seconds(1)?, hull.model_seconds(2)?);
    row("two threads over one, 256x256", "1.5x", format!("{:.2}x: {two:.3} s against {one:.3} s", one / two));
    Ok(())
}

/// The most memory that this process has held, where the system tells.
fn peak_mib() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kib.parse::<f64>().ok()? / 1024.0)
}

fn million() -> Result<()> {
    let Hull { image, planes, input } = Hull::new(1_000_000)?;
    let outcome = sim::run(&image, &planes, &image.output_registers(), &Options::default())?;
    let (cycles, seconds, machine) = (outcome.cycles, outcome.seconds, image.machine);
    Problem::named("hull")?.answer(&image, &input, outcome)?;
    let registers = f64::from(machine.registers * machine.word_bits / 8) * machine.pes() as f64 / MIB;
    let peak = peak_mib().map_or("an unknown peak".into(), |peak| format!("{peak:.0} MiB at the peak"));
    let figure = format!("{cycles} cycles in {seconds:.1} s; {peak}, for {registers:.0} MiB of registers");
    row("a million points, 1024x1024, every core", "memory within twice the registers", figure);
    Ok(())
}

/// Arguments choose among the parts; with none, all are run.
fn main() -> Result<()> {
    let chosen: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let parts: [(&str, &dyn Fn() -> Result<()>); 5] = [
        ("verilator", &|| {
            against_verilator(8, "30 s; cached, 1 s", "")?;
            against_verilator(16, "", "100x")?;
            against_verilator(32, "120 s; cached, 1 s", "200x")
        }),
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
    println!("| measure, on `hull` | goal | measured |\n|---|---|---|");
    parts
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|part| part == name))
        .try_for_each(|(_, part)| part())
}
