//! The memory that this process can really have. Work that would not fit is refused with its size, since a failed
//! allocation can only abort, and a control group that is full kills without a word.

use std::fs;
use std::path::Path;

use meshwright_geometry::Source;
use meshwright_isa::{Image, Port};

use crate::error::{Error, Result};

/// The most that a record takes while it is read and checked, as measured on segments and on labelled points.
const BYTES_A_RECORD: u64 = 280;

/// The bytes that may still be taken, if the system tells. Linux does.
pub fn available() -> Option<u64> {
    available_by(|path| fs::read_to_string(path).ok())
}

fn available_by(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let field = |file: &str, name: &str| -> Option<u64> {
        let text = read(Path::new(file))?;
        text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
    };
    let kib = |file, name| field(file, name).map(|kib| kib << 10);
    let less = |limit: Option<u64>, used| Some(limit?.saturating_sub(kib("/proc/self/status", used)?));

    // A line for each hierarchy: version 2 has no controller's name. The limits of a group's parents hold too.
    let groups = read(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let groups = groups.lines().filter_map(|line| match line.split_once(':')?.1.split_once(":/")? {
        ("", group) => Some(("/sys/fs/cgroup", group, "memory.max")),
        ("memory", group) => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
        _ => None,
    });
    let files = groups.flat_map(|(root, group, file)| {
        Path::new(group).ancestors().map(move |group| Path::new(root).join(group).join(file))
    });
    let group_limit = files.filter_map(|file| read(&file)?.trim().parse().ok()).min();
    let installed = kib("/proc/meminfo", "MemTotal:").zip(kib("/proc/meminfo", "SwapTotal:"));
    let rooms = [
        less(field("/proc/self/limits", "Max address space"), "VmSize:"),
        less(field("/proc/self/limits", "Max data size"), "VmData:"),
        less(group_limit, "VmRSS:"),
        less(installed.map(|(memory, swap)| memory + swap), "VmRSS:"),
    ];
    rooms.into_iter().flatten().min()
}

/// The most that the model's registers may take. The rest is for its threads and for what is read back.
pub fn for_the_model() -> u64 {
    available().map_or(u64::MAX, |bytes| bytes / 4 * 3)
}

fn admit(what: &str, needed: u64, help: &str) -> Result<()> {
    let Some(room) = available().filter(|&room| room < needed) else { return Ok(()) };
    let (needed, room) = (needed.div_ceil(1 << 20), room >> 20);
    Err(Error::bad_input(
        format!("{what} may need {needed} MiB, and this process can have {room} MiB more"),
        format!("{help}, or allow it more memory (see `ulimit -a`, and the limit of its container or job)"),
    ))
}

/// Refuses files whose records would not fit.
pub fn admit_sources(sources: &[Source]) -> Result<()> {
    let names: Vec<_> = sources.iter().map(Source::name).collect();
    let records = |source: &Source| {
        source.table().map_or_else(|| records_in(source.bytes()), |table| table.rows() as u64)
    };
    let needed = |source: &Source| source.bytes().len() as u64 + BYTES_A_RECORD * records(source);
    admit(&format!("reading {}", names.join(" and ")), sources.iter().map(needed).sum(), "give fewer records")
}

/// Refuses an image whose inputs and outputs would not fit. Each is held as integers and as registers, and the
/// outputs must fit in the quarter that the model leaves.
pub fn admit_ports(image: &Image) -> Result<()> {
    let machine = &image.machine;
    let bytes = |ports: &[Port]| {
        4 * machine.pes() as u64
            * ports.iter().map(|port| port.registers(machine).count() as u64).sum::<u64>()
    };
    let needed = 2 * bytes(&image.inputs) + 4 * bytes(&image.outputs);
    admit(&format!("loading and reading a {machine}"), needed, "use a smaller mesh or fold")
}

/// About how many records a file has, in any format: one for each line, for each two numbers within brackets, and
/// for each point of hex WKB.
fn records_in(bytes: &[u8]) -> u64 {
    const HEX_DIGITS_A_POINT: u64 = 32;
    let (mut halves, mut depth, mut word) = (0, 0u32, 0);
    for &byte in bytes {
        if byte.is_ascii_hexdigit() || byte == b'.' {
            halves += u64::from(word == 0 && depth > 0 && byte.is_ascii_digit());
            word += 1;
            halves += 2 * u64::from(word % HEX_DIGITS_A_POINT == 0);
            continue;
        }
        word = 0;
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            b'\n' if depth == 0 => halves += 2,
            _ => {}
        }
    }
    halves / 2
}

#[cfg(test)]
mod tests {
    use super::{available_by, records_in};

    #[test]
    fn the_tightest_limit_counts_less_what_is_in_use() {
        let with = |files: &[(&str, &str)]| {
            let usual = [
                ("/proc/self/status", "VmSize: 3 kB\nVmData: 2 kB\nVmRSS: 1 kB"),
                ("/proc/meminfo", "MemTotal: 90 kB\nSwapTotal: 11 kB"),
                ("/proc/self/limits", "Max data size  unlimited  unlimited  bytes"),
                ("/proc/self/cgroup", "4:memory:/old\n0::/job/step"),
                ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ];
            available_by(|path| Some(files.iter().chain(&usual).find(|(name, _)| path == *name)?.1.into()))
        };
        assert_eq!(with(&[]), Some(100 << 10));
        assert_eq!(with(&[("/sys/fs/cgroup/job/memory.max", "5120\n")]), Some(4096));
        assert_eq!(with(&[("/sys/fs/cgroup/memory/old/memory.limit_in_bytes", "2048\n")]), Some(1024));
        assert_eq!(with(&[("/proc/self/limits", "Max address space  4096  unlimited  bytes")]), Some(1024));
        assert_eq!(with(&[("/proc/self/limits", "Max data size  4096  unlimited  bytes")]), Some(2048));
        assert_eq!(available_by(|_| None), None);
    }

    #[test]
    fn records_are_counted_in_tables_and_in_geometries() {
        assert_eq!(records_in(b"1,2,3,4,5,6\n7,8,9,10,11,12\n"), 2);
        assert_eq!(records_in(b"LINESTRING (0 0, 1.5 -2,\n 30 4e2)"), 3);
        assert_eq!(records_in(b"{\"coordinates\": [[0, 0], [1, 1]]}"), 2);
    }
}
