/// Values that JavaScript knows by number. It never uses a number after giving it up.
pub struct Handles<T> {
    slots: Vec<Option<T>>,
    vacant: Vec<u32>,
}

impl<T: Clone> Handles<T> {
    pub const EMPTY: Self = Self { slots: Vec::new(), vacant: Vec::new() };

    pub fn add(&mut self, value: T) -> u32 {
        let handle = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[handle as usize] = Some(value);
        handle
    }

    pub fn get(&self, handle: u32) -> T {
        self.slots[handle as usize].clone().expect("a live handle")
    }

    pub fn remove(&mut self, handle: u32) {
        self.vacant.extend(self.slots[handle as usize].take().map(|_| handle));
    }
}
