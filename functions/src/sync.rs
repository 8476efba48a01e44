//! Locking a mutex without panicking if it is poisoned.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Ignores poisoning. Use it only where the value is consistent after every statement.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
