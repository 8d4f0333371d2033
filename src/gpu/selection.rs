//! What each device offers, and which one to take.

use std::ffi::{CStr, FromBytesUntilNulError};

use ash::{khr, vk};

use super::instance::offers;
use super::{Error, Instance, Result, Surface};

/// What one driver needs and the others must not pay for.
#[derive(Clone, Copy, Default)]
pub struct Quirks {
    /// Lavapipe before Mesa 25 compiles a shader anew whenever a uniform that it branches on changes, which takes
    /// seconds in every frame. It leaves storage buffers alone.
    pub recompiles_for_uniforms: bool,
    /// The same versions corrupt their heap if a shader branches on its fourth uniform buffer.
    pub breaks_on_fourth_uniform: bool,
    /// Lavapipe's tessellation takes time with the square of a draw's size. Elsewhere it is draws that are dear.
    pub is_slow_on_large_draws: bool,
}

#[derive(Clone, Default)]
pub struct DeviceInfo {
    pub name: String,
    pub driver: String,
    pub kind: vk::PhysicalDeviceType,
    /// Why Karman cannot run on it.
    pub lacks: Option<&'static str>,
    /// Of its largest heap of local memory.
    pub memory_bytes: u64,
    pub quirks: Quirks,
    /// Whether it can run the shaders of `counting`.
    pub can_count: bool,
    pub(super) handle: vk::PhysicalDevice,
    pub(super) limits: vk::PhysicalDeviceLimits,
    pub(super) features: vk::PhysicalDeviceFeatures,
    pub(super) extensions: Vec<vk::ExtensionProperties>,
    pub(super) graphics_family: u32,
    pub(super) compute_family: Option<u32>,
    /// `None` without a window.
    pub(super) present_family: Option<u32>,
    /// By queue family.
    pub(super) timestamp_bits: Vec<u32>,
}

impl DeviceInfo {
    /// Every device, in the loader's order. With a `surface`, a device must also be able to show it.
    pub fn list(instance: &Instance, surface: Option<&Surface>) -> Result<Vec<Self>> {
        // SAFETY: the instance is alive.
        match unsafe { instance.raw.enumerate_physical_devices() } {
            Ok(handles) if !handles.is_empty() => {
                handles.into_iter().map(|handle| Self::query(&instance.raw, handle, surface)).collect()
            }
            _ => Err(Error::NoDriver),
        }
    }

    fn query(instance: &ash::Instance, handle: vk::PhysicalDevice, surface: Option<&Surface>) -> Result<Self> {
        // SAFETY: `handle` came from this instance.
        let (memory, properties, features, extensions, families) = unsafe {
            (
                instance.get_physical_device_memory_properties(handle),
                instance.get_physical_device_properties(handle),
                instance.get_physical_device_features(handle),
                instance.enumerate_device_extension_properties(handle)?,
                instance.get_physical_device_queue_family_properties(handle),
            )
        };
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
        if properties.api_version >= vk::API_VERSION_1_2 {
            let mut chain = vk::PhysicalDeviceProperties2::default().push_next(&mut driver).push_next(&mut subgroups);
            // SAFETY: as above, and Vulkan 1.2 knows the chained structs.
            unsafe { instance.get_physical_device_properties2(handle, &mut chain) };
        }

        let shows = |family: u32| surface.is_some_and(|surface| surface.supports(handle, family));
        let flags: Vec<vk::QueueFlags> = families.iter().map(|family| family.queue_flags).collect();
        let [graphics_family, compute_family, present_family] = choose_families(&flags, shows);
        // RenderDoc reports 1.2 for a 1.3 driver whose buffer addresses it cannot replay. We use none.
        let is_understated = properties.api_version >= vk::API_VERSION_1_2
            && offers(&extensions, khr::maintenance4::NAME)
            && super::Capture::connect().is_some();
        let requirements = [
            (properties.api_version >= vk::API_VERSION_1_3 || is_understated, "Vulkan 1.3"),
            (features.tessellation_shader == vk::TRUE, "tessellation shaders"),
            (features.fill_mode_non_solid == vk::TRUE, "wireframe drawing"),
            (features.shader_storage_image_extended_formats == vk::TRUE, "extended storage image formats"),
            (features.shader_storage_image_write_without_format == vk::TRUE, "storage images of any format"),
            (offers(&extensions, khr::push_descriptor::NAME), "VK_KHR_push_descriptor"),
            (graphics_family.is_some(), "a queue for graphics and compute"),
            (surface.is_none() || present_family.is_some(), "a queue that reaches this display"),
        ];
        let is_lavapipe = driver.driver_id == vk::DriverId::MESA_LLVMPIPE;
        let text = |name: std::result::Result<&CStr, FromBytesUntilNulError>| {
            name.unwrap_or_default().to_string_lossy().into_owned()
        };
        let is_old_lavapipe = is_lavapipe && text(driver.driver_info_as_c_str()).as_str() < "Mesa 25";
        Ok(Self {
            name: text(properties.device_name_as_c_str()),
            driver: format!("{} {}", text(driver.driver_name_as_c_str()), text(driver.driver_info_as_c_str())),
            kind: properties.device_type,
            lacks: requirements.iter().find(|(met, _)| !met).map(|(_, what)| *what),
            memory_bytes: memory
                .memory_heaps_as_slice()
                .iter()
                .filter(|heap| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL))
                .map(|heap| heap.size)
                .max()
                .unwrap_or(0),
            quirks: Quirks {
                recompiles_for_uniforms: is_old_lavapipe,
                breaks_on_fourth_uniform: is_old_lavapipe,
                is_slow_on_large_draws: is_lavapipe,
            },
            can_count: subgroups.supported_operations.contains(vk::SubgroupFeatureFlags::ARITHMETIC)
                && features.vertex_pipeline_stores_and_atomics & features.fragment_stores_and_atomics == vk::TRUE,
            handle,
            limits: properties.limits,
            features,
            extensions,
            graphics_family: graphics_family.unwrap_or_default(),
            compute_family,
            present_family,
            timestamp_bits: families.iter().map(|family| family.timestamp_valid_bits).collect(),
        })
    }

    /// The kind's place in our order of preference, and its name.
    pub fn class(&self) -> (u32, &'static str) {
        match self.kind {
            vk::PhysicalDeviceType::DISCRETE_GPU => (0, "discrete"),
            vk::PhysicalDeviceType::INTEGRATED_GPU => (1, "integrated"),
            vk::PhysicalDeviceType::VIRTUAL_GPU => (2, "virtual"),
            vk::PhysicalDeviceType::CPU => (4, "software"),
            _ => (3, "other"),
        }
    }

    /// Each family in use once, with its name. Graphics comes first.
    pub(super) fn families(&self) -> Vec<(u32, &'static str)> {
        let present = self.present_family.filter(|&it| it != self.graphics_family && Some(it) != self.compute_family);
        [(Some(self.graphics_family), "graphics"), (self.compute_family, "async compute"), (present, "present")]
            .into_iter()
            .filter_map(|(family, name)| Some((family?, name)))
            .collect()
    }

    pub fn is_software(&self) -> bool {
        self.kind == vk::PhysicalDeviceType::CPU
    }

    /// Every other kind takes its memory from the system's, which other programs need too.
    pub fn is_discrete(&self) -> bool {
        self.kind == vk::PhysicalDeviceType::DISCRETE_GPU
    }

    pub fn has_async_compute(&self) -> bool {
        self.compute_family.is_some()
    }

    pub fn largest_image(&self) -> u32 {
        self.limits.max_image_dimension2_d
    }

    /// The best usable device among those that `wanted` names, by index or by part of a name.
    pub fn choose<'a>(devices: &'a [Self], wanted: Option<&str>) -> Result<&'a Self> {
        let matches = |index: usize, device: &Self| match wanted {
            None => true,
            Some(text) => match text.parse::<usize>() {
                Ok(number) if number < devices.len() => number == index,
                // "1060" is part of a name, but "1" is an index that does not exist.
                Ok(number) if number < 100 => false,
                _ => device.name.to_lowercase().contains(&text.to_lowercase()),
            },
        };
        let candidates = devices.iter().enumerate().filter(|(index, device)| matches(*index, device));
        let Some((_, best)) = candidates.min_by_key(|(_, device)| (device.lacks.is_some(), device.class().0)) else {
            let names: Vec<String> = (0..).zip(devices).map(|(index, it)| format!("{index}: {}", it.name)).collect();
            return Err(Error::NoSuchDevice { wanted: wanted.unwrap_or_default().into(), available: names.join(", ") });
        };
        match best.lacks {
            Some(feature) => Err(Error::Unsuitable(format!("{} lacks {feature}, which Karman needs", best.name))),
            None => Ok(best),
        }
    }
}

/// The families for graphics, for compute alone, and for presenting. One that draws and presents is the best.
fn choose_families(flags: &[vk::QueueFlags], shows: impl Fn(u32) -> bool) -> [Option<u32>; 3] {
    let (all, both) = (0..flags.len() as u32, vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE);
    let with = |wanted: vk::QueueFlags| all.clone().filter(move |&family| flags[family as usize] & both == wanted);
    let graphics = with(both).min_by_key(|&family| !shows(family));
    [graphics, with(vk::QueueFlags::COMPUTE).next(), graphics.into_iter().chain(all.clone()).find(|&it| shows(it))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use vk::PhysicalDeviceType as Kind;

    fn device(name: &str, kind: Kind, lacks: Option<&'static str>) -> DeviceInfo {
        DeviceInfo { name: name.into(), kind, lacks, ..Default::default() }
    }

    fn devices() -> Vec<DeviceInfo> {
        vec![
            device("llvmpipe", Kind::CPU, None),
            device("Old card", Kind::DISCRETE_GPU, Some("tessellation shaders")),
            device("Iris", Kind::INTEGRATED_GPU, None),
            device("GTX 1060", Kind::DISCRETE_GPU, None),
        ]
    }

    #[test]
    fn v5_the_best_usable_device_wins_in_any_order() {
        let mut list = devices();
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..50 {
            random.shuffle(&mut list);
            assert_eq!(DeviceInfo::choose(&list, None).unwrap().name, "GTX 1060");
        }
        list.retain(|device| device.name != "GTX 1060");
        assert_eq!(DeviceInfo::choose(&list, None).unwrap().name, "Iris");
    }

    #[test]
    fn another_family_presents_only_where_no_graphics_family_can() {
        use vk::QueueFlags as Flags;
        let flags =
            [Flags::TRANSFER, Flags::GRAPHICS | Flags::COMPUTE, Flags::COMPUTE, Flags::GRAPHICS | Flags::COMPUTE];
        assert_eq!(choose_families(&flags, |_| true), [Some(1), Some(2), Some(1)]);
        assert_eq!(choose_families(&flags, |family| family != 1), [Some(3), Some(2), Some(3)]);
        assert_eq!(choose_families(&flags, |family| family == 0), [Some(1), Some(2), Some(0)]);
        assert_eq!(choose_families(&flags, |_| false), [Some(1), Some(2), None]);
    }

    #[test]
    fn a_device_is_named_by_index_or_by_part_of_its_name() {
        let list = devices();
        let choose =
            |wanted| DeviceInfo::choose(&list, Some(wanted)).map(|it| it.name.clone()).map_err(|e| e.to_string());
        assert_eq!(choose("2").unwrap(), "Iris");
        assert_eq!(choose("1060").unwrap(), "GTX 1060");
        assert_eq!(choose("LLVM").unwrap(), "llvmpipe");
        assert!(choose("old").unwrap_err().contains("lacks tessellation"));
        assert!(choose("6").unwrap_err().contains("3: GTX 1060"));
    }
}
