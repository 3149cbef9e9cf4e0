//! The sink that rendering writes to, and HTML escaping.

use std::rc::Rc;

use crate::budget::{self, Limit};
use crate::short_copy::push;
use crate::{Result, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    None,
    Html,
    Json,
}

/// Says where the output from `offset` up to the next mark came from.
#[derive(Clone, Default)]
pub struct Mark {
    pub offset: usize,
    pub site: Option<Site>,
    /// jj's colour labels, outermost first.
    pub labels: Vec<Rc<str>>,
    /// The terminal style that the labels select, as SGR parameters.
    pub style: String,
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    /// Recorded only if this starts as `Some`.
    pub marks: Option<Vec<Mark>>,
}

impl Output {
    pub fn mark(&mut self, site: Site) {
        if let Some(marks) = &mut self.marks {
            marks.pop_if(|last| last.offset == self.text.len());
            marks.push(Mark { offset: self.text.len(), site: Some(site), labels: Vec::new(), style: String::new() });
        }
    }

    /// Forgets what was written from `offset` on.
    pub fn truncate(&mut self, offset: usize) {
        budget::afford(self.text.len().saturating_sub(offset) / budget::BYTES_PER_STEP);
        self.text.truncate(offset);
        if let Some(marks) = &mut self.marks {
            while marks.pop_if(|last| last.offset >= offset).is_some() {}
        }
    }
}

/// How a dialect spells the characters that HTML reserves.
pub struct HtmlEscapes {
    pub slash: &'static str,
}

const RESERVED: [bool; 256] = {
    let (mut table, mut index, reserved) = ([false; 256], 0, b"&<>\"'/");
    while index < reserved.len() {
        table[reserved[index] as usize] = true;
        index += 1;
    }
    table
};

impl HtmlEscapes {
    /// Appends escaped text, and stops once `out` is longer than `limit`.
    pub fn write(&self, out: &mut String, mut text: &str, limit: usize) -> Result<()> {
        while let Some(at) = text.bytes().position(|byte| RESERVED[byte as usize]) {
            push(out, &text[..at]);
            let entity = match text.as_bytes()[at] {
                b'&' => "&amp;",
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'"' => "&quot;",
                b'\'' => "&#x27;",
                _ => self.slash,
            };
            push(out, entity);
            if out.len() > limit {
                return Err(Limit::OutputSize.exceeded());
            }
            text = &text[at + 1..];
        }
        push(out, text);
        Ok(())
    }

    pub fn escape(&self, text: &str) -> Result<String> {
        let mut out = String::with_capacity(text.len());
        self.write(&mut out, text, budget::limits().output_size)?;
        budget::spend_on_text(out.len())?;
        Ok(out)
    }
}
