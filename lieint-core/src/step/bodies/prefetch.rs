//! Asks for memory before it is needed.
//!
//! A processor does that by itself too, but not past the end of a page, nor far enough for a loop with a long body.

/// How far ahead, in bytes: about as much as a stage gets through while memory answers.
const DISTANCE: usize = 2048;

const CACHE_LINE: usize = 64;

/// For a loop that has reached `place` in a list. Past the list's end, nothing happens.
#[inline(always)]
pub fn ahead_of<X>(place: *const X) {
    for line in 0..size_of::<X>().div_ceil(CACHE_LINE) {
        branches::prefetch_read_data::<u8, 0>(place.cast::<u8>().wrapping_add(DISTANCE + line * CACHE_LINE));
    }
}
