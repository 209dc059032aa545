//! The diffusion commands.

use crate::cli::Exit;

#[derive(clap::Subcommand)]
pub(in crate::cli) enum Commands {}

impl Commands {
    pub(in crate::cli) fn run(self) -> crate::Result<Exit> {
        match self {}
    }
}
