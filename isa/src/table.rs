//! The one instruction table. The assembler, the encoder, random programs and the reference page read it.
//!
//! In the summaries `d`, `a` and `b` are the operands, `W` is the word size, and `C` and `F` are a PE's carry
//! and flag. An inactive PE changes none of its registers, `C`, `F` or switches, and writes on no bus; its
//! registers can still be read over the links. The PEs above a base obey every instruction, but `bany` and
//! `bnone` ask the base alone. Rows and columns are linked in the base, and within each height of a pyramid.

/// What the first operand is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldD {
    /// There is none.
    None,
    /// A PE register that is written.
    Reg,
    /// A scalar register that is written.
    ScalarOut,
    /// A scalar register that is read.
    ScalarIn,
    /// A scalar register that is read and written.
    ScalarInOut,
    /// A number from 0 to 4,095.
    Number,
}

/// What the second operand is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldA {
    /// There is none.
    None,
    /// A PE register that is read.
    Reg,
    /// A scalar register that is read.
    Scalar,
}

/// What the third operand is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldB {
    /// There is none.
    None,
    /// A PE register, or a scalar register or number cut to the word size.
    Any,
    /// A scalar register or a number: the same for every PE.
    Uniform,
    /// An address in the program.
    Target,
}

/// The part of the machine that does an instruction's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Each PE on its own.
    Local,
    /// The links between PEs.
    Link,
    /// The row or column buses, or the crossbar.
    Bus,
    /// The sequencer's arithmetic.
    Scalar,
    /// The sequencer's program counter and bank.
    Control,
}

/// Hardware that a network may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    /// Every machine has it.
    Core,
    /// Links to the four neighbours.
    Links,
    /// A way to the PEs whose index differs in one bit.
    Exchange,
    /// Row and column buses.
    Buses,
    /// Switches on the buses.
    Switches,
    /// PEs above the base, with links between parents and children.
    Trees,
    /// A crossbar between all PEs.
    Crossbar,
}

/// What an instruction does to a PE's carry and flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Effects {
    /// It reads the carry.
    pub reads_carry: bool,
    /// It writes the carry.
    pub writes_carry: bool,
    /// It reads the flag.
    pub reads_flag: bool,
    /// It writes the flag.
    pub writes_flag: bool,
}

/// From letters: lower case reads, upper case writes.
const fn effects(letters: &str) -> Effects {
    const fn holds(letters: &[u8], wanted: u8) -> bool {
        match letters {
            [] => false,
            [first, rest @ ..] => *first == wanted || holds(rest, wanted),
        }
    }
    let letters = letters.as_bytes();
    Effects {
        reads_carry: holds(letters, b'c'),
        writes_carry: holds(letters, b'C'),
        reads_flag: holds(letters, b'f'),
        writes_flag: holds(letters, b'F'),
    }
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// Its name in assembly.
    pub mnemonic: &'static str,
    /// Its first operand.
    pub d: FieldD,
    /// Its second operand.
    pub a: FieldA,
    /// Its third operand.
    pub b: FieldB,
    /// Its use of the carry and the flag.
    pub effects: Effects,
    /// What does its work.
    pub unit: Unit,
    /// The hardware that it needs.
    pub needs: Feature,
    /// What it does.
    pub summary: &'static str,
}

macro_rules! instructions {
    ($($code:literal $op:ident $mnemonic:literal ($d:ident $a:ident $b:ident) $effects:literal $unit:ident $needs:ident $summary:literal;)*) => {
        /// An operation. Its discriminant is its opcode.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum Op {
            $(#[doc = $summary] $op = $code,)*
        }

        impl Op {
            /// Every operation, by opcode.
            pub const ALL: &[Op] = &[$(Op::$op,)*];

            /// Its row of the table.
            pub fn spec(self) -> &'static Spec {
                match self {
                    $(Op::$op => &const { Spec {
                        mnemonic: $mnemonic,
                        d: FieldD::$d,
                        a: FieldA::$a,
                        b: FieldB::$b,
                        effects: effects($effects),
                        unit: Unit::$unit,
                        needs: Feature::$needs,
                        summary: $summary,
                    } },)*
                }
            }

            /// The operation with this opcode.
            pub fn from_opcode(opcode: u8) -> Option<Op> {
                match opcode {
                    $($code => Some(Op::$op),)*
                    _ => None,
                }
            }
        }
    };
}

// Opcode 0 traps, so that a program that strays into zeroed memory stops.
instructions! {
    0x00 Trap   "trap"   (None None Uniform)         ""    Control Core "Stops with the low 16 bits of `b` as the trap code.";
    0x01 Halt   "halt"   (None None None)            ""    Control Core "Stops.";
    0x02 Nop    "nop"    (None None None)            ""    Control Core "Does nothing.";
    0x03 Jump   "jump"   (None None Target)          ""    Control Core "Goes to `b`.";
    0x04 Call   "call"   (ScalarOut None Target)     ""    Control Core "Puts the next address in `d` and goes to `b`.";
    0x05 Ret    "ret"    (None Scalar None)          ""    Control Core "Goes to the address in `a`, modulo the program memory's size.";
    0x06 Loop   "loop"   (ScalarInOut None Target)   ""    Control Core "Takes 1 from `d`, and goes to `b` unless that leaves 0.";
    0x08 Beq    "beq"    (ScalarIn Scalar Target)    ""    Control Core "Goes to `b` if `d = a`.";
    0x09 Bne    "bne"    (ScalarIn Scalar Target)    ""    Control Core "Goes to `b` unless `d = a`.";
    0x0a Blt    "blt"    (ScalarIn Scalar Target)    ""    Control Core "Goes to `b` if `d < a`, signed.";
    0x0b Bge    "bge"    (ScalarIn Scalar Target)    ""    Control Core "Goes to `b` if `d >= a`, signed.";
    0x0c Bany   "bany"   (None None Target)          "f"   Control Core "Goes to `b` if any active PE has `F` set.";
    0x0d Bnone  "bnone"  (None None Target)          "f"   Control Core "Goes to `b` if no active PE has `F` set.";
    0x0e Bank   "bank"   (None None Uniform)         ""    Control Core "Sets the bank to `b`, modulo the register count. Operand `rN` is register `N xor bank`.";
    0x0f Next   "next"   (Number None Target)        ""    Control Core "If the bank is `d`, modulo the register count, sets it to 0; else adds 1 to it and goes to `b`.";

    0x10 Smov   "smov"   (ScalarOut None Uniform)    ""    Scalar Core "`d = b`.";
    0x11 Sadd   "sadd"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a + b`, in 32 bits.";
    0x12 Ssub   "ssub"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a - b`, in 32 bits.";
    0x13 Sand   "sand"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a and b`.";
    0x14 Sor    "sor"    (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a or b`.";
    0x15 Sxor   "sxor"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a xor b`.";
    0x16 Sshl   "sshl"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a` shifted left by `b` modulo 32.";
    0x17 Sshr   "sshr"   (ScalarOut Scalar Uniform)  ""    Scalar Core "`d = a` shifted right by `b` modulo 32, with zeros.";

    0x20 Add    "add"    (Reg Reg Any)               "C"   Local Core "`d = a + b`; `C` is the carry.";
    0x21 Adc    "adc"    (Reg Reg Any)               "cC"  Local Core "`d = a + b + C`; `C` is the carry.";
    0x22 Sub    "sub"    (Reg Reg Any)               "C"   Local Core "`d = a - b`; `C` is the borrow.";
    0x23 Sbc    "sbc"    (Reg Reg Any)               "cC"  Local Core "`d = a - b - C`; `C` is the borrow.";
    0x24 And    "and"    (Reg Reg Any)               ""    Local Core "`d = a and b`.";
    0x25 Or     "or"     (Reg Reg Any)               ""    Local Core "`d = a or b`.";
    0x26 Xor    "xor"    (Reg Reg Any)               ""    Local Core "`d = a xor b`.";
    0x27 Mov    "mov"    (Reg None Any)              ""    Local Core "`d = b`.";
    0x28 Mul    "mul"    (Reg Reg Any)               ""    Local Core "`d` is the low word of `a * b`.";
    0x29 Mulhu  "mulhu"  (Reg Reg Any)               ""    Local Core "`d` is the high word of `a * b`, both unsigned.";
    0x2a Mulhs  "mulhs"  (Reg Reg Any)               ""    Local Core "`d` is the high word of `a * b`, both signed.";
    0x2b Mulhsu "mulhsu" (Reg Reg Any)               ""    Local Core "`d` is the high word of `a * b`, `a` signed and `b` unsigned.";
    0x2c Shl    "shl"    (Reg Reg Uniform)           ""    Local Core "`d = a` shifted left by `b` modulo `W`.";
    0x2d Shr    "shr"    (Reg Reg Uniform)           ""    Local Core "`d = a` shifted right by `b` modulo `W`, with zeros.";
    0x2e Sar    "sar"    (Reg Reg Uniform)           ""    Local Core "`d = a` shifted right by `b` modulo `W`, with its sign.";
    0x2f Sel    "sel"    (Reg Reg Any)               "f"   Local Core "`d = a` where `F` is set, else `b`.";

    0x30 Lt     "lt"     (Reg Reg Any)               "F"   Local Core "`d = F = (a < b)`, signed.";
    0x31 Ltu    "ltu"    (Reg Reg Any)               "F"   Local Core "`d = F = (a < b)`, unsigned.";
    0x32 Ge     "ge"     (Reg Reg Any)               "F"   Local Core "`d = F = (a >= b)`, signed.";
    0x33 Geu    "geu"    (Reg Reg Any)               "F"   Local Core "`d = F = (a >= b)`, unsigned.";
    0x34 Ltc    "ltc"    (Reg Reg Any)               "cF"  Local Core "`d = F = (a < b + C)`, signed: ends a wide comparison.";
    0x35 Ltuc   "ltuc"   (Reg Reg Any)               "cF"  Local Core "`d = F = (a < b + C)`, unsigned.";
    0x36 Gec    "gec"    (Reg Reg Any)               "cF"  Local Core "`d = F = (a >= b + C)`, signed.";
    0x37 Geuc   "geuc"   (Reg Reg Any)               "cF"  Local Core "`d = F = (a >= b + C)`, unsigned.";
    0x38 Eq     "eq"     (Reg Reg Any)               "F"   Local Core "`d = F = (a = b)`.";
    0x39 Ne     "ne"     (Reg Reg Any)               "F"   Local Core "`d = F = not (a = b)`.";
    0x3a Test   "test"   (Reg Reg Any)               "F"   Local Core "`d = F =` whether `a` and `b` share a set bit.";
    0x3b Side   "side"   (Reg None Uniform)          "F"   Local Core "`d = F =` bit `b`, modulo 32, of the PE's index.";

    0x40 Row    "row"    (Reg None Uniform)          ""    Local Core "`d` is word `b`, modulo 4, of the PE's row.";
    0x41 Col    "col"    (Reg None Uniform)          ""    Local Core "`d` is word `b`, modulo 4, of the PE's column.";
    0x42 Index  "index"  (Reg None Uniform)          ""    Local Core "`d` is word `b`, modulo 4, of the PE's index.";
    0x43 Peek   "peek"   (Reg Reg Uniform)           ""    Local Core "`d = a` as it is in bank `bank xor b`, modulo the register count.";
    0x44 Mask   "mask"   (None Reg None)             ""    Local Core "Every PE, active or not, becomes active if `a` is not 0, else inactive.";
    0x45 Unmask "unmask" (None None None)            ""    Local Core "Every PE becomes active.";
    0x46 Height "height" (Reg None None)             ""    Local Trees "`d` is how many links the PE is above the base.";

    0x50 GetN   "get.n"  (Reg Reg Uniform)           ""    Link Links "`d = a` of the PE `b` rows up, modulo 1,024; past the edge 0.";
    0x51 GetS   "get.s"  (Reg Reg Uniform)           ""    Link Links "`d = a` of the PE `b` rows down, modulo 1,024; past the edge 0.";
    0x52 GetW   "get.w"  (Reg Reg Uniform)           ""    Link Links "`d = a` of the PE `b` columns left, modulo 1,024; past the edge 0.";
    0x53 GetE   "get.e"  (Reg Reg Uniform)           ""    Link Links "`d = a` of the PE `b` columns right, modulo 1,024; past the edge 0.";
    0x54 Xchg   "xchg"   (Reg Reg Uniform)           ""    Link Exchange "`d = a` of the PE whose index differs in bit `b`, modulo 32; past the edge 0. If the index has no such bit, `d = a`.";
    0x55 Parent "parent" (Reg Reg Uniform)           ""    Link Trees "`d = a` of the PE's parent; with none, 0. In the base of a mesh-of-trees an even `b` names the row's tree, and an odd one the column's.";
    0x56 Child  "child"  (Reg Reg Uniform)           ""    Link Trees "`d = a` of the PE's child `b`, modulo 4 in a pyramid and else 2; in the base, 0.";

    0x60 RowBus "bus.row" (Reg Reg None)             "f"   Bus Buses "Active PEs with `F` set write `a` on their row bus, and `d` is what the PE's segment carries, 0 with no writer. Without switches a bus takes one writer; with them, a segment's writers must agree.";
    0x61 ColBus "bus.col" (Reg Reg None)             "f"   Bus Buses "As `bus.row`, on the column bus.";
    0x62 RowOr  "or.row" (Reg Reg None)              "f"   Bus Switches "As `bus.row`, but writers may differ: the segment carries their OR.";
    0x63 ColOr  "or.col" (Reg Reg None)              "f"   Bus Switches "As `or.row`, on the column bus.";
    0x64 Switch "switch" (None None Any)             ""    Local Switches "Bits 0 to 3 of `b` close the west, east, north and south switch. Neighbours share a segment where both facing switches are closed.";
    0x65 Fetch  "fetch"  (Reg Reg None)              "f"   Bus Crossbar "Where `F` is set, `d = a` of the PE that this one aims at; elsewhere 0. Under EREW, no two may read from one PE.";
    0x66 Store  "store"  (Reg Reg None)              "f"   Bus Crossbar "Active PEs with `F` set send `a` to the PE that they aim at, and `d` is what arrives, 0 with no writer. A PE takes one writer.";
    0x67 Aim    "aim"    (None None Any)             ""    Local Crossbar "Shifts the index that the PE aims at left by `W`, and adds `b`, modulo the count of PEs. So a wide index goes in high word first.";
}

impl Op {
    /// The operation with this name in assembly.
    pub fn from_mnemonic(name: &str) -> Option<Op> {
        Op::ALL.iter().copied().find(|op| op.spec().mnemonic.eq_ignore_ascii_case(name))
    }

    /// Whether the instruction after it can run next.
    pub fn falls_through(self) -> bool {
        !matches!(self, Op::Trap | Op::Halt | Op::Jump | Op::Ret)
    }
}
