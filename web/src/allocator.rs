//! Counts the bytes in use, for the memory limit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use wasm_bindgen::prelude::*;

thread_local! {
    static IN_USE: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        IN_USE.set(IN_USE.get().wrapping_add(layout.size()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.set(IN_USE.get().wrapping_sub(layout.size()));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        IN_USE.set(IN_USE.get().wrapping_sub(layout.size()).wrapping_add(size));
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[wasm_bindgen(js_name = bytesInUse)]
pub fn in_use() -> usize {
    IN_USE.get()
}
