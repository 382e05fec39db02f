//! Where the RAMs and multipliers of a machine that fills an ECP5-85F go.
//!
//! nextpnr gives each hard block the nearest free site in turn. With nine sites in ten taken, the last blocks land
//! across the chip from their PEs, and the wires double in length. So these are placed here, and the logic follows.
//!
//! The chip has three bands, each a row of multipliers above a row of RAMs, and below them a fourth row of RAMs.
//! The mesh lies over the bands with its longer side along them, and the program takes the fourth row.

use meshwright_isa::{Machine, encoding};

use crate::fit::block_rams;

const BANDS: u32 = 3;
const BAND_HEIGHT: u32 = 24;
const FIRST_MULTIPLIERS_Y: u32 = 10;
const FIRST_RAMS_Y: u32 = 22;
const LAST_RAMS_Y: u32 = 82;
/// In each row, of either kind.
const SITES: u32 = 52;

/// Sites come in fours, nine columns apart but for the clock spine in the middle.
fn group_x(site: u32) -> u32 {
    4 + 9 * (site / 4) + if site / 4 >= 7 { 2 } else { 0 }
}

fn ram_site(y: u32, site: u32) -> String {
    format!("X{}/Y{y}/EBR{}", group_x(site) + 2 * (site % 4), site % 4)
}

fn multiplier_site(y: u32, site: u32) -> String {
    let offset = [0, 1, 4, 5][site as usize % 4];
    format!("X{}/Y{y}/MULT18_{offset}", group_x(site) + offset)
}

/// `count` sites, evenly along a row.
fn spread(count: usize) -> impl Iterator<Item = u32> + Clone {
    (0..count as u32).map(move |k| (2 * k + 1) * SITES / (2 * count as u32))
}

/// For each band, in order along it, the first PE of each group that shares RAMs.
fn bands(machine: &Machine, lanes: u32) -> [Vec<u32>; BANDS as usize] {
    let Machine { rows, cols, .. } = *machine;
    let mut groups: Vec<_> = (0..rows * cols)
        .step_by(lanes as usize)
        .map(|pe| {
            let (row, col) = (pe / cols, pe % cols / lanes);
            let (along, across, width) =
                if rows <= cols { (col, row, rows) } else { (row, col, cols.div_ceil(lanes)) };
            // A line that lies between two bands goes to each by turns.
            (along, across, (across * BANDS + along % BANDS) / width, pe)
        })
        .collect();
    groups.sort();
    std::array::from_fn(|band| groups.iter().filter(|it| it.2 as usize == band).map(|it| it.3).collect())
}

/// The program's RAMs, by Yosys's numbers. It drops those that hold only bits which name no register.
fn program_rams(machine: &Machine) -> impl Iterator<Item = u32> {
    let (count, used) = (block_rams(machine.program_words, 64) as u32, machine.registers.ilog2().max(5));
    let is_spare = move |bit| {
        [encoding::A_SHIFT, encoding::D_SHIFT].iter().any(|at| (at + used..at + 12).contains(&bit))
    };
    (0..count.min(64)).filter(move |&number| count < 64 || !is_spare(number))
}

/// The lines of a Yosys script that pin the blocks, or none where the placer does well alone or this plan does not fit.
pub(crate) fn pins(device: &str, machine: &Machine) -> Option<String> {
    let (lanes, pes) = (meshwright_hdl::pes_per_ram(machine), machine.pes() as u32);
    let is_plain = machine.all_pes() == machine.pes()
        && machine.word_bits <= 16
        && block_rams(machine.registers, lanes * machine.word_bits) == 1;
    let is_crowded = pes.max(2 * pes.div_ceil(lanes)) > (BANDS - 1) * SITES;
    if !(device.ends_with("85k") && is_plain && is_crowded) {
        return None;
    }
    let mut script = String::new();
    // A `?` stands for a bracket, which a pattern would take for a set of letters.
    let mut pin = |site: String, cell: &str, kind: &str| {
        script += &format!("setattr -set BEL \"{site}\" c:*{cell} t:{kind} %i\n");
    };
    let pe_path = |pe: u32| format!("row?{}?.col?{}?.u_pe.", pe / machine.cols, pe % machine.cols);
    let mut free = Vec::new();
    for (band, groups) in (0..).zip(bands(machine, lanes)) {
        let members: Vec<u32> = groups.iter().flat_map(|&first| first..pes.min(first + lanes)).collect();
        let copies = |&first: &u32| {
            ["a", "b"].map(|copy| match lanes {
                1 => format!("{}u_copy_{copy}.*", pe_path(first)),
                _ => format!("from_pe?{first}?.u_shared_ram.copy_{copy}.*"),
            })
        };
        let rams: Vec<String> = groups.iter().flat_map(copies).collect();
        if members.len().max(rams.len()) > SITES as usize {
            return None;
        }
        for (&pe, site) in members.iter().zip(spread(members.len())) {
            let site = multiplier_site(FIRST_MULTIPLIERS_Y + band * BAND_HEIGHT, site);
            pin(site, &(pe_path(pe) + "*"), "MULT18X18D");
        }
        let (y, taken) = (FIRST_RAMS_Y + band * BAND_HEIGHT, spread(rams.len()));
        rams.iter().zip(taken.clone()).for_each(|(ram, site)| pin(ram_site(y, site), ram, "*16KD"));
        free = (0..SITES).filter(|&site| taken.clone().all(|it| it != site)).map(|site| (y, site)).collect();
    }
    free.extend((0..SITES).map(|site| (LAST_RAMS_Y, site)));
    free.sort_by_key(|&(y, site)| (y != LAST_RAMS_Y, (2 * site).abs_diff(SITES - 1)));
    for (number, (y, site)) in program_rams(machine).zip(free) {
        pin(ram_site(y, site), &format!("u_program_ram.words.0.{number}"), "*16KD");
    }
    Some(script)
}
