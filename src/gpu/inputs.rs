//! What a pass reads: resources under the names that their GLSL gives them.

use std::sync::Arc;

use ash::vk;

use super::{Buffer, Gpu, Image, Memory, Result, ShaderData};

/// The largest `minUniformBufferOffsetAlignment` that a device may ask for.
const UNIFORM_ALIGNMENT: usize = 256;
const ARENA_BYTES: usize = 16 << 10;

#[derive(Clone, Copy)]
pub enum Resource {
    /// With its `Image::texels`.
    Image(vk::DescriptorImageInfo, [u32; 2]),
    Buffer(vk::DescriptorBufferInfo),
}

impl From<&Image> for Resource {
    fn from(image: &Image) -> Self {
        Self::Image(
            vk::DescriptorImageInfo {
                sampler: image.sampler,
                image_view: image.view,
                image_layout: image.sampled_layout(),
            },
            image.texels(),
        )
    }
}

impl From<&Buffer> for Resource {
    fn from(buffer: &Buffer) -> Self {
        Self::Buffer(vk::DescriptorBufferInfo { buffer: buffer.raw, offset: 0, range: vk::WHOLE_SIZE })
    }
}

/// What one owner offers to other passes, such as the atmosphere's LUTs with their uniform.
#[derive(Default)]
pub struct Inputs(pub(super) Vec<(&'static str, Resource)>);

impl Inputs {
    pub fn of(name: &'static str, resource: impl Into<Resource>) -> Self {
        Self::default().and(name, resource)
    }

    pub fn and(mut self, name: &'static str, resource: impl Into<Resource>) -> Self {
        self.0.push((name, resource.into()));
        self
    }
}

/// One buffer that holds all the uniform blocks of one submission.
pub struct UniformArena {
    buffer: Buffer,
    used: usize,
}

impl UniformArena {
    pub fn new(gpu: &Arc<Gpu>, name: &str) -> Result<Self> {
        Ok(Self { buffer: Buffer::new(gpu, name, ARENA_BYTES, Memory::Upload)?, used: 0 })
    }

    /// The caller has waited for the last submission that read the arena.
    pub fn clear(&mut self) {
        self.used = 0;
    }

    pub fn add<T: ShaderData>(&mut self, name: &'static str, block: &T) -> Inputs {
        let offset = self.used;
        self.used += T::SIZE.next_multiple_of(UNIFORM_ALIGNMENT);
        block.write(&mut self.buffer.bytes_mut()[offset..self.used]);
        let range = vk::DescriptorBufferInfo { buffer: self.buffer.raw, offset: offset as u64, range: T::SIZE as u64 };
        Inputs::of(name, Resource::Buffer(range))
    }
}
