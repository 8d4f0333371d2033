//! Trees, grass and rocks near the camera. The GPU places, culls and builds them, and draws them indirectly.
//! No other pass needs them: with `terrain.scatter = false` the ground's own colour stands for them at every distance.

mod plants;
mod sprite;

use std::sync::{Arc, LazyLock};

use glam::{DMat3, DVec3, UVec2, UVec3, Vec2};
use rayon::prelude::*;

use self::plants::{PLANTS, Plant};
use super::terrain::TerrainPass;
use super::tiles::cube;
use super::work_list::WorkList;
use crate::gpu::{
    Buffer, Commands, Format, Gpu, GraphicsDesc, Image, ImageDesc, Inputs, Load, Memory, Primitive, Recorder, Result,
    Sampling, ShaderData, Usage,
};
use crate::maps::Ground;
use crate::physics::interpolation::{lerp, smoothstep};
use crate::render::quality::Budget;
use crate::render::shaders::{self, BATCH_QUADS, FINEST_LEVEL, MOST_INSTANCES, MOST_QUADS};
use crate::render::viewpoint::Viewpoint;

pub static PIPELINES: [GraphicsDesc; 2] = [
    GraphicsDesc {
        name: "scatter",
        stages: &[&shaders::SCATTER_DRAW_VERT, &shaders::SCATTER_DRAW_FRAG],
        primitive: Primitive::Triangles,
        colors: &[Format::R16G16B16A16_SFLOAT],
        depth: true,
    },
    GraphicsDesc {
        name: "scatter shadows",
        stages: &[&shaders::SCATTER_SHADOW_VERT, &shaders::SCATTER_SHADOW_FRAG],
        primitive: Primitive::Triangles,
        colors: &[],
        depth: true,
    },
];

/// Each kind, the side of its cells, and how wide a pixel is where it ends; in metres, and an artist's choice.
/// The nearest come first, since they hide the others.
const POPULATIONS: [(i32, f64, f64); 8] = [
    (shaders::SCATTER_GRASS, 0.6, 0.05),
    (shaders::SCATTER_ROCK, 0.3, 0.02),
    (shaders::SCATTER_ROCK, 1.2, 0.08),
    (shaders::SCATTER_GRASS, 2.4, 0.2),
    (shaders::SCATTER_SHRUB, 5.0, 0.4),
    (shaders::SCATTER_ROCK, 5.0, 0.35),
    (shaders::SCATTER_OUTCROP, 20.0, 1.8),
    (shaders::SCATTER_TREE, shaders::CROWN_M, LAST_TREE_PIXEL_M),
];
const _: () = assert!(6 * POPULATIONS.len() == shaders::MOST_POPULATIONS as usize);
const NO_POPULATION: shaders::Population = shaders::Population { kind: 0, face: 0, shift: 0, blocks: 0, range_m: 0.0 };
/// At the longest ranges, they have about a third as many.
const MOST_BLOCKS: u32 = 1 << 17;
const LAST_TREE_PIXEL_M: f64 = 2.0;
/// Smaller pixels, as through a long lens, add no more range; or the lists would overflow.
const LEAST_RANGE_ANGLE: f64 = 1e-3;
const LEAST_LOD_ANGLE: f64 = 4e-4;
/// A thumbnail still has the wood at the end of the field.
const MOST_RANGE_ANGLE: f64 = 4e-3;
/// The edges of the bands that are culled and drawn in turn, over the longest range.
const BANDS: [f32; 6] = [0.0, 0.018, 0.04, 0.08, 0.2, 2.0];
/// For each list, a `VkDrawIndexedIndirectCommand` with no batches, and two counts; then the count of instances.
const EMPTY_DRAWS: [u32; 17] = [6 * BATCH_QUADS, 0, 0, 0, 0, 0, 0, 0, 6 * BATCH_QUADS, 0, 0, 0, 0, 0, 0, 0, 0];
/// A quad's two triangles.
const QUAD_INDICES: [u32; 6] = [0, 1, 2, 1, 2, 3];
const LIST_WORDS: usize = 8;
const LISTING: Usage = Usage::COMPUTE_MODIFY.and(Usage::COPY_TO);
const LISTED: Usage = Usage::VERTEX_READ.and(Usage::INDIRECT);
const READ_BY_SHADING: Usage = Usage::COMPUTE_SAMPLE.and(Usage::FRAGMENT_SAMPLE);

fn range_m(view: &Viewpoint, last_pixel_m: f64) -> f64 {
    // Larger pixels take off less than their share, so that a small picture shows much the same land as a large one.
    let angle = (view.pixel_angle() * LEAST_RANGE_ANGLE).sqrt() * view.budget.scatter_coarseness;
    last_pixel_m / angle.clamp(LEAST_RANGE_ANGLE, MOST_RANGE_ANGLE)
}

/// From the ground, near trees hide the far ones. From over their tops all are in sight, and must end farther off.
fn tree_range_m(view: &Viewpoint) -> f64 {
    const MOST_GAIN: f64 = 1.8;
    const CLEARANCES_M: [f64; 2] = [3.0, 40.0];
    // Or a closed forest would overflow the lists.
    const LONGEST_M: f64 = 2400.0;
    let gain = lerp(1.0, MOST_GAIN, smoothstep(CLEARANCES_M[0], CLEARANCES_M[1], view.clearance));
    (range_m(view, LAST_TREE_PIXEL_M) * gain).min(LONGEST_M)
}

/// The texels of the sprites that cards of leaves and grass show. Every planet has the same.
static SPRITES: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    let bake = |(seed, grow): (usize, &fn(&mut Plant))| sprite::bake(&Plant::grown(*grow, seed as u64).blades);
    PLANTS.par_iter().enumerate().flat_map_iter(bake).collect()
});

/// Bakes them on the cores that the rest of the start leaves idle. With no thread to be had, `foliage` does it.
pub fn start_growing() {
    std::thread::Builder::new().spawn(|| LazyLock::force(&SPRITES)).ok();
}

/// The sprites, as layers.
pub fn foliage(gpu: &Arc<Gpu>) -> Result<Image> {
    let size = UVec3::splat(sprite::TEXELS as u32).with_z(PLANTS.len() as u32);
    let desc = ImageDesc::layers(Format::R8G8B8A8_UNORM, size).mipmapped();
    Image::upload(gpu, "foliage", desc, SPRITES.as_flattened(), READ_BY_SHADING)
}

/// Where the terrain's mesh takes over the forests' height; 0 if it does not.
pub fn canopy_range_m(view: &Viewpoint) -> f64 {
    let (terrain, map) = (&view.body.terrain, &view.body.maps.elevation);
    // Measured heights are kept as they are. Those from radar are the canopy's already.
    let is_invented = view.body.elevation.is_empty() && (map.path.is_none() || map.is_built_in());
    let has_trees = terrain.enabled && terrain.scatter && terrain.ground == Ground::Living;
    if has_trees && is_invented { tree_range_m(view) } else { 0.0 }
}

pub struct ScatterPass {
    instances: Buffer,
    draws: Buffer,
    indices: Buffer,
    shadow_map: Image,
    farthest: Image,
    /// Is bound in place of the sprites where nothing is scattered.
    no_foliage: Image,
    /// This frame's, and those of their blocks that are in sight.
    populations: Vec<shaders::Population>,
    blocks: WorkList,
    reach_m: f32,
}

impl ScatterPass {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2, budget: &Budget) -> Result<Self> {
        let buffer = |name: &str, bytes: usize| Buffer::new(gpu, name, bytes, Memory::SharedDevice);
        let blocks = size.map(|side| side.div_ceil(shaders::OCCLUSION_BLOCK as u32));
        let texels = size.y.clamp(128, 2 * budget.shadow_texels);
        let desc = ImageDesc::flat(Format::D32_SFLOAT, [texels; 2]).sampling(Sampling::Nearest).target();
        let shadow_map = Image::new(gpu, "scatter shadow map", desc)?;
        Commands::run_once(gpu, "scatter", |cmd| cmd.barriers(&[shadow_map.barrier(Usage::NONE, READ_BY_SHADING)]))?;
        let indices: Vec<u32> =
            (0..BATCH_QUADS).flat_map(|quad| QUAD_INDICES.map(|corner| 4 * quad + corner)).collect();
        Ok(Self {
            indices: Buffer::with(gpu, "scatter indices", &indices)?,
            instances: buffer("scatter instances", MOST_INSTANCES as usize * shaders::Instance::SIZE)?,
            draws: buffer("scatter draws", (EMPTY_DRAWS.len() + (shaders::LISTS * MOST_QUADS) as usize) * u32::SIZE)?,
            shadow_map,
            farthest: Image::blank(
                gpu,
                "farthest depth",
                ImageDesc::flat(Format::R32_SFLOAT, blocks).sampling(Sampling::Nearest),
            )?,
            no_foliage: Image::blank(gpu, "no foliage", ImageDesc::layers(Format::R8G8B8A8_UNORM, UVec3::ONE))?,
            populations: Vec::new(),
            blocks: WorkList::new(gpu, "scatter blocks", MOST_BLOCKS)?,
            reach_m: 0.0,
        })
    }

    pub fn inputs(&self, uniform: Inputs, foliage: Option<&Image>) -> Inputs {
        let lists = uniform.and("instances", &self.instances).and("draws", &self.draws);
        lists.and("scatter_shadow_map", &self.shadow_map).and("foliage", foliage.unwrap_or(&self.no_foliage))
    }

    pub fn is_drawn(&self) -> bool {
        !self.populations.is_empty()
    }

    /// Finds what is in range, on each face of the cube.
    pub fn plan(&mut self, view: &Viewpoint, key_light: DVec3, is_wanted: bool) -> shaders::Scatter {
        let (terrain, radius_m) = (&view.body.terrain, view.body.radius_m);
        let angle = view.drawn_pixel_angle() * view.budget.scatter_coarseness;
        let (mut reach_m, mut tree_range_m) = (1f64, 0.0);
        self.populations.clear();
        for (kind, wanted_cell_m, last_pixel_m) in POPULATIONS {
            let range_m =
                if kind == shaders::SCATTER_TREE { self::tree_range_m(view) } else { range_m(view, last_pixel_m) };
            let can_be = match kind {
                shaders::SCATTER_OUTCROP | shaders::SCATTER_ROCK => terrain.roughness > 0.0,
                _ => terrain.ground == Ground::Living,
            };
            // A slope may rise towards the camera's level, but not more steeply than 60 degrees.
            if !(is_wanted && terrain.enabled && terrain.scatter && can_be) || view.clearance > 2.0 * range_m {
                continue;
            }
            let finest_m = cube::cell_m(radius_m, FINEST_LEVEL as u32);
            let shift = (wanted_cell_m / finest_m).log2().round().clamp(0.0, FINEST_LEVEL.into());
            let block_m = cube::NARROWEST_CELL * finest_m * shift.exp2() * f64::from(shaders::BLOCK_CELLS);
            let rings = (range_m / block_m).ceil() as i32;
            let is_near = |face: &u32| {
                f64::from(cube::face_origin(*face, view.up).to_foot_and_z.truncate().length()) * radius_m
                    < 1.5 * range_m
            };
            self.populations.extend((0..6).filter(is_near).map(|face| shaders::Population {
                kind,
                face: face as i32,
                shift: shift as i32,
                blocks: (2 * rings + 1).pow(2),
                range_m: range_m as f32,
            }));
            reach_m = reach_m.max(range_m);
            tree_range_m = if kind == shaders::SCATTER_TREE { range_m } else { tree_range_m };
        }
        self.reach_m = reach_m as f32;
        // A low light sees the ground foreshortened, and its map is stretched to match.
        let across = key_light.cross(view.up).try_normalize().unwrap_or(key_light.any_orthonormal_vector());
        let along = key_light.cross(across) / key_light.dot(view.up).max(0.5);
        let knee_m = (2.0 + view.clearance.max(0.0)) as f32;
        shaders::Scatter {
            populations: std::array::from_fn(|index| self.populations.get(index).copied().unwrap_or(NO_POPULATION)),
            shadow_axes: DMat3::from_cols(across, along, key_light).as_mat3(),
            frustum: view.window.planes(view.shot.camera.axes).map(|normal| normal.as_vec3()),
            fleck_origin: (view.eye() / shaders::FLECK_TILE_M).fract_gl().as_vec3(),
            shadow_knee_m: knee_m,
            shadow_texel_angle: 2.0 * (self.reach_m / knee_m).ln_1p() / self.shadow_map.size().x as f32,
            shadow_reach_m: self.reach_m,
            lod_angle: angle.max(LEAST_LOD_ANGLE) as f32,
            tree_range_m: tree_range_m as f32,
            is_drawn: self.is_drawn().into(),
        }
    }

    fn hand_lists_over(&self, cmd: &mut Recorder, from: Usage, to: Usage) {
        cmd.barriers(&[&self.instances, &self.draws].map(|buffer| buffer.barrier(from, to)));
    }

    pub fn place(&self, cmd: &mut Recorder) {
        self.hand_lists_over(cmd, LISTED.and(LISTING), LISTING);
        cmd.write_buffer(&self.draws, &EMPTY_DRAWS);
        self.hand_lists_over(cmd, LISTING, LISTING);

        let most_blocks = self.populations.iter().map(|it| it.blocks as u32).max().unwrap_or(0);
        let threads = [most_blocks, self.populations.len() as u32, 1];
        self.blocks.fill(cmd, |cmd| cmd.dispatch(&shaders::SCATTER_CULL_COMP, threads));
        self.blocks.run(cmd, &shaders::SCATTER_PLACE_COMP, []);
        self.hand_lists_over(cmd, LISTING, LISTED);
    }

    pub fn draw_shadows(&self, cmd: &mut Recorder) {
        let draw = |cmd: &mut Recorder| cmd.draw_indirect(&PIPELINES[1], &self.indices, &self.draws, LIST_WORDS);
        cmd.barriers(&[self.shadow_map.barrier(READ_BY_SHADING.discarded(), Usage::DEPTH_TARGET)]);
        cmd.render(&[], (&self.shadow_map, Load::Clear), draw);
        cmd.barriers(&[self.shadow_map.barrier(Usage::DEPTH_TARGET, READ_BY_SHADING)]);
    }

    /// Draws over the meshes' depth, into the land's image. Terrain shading then leaves those pixels alone.
    pub fn draw(&self, cmd: &mut Recorder, terrain: &TerrainPass, shading: &shaders::Shading) {
        let TerrainPass { depth, land, .. } = terrain;
        cmd.barriers(&[land.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COLOR_TARGET)]);
        for (index, edges) in BANDS.windows(2).enumerate() {
            cmd.barriers(&[depth.barrier(Usage::DEPTH_TARGET, Usage::COMPUTE_SAMPLE)]);
            self.list_band(cmd, depth, Vec2::from_slice(edges) * self.reach_m);
            cmd.barriers(&[
                depth.barrier(Usage::COMPUTE_SAMPLE, Usage::DEPTH_TARGET),
                land.barrier(Usage::COLOR_TARGET, Usage::COLOR_TARGET),
            ]);
            let load = if index == 0 { Load::Clear } else { Load::Keep };
            cmd.push(shading);
            cmd.render(&[(land, load)], (depth, Load::Keep), |cmd| {
                cmd.draw_indirect(&PIPELINES[0], &self.indices, &self.draws, 0)
            });
        }
        cmd.barriers(&[land.barrier(Usage::COLOR_TARGET, Usage::COMPUTE_SAMPLE)]);
    }

    fn list_band(&self, cmd: &mut Recorder, depth: &Image, range_m: Vec2) {
        cmd.bind("depth", depth).fill(&shaders::SCATTER_FARTHEST_COMP, [("farthest_out", &self.farthest)]);
        self.hand_lists_over(cmd, LISTED.and(LISTING), LISTING);
        cmd.write_buffer(&self.draws, &EMPTY_DRAWS[..LIST_WORDS]);
        self.hand_lists_over(cmd, LISTING, LISTING);
        cmd.bind("farthest", &self.farthest).push(&shaders::Band { range_m });
        cmd.dispatch(&shaders::SCATTER_OCCLUDE_COMP, [MOST_INSTANCES, 1, 1]);
        self.hand_lists_over(cmd, LISTING, LISTED);
    }
}
