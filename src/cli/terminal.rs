//! Standard output and standard error.

use std::io::{ErrorKind, IsTerminal, Write};

use indicatif::ProgressBar;

use crate::labels::printable;
use crate::report::{number, percent};
use crate::{Error, Progress, Result};

/// A closed pipe is not an error: the reader has all that it wants.
pub(super) fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::file("standard output", None, error.to_string()))
        }
        _ => Ok(()),
    }
}

pub(super) fn complain(kind: &str, text: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(text));
}

/// One line on standard error that follows a solve, if that is a terminal.
pub(super) struct ProgressLine(Option<ProgressBar>);

impl ProgressLine {
    pub(super) fn new() -> ProgressLine {
        ProgressLine(std::io::stderr().is_terminal().then(ProgressBar::new_spinner))
    }

    pub(super) fn show(&self, seconds: f64, progress: Option<Progress>) {
        let Some(bar) = &self.0 else { return };
        let figures = progress.iter().flat_map(|progress| {
            [
                ("best", progress.objective.map(number)),
                ("bound", progress.bound.map(number)),
                ("gap", progress.gap().map(percent)),
            ]
        });
        let known: String = figures.filter_map(|(name, text)| Some(format!("  {name} {}", text?))).collect();
        bar.set_message(format!("{seconds:.1} s{known}"));
        bar.tick();
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
