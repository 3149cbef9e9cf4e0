//! Converts text between UTF-16 and UTF-8, a buffer at a time. Node copies UTF-16 to and from its strings far faster
//! than it converts UTF-8. `web/js/text-node.ts` is the other half.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

const UNITS: usize = 16 << 10;
const NOT_ASCII: u64 = 0x8080_8080_8080_8080;

thread_local! {
    static BUFFER: RefCell<[u16; UNITS]> = const { RefCell::new([0; UNITS]) };
}

#[wasm_bindgen(js_name = unitBuffer)]
pub fn unit_buffer() -> usize {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr() as usize)
}

/// Writes the buffer's first `count` units as UTF-8, and returns the number of bytes. `out` has three for each unit.
pub fn narrow(count: usize, out: &mut [u8]) -> usize {
    BUFFER.with_borrow(|buffer| {
        let (units, out) = (&buffer[..count], &mut out[..3 * count]);
        let (mut read, mut written) = (0, 0);
        while read < count {
            // SAFETY: four units are left, and `out` has more room than that for them.
            while read + 4 <= count
                && let four = unsafe { units.as_ptr().add(read).cast::<u64>().read_unaligned() }
                && four & 0xff80_ff80_ff80_ff80 == 0
            {
                let pairs = four | four >> 8;
                let bytes = (pairs & 0xffff) as u32 | (pairs >> 16) as u32 & 0xffff_0000;
                unsafe { out.as_mut_ptr().add(written).cast::<u32>().write_unaligned(bytes) };
                (read, written) = (read + 4, written + 4);
            }
            if read == count {
                break;
            }
            let mut code = u32::from(units[read]);
            read += 1;
            if code & 0xfc00 == 0xd800 && read < count && units[read] & 0xfc00 == 0xdc00 {
                code = 0x10000 + ((code & 0x3ff) << 10 | u32::from(units[read] & 0x3ff));
                read += 1;
            }
            if code < 0x80 {
                out[written] = code as u8;
                written += 1;
            } else {
                written += char::from_u32(code).unwrap_or('\u{fffd}').encode_utf8(&mut out[written..]).len();
            }
        }
        written
    })
}

/// Fills the buffer from the start of `text`. Returns the bytes read and the units written.
pub fn widen(text: &str) -> (usize, usize) {
    BUFFER.with_borrow_mut(|units| {
        let (bytes, mut read, mut written) = (text.as_bytes(), 0, 0);
        while read < bytes.len() && written + 4 <= UNITS {
            // SAFETY: four bytes are left, and there is room for four units.
            if read + 4 <= bytes.len()
                && let four = u64::from(unsafe { bytes.as_ptr().add(read).cast::<u32>().read_unaligned() })
                && four & NOT_ASCII == 0
            {
                let pairs = (four | four << 16) & 0x0000_ffff_0000_ffff;
                unsafe {
                    units
                        .as_mut_ptr()
                        .add(written)
                        .cast::<u64>()
                        .write_unaligned((pairs | pairs << 8) & 0x00ff_00ff_00ff_00ff)
                };
                (read, written) = (read + 4, written + 4);
                continue;
            }
            let first = bytes[read];
            let length = (first.leading_ones() as usize).max(1);
            let mut code = u32::from(if length == 1 { first } else { first & 0x7f >> length });
            for next in &bytes[read + 1..read + length] {
                code = code << 6 | u32::from(next & 0x3f);
            }
            if length == 4 {
                units[written] = 0xd800 | ((code - 0x10000) >> 10) as u16;
                (code, written) = (0xdc00 | code & 0x3ff, written + 1);
            }
            units[written] = code as u16;
            (read, written) = (read + length, written + 1);
        }
        (read, written)
    })
}
