//! Buffers that are used again and again, so that only the first steps of a run allocate.

use super::prefetch;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem;

/// The buffers that are not in use.
pub struct Pool<X>(Rc<RefCell<Vec<Vec<X>>>>);

/// A list that gives its memory back to its pool.
pub struct Pooled<X> {
    items: Vec<X>,
    pool: Pool<X>,
}

impl<X> Pool<X> {
    pub fn new() -> Self {
        Self(Rc::default())
    }

    /// A list of `len` items.
    #[inline(always)]
    pub fn list(&self, len: usize, mut item: impl FnMut(usize) -> X) -> Pooled<X> {
        let mut list = self.empty(len);
        for index in 0..len {
            list.push(item(index));
        }
        list
    }

    pub fn empty(&self, capacity: usize) -> Pooled<X> {
        let items = self.0.borrow_mut().pop().unwrap_or_else(|| Vec::with_capacity(capacity));
        Pooled { items, pool: Self(Rc::clone(&self.0)) }
    }
}

impl<X> Pooled<X> {
    #[inline(always)]
    pub fn push(&mut self, item: X) {
        prefetch::ahead_of(self.items.as_ptr_range().end);
        self.items.push(item);
    }

    /// Moves the items out, and leaves none.
    pub fn take(&mut self) -> Self {
        Self { items: mem::take(&mut self.items), pool: Pool(Rc::clone(&self.pool.0)) }
    }
}

impl<X: Clone> Clone for Pooled<X> {
    fn clone(&self) -> Self {
        let mut copy = self.pool.empty(self.items.len());
        copy.items.extend_from_slice(&self.items);
        copy
    }
}

impl<X> Drop for Pooled<X> {
    fn drop(&mut self) {
        self.items.clear();
        if self.items.capacity() > 0 {
            self.pool.0.borrow_mut().push(mem::take(&mut self.items));
        }
    }
}

impl<X> AsRef<[X]> for Pooled<X> {
    #[inline(always)]
    fn as_ref(&self) -> &[X] {
        &self.items
    }
}

impl<X> AsMut<[X]> for Pooled<X> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [X] {
        &mut self.items
    }
}
