//! Turns Ctrl-C, or another thread's request to cancel, into an error, so that children are stopped
//! and files removed on the way out.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// Set by [`cancel`], for work in the bundler that polls a flag.
pub(crate) static CANCELLED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub(crate) struct Interrupted;

/// Starts catching signals. With `impatient`, a second one ends the process at once. Without it,
/// the process has cleaning up to do in any case, so a closed terminal is caught as well.
pub(crate) fn catch(impatient: bool) -> io::Result<()> {
    let seen = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        if impatient {
            flag::register_conditional_default(signal, Arc::clone(&seen))?;
            flag::register(signal, Arc::clone(&seen))?;
        }
        flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize)?;
    }
    #[cfg(unix)]
    if !impatient {
        for signal in [libc::SIGHUP, libc::SIGQUIT] {
            flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize)?;
        }
    }
    Ok(())
}

/// Stops every supervised program, and makes [`check`] fail until [`reset`].
pub(crate) fn cancel() {
    CANCELLED.store(true, Ordering::Relaxed);
}

/// Undoes [`cancel`]. The cancelled work must have returned first.
pub(crate) fn reset() {
    CANCELLED.store(false, Ordering::Relaxed);
}

pub(crate) fn is_signalled() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

pub(crate) fn check() -> Result<(), Interrupted> {
    match is_signalled() || CANCELLED.load(Ordering::Relaxed) {
        true => Err(Interrupted),
        false => Ok(()),
    }
}

/// Dies of the signal that was caught, if any: only then does a calling shell script stop too.
pub(crate) fn resume() {
    let signal = SIGNAL.load(Ordering::Relaxed);
    if signal != 0 {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
}
