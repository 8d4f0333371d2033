//! Copies between the CPU and images, and mipmaps.

use std::sync::Arc;

use ash::vk;
use glam::UVec2;
use rayon::prelude::*;

use super::{Buffer, Commands, Gpu, Image, ImageDesc, Memory, Recorder, Result, Usage};

fn whole(image: &Image) -> [vk::BufferImageCopy; 1] {
    [vk::BufferImageCopy::default().image_subresource(image.level(0)).image_extent(image.extent(0))]
}

impl Recorder<'_> {
    /// Replaces the image with the buffer's texels, and leaves it in `COPY_TO`.
    pub fn copy_to_image(&mut self, source: &Buffer, image: &Image, from: Usage) {
        self.barriers(&[image.barrier(from.discarded(), Usage::COPY_TO)]);
        let layout = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
        // SAFETY: the image is in this layout, and callers size the buffer for its top level.
        unsafe { self.gpu.device.cmd_copy_buffer_to_image(self.buffer, source.raw, image.raw, layout, &whole(image)) };
    }

    /// Copies squares of texels, each given by its first byte and its corner, into an image that is in `COPY_TO`.
    pub fn copy_to_squares(
        &mut self,
        source: &Buffer,
        image: &Image,
        side: u32,
        squares: impl Iterator<Item = (usize, UVec2)>,
    ) {
        let region = |(first_byte, corner): (usize, UVec2)| {
            whole(image)[0]
                .buffer_offset(first_byte as u64)
                .image_offset(vk::Offset3D { x: corner.x as i32, y: corner.y as i32, z: 0 })
                .image_extent(vk::Extent3D { width: side, height: side, depth: 1 })
        };
        let (regions, layout): (Vec<_>, _) = (squares.map(region).collect(), vk::ImageLayout::TRANSFER_DST_OPTIMAL);
        // SAFETY: the image is in this layout, and callers keep the squares within it and within the buffer.
        unsafe { self.gpu.device.cmd_copy_buffer_to_image(self.buffer, source.raw, image.raw, layout, &regions) };
    }

    /// Writes a few words at the start of a buffer that is in `COPY_TO`.
    pub fn write_buffer(&mut self, target: &Buffer, words: &[u32]) {
        // SAFETY: no rendering is under way, and callers size the buffer for the words.
        unsafe { self.gpu.device.cmd_update_buffer(self.buffer, target.raw, 0, bytemuck::cast_slice(words)) };
    }

    /// Copies the top level to a buffer that the CPU may read once the submission is done.
    pub fn copy_from_image(&mut self, image: &Image, usage: Usage, target: &Buffer) {
        self.barriers(&[image.barrier(usage, Usage::COPY_FROM)]);
        let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
        // SAFETY: the image is in this layout, and callers size the buffer for its top level.
        unsafe { self.gpu.device.cmd_copy_image_to_buffer(self.buffer, image.raw, layout, target.raw, &whole(image)) };
        self.barriers(&[image.barrier(Usage::COPY_FROM, usage), target.barrier(Usage::COPY_TO, Usage::HOST_READ)]);
    }

    /// Fills a colour image with zeros, and leaves it in `COMPUTE_SAMPLE`.
    pub fn clear(&mut self, image: &Image, from: Usage) {
        self.barriers(&[image.barrier(from.discarded(), Usage::COPY_TO)]);
        let (layout, range) = (vk::ImageLayout::TRANSFER_DST_OPTIMAL, [image.range(0, image.mip_levels())]);
        // SAFETY: the image is a colour image in this layout.
        unsafe { self.gpu.device.cmd_clear_color_image(self.buffer, image.raw, layout, &Default::default(), &range) };
        self.barriers(&[image.barrier(Usage::COPY_TO, Usage::COMPUTE_SAMPLE)]);
    }

    /// Takes an image from `COPY_TO` to `usage`, filling each level from the one above.
    pub fn fill_mipmaps(&mut self, image: &Image, usage: Usage) {
        let corners = |level: u32| {
            let extent = image.extent(level);
            [
                vk::Offset3D::default(),
                vk::Offset3D { x: extent.width as i32, y: extent.height as i32, z: extent.depth as i32 },
            ]
        };
        self.barriers(&[image.level_barrier(0, Usage::COPY_TO, Usage::COPY_FROM)]);
        for level in 1..image.mip_levels() {
            let blit = vk::ImageBlit::default()
                .src_subresource(image.level(level - 1))
                .src_offsets(corners(level - 1))
                .dst_subresource(image.level(level))
                .dst_offsets(corners(level));
            let (from, to) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
            // SAFETY: the two levels are in these layouts, and the format was checked for linear blits.
            unsafe {
                self.gpu.device.cmd_blit_image(
                    self.buffer,
                    image.raw,
                    from,
                    image.raw,
                    to,
                    &[blit],
                    vk::Filter::LINEAR,
                );
            }
            self.barriers(&[image.level_barrier(level, Usage::COPY_TO, Usage::COPY_FROM)]);
        }
        self.barriers(&[image.barrier(Usage::COPY_FROM, usage)]);
    }
}

impl Image {
    /// A new image with these texels and its mipmaps, ready for `usage` on the graphics queue.
    pub fn upload(gpu: &Arc<Gpu>, name: &str, desc: ImageDesc, texels: &[u8], usage: Usage) -> Result<Self> {
        let image = Self::new(gpu, name, desc)?;
        // Readback memory is plain host memory: a large map would not fit the small window onto device memory.
        let mut staging = Buffer::new(gpu, &format!("{name} staging"), image.byte_count(), Memory::Readback)?;
        // Most of the time goes to the first touch of each page, which the cores can share.
        const PIECE_BYTES: usize = 1 << 21;
        let pieces = staging.bytes_mut().par_chunks_mut(PIECE_BYTES).zip_eq(texels.par_chunks(PIECE_BYTES));
        pieces.for_each(|(to, from)| to.copy_from_slice(from));
        Commands::run_once(gpu, "upload", |cmd| {
            cmd.copy_to_image(&staging, &image, Usage::NONE);
            cmd.fill_mipmaps(&image, usage);
        })?;
        Ok(image)
    }

    /// A new colour image of zeros that compute shaders write, in `COMPUTE_SAMPLE`: where such images rest between passes.
    pub fn blank(gpu: &Arc<Gpu>, name: &str, desc: ImageDesc) -> Result<Self> {
        let image = Self::new(gpu, name, desc.storage())?;
        Commands::run_once(gpu, "clear", |cmd| cmd.clear(&image, Usage::NONE))?;
        Ok(image)
    }

    /// The top level's texels. The image is in `usage` before and after.
    pub fn download<T: bytemuck::Pod>(&self, gpu: &Arc<Gpu>, usage: Usage) -> Result<Vec<T>> {
        let staging = Buffer::new(gpu, "download", self.byte_count(), Memory::Readback)?;
        Commands::run_once(gpu, "download", |cmd| cmd.copy_from_image(self, usage, &staging))?;
        Ok(bytemuck::pod_collect_to_vec(staging.bytes()))
    }
}
