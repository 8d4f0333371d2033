//! The atmosphere's precomputed LUTs, and the job that fills them.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::{DVec2, DVec4, UVec2, UVec4, Vec4};

use super::first_guess::first_guess;
use super::inscatter::InscatterLuts;
use super::kept_orders::KeptOrders;
use super::optics::{MEDIUM_HEIGHTS, Optics, PHASE_SIZE, Recipe};
use crate::gpu::{Buffer, Format, Gpu, Image, ImageDesc, Inputs, Job, Recorder, Result, Usage};
use crate::physics::quadrature::{gauss_legendre, midpoint_sum};
use crate::render::cache::digest;
use crate::render::shaders::{
    self, FinishSeries, GatherOrder, MAX_AZIMUTHS, MEDIUM_ROWS, OPTICAL_DEPTH_LAYERS, SKY_ZENITHS, ZENITHS,
};

const DEPTH_SIZE: UVec2 = UVec2::new(192, 96);
/// Azimuths, view zeniths, sun elevations and heights.
const SCATTERING_SIZE: UVec4 = UVec4::new(16, ZENITHS as u32, 56, 24);
/// Air is thick if light scatters more often than this on its way straight down.
const THICK_DEPTH: f64 = 4.0;
/// Light changes faster with height there, and a march needs shorter steps.
const THICK_SCATTERING_SIZE: UVec4 = UVec4::new(16, ZENITHS as u32, 56, 48);
const THICK_SUBSTEPS: i32 = 4;
const THICK_GATHER_STEPS: i32 = 32;
/// They improve the first guess.
const THICK_GATHERS: u32 = 4;
const VACUUM_SCATTERING_SIZE: UVec4 = UVec4::new(2, 2, 8, 2);
/// Heights in one slice of the job: few enough that a frame which shares the device hardly notices.
const SLAB: u32 = 6;
pub const FORMAT: Format = Format::R32G32B32A32_SFLOAT;

pub struct Luts {
    pub recipe: Recipe,
    pub constants: shaders::Air,
    uniform: Buffer,
    medium: Image,
    phase: Image,
    pub depth: Image,
    pub sun: Image,
    pub scattering: Image,
    pub irradiance: Image,
    inscatter: InscatterLuts,
}

/// LUTs under way, with what only their making needs.
pub struct LutBuilder {
    pub luts: Luts,
    medium: Buffer,
    phase: Buffer,
    moments: Buffer,
    nodes: Buffer,
    orders: [Image; 2],
    /// In thick air, it stands in for the first order as what the next gather reads.
    first_guess: Option<Buffer>,
    /// Of all that the CPU has worked out.
    inputs_digest: u64,
    pub kept: Option<KeptOrders>,
}

impl Luts {
    pub fn images(&self) -> Vec<&Image> {
        let ours = [&self.medium, &self.phase, &self.depth, &self.sun, &self.scattering, &self.irradiance];
        ours.into_iter().chain(self.inscatter.images()).collect()
    }

    pub fn inputs(&self) -> Inputs {
        self.inscatter
            .inputs(Inputs::of("air", &self.uniform))
            .and("medium_lut", &self.medium)
            .and("phase_lut", &self.phase)
            .and("optical_depth_lut", &self.depth)
            .and("transmittance_lut", &self.sun)
            .and("multiple_scattering_lut", &self.scattering)
            .and("irradiance_lut", &self.irradiance)
    }

    /// Does the CPU's part, and returns the GPU's: one slice for the depths, and a few for each order.
    pub fn job(gpu: &Arc<Gpu>, recipe: Recipe, uses_cache: bool) -> Result<Job<LutBuilder>> {
        let optics = Optics::new(&recipe);
        let depth = optics.scattering_depth();
        let chosen = recipe.atmosphere.scattering_orders;
        let mut builder = LutBuilder::new(gpu, recipe, &optics)?;
        let (is_guessed, substeps) = (builder.first_guess.is_some(), builder.luts.constants.substeps);
        // Deeper air needs more orders before each is a fixed fraction of the last.
        let needed = if is_guessed { THICK_GATHERS + 2 } else { (4.5 + 2.0 * depth) as u32 };
        let orders = if depth == 0.0 { 1 } else { chosen.unwrap_or(needed) };
        let series = FinishSeries {
            add_remainder: (chosen.is_none() && orders > 2 && !is_guessed).into(),
            last_is_whole: is_guessed.into(),
            single_only: (orders == 1).into(),
        };

        let gathers = (orders - 1).max(1);
        // A vacuum's take no time.
        if uses_cache && depth > 0.0 {
            // This file chooses the gathers' sample counts.
            let inputs = (builder.inputs_digest, chosen, include_str!("luts.rs"));
            builder.kept = Some(KeptOrders::new(gpu, &builder.luts, inputs)?);
        }
        let was_found = builder.kept.as_ref().is_some_and(|kept| kept.was_found);

        let heights = builder.luts.constants.scattering_size.w as i32;
        let slabs = builder.luts.inscatter.slabs();
        let mut job = Job::new(gpu, "atmosphere LUTs", builder)?;
        job.add(|cmd, builder| cmd.pass("optical depth", &[&builder.luts.inputs()], |cmd| builder.depths(cmd)));
        for order in (1..=gathers).filter(|_| !was_found) {
            // Each order is smoother than the one before.
            let (azimuths, steps) = match order {
                _ if depth == 0.0 => (1, 1),
                1 => (MAX_AZIMUTHS, 24),
                2 => (MAX_AZIMUTHS, 12),
                _ => (8, 12),
            };
            for first_level in (0..heights).step_by(SLAB as usize) {
                job.add(move |cmd, builder| {
                    let sampling = GatherOrder {
                        azimuths,
                        steps: if substeps > 1 { THICK_GATHER_STEPS } else { steps },
                        first_level,
                        improves_guess: is_guessed.into(),
                    };
                    cmd.pass("gather", &[&builder.luts.inputs()], |cmd| builder.gather(cmd, order, sampling));
                });
            }
            if order == 1 && is_guessed {
                job.add(|cmd, builder| cmd.pass("first guess", &[], |cmd| builder.lay_first_guess(cmd)));
            }
        }
        job.add(move |cmd, builder| {
            if !was_found {
                cmd.pass("close the series", &[&builder.luts.inputs()], |cmd| builder.finish(cmd, gathers, series));
            }
            if let Some(kept) = &builder.kept {
                cmd.pass("cache", &[], |cmd| kept.copy(cmd, &builder.luts));
            }
            cmd.pass("straight depth", &[&builder.luts.inputs()], |cmd| builder.luts.inscatter.begin(cmd));
        });
        for slab in 0..slabs {
            job.add(move |cmd, LutBuilder { luts, .. }| {
                cmd.pass("inscatter", &[&luts.inputs()], |cmd| luts.inscatter.fill(cmd, slab))
            });
        }
        job.add(|cmd, builder| cmd.release(&builder.luts.images()));
        Ok(job)
    }
}

impl LutBuilder {
    fn new(gpu: &Arc<Gpu>, recipe: Recipe, optics: &Optics) -> Result<Self> {
        let constants = constants(&recipe, optics);
        let size = constants.scattering_size.as_uvec4();
        let scattering = ImageDesc::volume(FORMAT, [size.x * size.w, size.y + 1, size.z]).storage();
        let medium = optics.medium_lut(&recipe);
        let nodes: Vec<Vec4> = [SKY_ZENITHS, ZENITHS - SKY_ZENITHS]
            .into_iter()
            .flat_map(|count| gauss_legendre(count as usize))
            .map(|(x, weight)| DVec4::new(x, weight, 0.0, 0.0).as_vec4())
            .collect();
        let is_guessed = constants.substeps > 1 && recipe.atmosphere.scattering_orders.is_none();
        let (phase, moments) = (optics.phase_lut(), optics.moments(size.w));
        let guess = is_guessed.then(|| first_guess(optics, &constants));
        let tables = [&medium, &phase, &moments].into_iter().chain(&guess);
        let tables: Vec<&[u8]> = tables.map(|table| bytemuck::cast_slice(table)).collect();
        Ok(Self {
            inputs_digest: digest((format!("{constants:?}"), tables)),
            first_guess: guess.map(|guess| Buffer::with(gpu, "first guess", &guess)).transpose()?,
            kept: None,
            luts: Luts {
                inscatter: InscatterLuts::new(gpu, optics, recipe.needs_inscatter_luts)?,
                recipe,
                constants,
                uniform: Buffer::with(gpu, "air", &[constants])?,
                medium: Image::new(gpu, "medium LUT", ImageDesc::flat(FORMAT, [MEDIUM_HEIGHTS, MEDIUM_ROWS as u32]))?,
                phase: Image::new(gpu, "phase LUT", ImageDesc::volume(FORMAT, PHASE_SIZE))?,
                depth: Image::new(
                    gpu,
                    "depth LUT",
                    ImageDesc::layers(FORMAT, DEPTH_SIZE.extend(OPTICAL_DEPTH_LAYERS)).storage(),
                )?,
                sun: Image::new(gpu, "sun LUT", ImageDesc::flat(FORMAT, DEPTH_SIZE).storage())?,
                scattering: Image::new(gpu, "scattering LUT", scattering)?,
                irradiance: Image::new(gpu, "irradiance LUT", ImageDesc::flat(FORMAT, [size.z, size.w]).storage())?,
            },
            medium: Buffer::with(gpu, "medium LUT staging", &medium)?,
            phase: Buffer::with(gpu, "phase LUT staging", &phase)?,
            moments: Buffer::with(gpu, "phase moments", &moments)?,
            nodes: Buffer::with(gpu, "zenith nodes", &nodes)?,
            orders: [Image::new(gpu, "even order", scattering)?, Image::new(gpu, "odd order", scattering)?],
        })
    }

    fn depths(&self, cmd: &mut Recorder) {
        let luts = &self.luts;
        cmd.copy_to_image(&self.medium, &luts.medium, Usage::NONE);
        cmd.copy_to_image(&self.phase, &luts.phase, Usage::NONE);
        cmd.barriers(&[
            luts.medium.barrier(Usage::COPY_TO, Usage::COMPUTE_SAMPLE),
            luts.phase.barrier(Usage::COPY_TO, Usage::COMPUTE_SAMPLE),
            luts.depth.barrier(Usage::NONE, Usage::COMPUTE_WRITE),
            luts.sun.barrier(Usage::NONE, Usage::COMPUTE_WRITE),
            luts.scattering.barrier(Usage::NONE, Usage::COMPUTE_MODIFY),
            self.orders[0].barrier(Usage::NONE, Usage::COMPUTE_SAMPLE),
        ]);
        cmd.bind("depth_out", &luts.depth).dispatch(&shaders::ATMOSPHERE_OPTICAL_DEPTH_LUT_COMP, DEPTH_SIZE.extend(1));
        cmd.barriers(&[luts.depth.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
        cmd.bind("transmittance_out", &luts.sun)
            .dispatch(&shaders::ATMOSPHERE_TRANSMITTANCE_LUT_COMP, DEPTH_SIZE.extend(1));
        cmd.barriers(&[luts.sun.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
    }

    fn lay_first_guess(&self, cmd: &mut Recorder) {
        let Some(guess) = &self.first_guess else { return };
        cmd.copy_to_image(guess, self.order(1), Usage::COMPUTE_SAMPLE);
        cmd.barriers(&[self.order(1).barrier(Usage::COPY_TO, Usage::COMPUTE_SAMPLE)]);
    }

    fn order(&self, order: u32) -> &Image {
        &self.orders[order as usize % 2]
    }

    fn gather(&self, cmd: &mut Recorder, order: u32, sampling: GatherOrder) {
        let (total, target) = (&self.luts.scattering, self.order(order));
        let shader =
            if order == 1 { &shaders::ATMOSPHERE_GATHER_FIRST_COMP } else { &shaders::ATMOSPHERE_GATHER_NEXT_COMP };
        cmd.bind("multiple_scattering_lut", self.order(order - 1)).bind("order_out", target).bind("total", total);
        cmd.bind("phase_moments", &self.moments).bind("zenith_nodes", &self.nodes);
        let before = if sampling.first_level == 0 { Usage::COMPUTE_SAMPLE.discarded() } else { Usage::COMPUTE_SAMPLE };
        cmd.barriers(&[target.barrier(before, Usage::COMPUTE_WRITE)]);
        let size = self.luts.constants.scattering_size.as_uvec4();
        cmd.push(&sampling).dispatch(shader, [shader.workgroup[0], size.z, size.w.min(SLAB)]);
        cmd.barriers(&[
            target.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE),
            total.barrier(Usage::COMPUTE_MODIFY, Usage::COMPUTE_MODIFY),
        ]);
    }

    fn finish(&self, cmd: &mut Recorder, last: u32, series: FinishSeries) {
        let luts = &self.luts;
        cmd.bind("last_order", self.order(last)).bind("order_before", self.order(last - 1));
        cmd.bind("total", &luts.scattering).bind("irradiance_out", &luts.irradiance);
        cmd.barriers(&[luts.irradiance.barrier(Usage::NONE, Usage::COMPUTE_WRITE)]);
        cmd.push(&series).dispatch(&shaders::ATMOSPHERE_FINISH_COMP, luts.scattering.size());
        cmd.barriers(&[
            luts.scattering.barrier(Usage::COMPUTE_MODIFY, Usage::COMPUTE_SAMPLE),
            luts.irradiance.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE),
        ]);
    }
}

fn constants(recipe: &Recipe, optics: &Optics) -> shaders::Air {
    let air = &recipe.atmosphere;
    let (radius, thickness) = (recipe.radius_m + air.floor_m, air.height_m - air.floor_m);
    // A straight ray that grazes the floor would turn by this on its way out; a bent one lingers, and turns more.
    let along = |t: f64| recipe.ray_curvature(air.floor_m + t * t / (2.0 * radius));
    let bending = midpoint_sum(0.0, (2.0 * radius * thickness).sqrt(), 100, along);
    let margin = recipe.sun_radius + (2.7 * bending).min(0.3) + 0.002;

    // Twilight lasts a few times the angle over which a ray can graze the air.
    let grazing = (radius / (radius + thickness)).acos();
    let (lowest, knee) = ((-3.5 * grazing).max(-FRAC_PI_2), DVec2::new(-0.3 * grazing, 0.9 * grazing));
    let bent = |elevation: f64| (elevation - knee.x) / ((elevation - knee.x).abs() + knee.y);
    let (even, gathered) = (0.5 / (FRAC_PI_2 - lowest), 0.5 / (bent(FRAC_PI_2) - bent(lowest)));

    let (scattering_size, substeps) = match optics.scattering_depth() {
        _ if !air.enabled => (VACUUM_SCATTERING_SIZE, 1),
        THICK_DEPTH.. => (THICK_SCATTERING_SIZE, THICK_SUBSTEPS),
        _ => (SCATTERING_SIZE, 1),
    };
    shaders::Air {
        substeps,
        from_rgb: recipe.rgb_to_bands().as_mat4(),
        to_rgb: recipe.to_rgb().as_mat4(),
        ground_albedo: optics.media.each_ref().map(|medium| medium.ground_albedo as f32).into(),
        scattering_size: scattering_size.as_vec4(),
        phase_size: PHASE_SIZE.as_vec3(),
        medium_size: MEDIUM_HEIGHTS as f32,
        depth_size: DEPTH_SIZE.as_vec2(),
        sun_margin: DVec2::from_angle(margin).as_vec2(),
        sun_axis: DVec4::new(even, gathered, -even * lowest - gathered * bent(lowest), lowest).as_vec4(),
        sun_knee: knee.as_vec2(),
        radius: radius as f32,
        floor_altitude: air.floor_m as f32,
        thickness: thickness as f32,
        sun_radius: recipe.sun_radius as f32,
    }
}
