//! A day or two of a planet's winds: jets, and the storms and highs that turn in them.
//!
//! Nothing is painted. A storm draws warm air polewards on its east side, where it rises and clouds over, and cold air
//! the other way behind it. Following the air back in time gives the front and the comma (Doswell 1984).
//! The numbers are an artist's choice.

use glam::{DVec3, FloatExt, Vec3};
use half::f16;

use super::raster::{Raster, direction_of};

const WIDTH: usize = 512;
const STEPS: u32 = 12;
/// The step that `Trajectory::recent` is taken at.
const RECENT_STEP: u32 = 3;

/// Vortices of one kind, spaced unevenly around each hemisphere.
struct Belt {
    count: u32,
    latitude_deg: [f64; 2],
    /// In radii of the planet.
    reach: [f64; 2],
    /// The angle that the centre turns by: cyclonic if positive.
    turn: [f64; 2],
}

const BELTS: [Belt; 6] = [
    // The storm tracks, the subtropical highs, polar lows and tropical waves.
    Belt { count: 7, latitude_deg: [42.0, 62.0], reach: [0.3, 0.48], turn: [4.0, 10.0] },
    Belt { count: 5, latitude_deg: [25.0, 38.0], reach: [0.35, 0.5], turn: [-2.2, -1.0] },
    Belt { count: 4, latitude_deg: [62.0, 80.0], reach: [0.2, 0.3], turn: [3.0, 8.0] },
    Belt { count: 7, latitude_deg: [8.0, 30.0], reach: [0.12, 0.2], turn: [1.3, 4.8] },
    // Eddies, which turn either way and draw the air out into filaments.
    Belt { count: 22, latitude_deg: [2.0, 40.0], reach: [0.09, 0.24], turn: [-3.5, 3.5] },
    Belt { count: 20, latitude_deg: [35.0, 70.0], reach: [0.08, 0.18], turn: [-5.0, 7.0] },
];
/// The angles about the axis that the trade winds and the westerlies carry air by.
const JETS: [f64; 2] = [-0.1, 0.32];
/// How much faster a vortex turns at its centre than further out.
const CORE_SHARPNESS: f64 = 8.0;

struct Vortex {
    centre: DVec3,
    reach: f64,
    turn: f64,
}

struct Vortices(Vec<Vortex>);

/// Where the air over each place has come from: at the start, and lately. Both are measured from that place.
pub struct Flow {
    from_start: Raster<Vec3>,
    from_recent: Raster<Vec3>,
}

pub struct Trajectory {
    pub start: DVec3,
    pub recent: DVec3,
}

impl Flow {
    pub fn new(seed: u32) -> Self {
        let vortices = Vortices::new(seed);
        let ways = Raster::from_directions(WIDTH, |point| {
            let air = vortices.trace_back(point);
            [air.start - point, air.recent - point].map(|way| way.as_vec3())
        });
        Self { from_start: ways.map(|[start, _]| start), from_recent: ways.map(|[_, recent]| recent) }
    }

    pub fn trajectory(&self, end: DVec3) -> Trajectory {
        let [start, recent] = [&self.from_start, &self.from_recent].map(|ways| end + ways.bilinear(end).as_dvec3());
        Trajectory { start: start.normalize(), recent: recent.normalize() }
    }

    /// In radii: from each place to where solid noise is read for it. That is where its air was lately, which shears the
    /// noise; and higher the further north the air came from, so that air of one origin lies in one long band.
    pub fn displacements(&self) -> Raster<[f16; 4]> {
        const BANDING: f64 = 0.85;
        Raster::from_directions(WIDTH, |point| {
            let air = self.trajectory(point);
            (air.recent - point + point * BANDING * air.start.z).extend(0.0).to_array().map(f16::from_f64)
        })
    }
}

impl Vortices {
    fn new(seed: u32) -> Self {
        let mut random = fastrand::Rng::with_seed(seed.into());
        let mut between = |[low, high]: [f64; 2]| low.lerp(high, random.f64());
        let mut vortices = Vec::new();
        for (belt, hemisphere) in BELTS.iter().flat_map(|belt| [(belt, 1.0), (belt, -1.0)]) {
            vortices.extend((0..belt.count).map(|index| {
                let longitude = 360.0 * (f64::from(index) + between([0.0, 0.7])) / f64::from(belt.count);
                let centre = direction_of(hemisphere * between(belt.latitude_deg), longitude);
                Vortex { centre, reach: between(belt.reach), turn: hemisphere * between(belt.turn) }
            }));
        }
        Self(vortices)
    }

    fn trace_back(&self, end: DVec3) -> Trajectory {
        // Air that passes a vortex ends no further from it than the westerlies carry it.
        let is_near = |it: &&Vortex| it.centre.distance_squared(end) < (it.reach + JETS[1]).powi(2);
        let near: Vec<&Vortex> = self.0.iter().filter(is_near).collect();
        let mut trajectory = Trajectory { start: end, recent: end };
        for step in 0..STEPS {
            let point = trajectory.start;
            let mut spin = DVec3::Z * JETS[0].lerp(JETS[1], point.z.abs().smoothstep(0.25, 0.8));
            for vortex in &near {
                let outward = vortex.centre.distance_squared(point) / vortex.reach.powi(2);
                if outward < 1.0 {
                    spin += vortex.centre * (vortex.turn * (1.0 - outward).powi(2) / (1.0 + CORE_SHARPNESS * outward));
                }
            }
            trajectory.start = (point - spin.cross(point) / f64::from(STEPS)).normalize();
            if step == RECENT_STEP {
                trajectory.recent = trajectory.start;
            }
        }
        trajectory
    }
}
