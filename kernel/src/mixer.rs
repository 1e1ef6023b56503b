//! A fast hash function with a random seed. No verdict depends on its values.

use std::hash::{BuildHasher, Hasher, RandomState};

/// 2⁶⁴ divided by the golden ratio: an odd number whose bits have no pattern.
const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy)]
pub(crate) struct Mixer(u64);

impl Default for Mixer {
    /// The seed is random, so that no certificate can be made to collide.
    fn default() -> Mixer {
        Mixer(RandomState::new().hash_one(0))
    }
}

impl BuildHasher for Mixer {
    type Hasher = Mixer;

    fn build_hasher(&self) -> Mixer {
        *self
    }
}

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = 0;
            for &byte in chunk.iter().rev() {
                word = (word << 8) | u64::from(byte);
            }
            let product = u128::from(self.0 ^ word) * MULTIPLIER;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
