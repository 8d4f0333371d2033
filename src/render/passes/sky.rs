//! The aerial perspective LUT, or sky volume: the haze along every ray from the camera. And the same ray march along listed rays.

use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DVec2, DVec4, UVec3, Vec4};

use super::atmosphere::{Air, Luts, Recipe};
use crate::gpu::{Buffer, Commands, Format, Gpu, Image, ImageDesc, Inputs, Memory, QueueKind, Recorder, Result, Usage};
use crate::maps::Ground;
use crate::maps::WATER_ALBEDO;
use crate::physics::atmosphere::Atmosphere;
use crate::physics::interpolation::smoothstep;
use crate::render::lighting::Lighting;
use crate::render::quality::Quality;
use crate::render::shaders;
use crate::render::viewpoint::Viewpoint;
use crate::scene::methods::Method;
use crate::scene::rays::Ray;

pub struct AerialPerspectiveLut {
    pub source: Image,
    extinction: Image,
    upwelling: Buffer,
}

impl AerialPerspectiveLut {
    pub fn new(gpu: &Arc<Gpu>, size: UVec3) -> Result<Self> {
        const FORMAT: Format = Format::R32G32B32A32_SFLOAT;
        Ok(Self {
            source: Image::blank(gpu, "sky source", ImageDesc::volume(FORMAT, size))?,
            extinction: Image::blank(gpu, "sky extinction", ImageDesc::flat(FORMAT, [size.z, size.y]))?,
            upwelling: Buffer::new(
                gpu,
                "upwelling light",
                shaders::UPWELLING_VALUES as usize * size_of::<Vec4>(),
                Memory::SharedDevice,
            )?,
        })
    }

    pub fn uniform(&self, view: &Viewpoint, lighting: &Lighting, luts: &Luts) -> shaders::SkyLayout {
        let air = &luts.constants;
        let (radius, thickness) = (f64::from(air.radius), f64::from(air.thickness));
        let height = (view.altitude - f64::from(air.floor_altitude)).max(0.1);
        let is_inside = height < thickness;
        let axis = lighting.sky_light.reject_from_normalized(view.up).try_normalize();
        shaders::SkyLayout {
            axis: axis.unwrap_or(view.up.any_orthonormal_vector()).as_vec3(),
            camera_height: height as f32,
            horizon_angle: (radius / (radius + height)).asin() as f32,
            top_angle: if is_inside { PI } else { ((radius + thickness) / (radius + height)).asin() } as f32,
            // From the ground the detail is around the sun; from afar it is along the terminator.
            azimuth_evenness: (0.2 + 0.8 * height / (height + radius)) as f32,
            moon_alignment: lighting.moon_alignment as f32,
            size: self.source.size().as_ivec3(),
            has_upwelling: region(view).is_some().into(),
        }
    }

    pub fn inputs(&self, uniform: Inputs) -> Inputs {
        uniform.and("aerial_source_lut", &self.source).and("aerial_extinction_lut", &self.extinction)
    }

    pub fn record(&self, cmd: &mut Recorder, view: &Viewpoint) {
        cmd.bind("upwelling", &self.upwelling).bind("upwelling_out", &self.upwelling);
        if let Some(region) = region(view) {
            cmd.barriers(&[self.upwelling.barrier(Usage::COMPUTE_READ, Usage::COMPUTE_WRITE)]);
            cmd.push(&region).dispatch(&shaders::SKY_UPWELLING_COMP, [1, 1, 1]);
            cmd.barriers(&[self.upwelling.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_READ)]);
        }
        cmd.fill(
            &shaders::SKY_AERIAL_PERSPECTIVE_COMP,
            [("source_out", &self.source), ("extinction_out", &self.extinction)],
        );
    }
}

/// The ground and the clouds that light the air from below, if they are known better than by the LUTs' one albedo.
fn region(view: &Viewpoint) -> Option<shaders::Region> {
    // Most of a low ray's haze is this near, and from higher up this many times the camera's height.
    const HAZE_RANGE_M: f64 = 2e4;
    const PER_HEIGHT: f64 = 4.0;
    // From orbit the picture holds every kind of ground.
    const ORBIT_M: (f64, f64) = (3e4, 1.5e5);
    let body = view.body;
    let has_own_albedo = body.atmosphere.ground_albedo != Atmosphere::default().ground_albedo;
    let is_known = body.terrain_by() == Some(Method::Karman) && body.terrain.ground == Ground::Living;
    (is_known && !has_own_albedo && view.altitude < ORBIT_M.1).then(|| shaders::Region {
        water_albedo: WATER_ALBEDO,
        width_m: (HAZE_RANGE_M + PER_HEIGHT * view.altitude.max(0.0)) as f32,
        weight: (1.0 - smoothstep(ORBIT_M.0, ORBIT_M.1, view.altitude)) as f32,
    })
}

/// What one listed ray sees, in each of the recipe's four wavelengths.
#[derive(Clone, Copy, Debug)]
pub struct SkySample {
    /// Per unit of solar irradiance, in 1/sr.
    pub radiance: DVec4,
    pub transmittance: DVec4,
    /// How far refraction turns the ray, in radians.
    pub bending: f64,
}

/// Builds the recipe's LUTs, and marches each ray with the steps that a frame of this quality takes.
/// Where the recipe's haze is the papers', it reads their table instead.
pub fn sample_rays(gpu: &Arc<Gpu>, recipe: &Recipe, quality: Quality, rays: &[Ray]) -> Result<Vec<SkySample>> {
    let mut air = Air::default();
    let mut handover = Commands::new(gpu, "handover", QueueKind::Graphics)?;
    while !air.advance(gpu, recipe, true, &mut handover)? {}

    let listed = |ray: &Ray| shaders::ListedRay {
        zenith: DVec2::from_angle(ray.view_zenith_deg.to_radians()).as_vec2(),
        altitude: ray.altitude_m as f32,
        sun_cosine: ray.sun().z as f32,
        view_sun_cosine: ray.sun().dot(ray.view()) as f32,
    };
    let input = Buffer::with(gpu, "listed rays", &rays.iter().map(listed).collect::<Vec<_>>())?;
    let output = Buffer::new(gpu, "ray results", rays.len() * size_of::<[Vec4; 3]>(), Memory::Readback)?;
    let list = shaders::RayList { count: rays.len() as u32, steps: quality.budget().sky_volume.z as i32 - 1 };
    let shader = if recipe.haze == Method::Paper { &shaders::PAPERS_RAYS_COMP } else { &shaders::SKY_RAYS_COMP };
    Commands::run_once(gpu, "listed rays", |cmd| {
        let inputs =
            air.luts.as_ref().map(Luts::inputs).unwrap_or_default().and("rays", &input).and("results", &output);
        cmd.pass("ray march", &[&inputs], |cmd| cmd.push(&list).dispatch(shader, [list.count, 1, 1]));
        cmd.barriers(&[output.barrier(Usage::COMPUTE_WRITE, Usage::HOST_READ)]);
    })?;
    let results: Vec<[Vec4; 3]> = bytemuck::pod_collect_to_vec(output.bytes());
    let sample = |[radiance, transmittance, bending]: [Vec4; 3]| SkySample {
        radiance: radiance.into(),
        transmittance: transmittance.into(),
        bending: bending.x.into(),
    };
    Ok(results.into_iter().map(sample).collect())
}
