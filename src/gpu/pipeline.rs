//! Pipelines, made from static descriptions and kept for the life of the device.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;
use std::sync::{Arc, Mutex};

use ash::vk;

use super::debug::DebugUtils;
use super::selection::Quirks;
use super::{Binding, Format, Result, Shader, Spirv, counting, lock};

/// The least that any device offers.
pub(super) const PUSH_CONSTANT_BYTES: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    /// Quads for the tessellator; back faces are culled.
    Patches,
    /// The same as lines, with back faces.
    PatchOutlines,
    /// Opaque, with both faces.
    Triangles,
    /// Blended with premultiplied alpha.
    BlendedTriangles,
}

#[derive(Clone, Copy)]
pub struct GraphicsDesc {
    pub name: &'static str,
    pub stages: &'static [&'static Shader],
    pub primitive: Primitive,
    pub colors: &'static [Format],
    /// Reversed depth, in `D32_SFLOAT`.
    pub depth: bool,
}

#[derive(Default)]
pub(super) struct Pipeline {
    pub name: &'static str,
    pub counts: bool,
    pub raw: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    pub stages: vk::ShaderStageFlags,
    pub bindings: Vec<Binding>,
    shaders: Vec<&'static str>,
    set_layout: vk::DescriptorSetLayout,
    modules: Vec<vk::ShaderModule>,
}

/// A name; the first colour format, which for the window depends on the surface; and whether it counts its work.
type Key = (&'static str, Option<Format>, bool);

pub struct Pipelines {
    /// Only a compiler's do, since asking for statistics can keep a driver from caching.
    pub keeps_statistics: bool,
    quirks: Quirks,
    device: ash::Device,
    debug_utils: DebugUtils,
    pub(super) made: Mutex<HashMap<Key, Arc<Pipeline>>>,
    /// Code that stands in for the built-in shader of the same name.
    replacements: Mutex<HashMap<&'static str, Spirv>>,
    /// Made from code that has since been replaced. A frame in flight may still use them.
    retired: Mutex<Vec<Arc<Pipeline>>>,
}

impl Pipelines {
    pub(super) fn new(device: ash::Device, debug_utils: DebugUtils, quirks: Quirks, keeps_statistics: bool) -> Self {
        let (made, replacements, retired) = Default::default();
        Self { keeps_statistics, quirks, device, debug_utils, made, replacements, retired }
    }

    /// # Safety
    /// The device is idle, and nothing records with these pipelines again.
    pub(super) unsafe fn destroy(&self) {
        for pipeline in lock(&self.made).values().chain(lock(&self.retired).iter()) {
            // SAFETY: the caller's promise.
            unsafe { pipeline.destroy(&self.device) };
        }
    }

    /// The code that runs under this shader's name on this device.
    pub fn code(&self, shader: &Shader) -> Cow<'static, [u8]> {
        let replacements = lock(&self.replacements);
        let spirv = replacements.get(shader.name).unwrap_or(&shader.spirv);
        if self.quirks.recompiles_for_uniforms { &spirv.without_uniforms } else { &spirv.plain }.clone()
    }

    /// Runs `spirv` in place of `shader` from now on. It must keep to that shader's interface.
    #[cfg(feature = "hot-reload")]
    pub fn replace(&self, shader: &Shader, spirv: Spirv) {
        lock(&self.replacements).insert(shader.name, spirv);
        let mut made = lock(&self.made);
        let outdated = made.extract_if(|_, pipeline| pipeline.shaders.contains(&shader.name));
        lock(&self.retired).extend(outdated.map(|(_, pipeline)| pipeline));
    }

    /// Compiles ahead of the first use, so that no frame has to. `known` is what an earlier call returned, or empty.
    pub fn prepare(&self, compute: &[&'static Shader], graphics: &[GraphicsDesc], known: &[u8]) -> Result<Vec<u8>> {
        use rayon::prelude::*;
        let info = vk::PipelineCacheCreateInfo::default().initial_data(known);
        // SAFETY: the data came from a driver, and a driver ignores any that is not its own.
        let cache = unsafe { self.device.create_pipeline_cache(&info, None) }?;
        let compiled = compute
            .par_iter()
            .map(|shader| self.compute_pipeline(shader, cache, false))
            .chain(graphics.par_iter().map(|desc| self.graphics_pipeline(desc, cache, false)))
            .try_for_each(|pipeline| pipeline.map(drop));
        // SAFETY: no compilation uses the cache any more, and pipelines do not refer to it.
        let data = unsafe {
            let data = self.device.get_pipeline_cache_data(cache);
            self.device.destroy_pipeline_cache(cache, None);
            data
        };
        compiled.and(Ok(data?))
    }

    pub(super) fn compute_pipeline(
        &self,
        shader: &'static Shader,
        cache: vk::PipelineCache,
        counts: bool,
    ) -> Result<Arc<Pipeline>> {
        self.pipeline((shader.name, None, counts), &[shader], |stages, layout| {
            let info = vk::ComputePipelineCreateInfo::default().stage(stages[0]).layout(layout).flags(self.flags());
            // SAFETY: the module and the layout are alive, and the layout was made from the module's own bindings.
            let made = unsafe { self.device.create_compute_pipelines(cache, &[info], None) };
            Ok(made.map_err(|(_, error)| error)?[0])
        })
    }

    pub(super) fn graphics_pipeline(
        &self,
        desc: &GraphicsDesc,
        cache: vk::PipelineCache,
        counts: bool,
    ) -> Result<Arc<Pipeline>> {
        let key = (desc.name, desc.colors.first().copied(), counts);
        self.pipeline(key, desc.stages, |stages, layout| self.create_graphics(desc, stages, layout, cache))
    }

    fn pipeline(
        &self,
        key: Key,
        shaders: &[&Shader],
        create: impl FnOnce(&[vk::PipelineShaderStageCreateInfo], vk::PipelineLayout) -> Result<vk::Pipeline>,
    ) -> Result<Arc<Pipeline>> {
        if let Some(known) = lock(&self.made).get(&key) {
            return Ok(known.clone());
        }
        // Compiling is slow, so it runs outside the lock.
        let mut pipeline = Pipeline { name: key.0, counts: key.2, ..Default::default() };
        let outcome = pipeline.create_layout(self, shaders).and_then(|stages| create(&stages, pipeline.layout));
        pipeline.raw = *outcome.as_ref().unwrap_or(&vk::Pipeline::null());
        let mut made = lock(&self.made);
        if outcome.is_err() || made.contains_key(&key) {
            // SAFETY: it failed, or another thread was quicker; either way it was never used.
            unsafe { pipeline.destroy(&self.device) };
            return outcome.map(|_| made[&key].clone());
        }
        self.debug_utils.name(pipeline.raw, key.0);
        Ok(made.entry(key).or_insert(Arc::new(pipeline)).clone())
    }

    fn create_graphics(
        &self,
        desc: &GraphicsDesc,
        stages: &[vk::PipelineShaderStageCreateInfo],
        layout: vk::PipelineLayout,
        cache: vk::PipelineCache,
    ) -> Result<vk::Pipeline> {
        use vk::{CullModeFlags as Cull, PolygonMode as Mode, PrimitiveTopology as Topology};
        let (topology, polygon_mode, cull_mode) = match desc.primitive {
            Primitive::Patches => (Topology::PATCH_LIST, Mode::FILL, Cull::BACK),
            Primitive::PatchOutlines => (Topology::PATCH_LIST, Mode::LINE, Cull::NONE),
            Primitive::Triangles | Primitive::BlendedTriangles => (Topology::TRIANGLE_LIST, Mode::FILL, Cull::NONE),
        };
        let vertex_input = vk::PipelineVertexInputStateCreateInfo::default();
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(topology);
        let tessellation = vk::PipelineTessellationStateCreateInfo::default().patch_control_points(4);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let rasterization = vk::PipelineRasterizationStateCreateInfo::default()
            .polygon_mode(polygon_mode)
            .cull_mode(cull_mode)
            .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
            .line_width(1.0);
        let multisample =
            vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(desc.depth)
            .depth_write_enable(desc.depth)
            .depth_compare_op(vk::CompareOp::GREATER_OR_EQUAL);
        let attachment = vk::PipelineColorBlendAttachmentState::default()
            .color_write_mask(vk::ColorComponentFlags::RGBA)
            .blend_enable(desc.primitive == Primitive::BlendedTriangles)
            .src_color_blend_factor(vk::BlendFactor::ONE)
            .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
            .src_alpha_blend_factor(vk::BlendFactor::ONE)
            .dst_alpha_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA);
        let attachments = vec![attachment; desc.colors.len()];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&attachments);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(desc.colors)
            .depth_attachment_format(if desc.depth { Format::D32_SFLOAT } else { Format::UNDEFINED });
        let mut info = vk::GraphicsPipelineCreateInfo::default()
            .flags(self.flags())
            .stages(stages)
            .layout(layout)
            .vertex_input_state(&vertex_input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .push_next(&mut rendering);
        if topology == Topology::PATCH_LIST {
            info = info.tessellation_state(&tessellation);
        }
        // SAFETY: `info` points only at locals, live modules, and a layout made from the modules' own bindings.
        let made = unsafe { self.device.create_graphics_pipelines(cache, &[info], None) };
        Ok(made.map_err(|(_, error)| error)?[0])
    }

    fn flags(&self) -> vk::PipelineCreateFlags {
        if self.keeps_statistics { vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR } else { <_>::default() }
    }
}

impl Pipeline {
    fn create_layout(
        &mut self,
        owner: &Pipelines,
        shaders: &[&Shader],
    ) -> Result<Vec<vk::PipelineShaderStageCreateInfo<'static>>> {
        let mut stages = Vec::new();
        let mut slots: Vec<vk::DescriptorSetLayoutBinding> = Vec::new();
        for shader in shaders {
            let mut code = ash::util::read_spv(&mut Cursor::new(owner.code(shader))).expect("shaderc writes SPIR-V");
            if self.counts {
                code = counting::instrument(&code, shader.workgroup);
            }
            // SAFETY: the code is shaderc's output, or that with counters.
            let module =
                unsafe { owner.device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None) }?;
            owner.debug_utils.name(module, shader.name);
            self.modules.push(module);
            self.shaders.push(shader.name);
            self.stages |= shader.stage;
            stages.push(vk::PipelineShaderStageCreateInfo::default().stage(shader.stage).module(module).name(c"main"));
            for mut binding in shader.bindings.iter().copied().chain(self.counts.then_some(counting::BINDING)) {
                if owner.quirks.recompiles_for_uniforms && binding.kind == vk::DescriptorType::UNIFORM_BUFFER {
                    binding.kind = vk::DescriptorType::STORAGE_BUFFER;
                }
                if let Some(slot) = slots.iter_mut().find(|slot| slot.binding == binding.number) {
                    slot.stage_flags |= shader.stage;
                    continue;
                }
                let slot = vk::DescriptorSetLayoutBinding::default().binding(binding.number).descriptor_count(1);
                slots.push(slot.descriptor_type(binding.kind).stage_flags(shader.stage));
                self.bindings.push(binding);
            }
        }
        if owner.quirks.breaks_on_fourth_uniform {
            slots.extend(unused_fourth_uniform(&slots));
        }
        let set = vk::DescriptorSetLayoutCreateInfo::default()
            .flags(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR)
            .bindings(&slots);
        let push = [vk::PushConstantRange::default().stage_flags(self.stages).size(PUSH_CONSTANT_BYTES as u32)];
        // SAFETY: both descriptions point only at locals, and push descriptors are on.
        unsafe {
            self.set_layout = owner.device.create_descriptor_set_layout(&set, None)?;
            let sets = [self.set_layout];
            let layout = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets).push_constant_ranges(&push);
            self.layout = owner.device.create_pipeline_layout(&layout, None)?;
        }
        owner.debug_utils.name(self.set_layout, self.name);
        owner.debug_utils.name(self.layout, self.name);
        Ok(stages)
    }

    /// # Safety
    /// No pending command uses the pipeline.
    unsafe fn destroy(&self, device: &ash::Device) {
        // SAFETY: the caller's promise; null handles are ignored.
        unsafe {
            device.destroy_pipeline(self.raw, None);
            device.destroy_pipeline_layout(self.layout, None);
            device.destroy_descriptor_set_layout(self.set_layout, None);
            self.modules.iter().for_each(|&module| device.destroy_shader_module(module, None));
        }
    }
}

/// A binding that no shader reads, numbered so that it comes fourth among the uniform buffers.
fn unused_fourth_uniform<'a>(
    slots: &[vk::DescriptorSetLayoutBinding<'a>],
) -> Option<vk::DescriptorSetLayoutBinding<'a>> {
    let mut uniforms: Vec<_> =
        slots.iter().filter(|it| it.descriptor_type == vk::DescriptorType::UNIFORM_BUFFER).collect();
    uniforms.sort_by_key(|slot| slot.binding);
    let [_, _, third, fourth, ..] = uniforms[..] else { return None };
    let number = (third.binding..fourth.binding).find(|number| slots.iter().all(|slot| slot.binding != *number))?;
    Some(fourth.binding(number))
}
