//! A progress bar that appears on a terminal once a run has taken a second.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Counts steps of work. Dropping it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws the bar, which ends when the sender is dropped.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(wanted: bool) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}, {eta} to go");
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden())
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let painter = (wanted && std::io::stderr().is_terminal()).then(|| {
            let (sender, finished) = channel();
            let bar = bar.clone();
            let paint = move || {
                let lasts = |ms| {
                    finished.recv_timeout(Duration::from_millis(ms))
                        == Err(RecvTimeoutError::Timeout)
                };
                if lasts(1000) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.tick();
                    while lasts(200) {
                        bar.tick();
                    }
                }
            };
            (sender, std::thread::spawn(paint))
        });
        Self { bar, painter }
    }

    /// Adds `steps` to the work that is to be done.
    pub fn expect(&self, steps: usize) {
        self.bar.inc_length(steps as u64);
    }

    /// Counts one step as done.
    pub fn advance(&self) {
        self.bar.inc(1);
    }

    /// Takes the bar off the terminal while `write` uses it.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.painter.take() {
            drop(sender);
            let _ = painter.join();
        }
        self.bar.finish_and_clear();
    }
}
