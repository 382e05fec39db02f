//! The commands of `meshwright debug`.

use std::collections::BTreeSet;

use crate::isa::{Image, Machine, Place, Plane, Port, Reg, Stop};
use crate::sim::{Options, State, Walk};
use crate::views::Phases;
use crate::views::escape::printable;
use crate::views::text::numbers_aligned;
use crate::{Error, Job, Result};

/// What `help` prints.
pub const HELP: &str = "  break ADDRESS|PHASE     stop before an instruction, or on entering a phase
  delete [ADDRESS|PHASE]  remove a breakpoint, or all
  continue                run to a breakpoint, or to the end
  step [N]                run one instruction, or N
  print WHAT [ROW COL]    show r3, an input or output, flag, carry, active, switches, bus or aim
                          in 16x16 PEs from ROW and COL; or s3, or bank
  hex WHAT [ROW COL]      the same, in hexadecimal
  list [ADDRESS]          show the program around here, or there
  phases                  show where each phase starts
  restart, help, quit
A command may be cut short, and at a terminal an empty line repeats it.
";

const COMMANDS: [&str; 11] =
    ["break", "continue", "delete", "help", "hex", "list", "print", "phases", "quit", "restart", "step"];
const STATES: [(&str, State); 6] = [
    ("flag", State::Flag),
    ("carry", State::Carry),
    ("active", State::Active),
    ("switches", State::Switches),
    ("bus", State::Bus),
    ("aim", State::Aim),
];
const MOST_SIDE: usize = 16;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Breakpoint {
    Address(u32),
    Phase(String),
}

/// Whether `name` is `phase`, or any run of the parts of its path.
fn is_in(phase: &str, name: &str) -> bool {
    format!("/{phase}/").contains(&format!("/{name}/"))
}

fn number(text: &str) -> Result<usize> {
    text.parse().map_err(|_| Error::bad_input(format!("`{text:.40}` is not a number"), "give a whole number"))
}

/// A run that waits for commands.
pub struct Debugger<'a> {
    job: &'a Job,
    options: Options,
    walk: Walk<'a>,
    phases: Phases<'a>,
    /// That of the upcoming instruction.
    phase: usize,
    breakpoints: BTreeSet<Breakpoint>,
}

impl<'a> Debugger<'a> {
    pub fn new(job: &'a Job, options: Options) -> Result<Self> {
        let (walk, mut phases) = (Walk::new(job.image(), job.inputs(), &options)?, Phases::new(job.image()));
        Ok(Debugger { job, options, walk, phase: phases.pass(0), phases, breakpoints: BTreeSet::new() })
    }

    /// The reply to a line; none to `quit`.
    pub fn obey(&mut self, line: &str) -> Result<Option<String>> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (image, rest) = (self.job.image(), rest.trim());
        Ok(Some(match (COMMANDS.into_iter().find(|command| command.starts_with(word)), rest) {
            _ if word.is_empty() => String::new(),
            (Some("break"), place) => {
                self.breakpoints.insert(self.breakpoint(place)?);
                String::new()
            }
            (Some("delete"), place) => {
                let unwanted = (!place.is_empty()).then(|| self.breakpoint(place)).transpose()?;
                self.breakpoints.retain(|kept| unwanted.as_ref().is_some_and(|unwanted| unwanted != kept));
                String::new()
            }
            (Some("continue"), "") => self.advance(usize::MAX)?,
            (Some("step"), "") => self.advance(1)?,
            (Some("step"), count) => self.advance(number(count)?)?,
            (Some(command @ ("print" | "hex")), what) => self.print(what, command == "hex")?,
            (Some("list"), "") => self.list(self.walk.upcoming().address),
            (Some("list"), address) => self.list(self.address(address)?),
            (Some("phases"), "") => {
                let named = image.phases.iter().filter(|phase| !phase.name.is_empty());
                named.map(|phase| format!("{:6}  {}\n", phase.start, printable(&phase.name))).collect()
            }
            (Some("restart"), "") => {
                let fresh = Debugger::new(self.job, self.options.clone())?;
                *self = Debugger { breakpoints: std::mem::take(&mut self.breakpoints), ..fresh };
                self.position()
            }
            (Some("help"), _) => HELP.into(),
            (Some("quit"), "") => return Ok(None),
            _ => return Err(Error::bad_input(format!("`{line:.40}` is no command"), "`help` lists them")),
        }))
    }

    fn address(&self, text: &str) -> Result<u32> {
        let (address, last) = (number(text.trim_start_matches('L'))?, self.job.image().program.len() - 1);
        let past = || Error::bad_input(format!("there is no address {address}"), format!("give 0 to {last}"));
        (address <= last).then_some(address as u32).ok_or_else(past)
    }

    fn breakpoint(&self, place: &str) -> Result<Breakpoint> {
        if !place.is_empty() && self.phases.names.iter().any(|phase| is_in(phase, place)) {
            Ok(Breakpoint::Phase(place.into()))
        } else if place.trim_start_matches('L').starts_with(|first: char| first.is_ascii_digit()) {
            self.address(place).map(Breakpoint::Address)
        } else {
            Err(Error::bad_input(
                format!("there is no phase `{place:.40}`"),
                "give an address, or a name from `phases`",
            ))
        }
    }

    fn advance(&mut self, count: usize) -> Result<String> {
        let mut stepped = || {
            for _ in 0..count {
                self.walk.step()?;
                if self.walk.stop().is_some() {
                    break;
                }
                let address = self.walk.upcoming().address;
                let left = std::mem::replace(&mut self.phase, self.phases.pass(address));
                let within = |phase: usize, name| is_in(&self.phases.names[phase], name);
                if self.breakpoints.iter().any(|breakpoint| match breakpoint {
                    Breakpoint::Address(wanted) => *wanted == address,
                    Breakpoint::Phase(name) => {
                        left != self.phase && within(self.phase, name) && !within(left, name)
                    }
                }) {
                    break;
                }
            }
            // Brings a breach of the bus rules to light.
            self.walk.read(State::Flag)
        };
        stepped()?;
        Ok(self.position())
    }

    /// The cycle, the phase and the upcoming instruction.
    pub fn position(&self) -> String {
        let (cycles, address) = (self.walk.cycles(), self.walk.upcoming().address);
        let phase = match &self.phases.names[self.phase][..] {
            "" => String::new(),
            name => format!(", in {}", printable(name)),
        };
        match self.walk.stop() {
            Some(Stop::Halt) => format!("halted after {cycles} cycles\n"),
            Some(Stop::Trap(code)) => {
                format!("trapped with code {code} at {address}{phase}, after {cycles} cycles\n")
            }
            None => format!(
                "cycle {cycles}{phase}, before {address}: {}\n",
                self.job.image().program[address as usize]
            ),
        }
    }

    fn list(&self, around: u32) -> String {
        let lines = (0..).zip(&self.job.image().program).skip(around.saturating_sub(4) as usize).take(10);
        let mark = |address: u32| match self.breakpoints.contains(&Breakpoint::Address(address)) {
            _ if address == self.walk.upcoming().address => '>',
            true => '*',
            false => ' ',
        };
        lines
            .map(|(address, instruction)| format!("{} {address:5}  {instruction}\n", mark(address)))
            .collect()
    }

    fn print(&mut self, what: &str, hex: bool) -> Result<String> {
        let (name, top, left) = match what.split_whitespace().collect::<Vec<_>>()[..] {
            [name] => (name, 0, 0),
            [name, row, col] => (name, number(row)?, number(col)?),
            _ => {
                return Err(Error::bad_input(
                    "`print` takes a name, and perhaps a row and a column",
                    "write `print r0`",
                ));
            }
        };
        let image = self.job.image();
        let written = |word: u32, bits: u32| match hex {
            true => format!("{word:x}"),
            false => ((word << (32 - bits)) as i32 >> (32 - bits)).to_string(),
        };
        let numbered = |prefix: char| name.strip_prefix(prefix).and_then(|digits| digits.parse::<u16>().ok());
        let register = numbered('r').map(|number| State::Register(Reg(number ^ self.walk.bank() as u16)));
        let state = STATES.iter().find(|(known, _)| *known == name).map(|&(_, state)| state).or(register);
        let scalar = numbered('s').and_then(|number| self.walk.scalars().get(usize::from(number)).copied());
        // An input's registers are free for other use once it is read, and an output's are until it is written.
        let ports = [&image.inputs, &image.outputs];
        let first = usize::from(self.walk.stop().is_some());
        let port = ports[first].iter().chain(ports[1 - first]).find(|port| port.name == name);

        let mut above = String::new();
        let cells = if let Some(port) = port {
            self.port(port, hex)?
        } else if let Some(state) = state {
            let words = self.walk.read_all(state)?;
            let cells: Vec<_> =
                words.into_iter().map(|word| written(word, image.machine.word_bits)).collect();
            above = heights(&cells, &image.machine);
            cells
        } else if let Some(word) = scalar.or((name == "bank").then(|| self.walk.bank())) {
            return Ok(written(word, 32) + "\n");
        } else {
            let ports: BTreeSet<_> = ports.into_iter().flatten().map(|port| port.name.as_str()).collect();
            let known: Vec<_> =
                ["r0", "s0", "bank"].into_iter().chain(STATES.map(|(name, _)| name)).chain(ports).collect();
            return Err(Error::bad_input(
                format!("there is no `{name:.40}`"),
                format!("try {}", known.join(", ")),
            ));
        };
        grid(&cells, image.machine.rows as usize, image.machine.cols as usize, [top, left])
            .map(|base| base + &above)
    }

    /// Each PE's value of a port, in the present bank.
    fn port(&mut self, port: &Port, hex: bool) -> Result<Vec<String>> {
        let machine = self.job.image().machine;
        let reading = Image { outputs: vec![port.clone()], ..Image::new(machine, Vec::new()) };
        let plane =
            |register| self.walk.read(State::Register(register)).map(|words| Plane { register, words });
        let planes = port.registers(&machine).map(plane).collect::<std::result::Result<_, _>>()?;
        let (column, bank) = (reading.columns(planes).remove(0), (self.walk.bank() % machine.fold) as usize);
        let values = (0..machine.pes()).map(|pe| column.get(pe * machine.fold as usize + bank));
        Ok(values.map(|value| if hex { format!("{value:x}") } else { value.to_string() }).collect())
    }
}

/// A line for each height above the base.
fn heights(cells: &[String], machine: &Machine) -> String {
    let upper: Vec<_> = machine.places().zip(cells).skip(machine.pes()).collect();
    let line = |level: &[(Place, &String)]| {
        let cells = level.iter().take(MOST_SIDE).map(|(_, cell)| cell.as_str());
        let cells: Vec<_> = cells.chain((level.len() > MOST_SIDE).then_some("...")).collect();
        format!("height {}: {}\n", level[0].0.height, cells.join(" "))
    };
    upper.chunk_by(|one, next| one.0.height == next.0.height).map(line).collect()
}

fn grid(cells: &[String], rows: usize, cols: usize, [top, left]: [usize; 2]) -> Result<String> {
    if top >= rows || left >= cols {
        let message = format!("there is no PE at row {top}, column {left}");
        return Err(Error::bad_input(message, format!("the mesh is {rows}x{cols}, counted from 0")));
    }
    let (down, across) = (top..rows.min(top + MOST_SIDE), left..cols.min(left + MOST_SIDE));
    let line = |name: String, cell: &dyn Fn(usize) -> String| {
        [name].into_iter().chain(across.clone().map(cell)).collect()
    };
    let mut lines: Vec<Vec<String>> = vec![line(String::new(), &|col| format!("col {col}"))];
    lines.extend(down.clone().map(|row| line(format!("row {row}"), &|col| cells[row * cols + col].clone())));
    let mut text: String = numbers_aligned(&lines).map(|line| line + "\n").collect();
    if down.len() * across.len() < rows * cols {
        text +=
            &format!("(part of the {rows}x{cols} mesh; a row and a column after the name show another)\n");
    }
    Ok(text)
}
