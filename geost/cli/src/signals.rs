//! Requests to stop: Ctrl-C, and the signals that schedulers and closed terminals send.

use std::process;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use geost::Interrupt;

/// The exit code of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Some launchers signal both the process and its group, which is one request and not two.
const ECHO: Duration = Duration::from_millis(100);

static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(Interrupt::default);

pub fn was_asked_to_stop() -> bool {
    INTERRUPT.is_raised()
}

/// From now on the first request asks for the best answer so far, and the second exits.
pub fn listen() -> Interrupt {
    let interrupt = INTERRUPT.clone();
    let mut first = None;
    let handler = ctrlc::set_handler(move || {
        INTERRUPT.raise();
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            process::exit(INTERRUPTED);
        }
    });
    // Should the handler be refused, each signal still ends the process.
    if handler.is_ok() {
        #[cfg(unix)]
        [libc::SIGTERM, libc::SIGHUP]
            .into_iter()
            .for_each(treat_as_ctrl_c);
    }
    interrupt
}

/// A signal that is ignored, as SIGHUP is under `nohup`, stays ignored.
#[cfg(unix)]
fn treat_as_ctrl_c(signal: libc::c_int) {
    extern "C" fn forward(signal: libc::c_int) {
        // A closing terminal and its shell each send SIGHUP, and neither means "exit at once".
        if signal == libc::SIGHUP {
            INTERRUPT.raise();
        } else {
            // SAFETY: `raise` may be called in a signal handler.
            unsafe { libc::raise(libc::SIGINT) };
        }
    }
    // SAFETY: all zeros is a valid `sigaction`, and both pointers outlive the calls. The handler
    // takes no lock, since `listen` has initialised `INTERRUPT`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction != libc::SIG_IGN
        {
            action.sa_sigaction = forward as extern "C" fn(libc::c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_RESTART;
            libc::sigaction(signal, &raw const action, std::ptr::null_mut());
        }
    }
}
