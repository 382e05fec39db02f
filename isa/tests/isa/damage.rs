//! Damaged files are refused, or read as something that can run. None causes a panic.

use meshwright_isa::{Image, Machine};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::samples::{ASSEMBLY, IMAGE, MACHINE};
use crate::{assembled, sealed, seeded};

#[test]
fn every_cut_and_every_flipped_bit_of_an_image_is_refused() {
    for length in 0..IMAGE.len() {
        assert!(Image::from_bytes("cut.img", &IMAGE[..length]).is_err(), "cut to {length} bytes");
    }
    for bit in 0..8 * IMAGE.len() {
        let mut bytes = IMAGE.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(Image::from_bytes("flipped.img", &bytes).is_err(), "bit {bit}");
    }
}

#[test]
fn damage_under_a_right_checksum_gives_an_error_or_a_sound_image() {
    let body = &IMAGE[..IMAGE.len() - 4];
    let cuts = (0..body.len()).map(|length| body[..length].to_vec());
    let flips = (0..8 * body.len()).map(|bit| {
        let mut bytes = body.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for bytes in cuts.chain(flips) {
        match Image::from_bytes("resealed.img", &sealed(&bytes)) {
            Ok(image) => assert_eq!(image.check(), Ok(())),
            Err(error) => assert!(error.message.starts_with("resealed.img"), "{error}"),
        }
    }
}

fn spliced(text: &str, place: Index, cut: usize, insert: &str) -> String {
    let start = place.index(text.len());
    let kept =
        [&text.as_bytes()[..start], insert.as_bytes(), &text.as_bytes()[text.len().min(start + cut)..]];
    String::from_utf8_lossy(&kept.concat()).into_owned()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn edited_text_gives_an_error_that_names_the_file_or_a_sound_result(
        place: Index,
        cut in 0..6usize,
        insert in "[-0-9x:,.=\"\\\\\n é\0]{0,3}|9{5,25}",
    ) {
        match assembled(&spliced(ASSEMBLY, place, cut, &insert)) {
            Ok(image) => prop_assert_eq!(image.check(), Ok(())),
            Err(error) => prop_assert!(error.message.starts_with("test.s") && !error.help.is_empty()),
        }
        match Machine::from_toml("machine.toml", &spliced(MACHINE, place, cut, &insert)) {
            Ok(machine) => prop_assert_eq!(machine.check(), Ok(())),
            Err(error) => prop_assert!(error.message.starts_with("machine.toml") && !error.help.is_empty()),
        }
    }
}
