//! What can be read of the PEs.

use meshwright_isa::Reg;

/// Something that every PE holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// A register, as numbered with the bank at 0.
    Register(Reg),
    /// The carry, 0 or 1.
    Carry,
    /// The flag, 0 or 1.
    Flag,
    /// 1 if the PE is active, else 0.
    Active,
    /// Its four switches, as `switch` sets them.
    Switches,
    /// The bus value that it last latched.
    Bus,
    /// The index that it aims at; 0 without a crossbar.
    Aim,
}
