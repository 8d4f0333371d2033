//! The renderer. `frame.rs` reads as the frame, and each pass has a module with the name of its folder in `glsl`.

mod antialias;
mod atmosphere;
pub mod benchmark;
mod bloom;
mod bodies;
mod cache;
mod clouds;
mod composite;
mod display;
mod exhibits;
mod exposure;
mod frame;
mod grid;
mod history;
mod layers;
mod lighting;
mod ocean;
pub mod picture;
pub mod present;
mod projection;
mod quality;
mod renderer;
mod shaders;
mod shadows;
mod sky;
mod space;
mod stage;
mod still;
mod targets;
mod terrain;
#[cfg(test)]
mod tests;
mod viewpoint;

pub use atmosphere::Recipe;
pub use exhibits::Exhibit;
pub use frame::Options;
pub use layers::Layer;
pub use picture::Picture;
pub use projection::Projection;
pub use quality::Quality;
pub use renderer::{Renderer, compile_pipelines};
pub use sky::sample_rays;
pub use stage::Stage;
pub use still::{LARGEST_SIDE, Still};
pub use viewpoint::Window;
