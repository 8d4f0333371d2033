//! The loader and the instance.

use std::ffi::{CStr, c_char};
use std::sync::Arc;

use ash::{ext, khr, vk};
use raw_window_handle::RawDisplayHandle;

use super::{Error, Result};

pub struct Instance {
    pub(super) entry: ash::Entry,
    pub(super) raw: ash::Instance,
    pub(super) has_debug_utils: bool,
}

impl Instance {
    /// `display` adds the extensions that a window on it needs.
    pub fn new(display: Option<RawDisplayHandle>) -> Result<Arc<Self>> {
        // SAFETY: the system's loader is trusted, and `entry` outlives everything made from it.
        let entry = unsafe { ash::Entry::load() }.map_err(|_| Error::NoDriver)?;
        // SAFETY: a query with no handles.
        let offered = unsafe { entry.enumerate_instance_extension_properties(None) }?;
        let has_debug_utils = offers(&offered, ext::debug_utils::NAME);
        let has_portability = offers(&offered, khr::portability_enumeration::NAME);

        let mut extensions: Vec<*const c_char> = Vec::new();
        extensions.extend(has_debug_utils.then_some(ext::debug_utils::NAME.as_ptr()));
        extensions.extend(has_portability.then_some(khr::portability_enumeration::NAME.as_ptr()));
        if let Some(display) = display {
            extensions.extend(ash_window::enumerate_required_extensions(display)?);
        }
        let flags = if has_portability { vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR } else { <_>::default() };
        let application = vk::ApplicationInfo::default().application_name(c"karman").api_version(vk::API_VERSION_1_3);
        let info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(&extensions)
            .flags(flags);
        // SAFETY: `info` points only at locals and static strings.
        let raw = unsafe { entry.create_instance(&info, None) }.map_err(|result| match result {
            // The surface extensions come with the driver.
            vk::Result::ERROR_EXTENSION_NOT_PRESENT => Error::NoDriver,
            other => other.into(),
        })?;
        Ok(Arc::new(Self { entry, raw, has_debug_utils }))
    }
}

pub(super) fn offers(extensions: &[vk::ExtensionProperties], name: &CStr) -> bool {
    extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: devices and surfaces hold the instance, so they are gone.
        unsafe { self.raw.destroy_instance(None) }
    }
}
