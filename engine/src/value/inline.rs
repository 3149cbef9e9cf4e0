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
        let fits = crate::short_copy::copy(text.as_bytes(), &mut self.bytes[usize::from(self.length)..]);
        self.length = self.length.wrapping_add(text.len() as u8);
        fits.then_some(self)
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        let bytes = &self.bytes[..usize::from(self.length).min(Self::CAPACITY)];
        // SAFETY: the fields are private, and only whole `str`s are ever copied in.
        unsafe { std::str::from_utf8_unchecked(bytes) }
    }
}
