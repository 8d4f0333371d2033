//! `karman scene`

use super::flags::SceneFlags;
use crate::Result;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    super::print(&arguments.scene.load()?.to_toml())
}
