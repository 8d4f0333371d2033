//! The renderer. `frame.rs` reads as the frame, `passes` has its parts, and `output` turns frames into files.

mod cache;
mod dome;
mod frame;
mod gpu_world;
mod history;
#[cfg_attr(not(feature = "hot-reload"), path = "no_hot_reload.rs")]
mod hot_reload;
mod lighting;
pub mod output;
mod passes;
mod prepare;
mod quality;
mod renderer;
mod shaders;
mod targets;
#[cfg(test)]
pub(crate) mod tests;
mod viewpoint;

pub use frame::Options;
pub use gpu_world::GpuWorld;
pub use hot_reload::{Recompiled, ShaderFolder};
pub use output::film::{Film, Reel};
pub use output::picture::Picture;
pub use output::projection::{Fisheye, Projection};
pub use output::still::{LARGEST_SIDE, Still};
pub use passes::atmosphere::Recipe;
pub use passes::debug_views::DebugView;
pub use passes::layers::Layer;
pub use passes::path_tracer::Tracing;
pub use passes::present::{Overlay, Presenter};
pub use passes::sky::sample_rays;
pub use quality::Quality;
pub use renderer::{Renderer, compile_pipelines};
pub use viewpoint::Window;
