//! `meshwright synth --estimate`: a machine's area, from Yosys alone.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::Result;
use crate::cli::progress::announce;
use crate::cli::{generated, output};
use crate::fpga::{Area, Estimator, Family};
use crate::isa::Machine;

/// Reads a family's name.
pub fn family() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name())).try_map(|name| {
        Family::ALL.iter().copied().find(|family| family.name() == name).ok_or("no such family")
    })
}

pub fn run(machine: Machine, family: Family, directory: &Path, as_json: bool) -> Result<()> {
    let estimator = Estimator::new(machine, family)?;
    estimator.warning().iter().for_each(output::warn);
    generated::write(directory, &estimator.files())?;
    let progress = announce("synthesizing");
    let estimate = estimator.run(directory)?;
    drop(progress);

    let Area { luts, flip_flops, block_rams, multipliers, .. } = estimate.area;
    if as_json {
        return output::print_json(&json!({
            "machine": machine,
            "family": family.name(),
            "luts": luts,
            "flip_flops": flip_flops,
            "block_rams": block_rams,
            "multipliers": multipliers,
            "whole": estimate.is_whole,
            "modules": estimate.modules,
        }));
    }
    let (Machine { registers, program_words, .. }, each) = (machine, luts / machine.all_pes() as u64);
    let caveat =
        if estimate.is_whole { "" } else { ", the sum of the modules: mapped as a whole it takes fewer" };
    let mut text = format!(
        "machine      {machine}, {registers} registers, {program_words} program words\n\
         family       {family}\n\
         LUTs         {luts} ({each} a PE){caveat}\n\
         flip-flops   {flip_flops}\n\
         block RAMs   {block_rams}\n\
         multipliers  {multipliers}\n\n\
         module, mapped apart        instances     LUTs  flip-flops  block RAMs  multipliers\n"
    );
    for module in &estimate.modules {
        let (name, instances) = (&module.name, module.instances);
        let Area { luts, flip_flops, block_rams, multipliers, .. } = module.area;
        text += &format!(
            "{name:<27} {instances:>9} {luts:>8} {flip_flops:>11} {block_rams:>11} {multipliers:>12}\n"
        );
    }
    output::print(text)
}
