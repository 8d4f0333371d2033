//! Vulkan, and nothing about planets. Every object here names itself and frees itself.

mod barrier;
mod buffer;
mod capture;
mod commands;
mod device;
mod error;
mod image;
mod instance;
mod job;
mod pipeline;
mod recorder;
mod selection;
mod shader;
mod statistics;
mod swapchain;
mod timers;
mod transfer;

pub use ash::vk::Format;
pub use barrier::Usage;
pub use buffer::{Buffer, Memory};
pub use capture::Capture;
pub use commands::Commands;
pub use device::{Gpu, QueueKind};
pub use error::{Error, Result};
pub use image::{Image, ImageDesc, Sampling};
pub use instance::Instance;
pub use job::Job;
pub use pipeline::{GraphicsDesc, Primitive};
pub use recorder::{Load, Recorder};
pub use selection::DeviceInfo;
pub use shader::{Binding, Shader, ShaderData};
pub use swapchain::{Surface, Swapchain};
pub use timers::Timings;
