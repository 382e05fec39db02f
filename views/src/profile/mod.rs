//! Where a run's cycles go.

mod phases;

use meshwright_isa::{Op, Unit};
use meshwright_sim::{SimError, State};
use serde_json::{Value, json};

pub use phases::{PhaseId, Phases};

use crate::escape::printable;
use crate::run::Run;
use crate::text::{numbers_aligned, thousands};

/// What a cycle may be spent on.
pub const KINDS: [&str; 4] = ["compute", "links", "buses", "control"];
const CONTROL: usize = 3;

/// The place in [`KINDS`] of an operation's cycles.
pub fn kind(op: Op) -> usize {
    match op.spec().unit {
        Unit::Local => 0,
        Unit::Link => 1,
        Unit::Bus => 2,
        Unit::Scalar | Unit::Control => CONTROL,
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    by_kind: [u64; KINDS.len()],
    /// The cycles of PE instructions, each times the share of the PEs that were active.
    active: f64,
}

impl Tally {
    fn cycles(&self) -> u64 {
        self.by_kind.iter().sum()
    }

    fn share_active(&self) -> Option<f64> {
        let of_pes = self.cycles() - self.by_kind[CONTROL];
        (of_pes > 0).then(|| self.active / of_pes as f64)
    }
}

/// A run's cycles by phase and by kind.
#[derive(Clone, Debug)]
pub struct Profile {
    /// How many instructions ran.
    pub(crate) executed: u64,
    /// The whole run, with an empty path, and then each phase before those within it, whose cycles it includes.
    phases: Vec<(Vec<String>, Tally)>,
}

impl Profile {
    /// The cycles of the whole run.
    pub(crate) fn cycles(&self) -> u64 {
        self.phases[0].1.cycles()
    }

    /// Makes `run` on the model.
    pub fn of(run: Run) -> Result<Profile, SimError> {
        let (mut walk, mut phases) = (run.start()?, Phases::new(run.image));
        let (mut tallies, mut order, mut executed, mut share) = (vec![Tally::default()], vec![0], 0, 1.0);
        tallies[0].by_kind[CONTROL] = walk.cycles();
        while walk.stop().is_none() {
            let (next, start) = (walk.upcoming(), walk.cycles());
            let (phase, op) = (phases.pass(next.address), next.instruction.op);
            walk.step()?;
            tallies.resize(phases.names.len(), Tally::default());
            let (tally, cycles) = (&mut tallies[phase], walk.cycles() - start);
            order.extend((tally.cycles() == 0).then_some(phase));
            tally.by_kind[kind(op)] += cycles;
            tally.active += if kind(op) == CONTROL { 0.0 } else { share * cycles as f64 };
            if matches!(op, Op::Mask | Op::Unmask) {
                let active = walk.read(State::Active)?;
                share = f64::from(active.iter().sum::<u32>()) / active.len() as f64;
            }
            executed += 1;
            run.report_progress(&walk, executed);
        }
        let mut profile = Profile { executed, phases: Vec::new() };
        order.into_iter().for_each(|phase| profile.add(&phases.names[phase], tallies[phase]));
        Ok(profile)
    }

    fn add(&mut self, name: &str, tally: Tally) {
        let path: Vec<_> = name.split('/').filter(|part| !part.is_empty()).map(String::from).collect();
        for depth in 0..=path.len() {
            let at = self.phases.iter().position(|(known, _)| *known == path[..depth]).unwrap_or_else(|| {
                let outer = &path[..depth.saturating_sub(1)];
                let at = self
                    .phases
                    .iter()
                    .rposition(|(known, _)| known.starts_with(outer))
                    .map_or(0, |at| at + 1);
                self.phases.insert(at, (path[..depth].into(), Tally::default()));
                at
            });
            let sum = &mut self.phases[at].1;
            sum.by_kind = std::array::from_fn(|kind| sum.by_kind[kind] + tally.by_kind[kind]);
            sum.active += tally.active;
        }
    }

    /// A list with an object for the whole run, and then for each phase.
    pub fn json(&self) -> Value {
        let entry = |(path, tally): &(Vec<String>, Tally)| {
            let mut entry = json!({"phase": path.join("/"), "cycles": tally.cycles()});
            KINDS.into_iter().zip(tally.by_kind).for_each(|(kind, cycles)| entry[kind] = cycles.into());
            entry["active"] = json!(tally.share_active().map(|share| (share * 1e4).round() / 1e4));
            entry
        };
        self.phases.iter().map(entry).collect()
    }

    /// The same as a table.
    pub fn text(&self) -> String {
        let (whole, percent) = (self.cycles(), |share: f64| format!("{:.1}%", 100.0 * share));
        let line = |(path, tally): &(Vec<String>, Tally)| {
            let name =
                path.last().map_or("whole run".into(), |name| "  ".repeat(path.len()) + &printable(name));
            let mut cells =
                vec![name, thousands(tally.cycles()), percent(tally.cycles() as f64 / whole as f64)];
            cells.extend(
                tally
                    .by_kind
                    .map(|cycles| format!("{:.0}%", 100.0 * cycles as f64 / tally.cycles().max(1) as f64)),
            );
            cells
        };
        let header = ["phase", "cycles", "share"].into_iter().chain(KINDS);
        let rows: Vec<Vec<_>> =
            [header.map(String::from).collect()].into_iter().chain(self.phases.iter().map(line)).collect();
        numbers_aligned(&rows).map(|line| line + "\n").collect()
    }
}
