//! Reads one JSON case a line and answers each with `{"output"}`, `{"error"}` or `{"panic"}`.

use std::error::Error;
use std::io::{self, BufRead};
use std::{iter, panic, thread};

use serde_json::json;
use triptych_reference::Case;

/// The references recurse on the machine's stack.
const STACK_BYTES: usize = 256 << 20;

fn describe(error: &(dyn Error + 'static)) -> String {
    let causes = iter::successors(Some(error), |&error| error.source());
    causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

fn serve() {
    for line in io::stdin().lock().lines() {
        let case: Case = serde_json::from_str(&line.expect("readable input")).expect("a well-formed case");
        let answer = match panic::catch_unwind(|| case.render().map_err(|error| describe(&*error))) {
            Ok(Ok(output)) => json!({ "output": output }),
            Ok(Err(error)) => json!({ "error": error }),
            Err(_) => json!({ "panic": true }),
        };
        println!("{answer}");
    }
}

fn main() -> io::Result<()> {
    let server = thread::Builder::new().stack_size(STACK_BYTES).spawn(serve)?;
    server.join().map_err(|_| io::Error::other("could not read the cases"))
}
