//! A string short enough to live inside a value.

/// Bytes past the length are zero, so equal strings are equal as arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Inline {
    length: u8,
    bytes: [u8; Self::CAPACITY],
}

impl Inline {
    pub const CAPACITY: usize = 14;
    const EMPTY: Self = Self { length: 0, bytes: [0; Self::CAPACITY] };

    #[inline]
    pub fn new(text: &str) -> Option<Self> {
        Self::EMPTY.followed_by(text)
    }

    #[inline]
    pub fn followed_by(mut self, text: &str) -> Option<Self> {
        let start = usize::from(self.length);
        self.bytes.get_mut(start..start + text.len())?.copy_from_slice(text.as_bytes());
        self.length += text.len() as u8;
        Some(self)
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        let bytes = &self.bytes[..usize::from(self.length).min(Self::CAPACITY)];
        // SAFETY: the fields are private, and only whole `str`s are ever copied in.
        unsafe { std::str::from_utf8_unchecked(bytes) }
    }
}
