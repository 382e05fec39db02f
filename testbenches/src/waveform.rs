//! Frames as a VCD file. Cycle n starts at 10n ns.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use meshwright_isa::{Axis, Image, Machine, Outcome, Place, Plane, Reg};
use meshwright_sim::Options;
use meshwright_tools::Reaper;
use tempfile::NamedTempFile;
use vcd::{IdCode, TimescaleUnit, Value, Writer};

use crate::Mismatch;
use crate::frame::{ADDRESS, Frame, HELD, ModelProbe, NONE, REGISTER, RUNNING, Signal, WRITTEN};
use crate::{RtlError, error::at};

/// A waveform to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// The VCD file.
    pub path: PathBuf,
    /// The cycles that it holds.
    pub cycles: Range<u64>,
}

/// As [`meshwright_sim::run`], and writes what lockstep compares to a VCD file, even if the run fails.
pub fn trace_model(
    image: &Image,
    inputs: &[Plane],
    read: &[Reg],
    options: &Options,
    trace: &Trace,
) -> Result<Outcome, RtlError> {
    let mut probe = ModelProbe::new(image, inputs, options)?;
    let mut waveform = Waveform::create(&trace.path, &image.machine, &["model"])?;
    for cycle in 0..trace.cycles.end {
        // A failure ends the waveform, and the run below reports it.
        if probe.ending.is_some() || probe.advance().is_err() {
            break;
        }
        if trace.cycles.contains(&cycle) {
            waveform.add(cycle, &[&probe.frame])?;
        }
        if let Some(progress) = options.progress.as_ref().filter(|_| cycle % 1024 == 0) {
            progress(cycle);
        }
    }
    waveform.finish()?;
    Ok(meshwright_sim::run(image, inputs, read, options)?)
}

/// A file that takes the name `path` only when it is whole.
pub(crate) fn staged_beside(path: &Path) -> Result<(NamedTempFile, Reaper), RtlError> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let file = tempfile::Builder::new()
        .make_in(directory, |name| std::fs::File::create_new(name))
        .map_err(at(path))?;
    let reaper = Reaper::new(&[file.path()], Stdio::null());
    Ok((file, reaper))
}

fn scope_of(Place { height, row, col, tree }: Place) -> String {
    let kind = match tree {
        Some(Axis::Row) => "row_tree",
        Some(Axis::Col) => "col_tree",
        None => "above",
    };
    if height == 0 { format!("pe_{row}_{col}") } else { format!("{kind}_{height}_pe_{row}_{col}") }
}

struct Wire {
    id: IdCode,
    /// Which of a cycle's frames it is in.
    scope: usize,
    signal: &'static Signal,
    pe: Option<usize>,
    bits: u32,
    last: Option<u32>,
}

pub(crate) struct Waveform {
    path: PathBuf,
    file: BufWriter<NamedTempFile>,
    clock: IdCode,
    wires: Vec<Wire>,
    end: u64,
    _reaper: Reaper,
}

impl Waveform {
    pub fn create(path: &Path, machine: &Machine, scopes: &[&str]) -> Result<Waveform, RtlError> {
        let (file, reaper) = staged_beside(path)?;
        let mut file = BufWriter::new(file);
        let (clock, wires) = declare(Writer::new(&mut file), machine, scopes).map_err(at(path))?;
        Ok(Waveform { path: path.to_path_buf(), file, clock, wires, end: 0, _reaper: reaper })
    }

    /// Adds a cycle, with a frame for each scope.
    pub fn add(&mut self, cycle: u64, frames: &[&Frame]) -> Result<(), RtlError> {
        self.end = 10 * (cycle + 1);
        let mut vcd = Writer::new(&mut self.file);
        let mut write = || {
            vcd.timestamp(10 * cycle)?;
            vcd.change_scalar(self.clock, true)?;
            for wire in &mut self.wires {
                let word = frames[wire.scope].get(wire.signal, wire.pe);
                if wire.last.replace(word) == Some(word) {
                    continue;
                } else if wire.bits == 1 {
                    vcd.change_scalar(wire.id, word == 1)?;
                } else if word == NONE && wire.pe.is_none() {
                    vcd.change_vector(wire.id, [Value::Z])?;
                } else {
                    let bits = (0..=word.max(1).ilog2()).rev().map(|bit| Value::from(word >> bit & 1 == 1));
                    vcd.change_vector(wire.id, bits)?;
                }
            }
            vcd.timestamp(10 * cycle + 5)?;
            vcd.change_scalar(self.clock, false)
        };
        write().map_err(at(&self.path))
    }

    pub fn finish(mut self) -> Result<(), RtlError> {
        Writer::new(&mut self.file).timestamp(self.end).map_err(at(&self.path))?;
        let file = self.file.into_inner().map_err(|error| at(&self.path)(error.into_error()))?;
        file.persist(&self.path).map(drop).map_err(|error| at(&self.path)(error.error))
    }
}

fn declare(
    mut vcd: Writer<impl Write>,
    machine: &Machine,
    scopes: &[&str],
) -> io::Result<(IdCode, Vec<Wire>)> {
    vcd.timescale(1, TimescaleUnit::NS)?;
    vcd.add_module("meshwright")?;
    let (clock, mut wires) = (vcd.add_wire(1, "clk")?, Vec::new());
    for (scope, name) in scopes.iter().enumerate() {
        let mut add = |vcd: &mut Writer<_>, signal: &'static Signal, pe| {
            let bits = signal.bits.unwrap_or(machine.word_bits);
            vcd.add_wire(bits, signal.name)
                .map(|id| wires.push(Wire { id, scope, signal, pe, bits, last: None }))
        };
        vcd.add_module(name)?;
        [&RUNNING, &ADDRESS, &REGISTER].into_iter().try_for_each(|signal| add(&mut vcd, signal, None))?;
        for (pe, place) in machine.places().enumerate() {
            vcd.add_module(&scope_of(place))?;
            WRITTEN.into_iter().chain(HELD).try_for_each(|signal| add(&mut vcd, signal, Some(pe)))?;
            vcd.upscope()?;
        }
        vcd.upscope()?;
    }
    vcd.upscope()?;
    vcd.enddefinitions().map(|()| (clock, wires))
}

impl Mismatch {
    /// Writes the cycles around it as a VCD file, with the scopes `model` and `rtl`.
    pub fn write_waveform(&self, path: &Path) -> Result<(), RtlError> {
        let mut waveform = Waveform::create(path, &self.machine, &["model", "rtl"])?;
        for (cycle, [model, rtl]) in &self.around {
            waveform.add(*cycle, &[model, rtl])?;
        }
        waveform.finish()
    }
}
