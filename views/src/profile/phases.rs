//! The phase that a run is in. A subroutine's code stands once, but counts in the phase of each caller.

use std::collections::HashMap;

use meshwright_isa::{Image, Machine, Op};

/// A phase, by its place in [`Phases::names`].
pub type PhaseId = usize;

/// A call that has not returned.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Call {
    caller: PhaseId,
    /// The phase of the subroutine's `ret`. Those within it are the subroutine's own.
    home: PhaseId,
}

/// Follows a run through its phases.
pub struct Phases<'a> {
    image: &'a Image,
    /// Each as `outer/inner`. The first is empty, for code in no phase.
    pub names: Vec<String>,
    /// For each address, its phase as written, and that of the next `ret`.
    written: Vec<(PhaseId, PhaseId)>,
    calls: Vec<Call>,
    seen: HashMap<(Call, PhaseId), PhaseId>,
    last: ((Call, PhaseId), PhaseId),
}

impl<'a> Phases<'a> {
    /// Before the first instruction of `image`.
    pub fn new(image: &'a Image) -> Self {
        let (written, calls, seen, last) = Default::default();
        let mut phases = Phases { image, names: vec![String::new()], written, calls, seen, last };
        let mut home = 0;
        for (address, instruction) in image.program.iter().enumerate().rev() {
            let phase = phases.named(image.phase_at(address as u32).unwrap_or(""));
            home = if instruction.op == Op::Ret { phase } else { home };
            phases.written.push((phase, home));
        }
        phases.written.reverse();
        phases
    }

    fn named(&mut self, name: &str) -> PhaseId {
        self.names.iter().rposition(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }

    /// The phase of the instruction at `address`, which is about to run. Each is to be passed, in turn.
    pub fn pass(&mut self, address: u32) -> PhaseId {
        let place = (self.calls.last().copied().unwrap_or_default(), self.written[address as usize].0);
        if place != self.last.0 {
            self.last = (place, self.seen.get(&place).copied().unwrap_or_else(|| self.first_visit(place)));
        }
        let (instruction, phase) = (self.image.program[address as usize], self.last.1);
        match (instruction.op, instruction.target()) {
            // Any deeper, and there is no register for the way back.
            (Op::Call, Some(target)) if self.calls.len() < Machine::SCALARS as usize => {
                self.calls.push(Call { caller: phase, home: self.written[target as usize].1 });
            }
            (Op::Ret, _) => drop(self.calls.pop()),
            _ => {}
        }
        phase
    }

    fn first_visit(&mut self, place @ (Call { caller, home }, written): (Call, PhaseId)) -> PhaseId {
        let parts = |phase: PhaseId| self.names[phase].split('/').filter(|part| !part.is_empty());
        let shared = parts(home).zip(parts(written)).take_while(|(one, other)| one == other).count();
        let name = parts(caller).chain(parts(written).skip(shared)).collect::<Vec<_>>().join("/");
        let phase = self.named(&name);
        self.seen.insert(place, phase);
        phase
    }
}
