//! What can go wrong on the device, in words that say what to do.

use ash::vk;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "no Vulkan driver was found: install your graphics card's driver \
         (on Debian and Ubuntu, `apt install libvulkan1 mesa-vulkan-drivers`)"
    )]
    NoDriver,
    #[error("{0}: update its driver, or use another device (see `karman devices`)")]
    Unsuitable(String),
    #[error("no device matches `{wanted}`; the devices are {available}")]
    NoSuchDevice { wanted: String, available: String },
    #[error("the graphics device was lost: start again, and if it recurs lower --quality or update the driver")]
    DeviceLost,
    #[error("the graphics device is out of memory: close other programs, or lower --size or --quality")]
    OutOfMemory,
    #[error("a frame has too much work to count for an estimate: lower --size or --quality")]
    TooMuchToCount,
    #[error("Vulkan reported an error: {0}")]
    Vulkan(vk::Result),
    #[error("the shader {shader} reads `{resource}`, which is not among its pass's inputs")]
    Unbound { shader: &'static str, resource: &'static str },
}

impl From<vk::Result> for Error {
    fn from(result: vk::Result) -> Self {
        match result {
            vk::Result::ERROR_INCOMPATIBLE_DRIVER => Self::NoDriver,
            vk::Result::ERROR_DEVICE_LOST => Self::DeviceLost,
            vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY => Self::OutOfMemory,
            other => Self::Vulkan(other),
        }
    }
}

impl From<gpu_allocator::AllocationError> for Error {
    fn from(error: gpu_allocator::AllocationError) -> Self {
        log::debug!("allocation failed: {error}");
        Self::OutOfMemory
    }
}
