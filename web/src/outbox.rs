//! Holds the last output until JavaScript has read it out of memory.

use std::cell::RefCell;

use triptych_engine::output::Output;
use wasm_bindgen::prelude::*;

use crate::transcode;

/// A larger buffer is not worth keeping for the next render.
const LARGEST_KEPT: usize = 4 << 20;
const MOST_GAPS_KEPT: usize = 4096;

struct Outbox {
    /// The text's address, its length in bytes, whether it is ASCII, and the address and number of `gaps`.
    label: [u32; 5],
    output: Output,
    /// For each, its offset in the text as JavaScript counts, and the id, start and end of what belongs there.
    gaps: Vec<[u32; 4]>,
    widened: usize,
}

thread_local! {
    static OUTBOX: RefCell<Outbox> =
        const { RefCell::new(Outbox { label: [0; 5], output: Output::EMPTY, gaps: Vec::new(), widened: 0 }) };
}

/// An empty output, with the room of the last.
pub fn take_output() -> Output {
    OUTBOX.with_borrow_mut(|Outbox { output, gaps, .. }| {
        if output.text.capacity() > LARGEST_KEPT || gaps.len() > MOST_GAPS_KEPT {
            (*output, *gaps) = Default::default();
        }
        output.text.clear();
        output.gaps.truncate(0);
        std::mem::take(output)
    })
}

/// Keeps the larger of this buffer and its own.
pub fn offer(mut buffer: Vec<u8>) {
    buffer.clear();
    OUTBOX.with_borrow_mut(|Outbox { output: Output { text, .. }, .. }| {
        if (text.capacity()..=LARGEST_KEPT).contains(&buffer.capacity()) {
            *text = String::from_utf8(buffer).unwrap_or_default();
        }
    });
}

/// Returns the address of the label.
pub fn post(output: Output) -> usize {
    OUTBOX.with_borrow_mut(|outbox| {
        let Outbox { label, gaps, .. } = outbox;
        let (text, is_ascii) = (&output.text, output.text.is_ascii());
        let (mut bytes, mut units) = (0, 0);
        gaps.clear();
        for &(offset, loan) in output.gaps.list() {
            units += if is_ascii { offset - bytes } else { transcode::count_units(&text.as_bytes()[bytes..offset]) };
            bytes = offset;
            gaps.push([units as u32, loan.id, loan.range.0, loan.range.1]);
        }
        *label = [text.as_ptr() as u32, text.len() as u32, is_ascii.into(), gaps.as_ptr() as u32, gaps.len() as u32];
        (outbox.output, outbox.widened) = (output, 0);
        outbox.label.as_ptr() as usize
    })
}

/// Puts the next part of the text into the buffer of UTF-16, and returns its length. At the end that is 0.
#[wasm_bindgen(js_name = widenOutput)]
pub fn widen() -> usize {
    OUTBOX.with_borrow_mut(|outbox| {
        let (read, written) = transcode::widen(&outbox.output.text[outbox.widened..]);
        outbox.widened += read;
        written
    })
}
