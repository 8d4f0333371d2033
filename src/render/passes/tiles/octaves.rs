//! The sizes and heights of the invented detail that `glsl/tiles/erosion.glsl` adds. They are an artist's choice.

use glam::{DVec3, IVec3};

use crate::maps::Ground;
use crate::physics::interpolation::{lerp, smoothstep};
use crate::render::shaders::{self, LatticeOrigin, MAX_OCTAVES, MOST_STRIPES};
use crate::scene::body::Terrain;

/// Not 2, so that no two lattices line up.
const LACUNARITY: f64 = 2.07;
const SHORTEST_CELL_M: f64 = 0.02;
/// A plain has no swells wider than this, however coarse its map.
const WIDEST_SWELL_M: f64 = 3000.0;

/// One layer of invented detail.
#[derive(Clone, Copy, Default)]
pub struct Octave {
    pub cell_m: f64,
    /// Height per metre of the map's local relief.
    pub amplitude: f64,
    /// What a steep face adds to that.
    pub crags: f64,
    /// Height that even the flattest plain has.
    pub floor_m: f64,
    /// Radians of stripe per cell. Water cuts gullies; ground finer than that is only lumpy.
    pub stripes: f64,
    /// The depth of its craters over their radius.
    pub craters: f64,
    /// How far it moves a coast, in fractions of land.
    pub coast: f64,
    /// Keeps the lattices of octaves and of seeds apart.
    pub shift: IVec3,
}

/// Longest first. The longest has a cell of `longest_m`.
pub fn octaves(terrain: &Terrain, longest_m: f64) -> Vec<Octave> {
    let count = if terrain.enabled { terrain.octaves.unwrap_or(MAX_OCTAVES as u32) } else { 0 };
    // Rain wears craters away. Air stops the small meteors, and wind fills some of the rest.
    let (crater_depth, smallest_crater_m) = match terrain.ground {
        Ground::Living => (0.0, 0.0),
        Ground::Desert => (0.105, 40.0),
        Ground::Regolith => (0.11, 1.5),
    };
    // What does not follow the map's relief is whole at the roughness of Mars, and is gone at none.
    let presence = (terrain.roughness / 0.6).min(1.0);
    let mut random = fastrand::Rng::with_seed(terrain.seed.into());
    let octave = |index: u32| {
        let cell_m = longest_m / LACUNARITY.powi(index as i32);
        // Slopes are alike at the scale of mountains, and ease off at the scale of scree and soil.
        let slope = lerp(0.2, 1.0, smoothstep(3.0, 7.5, cell_m.ln()));
        Octave {
            cell_m,
            amplitude: slope * cell_m / longest_m,
            crags: (0.62 - slope).max(0.0) * cell_m / longest_m,
            floor_m: presence * cell_m.min(WIDEST_SWELL_M) * lerp(0.022, 0.001, smoothstep(0.0, 7.0, cell_m.ln())),
            stripes: if terrain.ground == Ground::Living {
                MOST_STRIPES * smoothstep(2.0, 5.5, cell_m.ln())
            } else {
                0.0
            },
            craters: if cell_m >= smallest_crater_m { presence * crater_depth } else { 0.0 },
            coast: 0.3 * (cell_m / longest_m).powf(0.8),
            shift: IVec3::new(random.i32(..), random.i32(..), random.i32(..)),
        }
    };
    (0..count).map(octave).filter(|octave| octave.cell_m > SHORTEST_CELL_M).collect()
}

impl Octave {
    /// The cell of the simplex lattice that holds `point`, and the skewed position in it.
    pub fn origin_at(&self, point: DVec3) -> LatticeOrigin {
        let scaled = point / self.cell_m;
        let skewed = scaled + scaled.element_sum() / 3.0;
        LatticeOrigin {
            cell: skewed.floor().as_i64vec3().as_ivec3().wrapping_add(self.shift),
            inside: (skewed - skewed.floor()).as_vec3(),
        }
    }

    pub fn uniform(&self) -> shaders::Octave {
        let [cell_m, amplitude, crags, floor_m, stripes, craters, coast] =
            [self.cell_m, self.amplitude, self.crags, self.floor_m, self.stripes, self.craters, self.coast]
                .map(|it| it as f32);
        shaders::Octave { cell_m, amplitude, crags, floor_m, stripes, craters, coast }
    }
}
