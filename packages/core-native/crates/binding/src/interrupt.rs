//! Ends the command soon after Ctrl-C, even while JavaScript is too busy to notice it.

use napi_derive::napi;

/// Exits with 130 so long after SIGINT or SIGTERM, unless the process has ended by then. Node's
/// own handlers must be in place already; they still run. It does nothing on Windows.
#[napi]
#[cfg_attr(not(unix), allow(unused_variables))]
pub fn exit_after_interrupt(milliseconds: u32, message: String) {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM};
        use std::io::Write;
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else {
            return;
        };
        std::thread::spawn(move || {
            signals.forever().next();
            std::thread::sleep(std::time::Duration::from_millis(milliseconds.into()));
            let _ = writeln!(std::io::stderr(), "{message}");
            signal_hook::low_level::exit(130);
        });
    }
}
