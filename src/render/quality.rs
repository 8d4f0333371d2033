//! The quality levels, and the sizes and sample counts behind them.

use glam::{UVec2, UVec3};

use crate::gpu::DeviceInfo;

/// A card with less is older than a GTX 1060, and a 4K window at `high` would nearly fill it.
const MEMORY_FOR_HIGH: u64 = 2_500_000_000;

/// How much work a frame may take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Quality {
    /// For integrated graphics; a window is drawn with at most 960 x 540 pixels
    Low,
    /// For older cards
    Medium,
    /// For a GTX 1060 at 1920 x 1080
    #[default]
    High,
    /// For faster cards, and for films
    Ultra,
    /// As high, but with every pixel marched in every frame, as in the papers
    Paper,
}

pub struct Budget {
    /// The side of a live frame, over that of the picture that it is upscaled to.
    pub render_scale: f64,
    /// Azimuths, zeniths and slices.
    pub sky_volume: UVec3,
    /// Patches along a side of the land's grid and of the water's.
    pub grids: [u32; 2],
    pub triangle_pixels: f64,
    /// The most tiles in the cache, and how wide one of their cells may look.
    pub tiles: u32,
    pub cell_pixels: f64,
    pub shadow_texels: u32,
    /// Trees, grass and rocks have the detail and the range of a picture with pixels this many times wider.
    pub scatter_coarseness: f64,
    /// One pixel of a block with this side, in the picture's pixels, is marched in each frame.
    pub cloud_block: u32,
    /// The small step, over its distance from the camera.
    pub cloud_step_angle: f32,
    pub cloud_light_samples: i32,
    pub shaft_samples: i32,
    /// A still picture has converged after this many frames.
    pub still_frames: u32,
}

impl Quality {
    /// What a window starts with. Integrated graphics would take so long over a frame at `high` as to near the watchdog.
    pub(crate) fn held_by(device: &DeviceInfo) -> Self {
        match device.is_discrete() {
            true if device.memory_bytes >= MEMORY_FOR_HIGH => Self::High,
            true => Self::Medium,
            false => Self::Low,
        }
    }

    pub(crate) fn still_frames(self) -> u32 {
        self.budget().still_frames
    }

    /// The picture that fills a window of this size. Most of a frame's work is per pixel, so only fewer of them help.
    pub(crate) fn picture_for(self, window: UVec2) -> UVec2 {
        let most = if self == Self::Low { 960.0 * 540.0 } else { f64::INFINITY };
        let scale = (most / window.as_dvec2().element_product()).sqrt().min(1.0);
        (window.as_dvec2() * scale).round().as_uvec2().max(UVec2::ONE)
    }

    pub(crate) fn budget(self) -> Budget {
        let high = Budget {
            render_scale: 0.75,
            sky_volume: UVec3::new(64, 128, 32),
            grids: [100, 80],
            triangle_pixels: 8.0,
            tiles: 2688,
            cell_pixels: 1.4,
            shadow_texels: 512,
            scatter_coarseness: 1.0,
            cloud_block: 4,
            cloud_step_angle: 0.009,
            cloud_light_samples: 6,
            shaft_samples: 8,
            still_frames: 32,
        };
        match self {
            Self::Low => Budget {
                sky_volume: UVec3::new(32, 64, 16),
                grids: [60, 50],
                triangle_pixels: 20.0,
                tiles: 1024,
                cell_pixels: 2.0,
                shadow_texels: 192,
                scatter_coarseness: 1.7,
                cloud_step_angle: 0.022,
                cloud_light_samples: 5,
                shaft_samples: 4,
                still_frames: 16,
                ..high
            },
            Self::Medium => Budget {
                sky_volume: UVec3::new(48, 96, 24),
                triangle_pixels: 12.0,
                tiles: 2048,
                shadow_texels: 320,
                scatter_coarseness: 1.3,
                cloud_step_angle: 0.014,
                shaft_samples: 6,
                ..high
            },
            Self::High => high,
            Self::Ultra => Budget {
                render_scale: 1.0,
                sky_volume: UVec3::new(128, 256, 48),
                grids: [160, 128],
                triangle_pixels: 4.0,
                tiles: 8192,
                cell_pixels: 1.0,
                shadow_texels: 1024,
                scatter_coarseness: 0.7,
                cloud_block: 2,
                cloud_step_angle: 0.005,
                shaft_samples: 16,
                ..high
            },
            Self::Paper => Budget { render_scale: 1.0, cloud_block: 1, still_frames: 8, ..high },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn g7_a_window_starts_at_a_quality_that_the_device_holds() {
        use ash::vk::PhysicalDeviceType as Kind;
        let held = |(kind, gigabytes): (Kind, u64)| {
            let mut device = DeviceInfo::default();
            (device.kind, device.memory_bytes) = (kind, gigabytes << 30);
            Quality::held_by(&device)
        };
        let devices = [(Kind::DISCRETE_GPU, 3), (Kind::DISCRETE_GPU, 2), (Kind::INTEGRATED_GPU, 16), (Kind::CPU, 2)];
        assert_eq!(devices.map(held), [Quality::High, Quality::Medium, Quality::Low, Quality::Low]);
    }

    #[test]
    fn only_low_draws_a_large_window_with_fewer_pixels() {
        let (small, large) = (UVec2::new(801, 333), UVec2::new(3840, 2160));
        assert_eq!([small, large].map(|window| Quality::Low.picture_for(window)), [small, UVec2::new(960, 540)]);
        assert_eq!(Quality::Medium.picture_for(large), large);
    }
}
