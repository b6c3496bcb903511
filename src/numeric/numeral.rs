//! Writes decimal numbers of the usual sizes quickly, eight digits at a time.

use super::real::POWERS_OF_TEN;

/// The digits that one word of the machine holds, one to a byte, and the count that they reach.
const WORD: usize = 8;
const WORD_LIMIT: u64 = 10_u64.pow(WORD as u32);
const ZEROS: u64 = u64::from_le_bytes([b'0'; WORD]);

const POWERS: [u64; 2 * WORD + 1] = {
    let mut powers = [1; 2 * WORD + 1];
    let mut exponent = 0;
    while exponent < powers.len() {
        powers[exponent] = POWERS_OF_TEN[exponent] as u64;
        exponent += 1;
    }
    powers
};

/// A number with at most 8 digits before its point and 16 after it.
pub(super) struct Numeral {
    is_negative: bool,
    whole: u64,
    fraction: u64,
    places: usize,
}

/// `0000` to `9999` as text, with the first digit in the lowest byte.
static FOURS: [u32; 10_000] = {
    let mut fours = [0; 10_000];
    let mut value = 0;
    while value < fours.len() {
        let digits =
            (value / 1000) | (value / 100 % 10) << 8 | (value / 10 % 10) << 16 | (value % 10) << 24;
        fours[value] = (digits as u64 | ZEROS) as u32;
        value += 1;
    }
    fours
};

/// A number below 10⁸ as text, with the first digit in the lowest byte.
fn digits(number: u64) -> u64 {
    let four = |value: u32| u64::from(FOURS[value as usize]);
    four(number as u32 / 10_000) | four(number as u32 % 10_000) << 32
}

/// A word that begins with the last `count` of `digits`.
fn last(digits: u64, count: usize) -> [u8; WORD] {
    digits.wrapping_shr(8 * (WORD - count) as u32).to_le_bytes()
}

impl Numeral {
    /// `units` of the last of so many `places`, if it is no longer than this type holds.
    #[inline]
    pub fn new(units: i64, places: u8) -> Option<Self> {
        let places = usize::from(places);
        let power = POWERS.get(places)?;
        let whole = units.unsigned_abs() / power;
        let fraction = units.unsigned_abs() % power;
        (whole < WORD_LIMIT).then_some(Self { is_negative: units < 0, whole, fraction, places })
    }

    #[inline]
    pub fn push_to(self, bytes: &mut Vec<u8>) {
        let Self { is_negative, whole, fraction, places } = self;
        // Whole words are written, and what is too much is written over or cut off.
        let start = bytes.len();
        bytes.extend_from_slice(&[b'-'; 4 * WORD]);
        let room = &mut bytes[start..][..4 * WORD];
        let mut end = usize::from(is_negative);
        let mut put = |word: [u8; WORD], count: usize| {
            room[end..][..WORD].copy_from_slice(&word);
            end += count;
        };
        if whole < 10 {
            put((u64::from(b'0') + whole).to_le_bytes(), 1);
        } else {
            let digits = digits(whole);
            let count = WORD - (digits ^ ZEROS).trailing_zeros() as usize / 8;
            put(last(digits, count), count);
        }
        put([b'.'; WORD], usize::from(places > 0));
        if places > WORD {
            put(last(digits(fraction / WORD_LIMIT), places - WORD), places - WORD);
            put(last(digits(fraction % WORD_LIMIT), WORD), WORD);
        } else {
            put(last(digits(fraction), places), places);
        }
        bytes.truncate(start + end);
    }
}
