//! Vulkan, and nothing about planets. Every object here names itself and frees itself.

mod barrier;
mod buffer;
mod capture;
mod commands;
mod counting;
mod debug;
mod device;
mod error;
mod image;
mod inputs;
mod instance;
mod job;
mod pipeline;
mod recorder;
mod selection;
mod shader;
mod statistics;
mod surface;
mod swapchain;
mod timers;
mod trace;
mod transfer;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use ash::vk::Format;
pub use barrier::Usage;
pub use buffer::{Buffer, Memory};
pub use capture::Capture;
pub use commands::Commands;
pub use counting::{Counters, Work};
pub use device::{Gpu, QueueKind};
pub use error::{Error, Result};
pub use image::{Image, ImageDesc, Sampling};
pub use inputs::{Inputs, UniformArena};
pub use instance::Instance;
pub use job::Job;
pub use pipeline::{GraphicsDesc, Primitive};
pub use recorder::{Load, Recorder};
pub use selection::DeviceInfo;
pub use shader::{Binding, Shader, ShaderData, Spirv};
pub use surface::Surface;
pub use swapchain::Swapchain;
pub use timers::Timings;
pub use trace::{Span, Trace};

/// Our locks guard nothing that a panic could leave half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
