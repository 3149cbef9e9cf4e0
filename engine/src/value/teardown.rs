//! Drops values of any depth on a bounded stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const DEEPEST: usize = 64;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops a container's contents now or, if many containers are being dropped around it, after the outermost.
pub fn drop_shallowly<T: 'static>(contents: Vec<T>) {
    let depth = DEPTH.get();
    if depth == DEEPEST {
        ANY_POSTPONED.set(true);
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(Box::new(contents)));
    }
    DEPTH.set(depth + 1);
    drop(contents);
    if depth == 0 && ANY_POSTPONED.get() {
        while let Some(contents) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(contents);
        }
        ANY_POSTPONED.set(false);
    }
    DEPTH.set(depth);
}
