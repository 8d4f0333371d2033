//! The sum of the scattering orders, kept on disk. Gathering them is most of the LUTs' work.

use std::hash::Hash;
use std::sync::Arc;

use super::Luts;
use crate::gpu::{Buffer, Gpu, Image, Memory, Recorder, Result, Usage};
use crate::render::cache::{CacheEntry, digest};
use crate::render::shaders;

/// Bodies and scenes share this many files, so that the folder does not grow.
const FILES: u64 = 16;

pub struct KeptOrders {
    entry: CacheEntry,
    /// The texels of each of `images`, on their way from the file or to it.
    staging: [Buffer; 2],
    pub was_found: bool,
}

fn images(luts: &Luts) -> [&Image; 2] {
    [&luts.scattering, &luts.irradiance]
}

impl KeptOrders {
    /// `inputs` is all that the CPU hands to the shaders which gather.
    pub fn new(gpu: &Arc<Gpu>, luts: &Luts, inputs: impl Hash) -> Result<Self> {
        let own = shaders::COMPUTE_SHADERS.iter().filter(|it| it.name.starts_with("atmosphere/"));
        let (inputs, code) = (digest(inputs), own.map(|it| gpu.pipelines.code(it)).collect::<Vec<_>>());
        let entry = CacheEntry::new(gpu, &format!("scattering {}", inputs % FILES), (inputs, code));
        let sizes = images(luts).map(Image::byte_count);
        let buffer = |size: usize| Buffer::new(gpu, "scattering staging", size, Memory::Readback);
        let mut staging = [buffer(sizes[0])?, buffer(sizes[1])?];
        let found = entry.read().filter(|texels| texels.len() == sizes[0] + sizes[1]);
        if let Some((scattering, irradiance)) = found.as_ref().map(|texels| texels.split_at(sizes[0])) {
            staging[0].bytes_mut().copy_from_slice(scattering);
            staging[1].bytes_mut().copy_from_slice(irradiance);
        }
        Ok(Self { entry, staging, was_found: found.is_some() })
    }

    /// In place of the gathers if the file was found, and otherwise after them.
    pub fn copy(&self, cmd: &mut Recorder, luts: &Luts) {
        for (image, staging) in images(luts).into_iter().zip(&self.staging) {
            if self.was_found {
                cmd.copy_to_image(staging, image, Usage::COMPUTE_MODIFY);
                cmd.barriers(&[image.barrier(Usage::COPY_TO, Usage::COMPUTE_SAMPLE)]);
            } else {
                cmd.copy_from_image(image, Usage::COMPUTE_SAMPLE, staging);
            }
        }
    }

    /// Call it once the copy is done.
    pub fn save(&self) {
        if !self.was_found {
            self.entry.write(self.staging.each_ref().map(Buffer::bytes).concat());
        }
    }
}
