//! Between a port's integers and the register planes that the backends load and read.

use num_bigint::{BigInt, Sign};

use crate::message::shown;
use crate::{Image, ImageError, Layout, Machine, Port, Reg};

/// One register across the mesh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plane {
    /// The register, with the bank at 0.
    pub register: Reg,
    /// Its word in each PE, in row-major order.
    pub words: Vec<u32>,
}

/// A port's integer for each virtual PE, in the image's [`Layout`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    port: Port,
    /// Two's complement, lowest first, `stride` to a value.
    limbs: Vec<u32>,
    stride: usize,
}

impl Column {
    /// A column of zeros.
    pub fn new(port: &Port, machine: &Machine) -> Column {
        let stride = port.bits.div_ceil(32) as usize;
        Column { port: port.clone(), limbs: vec![0; stride * machine.virtual_pes()], stride }
    }

    /// The port that it is for.
    pub fn port(&self) -> &Port {
        &self.port
    }

    /// How many values it holds: one for each virtual PE.
    pub fn rows(&self) -> usize {
        self.limbs.len() / self.stride
    }

    fn limbs_of(&self, row: usize) -> &[u32] {
        &self.limbs[row * self.stride..][..self.stride]
    }

    /// The value in `row`.
    pub fn get(&self, row: usize) -> BigInt {
        let limbs = self.limbs_of(row);
        let value = BigInt::from_slice(Sign::Plus, limbs);
        if self.is_negative(row) { value - (BigInt::from(1) << (32 * self.stride)) } else { value }
    }

    /// The low 32 bits of the value in `row`: all of an id, a count or a truth value.
    pub fn get_small(&self, row: usize) -> usize {
        self.limbs_of(row)[0] as usize
    }

    fn is_negative(&self, row: usize) -> bool {
        self.port.signed && self.limbs_of(row)[self.stride - 1] >> 31 == 1
    }

    /// Sets the value in `row`, unless the port is too narrow for it.
    pub fn set(&mut self, row: usize, value: i128) -> Result<(), ImageError> {
        let magnitude = 128 - (if value < 0 { !value } else { value }).leading_zeros();
        self.admit(&value, value < 0, magnitude.into())?;
        for (k, limb) in self.limbs[row * self.stride..][..self.stride].iter_mut().enumerate() {
            *limb = (value >> (32 * k).min(127)) as u32;
        }
        Ok(())
    }

    /// As [`Column::set`], for a value of any size.
    pub fn set_wide(&mut self, row: usize, value: &BigInt) -> Result<(), ImageError> {
        let negative = value.sign() == Sign::Minus;
        let plain = if negative { !value } else { value.clone() };
        self.admit(value, negative, plain.bits())?;
        let mut digits = plain.iter_u32_digits();
        for limb in &mut self.limbs[row * self.stride..][..self.stride] {
            *limb = digits.next().unwrap_or(0) ^ if negative { u32::MAX } else { 0 };
        }
        Ok(())
    }

    fn admit(
        &self,
        value: &dyn std::fmt::Display,
        negative: bool,
        magnitude_bits: u64,
    ) -> Result<(), ImageError> {
        let Port { name, bits, signed, .. } = &self.port;
        if (*signed || !negative) && magnitude_bits + u64::from(*signed) <= u64::from(*bits) {
            return Ok(());
        }
        let kind = if *signed { "signed" } else { "unsigned" };
        Err(ImageError::new(
            format!(
                "{:.60} does not fit input {}, which is {bits}-bit {kind}",
                value.to_string(),
                shown(name)
            ),
            "make the image with a wider input",
        ))
    }

    /// Makes the bits above the port's own agree with its sign, whatever the program left there.
    fn extend(&mut self) {
        let spare = 32 * self.stride as u32 - self.port.bits;
        for top in self.limbs.iter_mut().skip(self.stride - 1).step_by(self.stride) {
            *top = if self.port.signed {
                ((*top << spare) as i32 >> spare) as u32
            } else {
                *top << spare >> spare
            };
        }
    }
}

impl Image {
    /// For each PE in row-major order, the row of data in its bank 0.
    fn first_rows(&self) -> Vec<u32> {
        let fold = self.machine.fold;
        match self.layout {
            Layout::RowMajor => (0..self.machine.pes() as u32).map(|pe| pe * fold).collect(),
            Layout::Shuffled => self.machine.shape().indices().map(|index| index * fold).collect(),
        }
    }

    /// The limb, and the bit of it, at which a value's word starts.
    fn start_of(&self, word: usize) -> (usize, usize) {
        let bit = word * self.machine.word_bits as usize;
        (bit / 32, bit % 32)
    }

    /// The planes that load these columns.
    pub fn planes(&self, columns: &[Column]) -> Vec<Plane> {
        let (rows, mask) = (self.first_rows(), self.machine.word_mask());
        let mut planes = Vec::new();
        for column in columns {
            for (register, bank, word) in self.loaded(&column.port) {
                let (limb, bit) = self.start_of(word);
                let words = rows.iter().map(|&row| column.limbs_of(row as usize + bank)[limb] >> bit & mask);
                planes.push(Plane { register, words: words.collect() });
            }
        }
        planes
    }

    /// The outputs, from the planes of [`Image::output_registers`].
    pub fn columns(&self, planes: Vec<Plane>) -> Vec<Column> {
        let rows = self.first_rows();
        let mut planes = planes.into_iter();
        let gather = |port: &Port| {
            let mut column = Column::new(port, &self.machine);
            for ((_, bank, word), plane) in self.unloaded(port).zip(&mut planes) {
                let (limb, bit) = self.start_of(word);
                for (&row, word) in rows.iter().zip(plane.words) {
                    column.limbs[(row as usize + bank) * column.stride + limb] |= word << bit;
                }
            }
            column.extend();
            column
        };
        self.outputs.iter().map(gather).collect()
    }
}
