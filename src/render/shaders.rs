//! The compiled shaders and the Rust twins of their structs, which the build script writes.

use ash::vk::{DescriptorType as Kind, ShaderStageFlags as Stage};

use crate::gpu::{Binding, Shader, ShaderData};

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
