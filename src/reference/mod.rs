//! Ground truth on the CPU, and the yardsticks that the renderer is held to.

pub mod path_tracer;
pub mod statistics;
