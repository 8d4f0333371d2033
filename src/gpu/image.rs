//! Images, each with its view and its sampler.

use std::sync::Arc;

use ash::vk::{self, FormatFeatureFlags as Feature, ImageUsageFlags as Flags, SamplerAddressMode as Address};
use glam::{UVec2, UVec3};
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::Allocation;

use super::barrier::Barrier;
use super::{Error, Format, Gpu, QueueKind, Result, Usage};

#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Nearest,
    Linear,
    /// Linear, with coordinates that count texels.
    Texels,
    Repeat,
    /// Linear, repeating in x alone, as longitude does.
    RepeatX,
}

#[derive(Clone, Copy)]
pub struct ImageDesc {
    format: Format,
    size: UVec3,
    view_type: vk::ImageViewType,
    usage: Flags,
    mip_levels: u32,
    sampling: Sampling,
    is_shared: bool,
    sampled_layout: vk::ImageLayout,
}

impl ImageDesc {
    pub fn flat(format: Format, size: impl Into<UVec2>) -> Self {
        Self {
            format,
            size: size.into().extend(1),
            view_type: vk::ImageViewType::TYPE_2D,
            usage: Flags::SAMPLED | Flags::TRANSFER_SRC | Flags::TRANSFER_DST,
            mip_levels: 1,
            sampling: Sampling::Linear,
            is_shared: false,
            sampled_layout: vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
        }
    }

    pub fn volume(format: Format, size: impl Into<UVec3>) -> Self {
        Self { size: size.into(), view_type: vk::ImageViewType::TYPE_3D, ..Self::flat(format, UVec2::ONE) }
    }

    /// `size.z` counts the layers.
    pub fn layers(format: Format, size: impl Into<UVec3>) -> Self {
        Self { view_type: vk::ImageViewType::TYPE_2D_ARRAY, ..Self::volume(format, size) }
    }

    pub fn storage(self) -> Self {
        Self { usage: self.usage | Flags::STORAGE, ..self }
    }

    pub fn target(self) -> Self {
        let usage = if self.is_depth() { Flags::DEPTH_STENCIL_ATTACHMENT } else { Flags::COLOR_ATTACHMENT };
        Self { usage: self.usage | usage, ..self }
    }

    pub fn mipmapped(self) -> Self {
        Self { mip_levels: self.size.max_element().ilog2() + 1, ..self }
    }

    pub fn sampling(self, sampling: Sampling) -> Self {
        Self { sampling, ..self }
    }

    /// Both queues may read it without an ownership transfer.
    pub fn shared(self) -> Self {
        Self { is_shared: true, ..self }
    }

    /// It stays in `Usage::COMPUTE_IN_PLACE`, where it can be sampled too.
    pub fn updated_in_place(self) -> Self {
        Self { sampled_layout: vk::ImageLayout::GENERAL, ..self }
    }

    fn is_depth(&self) -> bool {
        self.format == Format::D32_SFLOAT
    }

    fn is_volume(&self) -> bool {
        self.view_type == vk::ImageViewType::TYPE_3D
    }

    fn layer_count(&self) -> u32 {
        if self.is_volume() { 1 } else { self.size.z }
    }

    fn aspect(&self) -> vk::ImageAspectFlags {
        if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR }
    }

    fn check(&self, gpu: &Gpu) -> Result<()> {
        let needs = [
            (true, Feature::SAMPLED_IMAGE | Feature::TRANSFER_SRC | Feature::TRANSFER_DST),
            (self.sampling != Sampling::Nearest, Feature::SAMPLED_IMAGE_FILTER_LINEAR),
            (self.mip_levels > 1, Feature::BLIT_SRC | Feature::BLIT_DST),
            (self.usage.contains(Flags::STORAGE), Feature::STORAGE_IMAGE),
            (self.usage.contains(Flags::COLOR_ATTACHMENT), Feature::COLOR_ATTACHMENT),
            (self.usage.contains(Flags::DEPTH_STENCIL_ATTACHMENT), Feature::DEPTH_STENCIL_ATTACHMENT),
        ];
        // SAFETY: the handle came from this instance.
        let offered = unsafe { gpu.instance.raw.get_physical_device_format_properties(gpu.info.handle, self.format) };
        let name = &gpu.info.name;
        if let Some((_, feature)) = needs.iter().find(|(on, it)| *on && !offered.optimal_tiling_features.contains(*it))
        {
            return Err(Error::Unsuitable(format!("{name} lacks {feature:?} for {:?}", self.format)));
        }
        let limit = if self.is_volume() { gpu.info.limits.max_image_dimension3_d } else { gpu.info.largest_image() };
        if self.size.max_element() > limit {
            return Err(Error::Unsuitable(format!("{name} takes no image over {limit} pixels a side")));
        }
        Ok(())
    }
}

pub struct Image {
    gpu: Arc<Gpu>,
    desc: ImageDesc,
    allocation: Allocation,
    pub(super) raw: vk::Image,
    pub(super) view: vk::ImageView,
    pub(super) sampler: vk::Sampler,
}

impl Image {
    pub fn new(gpu: &Arc<Gpu>, name: &str, desc: ImageDesc) -> Result<Self> {
        desc.check(gpu)?;
        let (raw, view, sampler, allocation) = Default::default();
        let mut image = Self { gpu: gpu.clone(), desc, allocation, raw, view, sampler };
        let mut info = vk::ImageCreateInfo::default()
            .image_type(if desc.is_volume() { vk::ImageType::TYPE_3D } else { vk::ImageType::TYPE_2D })
            .format(desc.format)
            .extent(image.extent(0))
            .mip_levels(desc.mip_levels)
            .array_layers(desc.layer_count())
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(desc.usage);
        let families = [QueueKind::Graphics, QueueKind::Compute].map(|kind| gpu.queue(kind).family);
        if desc.is_shared && gpu.info.has_async_compute() {
            info = info.sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(&families);
        }
        // SAFETY: format and size were checked; the new image is bound once, before its view is made.
        unsafe {
            image.raw = gpu.device.create_image(&info, None)?;
            let requirements = gpu.device.get_image_memory_requirements(image.raw);
            image.allocation = gpu.allocate(name, requirements, MemoryLocation::GpuOnly, false)?;
            gpu.device.bind_image_memory(image.raw, image.allocation.memory(), image.allocation.offset())?;
            let view = vk::ImageViewCreateInfo::default()
                .image(image.raw)
                .view_type(desc.view_type)
                .format(desc.format)
                .subresource_range(image.range(0, desc.mip_levels));
            image.view = gpu.device.create_image_view(&view, None)?;
            image.sampler = gpu.device.create_sampler(&sampler_info(&desc), None)?;
        }
        gpu.name(image.raw, name);
        gpu.name(image.view, name);
        gpu.name(image.sampler, name);
        Ok(image)
    }

    pub fn size(&self) -> UVec3 {
        self.desc.size
    }

    pub fn format(&self) -> Format {
        self.desc.format
    }

    pub fn barrier(&self, from: Usage, to: Usage) -> Barrier {
        Barrier::image(self.raw, self.range(0, self.desc.mip_levels), from, to)
    }

    pub(super) fn sampled_layout(&self) -> vk::ImageLayout {
        self.desc.sampled_layout
    }

    pub(super) fn level_barrier(&self, level: u32, from: Usage, to: Usage) -> Barrier {
        Barrier::image(self.raw, self.range(level, 1), from, to)
    }

    pub(super) fn mip_levels(&self) -> u32 {
        self.desc.mip_levels
    }

    pub(super) fn extent(&self, level: u32) -> vk::Extent3D {
        let size = (self.desc.size >> level).max(UVec3::ONE);
        vk::Extent3D { width: size.x, height: size.y, depth: if self.desc.is_volume() { size.z } else { 1 } }
    }

    pub(super) fn level(&self, level: u32) -> vk::ImageSubresourceLayers {
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(self.desc.aspect());
        layers.mip_level(level).layer_count(self.desc.layer_count())
    }

    pub(super) fn range(&self, first_level: u32, levels: u32) -> vk::ImageSubresourceRange {
        let range = vk::ImageSubresourceRange::default().aspect_mask(self.desc.aspect());
        range.base_mip_level(first_level).level_count(levels).layer_count(self.desc.layer_count())
    }

    /// The size of the top level, tightly packed.
    pub fn byte_count(&self) -> usize {
        self.texels().into_iter().map(|count| count as usize).product()
    }

    /// How many the top level has, and the bytes of one.
    pub(super) fn texels(&self) -> [u32; 2] {
        let texel_bytes = match self.desc.format {
            Format::R8_UNORM => 1,
            Format::R16_SFLOAT | Format::R8G8_UNORM => 2,
            Format::R16G16B16A16_SFLOAT | Format::R32G32_UINT | Format::R16G16B16A16_UNORM | Format::R32G32_SFLOAT => 8,
            Format::R32G32B32A32_SFLOAT => 16,
            _ => 4,
        };
        [self.desc.size.element_product(), texel_bytes]
    }
}

fn sampler_info(desc: &ImageDesc) -> vk::SamplerCreateInfo<'static> {
    let filter = if desc.sampling == Sampling::Nearest { vk::Filter::NEAREST } else { vk::Filter::LINEAR };
    let (across, others) = match desc.sampling {
        Sampling::Repeat => (Address::REPEAT, Address::REPEAT),
        Sampling::RepeatX => (Address::REPEAT, Address::CLAMP_TO_EDGE),
        _ => (Address::CLAMP_TO_EDGE, Address::CLAMP_TO_EDGE),
    };
    vk::SamplerCreateInfo::default()
        .mag_filter(filter)
        .min_filter(filter)
        .mipmap_mode(if desc.mip_levels > 1 { vk::SamplerMipmapMode::LINEAR } else { vk::SamplerMipmapMode::NEAREST })
        .max_lod((desc.mip_levels - 1) as f32)
        .address_mode_u(across)
        .address_mode_v(others)
        .address_mode_w(others)
        .unnormalized_coordinates(desc.sampling == Sampling::Texels)
}

impl Drop for Image {
    fn drop(&mut self) {
        // SAFETY: an owner drops its `Commands` first, which waits for the device, or hands the image to `keep`.
        // Handles that were never made are null, which Vulkan ignores.
        unsafe {
            self.gpu.device.destroy_sampler(self.sampler, None);
            self.gpu.device.destroy_image_view(self.view, None);
            self.gpu.device.destroy_image(self.raw, None);
        }
        self.gpu.free(std::mem::take(&mut self.allocation));
    }
}
