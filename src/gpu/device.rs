//! The logical device, its queues and their timelines.

use std::sync::{Arc, Mutex};

use ash::{ext, khr, vk};
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc};
use gpu_allocator::{AllocationSizes, MemoryLocation};

use super::debug::DebugUtils;
use super::instance::offers;
use super::pipeline::Pipelines;
use super::{DeviceInfo, Instance, Result, Surface, lock};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QueueKind {
    Graphics,
    /// A compute-only family where the device has one, and otherwise the graphics queue.
    Compute,
    /// The graphics queue too, except on a device where only another family reaches the display.
    Present,
}

pub(super) struct Queue {
    pub family: u32,
    /// Reaches N when the queue's Nth submission is done.
    pub timeline: vk::Semaphore,
    /// The handle, which Vulkan lets one thread use at a time, and the number of submissions so far.
    pub state: Mutex<(vk::Queue, u64)>,
}

pub struct Gpu {
    pub info: DeviceInfo,
    pub pipelines: Pipelines,
    pub trace: super::Trace,
    pub(super) count: Mutex<Option<super::counting::Count>>,
    pub(super) instance: Arc<Instance>,
    pub(super) device: ash::Device,
    pub(super) push_descriptor: khr::push_descriptor::Device,
    pub(super) debug_utils: DebugUtils,
    allocator: Mutex<Option<Allocator>>,
    /// In resources now, and at the most.
    used_bytes: Mutex<[u64; 2]>,
    queues: Vec<Queue>,
}

impl Gpu {
    pub fn headless(wanted: Option<&str>) -> Result<Arc<Self>> {
        Self::new(Instance::new(None)?, None, wanted)
    }

    pub fn new(instance: Arc<Instance>, surface: Option<&Surface>, wanted: Option<&str>) -> Result<Arc<Self>> {
        Self::on(Self::choose(&instance, surface, wanted)?, instance)
    }

    pub fn on(info: DeviceInfo, instance: Arc<Instance>) -> Result<Arc<Self>> {
        let mut gpu = Self::bare(info, instance, false)?;
        gpu.add_allocator_and_queues()?;
        Ok(Arc::new(gpu))
    }

    /// A device that can make pipelines and nothing else, which is all that some offline compilers allow.
    pub fn compiler(wanted: Option<&str>) -> Result<Self> {
        let instance = Instance::new(None)?;
        let info = Self::choose(&instance, None, wanted)?;
        let keeps_statistics = offers(&info.extensions, khr::pipeline_executable_properties::NAME);
        Self::bare(info, instance, keeps_statistics)
    }

    pub fn choose(instance: &Instance, surface: Option<&Surface>, wanted: Option<&str>) -> Result<DeviceInfo> {
        let info = DeviceInfo::choose(&DeviceInfo::list(instance, surface)?, wanted)?.clone();
        log::info!("using {} ({})", info.name, info.class().1);
        Ok(info)
    }

    fn bare(info: DeviceInfo, instance: Arc<Instance>, keeps_statistics: bool) -> Result<Self> {
        let device = create_device(&instance, &info, keeps_statistics)?;
        let debug_utils =
            DebugUtils(instance.has_debug_utils.then(|| ext::debug_utils::Device::new(&instance.raw, &device)));
        Ok(Self {
            push_descriptor: khr::push_descriptor::Device::new(&instance.raw, &device),
            pipelines: Pipelines::new(device.clone(), debug_utils.clone(), info.quirks, keeps_statistics),
            trace: super::Trace::default(),
            count: Mutex::new(None),
            debug_utils,
            allocator: Mutex::new(None),
            used_bytes: Mutex::default(),
            queues: Vec::new(),
            info,
            instance,
            device,
        })
    }

    fn add_allocator_and_queues(&mut self) -> Result<()> {
        self.allocator = Mutex::new(Some(Allocator::new(&AllocatorCreateDesc {
            instance: self.instance.raw.clone(),
            device: self.device.clone(),
            physical_device: self.info.handle,
            debug_settings: Default::default(),
            buffer_device_address: false,
            // Small blocks waste little; a larger resource gets a block of its own.
            allocation_sizes: AllocationSizes::new(16 << 20, 8 << 20),
        })?));
        for (family, name) in self.info.families() {
            let mut timeline_type = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
            let info = vk::SemaphoreCreateInfo::default().push_next(&mut timeline_type);
            // SAFETY: the device was made with one queue of this family, and with timeline semaphores.
            let (queue, timeline) =
                unsafe { (self.device.get_device_queue(family, 0), self.device.create_semaphore(&info, None)?) };
            self.name(queue, name);
            self.name(timeline, &format!("{name} timeline"));
            self.queues.push(Queue { family, timeline, state: Mutex::new((queue, 0)) });
        }
        Ok(())
    }

    pub(super) fn queue(&self, kind: QueueKind) -> &Queue {
        let family = match kind {
            QueueKind::Graphics => None,
            QueueKind::Compute => self.info.compute_family,
            QueueKind::Present => self.info.present_family,
        };
        self.queues.iter().find(|queue| Some(queue.family) == family).unwrap_or(&self.queues[0])
    }

    /// How many submissions this kind of queue has taken.
    #[cfg(test)]
    pub fn submissions(&self, kind: QueueKind) -> u64 {
        lock(&self.queue(kind).state).1
    }

    pub(super) fn name(&self, handle: impl vk::Handle, name: &str) {
        self.debug_utils.name(handle, name);
    }

    pub(super) fn allocate(
        &self,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Allocation> {
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let description = AllocationCreateDesc { name, requirements, location, linear, allocation_scheme };
        let allocation = lock(&self.allocator).as_mut().ok_or(super::Error::OutOfMemory)?.allocate(&description)?;
        let [now, peak] = &mut *lock(&self.used_bytes);
        *now += allocation.size();
        *peak = (*peak).max(*now);
        Ok(allocation)
    }

    pub(super) fn free(&self, allocation: Allocation) {
        lock(&self.used_bytes)[0] -= allocation.size();
        if let Some(Err(error)) = lock(&self.allocator).as_mut().map(|allocator| allocator.free(allocation)) {
            log::warn!("could not free device memory: {error}");
        }
    }

    /// Bytes taken from the driver, slack included.
    pub fn memory_bytes(&self) -> u64 {
        lock(&self.allocator).as_ref().map_or(0, |allocator| allocator.generate_report().total_capacity_bytes)
    }

    /// Bytes in resources now, and the most since the last call.
    #[cfg(test)]
    pub fn take_peak_bytes(&self) -> [u64; 2] {
        let mut bytes = lock(&self.used_bytes);
        let now = bytes[0];
        std::mem::replace(&mut bytes, [now; 2])
    }

    /// For resizing and shutting down, never for a steady frame.
    pub fn wait_for(&self, queue: QueueKind) -> Result<()> {
        let state = lock(&self.queue(queue).state);
        // SAFETY: the lock makes this the queue's only user.
        Ok(unsafe { self.device.queue_wait_idle(state.0) }?)
    }
}

fn create_device(instance: &Instance, info: &DeviceInfo, has_statistics: bool) -> Result<ash::Device> {
    let queues: Vec<vk::DeviceQueueCreateInfo> = info
        .families()
        .into_iter()
        .zip([&[1.0], &[0.25], &[1.0]]) // Frames come before tables.
        .map(|((family, _), priority)| {
            vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(priority)
        })
        .collect();
    let wanted = [
        (khr::push_descriptor::NAME, true),
        (khr::swapchain::NAME, info.present_family.is_some()),
        (khr::portability_subset::NAME, offers(&info.extensions, khr::portability_subset::NAME)),
        (khr::pipeline_executable_properties::NAME, has_statistics),
    ];
    let extensions: Vec<_> = wanted.iter().filter(|(_, on)| *on).map(|(name, _)| name.as_ptr()).collect();

    let features = vk::PhysicalDeviceFeatures {
        tessellation_shader: vk::TRUE,
        fill_mode_non_solid: vk::TRUE,
        shader_storage_image_extended_formats: vk::TRUE,
        shader_storage_image_write_without_format: vk::TRUE,
        vertex_pipeline_stores_and_atomics: info.can_count.into(),
        fragment_stores_and_atomics: info.can_count.into(),
        pipeline_statistics_query: info.features.pipeline_statistics_query,
        ..Default::default()
    };
    // Every Vulkan 1.3 device has these.
    let mut features_12 = vk::PhysicalDeviceVulkan12Features::default().timeline_semaphore(true);
    let mut features_13 = vk::PhysicalDeviceVulkan13Features::default()
        .dynamic_rendering(true)
        .synchronization2(true)
        .shader_terminate_invocation(true)
        .shader_demote_to_helper_invocation(true);
    let mut statistics =
        vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
    let mut create = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions)
        .enabled_features(&features)
        .push_next(&mut features_12)
        .push_next(&mut features_13);
    if has_statistics {
        create = create.push_next(&mut statistics);
    }
    // SAFETY: the device offers everything asked for, and `create` points only at locals.
    Ok(unsafe { instance.raw.create_device(info.handle, &create, None) }?)
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: every other object holds the `Gpu`, so they are gone, and the queues are drained first.
        unsafe {
            if !self.queues.is_empty() {
                let _ = self.device.device_wait_idle();
            }
            self.pipelines.destroy();
            for queue in &self.queues {
                self.device.destroy_semaphore(queue.timeline, None);
            }
            lock(&self.allocator).take();
            self.device.destroy_device(None);
        }
    }
}
