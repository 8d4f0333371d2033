//! Grows the plants that the sprites show. Each is made of smaller copies of the one before, as real ones are
//! (Deussen and Lintermann 2005). Every number here is an artist's choice.

use std::f32::consts::TAU;
use std::ops::Range;

use glam::{Affine3A, FloatExt, Quat, Vec2, Vec3};

use super::sprite::Blade;
use crate::render::shaders::{BOUGH_TAPER, SPIRE_TAPER};

/// In the order of the sprites in `glsl/scatter/foliage.glsl`.
pub const PLANTS: [fn(&mut Plant); 16] = [
    |plant| plant.spray(17, 12, 0.135),
    |plant| plant.clump(44, 8),
    Plant::crown,
    Plant::spruce_bough,
    Plant::spire,
    |plant| plant.twigs(Vec3::NEG_Y, Vec3::Y * 0.3, 0.016, 6),
    Plant::dead_bough,
    |plant| plant.tuft(330, 0),
    |plant| plant.tuft(150, 45),
    Plant::fern,
    Plant::herb,
    Plant::heath,
    Plant::palm,
    |plant| plant.litter(1100, 0.105, 0.27),
    |plant| plant.litter(7000, 0.085, 0.03),
    Plant::gravel,
];
/// The tone of wood among leaves.
const WOOD: f32 = 0.3;
/// In turns: from one leaf or bough to the next.
const GOLDEN_ANGLE: f32 = 0.382;

pub struct Plant {
    pub blades: Vec<Blade>,
    /// Its card's width at the top, over that at the foot.
    pub taper: f32,
    random: fastrand::Rng,
    /// Of the part that is growing.
    placement: Affine3A,
    tone: f32,
}

impl Plant {
    pub fn grown(by: fn(&mut Self), seed: u64) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        let mut plant = Self { blades: Vec::new(), taper: 1.0, random, placement: Affine3A::IDENTITY, tone: 1.0 };
        by(&mut plant);
        plant.fill_sprite();
        plant
    }

    /// Stretches it to the sprite's edges, with its axis in the middle. A few blades that stray would waste the room.
    fn fill_sprite(&mut self) {
        const KEPT: f32 = 0.998;
        let reach = |along: fn(Vec3) -> f32| {
            let mut reaches: Vec<f32> = self.blades.iter().map(|it| along(it.from).max(along(it.to))).collect();
            *reaches.select_nth_unstable_by((KEPT * self.blades.len() as f32) as usize, f32::total_cmp).1
        };
        let (aside, low, high) = (reach(|it| it.x.abs()), -reach(|it| -it.y), reach(|it| it.y));
        let half_size = Vec3::new(aside, 0.5 * (high - low), aside) / 0.96;
        self.blades.retain_mut(|blade| {
            [blade.from, blade.to] = [blade.from, blade.to].map(|end| (end - Vec3::Y * low.midpoint(high)) / half_size);
            blade.half_width /= (half_size.x * half_size.y).sqrt();
            let half_width = 1f32.lerp(self.taper, 0.5 + 0.5 * blade.to.y);
            (blade.to.x / half_width).abs().max(blade.to.y.abs()) < 0.99
        });
    }

    fn between(&mut self, range: Range<f32>) -> f32 {
        range.start.lerp(range.end, self.random.f32())
    }

    fn jitter(&mut self, most: f32) -> Vec3 {
        Vec3::from_array([0; 3].map(|_| self.between(-most..most)))
    }

    fn add(&mut self, from: Vec3, to: Vec3, half_width: f32, tone: f32, is_pointed: bool) {
        let normal = (Vec3::new(0.0, 0.5, 0.6) + self.jitter(0.8)).normalize();
        let [from, to] = [from, to].map(|end| self.placement.transform_point3(end));
        // A leaf that is tilted away shows less of its width.
        let shown = if is_pointed { normal.z.abs().max(0.3) } else { 1.0 };
        let half_width = half_width * shown * self.placement.x_axis.length();
        self.blades.push(Blade { from, to, half_width, normal, tone: tone * self.tone, is_pointed });
    }

    fn leaf(&mut self, from: Vec3, way: Vec3, half_width_over_length: f32) {
        let tone = self.between(0.75..1.25);
        self.add(from, from + way, half_width_over_length * way.length(), tone, true);
    }

    /// The points of a stem that starts along `way` and bends by `bend`, as a parabola.
    fn stem(&mut self, from: Vec3, way: Vec3, bend: Vec3, half_width: f32, pieces: u32, tone: f32) -> Vec<Vec3> {
        let along = |index: u32| index as f32 / pieces as f32;
        let points: Vec<Vec3> = (0..=pieces).map(along).map(|t| from + way * t + bend * t * t).collect();
        for (index, pair) in (0..).zip(points.windows(2)) {
            self.add(pair[0], pair[1], half_width * (1.0 - 0.85 * along(index)), tone, false);
        }
        points
    }

    /// Grows a part whose y, from -1 to 1, runs along `way`.
    fn part(&mut self, from: Vec3, way: Vec3, roll: f32, grow: impl FnOnce(&mut Self)) {
        let turn = Quat::from_rotation_arc(Vec3::Y, way.normalize()) * Quat::from_rotation_y(roll);
        let own = Affine3A::from_scale_rotation_translation(Vec3::splat(0.5 * way.length()), turn, from + 0.5 * way);
        let outer = (self.placement, self.tone);
        (self.placement, self.tone) = (self.placement * own, self.tone * self.between(0.85..1.15));
        grow(self);
        (self.placement, self.tone) = outer;
    }

    /// Shoots from one stem, with leaves along each.
    fn spray(&mut self, shoots: u32, leaves: u32, leaf_length: f32) {
        let bend = self.jitter(0.25);
        let stem = self.stem(Vec3::NEG_Y, Vec3::Y * 1.35, bend, 0.011, shoots, WOOD);
        for (index, foot) in stem.iter().enumerate().skip(1) {
            let height = index as f32 / shoots as f32;
            for side in [-1.0, 1.0] {
                let way = Vec3::new(side * (1.1 - 0.8 * height.powi(3)), 0.75 * height - 0.15, 0.0) + self.jitter(0.3);
                let (way, bend) = (way * self.between(0.6..1.0), self.jitter(0.2) + Vec3::Z * self.between(-0.4..0.4));
                for node in &self.stem(*foot, way, bend, 0.005, leaves, WOOD)[2..] {
                    for _ in 0..2 {
                        let outward = (way + self.jitter(1.2)).normalize();
                        let length = leaf_length * self.between(0.6..1.2);
                        self.leaf(*node, outward * length, 0.27);
                    }
                }
            }
        }
    }

    /// Evenly over all but the bottom of a sphere.
    fn on_sphere(index: u32, count: u32) -> Vec3 {
        let (y, turn) = (1.0 - 1.6 * (index as f32 + 0.5) / count as f32, TAU * GOLDEN_ANGLE * index as f32);
        Vec3::new(turn.cos(), 0.0, turn.sin()) * (1.0 - y * y).sqrt() + Vec3::Y * y
    }

    fn clump(&mut self, sprays: u32, leaves: u32) {
        for index in 0..sprays {
            let outward = Self::on_sphere(index, sprays) + self.jitter(0.15);
            let (foot, roll) = (outward * self.between(-0.1..0.4), self.between(0.0..TAU));
            // Fewer leaves are larger.
            self.part(foot, outward * 0.7, roll, |it| {
                it.spray(leaves / 2 + 1, leaves, (2.1 / leaves as f32).powf(1.25))
            });
        }
    }

    fn crown(&mut self) {
        const CLUMPS: u32 = 44;
        for index in 0..CLUMPS {
            let centre = Self::on_sphere(index, CLUMPS) * self.between(0.35..0.9) + self.jitter(0.1);
            let (size, roll) = (self.between(0.16..0.32), self.between(0.0..TAU));
            self.part(centre - Vec3::Y * size, Vec3::Y * 2.0 * size, roll, |it| it.clump(15, 3));
        }
    }

    /// A conifer's: flat and feathered, with paler young tips.
    fn bough(&mut self, shoots: u32, sprigs: u32) {
        let half_width = 0.9 / (shoots * sprigs + 20) as f32 + 0.003;
        let stem = self.stem(Vec3::NEG_Y, Vec3::Y * 1.85, Vec3::Z * 0.2, 0.012, shoots, WOOD);
        for (index, foot) in stem.iter().enumerate().skip(1) {
            let along = index as f32 / shoots as f32;
            let reach = 0.14 + 1.7 * along.sqrt() * (1.0 - along).powf(0.8);
            for side in [-1.0, 1.0] {
                let way = Vec3::new(side * (1.15 - 0.6 * along), 0.45 + 0.3 * along, 0.0) + self.jitter(0.16);
                let (way, bend) = (way * reach * self.between(0.6..1.15), self.jitter(0.15 * reach));
                let nodes = self.stem(*foot, way, bend, half_width, sprigs, 0.6);
                for (node, sprig_side) in (0..).zip(&nodes).flat_map(|node| [(node, -1.0), (node, 1.0)]) {
                    let outward = (way + way.cross(Vec3::Z) * sprig_side * 0.8 + self.jitter(0.35 * reach)).normalize();
                    let age = 1.0 - node.0 as f32 / sprigs as f32;
                    let length = (0.3 + reach * age) * (0.1 + 0.7 / sprigs as f32) * self.between(0.6..1.2);
                    self.add(*node.1, *node.1 + outward * length, 1.6 * half_width, 1.3 - 0.6 * age, true);
                }
            }
        }
    }

    /// Side branches that are small boughs themselves, and hang at their own angles, so there is shade between them.
    fn spruce_bough(&mut self) {
        const BRANCHES: u32 = 13;
        self.taper = BOUGH_TAPER as f32;
        let stem = self.stem(Vec3::NEG_Y, Vec3::Y * 1.6, Vec3::Z * 0.2, 0.014, BRANCHES, WOOD);
        for (index, foot) in stem.iter().enumerate().skip(1) {
            let along = index as f32 / BRANCHES as f32;
            for side in [-1.0, 1.0, 0.0] {
                let way = Vec3::new(side * (1.1 - 0.7 * along), 0.4 + 0.4 * along, 0.0) + self.jitter(0.3);
                let way = (way + Vec3::Z * self.between(-0.7..0.7)).normalize();
                let (length, roll) = ((0.95 - 0.55 * along) * self.between(0.45..1.1), self.between(-1.2..1.2));
                // The old needles, near the trunk, are darker.
                self.tone = 0.65 + 0.6 * along;
                self.part(*foot, way * length, roll, |it| it.bough(9, 5));
            }
        }
    }

    /// A whole conifer. The low boughs droop, and the high ones rise.
    fn spire(&mut self) {
        const BOUGHS: u32 = 150;
        self.taper = SPIRE_TAPER as f32;
        self.stem(Vec3::NEG_Y * 3.0, Vec3::Y * 6.0, Vec3::ZERO, 0.02, 8, WOOD);
        for index in 0..BOUGHS {
            let (down, turn) = ((index as f32 / BOUGHS as f32).powf(0.95), TAU * GOLDEN_ANGLE * index as f32);
            let length = (0.06 + down * (1.0 - 0.4 * down.powi(5))) * self.between(0.55..1.3);
            let way = Vec3::new(turn.cos(), 0.4 - 1.3 * down.sqrt() + self.between(-0.15..0.15), turn.sin());
            let roll = self.between(0.0..TAU);
            self.part(Vec3::Y * (2.8 - 5.3 * down), way * length, roll, |it| it.bough(6, 2));
        }
    }

    fn twigs(&mut self, from: Vec3, way: Vec3, half_width: f32, forks: u32) {
        let fork = from + way;
        self.add(from, fork, half_width, 1.0, false);
        for index in (0..3).filter(|_| forks > 0) {
            // The first leads on, and the others leave from its side.
            let (turn, foot) = if index == 0 { (0.25, fork) } else { (0.8, from.lerp(fork, self.between(0.45..1.0))) };
            let onward = (way.normalize() + self.jitter(turn) + Vec3::Y * 0.08).normalize() * way.length();
            let shrinking = if index == 0 { 0.82 } else { self.between(0.65..0.85) };
            self.twigs(foot, onward * shrinking, half_width * shrinking.powf(1.7), forks - 1);
        }
    }

    /// A crooked stick, with what is left of its side shoots.
    fn dead_bough(&mut self) {
        for node in &self.stem(Vec3::NEG_Y, Vec3::Y * 2.0, Vec3::X * 0.06, 0.022, 26, 1.0)[3..] {
            let side = if self.random.bool() { 0.09 } else { -0.09 };
            let way = (Vec3::new(side, 0.09, 0.0) + self.jitter(0.04)) * self.between(0.4..1.0);
            self.twigs(*node, way, 0.0095, 3);
        }
    }

    /// Blades of grass, and stalks with heads of seed.
    fn tuft(&mut self, blades: u32, stalks: u32) {
        for index in 0..blades + stalks {
            let (foot, is_stalk) = ((self.jitter(0.6) + self.jitter(0.35)).with_y(-1.0), index >= blades);
            let length = if is_stalk { self.between(1.4..2.2) } else { self.between(0.4..1.7) };
            let lean = (0.25 * foot + self.jitter(0.4)).with_y(0.0);
            let droop = self.between(0.0..1.0).powi(2) * if is_stalk { 0.1 } else { 0.6 };
            let bend = (lean * 2.0 * droop.sqrt() - Vec3::Y * droop) * length;
            let (half_width, tone) = if is_stalk { (0.003, 1.4) } else { (0.011, self.between(0.6..1.4)) };
            let tip = self.stem(foot, (Vec3::Y + 0.5 * lean) * length, bend, half_width, 8, tone)[8];
            for _ in (0..9).filter(|_| is_stalk) {
                let (from, way) = (tip - Vec3::Y * self.between(0.0..0.2), Vec3::Y * 0.07 + self.jitter(0.035));
                self.add(from, from + way, 0.008, 1.7, true);
            }
        }
    }

    /// Arching fronds, whose pinnae are feathered again.
    fn fern(&mut self) {
        const FRONDS: u32 = 17;
        const PINNAE: u32 = 30;
        for index in 0..FRONDS {
            let (turn, lean) = (TAU * GOLDEN_ANGLE * index as f32, self.between(0.7..1.25));
            // One that arched straight at the viewer would be an upright spike.
            let outward = Vec3::new(turn.cos() + 0.4f32.copysign(turn.cos()), 0.0, turn.sin()).normalize();
            let foot = self.jitter(0.45).with_y(-1.0);
            let way = (Vec3::Y + 0.3 * lean * outward) * self.between(1.3..2.5);
            self.tone = self.between(0.7..1.3);
            let nodes = self.stem(foot, way, (1.1 * outward - 1.5 * Vec3::Y) * lean, 0.005, PINNAE, 0.7);
            // A frond is flat, and is seen at its own angle.
            let across = (outward.cross(Vec3::Y) + Vec3::Y * self.between(-0.7..0.7)).normalize();
            for (node, pair) in (0..).zip(nodes.windows(2)).skip(7) {
                let (ahead, length) = ((pair[1] - pair[0]).normalize(), 0.33 * (1.06 - node as f32 / PINNAE as f32));
                for side in [-1.0, 1.0] {
                    let way = (across * side + 0.3 * ahead + self.jitter(0.12)) * length;
                    self.pinna(pair[0], way, ahead);
                }
            }
        }
    }

    fn pinna(&mut self, from: Vec3, way: Vec3, across: Vec3) {
        const PINNULES: u32 = 9;
        let nodes = self.stem(from, way, Vec3::NEG_Y * 0.25 * way.length(), 0.003, PINNULES, 0.9);
        for (node, side) in (0..).zip(nodes).flat_map(|node| [(node, -1.0), (node, 1.0)]) {
            let length = 0.03 * (1.15 - node.0 as f32 / PINNULES as f32);
            self.leaf(node.1, (across * side + 0.4 * way.normalize()) * length, 0.3);
        }
    }

    fn herb(&mut self) {
        for _ in 0..11 {
            let foot = self.jitter(0.5).with_y(-1.0);
            let (way, roll) = (Vec3::Y * self.between(0.8..1.9) + self.jitter(0.3), self.between(0.0..TAU));
            self.part(foot, way, roll, |it| it.spray(3, 4, 0.26));
        }
    }

    /// Bilberry and its kin: a mound of wiry shoots with tiny leaves.
    fn heath(&mut self) {
        for _ in 0..46 {
            let foot = self.jitter(0.9).with_y(-1.0);
            let way = Vec3::Y * (1.1 - 0.6 * foot.x * foot.x) * self.between(0.4..1.0) + 0.25 * foot.with_y(0.0);
            let roll = self.between(0.0..TAU);
            self.part(foot, way, roll, |it| it.spray(4, 4, 0.17));
        }
    }

    /// A young one, of a rain forest's floor. Its leaflets hang from a few long fronds.
    fn palm(&mut self) {
        const FRONDS: u32 = 12;
        const LEAFLETS: u32 = 26;
        for index in 0..FRONDS {
            let (turn, lean) = (TAU * GOLDEN_ANGLE * index as f32, self.between(0.35..1.2));
            let outward = Vec3::new(turn.cos(), 0.0, turn.sin());
            let way = (Vec3::Y + 0.45 * lean * outward) * self.between(1.5..2.8);
            self.tone = self.between(0.7..1.3);
            let nodes = self.stem(Vec3::NEG_Y, way, (outward - 1.3 * Vec3::Y) * lean, 0.009, LEAFLETS, 0.6);
            for (node, pair) in (0..).zip(nodes.windows(2)).skip(9) {
                let (ahead, length) = ((pair[1] - pair[0]).normalize(), 0.6 - 0.3 * node as f32 / LEAFLETS as f32);
                for side in [-1.0, 1.0] {
                    let way = outward.cross(Vec3::Y) * side + ahead - 0.9 * Vec3::Y + self.jitter(0.3);
                    self.leaf(pair[0], way.normalize() * length, 0.055);
                }
            }
        }
    }

    /// Something that lies on the ground, which this sprite shows from above.
    fn lay(&mut self, from: Vec3, length: f32, half_width: f32, tone: f32, is_pointed: bool) -> Vec3 {
        let to = from + Vec2::from_angle(self.between(0.0..TAU)).extend(0.0) * length;
        let normal = (Vec3::Z + self.jitter(0.7)).normalize();
        self.blades.push(Blade { from, to, half_width, normal, tone, is_pointed });
        to
    }

    /// Fallen leaves or needles, and twigs. The lower leaves are older and darker.
    fn litter(&mut self, leaves: u32, leaf_length: f32, half_width_over_length: f32) {
        const TWIGS: u32 = 45;
        for _ in 0..leaves {
            let (from, length) = (self.jitter(1.0), leaf_length * self.between(0.55..1.3));
            let tone = (0.75 * from.z + self.between(-0.5..0.5)).exp();
            self.lay(from, length, half_width_over_length * length, tone, true);
        }
        for _ in 0..TWIGS {
            let (from, size, tone) = (self.jitter(1.0), self.between(0.3..1.0).powi(2), self.between(0.3..2.0));
            let fork = from.lerp(self.lay(from, 0.6 * size, 0.008 * size, tone, false), 0.6);
            self.lay(fork, 0.2 * size, 0.004 * size, tone, false);
        }
    }

    /// Each stone is a few facets. The number of stones over a size falls as its square.
    fn gravel(&mut self) {
        const STONES: u32 = 2600;
        for _ in 0..STONES {
            let (centre, tone) = (self.jitter(1.0), self.between(-0.55..0.55).exp());
            let size = 0.0052 / self.between(0.02..1.0).sqrt();
            for _ in 0..4 {
                let aside = self.jitter(1.0);
                self.lay(centre + 0.6 * size * aside, 0.7 * size, 0.6 * size, tone, false);
                self.blades.last_mut().into_iter().for_each(|facet| facet.normal = aside.with_z(0.6).normalize());
            }
        }
    }
}
