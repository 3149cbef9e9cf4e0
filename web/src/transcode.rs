//! Converts text between UTF-16 and UTF-8, a buffer at a time. Node copies UTF-16 to and from its strings far faster
//! than it converts UTF-8. `web/js/text-node.ts` is the other half.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

const UNITS: usize = 16 << 10;
/// How many characters of ASCII are converted at once.
const LANES: usize = 16;
/// Bytes after a text on the tape, so that its last units can be read in lanes too.
pub const PADDING: usize = 2 * LANES;

thread_local! {
    static BUFFER: RefCell<[u16; UNITS]> = const { RefCell::new([0; UNITS]) };
}

#[wasm_bindgen(js_name = unitBuffer)]
pub fn unit_buffer() -> usize {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr() as usize)
}

/// Both functions convert every lane as if it were ASCII, and tell how many of the first ones are.
#[cfg(target_feature = "simd128")]
mod lanes {
    use std::arch::wasm32::*;
    use std::mem::{MaybeUninit, transmute};

    use super::LANES;

    #[inline(always)]
    fn leading_ascii(bytes: v128) -> usize {
        let mask = u8x16_bitmask(bytes);
        if mask == 0 { LANES } else { mask.trailing_zeros() as usize }
    }

    #[inline(always)]
    pub fn narrow(units: &[[u8; 2]; LANES], out: &mut [MaybeUninit<u8>; LANES]) -> usize {
        // SAFETY: these are plain numbers, and the sizes are equal.
        let [low, high] = unsafe { transmute::<[[u8; 2]; LANES], [v128; 2]>(*units) };
        // Both narrowings take the units as signed. The first keeps those that the second would turn into zero.
        let (negative, bytes) = (i8x16_narrow_i16x8(low, high), u8x16_narrow_i16x8(low, high));
        // SAFETY: as above.
        *out = unsafe { transmute::<v128, [MaybeUninit<u8>; LANES]>(bytes) };
        leading_ascii(v128_or(bytes, negative))
    }

    #[inline(always)]
    pub fn widen(bytes: &[u8; LANES], out: &mut [u16; LANES]) -> usize {
        // SAFETY: these are plain numbers, and the sizes are equal.
        let bytes = unsafe { transmute::<[u8; LANES], v128>(*bytes) };
        // SAFETY: as above.
        *out = unsafe {
            transmute::<[v128; 2], [u16; LANES]>([u16x8_extend_low_u8x16(bytes), u16x8_extend_high_u8x16(bytes)])
        };
        leading_ascii(bytes)
    }
}

/// For builds without SIMD, such as the native one that lints this crate.
#[cfg(not(target_feature = "simd128"))]
mod lanes {
    use std::mem::MaybeUninit;

    use super::LANES;

    pub fn narrow(units: &[[u8; 2]; LANES], out: &mut [MaybeUninit<u8>; LANES]) -> usize {
        *out = units.map(|[low, _]| MaybeUninit::new(low));
        units.iter().take_while(|unit| u16::from_le_bytes(**unit) < 0x80).count()
    }

    pub fn widen(bytes: &[u8; LANES], out: &mut [u16; LANES]) -> usize {
        *out = bytes.map(u16::from);
        bytes.iter().take_while(|byte| byte.is_ascii()).count()
    }
}

/// Converts the ASCII that starts at `read`, and moves both positions past it. It may stop short near an end.
#[inline(always)]
fn ascii<F, T>(
    (from, read): (&[F], &mut usize),
    (to, written): (&mut [T], &mut usize),
    convert: fn(&[F; LANES], &mut [T; LANES]) -> usize,
) {
    while *read + LANES <= from.len() && *written + LANES <= to.len() {
        // SAFETY: both have that many left.
        let done = unsafe { convert(&*from.as_ptr().add(*read).cast(), &mut *to.as_mut_ptr().add(*written).cast()) };
        // With a constant step, the next round need not wait for this one.
        if done < LANES {
            (*read, *written) = (*read + done, *written + done);
            return;
        }
        (*read, *written) = (*read + LANES, *written + LANES);
    }
}

/// `bytes` has `count` units and then [`PADDING`], whose first unit is 0x80: it stops a run of ASCII, and pairs with none.
pub fn narrow(bytes: &[u8], count: usize) -> String {
    let units = bytes.as_chunks::<2>().0;
    // Enough for text that is mostly ASCII.
    let mut out = Vec::<u8>::with_capacity(count + count / 8 + 2 * LANES);
    let (mut read, mut written) = (0, 0);
    loop {
        let code = u32::from(u16::from_le_bytes(units[read]));
        if written + LANES > out.capacity() {
            // SAFETY: that much has been written.
            unsafe { out.set_len(written) };
            out.reserve_exact(3 * (count - read) + LANES);
        }
        if code < 0x80 {
            // SAFETY: the room is the vector's own.
            let room = unsafe { std::slice::from_raw_parts_mut(out.as_mut_ptr().cast(), out.capacity()) };
            ascii((units, &mut read), (room, &mut written), lanes::narrow);
        } else if read < count {
            let next = u32::from(u16::from_le_bytes(units[read + 1]));
            let is_pair = code & 0xfc00 == 0xd800 && next & 0xfc00 == 0xdc00;
            let (bytes, length) = match code {
                _ if is_pair => encoded(0x10000 + ((code & 0x3ff) << 10 | next & 0x3ff)),
                0xd800..0xe000 => encoded(char::REPLACEMENT_CHARACTER.into()),
                _ => encoded(code),
            };
            // SAFETY: there is room for `LANES` bytes.
            unsafe { out.as_mut_ptr().add(written).cast::<u32>().write_unaligned(bytes.to_le()) };
            (read, written) = (read + 1 + usize::from(is_pair), written + length);
        } else {
            // SAFETY: that much has been written, and all of it as whole characters.
            return unsafe {
                out.set_len(written);
                String::from_utf8_unchecked(out)
            };
        }
    }
}

/// The UTF-8 of a character beyond ASCII, and its length.
#[inline(always)]
fn encoded(code: u32) -> (u32, usize) {
    let tails = (code & 0x3f) << 24 | (code & 0xfc0) << 10 | (code & 0x3f000) >> 4 | code >> 18;
    match code {
        ..0x800 => (tails >> 16 | 0x80c0, 2),
        0x800..0x10000 => (tails >> 8 | 0x80_80e0, 3),
        _ => (tails | 0x8080_80f0, 4),
    }
}

/// Fills the buffer from the start of `text`. Returns the bytes read and the units written.
pub fn widen(text: &str) -> (usize, usize) {
    BUFFER.with_borrow_mut(|units| {
        let (bytes, mut read, mut written) = (text.as_bytes(), 0, 0);
        while read < bytes.len() && written + 2 <= UNITS {
            // A macro, because a closure would stay a call in a build for size.
            macro_rules! tail(($at:literal) => (u32::from(bytes[read + $at] & 0x3f)));
            let first = u32::from(bytes[read]);
            let (code, length) = match first {
                ..0x80 => (first, 1),
                0x80..0xe0 => ((first & 0x1f) << 6 | tail!(1), 2),
                0xe0..0xf0 => ((first & 0xf) << 12 | tail!(1) << 6 | tail!(2), 3),
                _ => {
                    let beyond = ((first & 7) << 18 | tail!(1) << 12 | tail!(2) << 6 | tail!(3)) - 0x10000;
                    units[written] = 0xd800 | (beyond >> 10) as u16;
                    written += 1;
                    (0xdc00 | beyond & 0x3ff, 4)
                }
            };
            units[written] = code as u16;
            (read, written) = (read + length, written + 1);
            if read < bytes.len() && bytes[read] < 0x80 {
                ascii((bytes, &mut read), (units, &mut written), lanes::widen);
            }
        }
        (read, written)
    })
}
