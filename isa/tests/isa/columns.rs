//! Integers of any width, into planes and out again.

use meshwright_isa::Column;
use num_bigint::BigInt;
use proptest::prelude::*;

use crate::{assembled, seeded};

#[test]
fn a_folded_shuffled_column_lands_in_the_stated_registers() {
    let text = ".machine rows=2, cols=4, word_bits=8, fold=2\n.layout shuffled\n.input x, r2, i12\nhalt";
    let image = assembled(text).unwrap();
    let mut column = Column::new(&image.inputs[0], &image.machine);
    // Row 5 is bank 1 of index 2, which is the first PE of the second row.
    column.set(5, -300).unwrap();
    let words: Vec<(u16, u32)> =
        image.planes(&[column]).iter().map(|plane| (plane.register.0, plane.words[4])).collect();
    assert_eq!(words, [(2, 0), (3, 0xd4), (4, 0), (5, 0xfe)]);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_ends_of_a_port_go_through_and_what_lies_past_them_is_refused(bits in 1..200usize, signed: bool, word in 0..3) {
        let kind = format!("{}{bits}", if signed { 'i' } else { 'u' });
        let text = format!(".machine rows=1, cols=2, word_bits={}\n.input x, r0, {kind}\n.output x, r0, {kind}\nhalt", 8 << word);
        let image = assembled(&text).unwrap();
        let least = if signed { -(BigInt::from(1) << (bits - 1)) } else { BigInt::ZERO };
        let most: BigInt = &least + (BigInt::from(1) << bits) - 1;
        let mut column = Column::new(&image.inputs[0], &image.machine);
        for (value, fits) in [(&least - 1, false), (&most + 1, false), (least.clone(), true), (most.clone(), true)] {
            if let Ok(small) = i128::try_from(&value) {
                prop_assert_eq!(column.set(0, small).is_ok(), fits);
                prop_assert!(!fits || column.get(0) == value);
            }
            prop_assert_eq!(column.set_wide(1, &value).is_ok(), fits);
        }
        column.set_wide(0, &least).unwrap();
        let read = &image.columns(image.planes(&[column]))[0];
        prop_assert_eq!([read.get(0), read.get(1)], [least, most]);
    }
}
