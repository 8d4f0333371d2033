//! Where a shadow map's cascades lie, and which of them a frame renews.

use glam::{DVec3, IVec2, UVec2, Vec4};

use crate::render::shaders::{Cascade, CascadeFill};

/// The side of a workgroup.
const ROWS_AT_ONCE: u32 = 8;

/// One level as it was last filled, in the body's frame.
#[derive(Clone, Copy)]
pub struct CascadePlacement {
    pub centre: DVec3,
    /// From one edge to the other.
    pub sides: [DVec3; 2],
    pub light: DVec3,
    pub seconds: f64,
}

impl CascadePlacement {
    /// Centred near `point`, on whole texels, so that a refreshed map samples the same places.
    pub fn snapped(point: DVec3, sides: [DVec3; 2], texels: u32, light: DVec3, seconds: f64) -> Self {
        let snap = |side: DVec3| {
            let along = point.dot(side) / side.length_squared() * f64::from(texels);
            side * (along.round() - along) / f64::from(texels)
        };
        Self { centre: point + snap(sides[0]) + snap(sides[1]), sides, light, seconds }
    }

    /// For points measured from `origin`.
    fn cascade(&self, origin: DVec3, layer: usize) -> Cascade {
        let [u, v] = self
            .sides
            .map(|side| side / side.length_squared())
            .map(|axis| axis.extend(0.5 + (origin - self.centre).dot(axis)).as_vec4());
        Cascade { u, v, layer: layer as f32 }
    }

    fn constants(&self, layer: usize, foot: DVec3, texels: u32) -> CascadeFill {
        let extent = self.sides[0].length();
        CascadeFill {
            centre: (self.centre - foot).as_vec3(),
            texel_m: (extent / f64::from(texels)) as f32,
            right: (self.sides[0] / extent).as_vec3(),
            layer: layer as i32,
            forward: (self.sides[1] / extent).as_vec3(),
            texels: texels as i32,
            rows: IVec2::new(0, texels as i32),
        }
    }
}

/// A level that is being filled in strips, over several frames. It goes into the spare layer, so that no frame sees a
/// part of it.
#[derive(Clone, Copy)]
struct Renewal {
    level: usize,
    placement: CascadePlacement,
    strips: u32,
    done: u32,
}

/// The cascades of one map.
pub struct Levels<const N: usize> {
    filled: [Option<CascadePlacement>; N],
    /// The image layer that holds each. Only a map that is filled in strips needs the spare one.
    pub layers: [usize; N],
    spare: usize,
    /// An edit of the scene has outdated these.
    pub edited: [bool; N],
    /// Finer levels are too small to see from this height.
    pub first: usize,
    turn: usize,
    /// Whether a level was out of date in the last frame; and whether this frame leaves a whole one for the next.
    pub is_behind: bool,
    pub waits: bool,
    renewal: Option<Renewal>,
    /// What this frame fills, coarsest first.
    pub due: Vec<CascadeFill>,
}

/// What a frame would like the levels to be.
pub struct Wanted<const N: usize> {
    pub placements: [CascadePlacement; N],
    pub first: usize,
    /// The frames over which a level is filled as it comes into sight.
    pub strips: u32,
    pub texels: u32,
    /// The point under the camera.
    pub foot: DVec3,
}

impl<const N: usize> Levels<N> {
    pub fn new() -> Self {
        Self {
            filled: [None; N],
            layers: std::array::from_fn(|level| level),
            spare: N,
            edited: [false; N],
            first: N,
            turn: 0,
            is_behind: false,
            waits: false,
            renewal: None,
            due: Vec::new(),
        }
    }

    /// Plans every level after a cut, and otherwise one level or a strip of one. Given a level as it is held and as it
    /// is wanted, `grace` says over how many frames it may be renewed, or that it need not be.
    pub fn plan(&mut self, wanted: &Wanted<N>, grace: impl Fn(&CascadePlacement, &CascadePlacement) -> Option<u32>) {
        self.due.clear();
        self.filled[..wanted.first].fill(None);
        self.first = self.filled.iter().position(Option::is_some).unwrap_or(wanted.first);
        self.renewal = self.renewal.filter(|it| it.level >= wanted.first && it.level + 1 >= self.first);
        let graces: [Option<u32>; N] = std::array::from_fn(|level| {
            let held = self.filled[level]?;
            if self.edited[level] { Some(1) } else { grace(&held, &wanted.placements[level]) }
        });
        let in_turn = (1..=N).map(|step| (self.turn + N - step % N) % N);
        let most_urgent = in_turn.filter_map(|level| Some((level, graces[level]?))).min_by_key(|(_, grace)| *grace);
        self.is_behind = most_urgent.is_some();

        for level in (self.first..N).rev() {
            if self.filled[level].is_none() {
                self.fill_whole(level, wanted);
            }
        }
        let mut next = (self.first > wanted.first).then(|| (self.first - 1, wanted.strips));
        match most_urgent {
            Some((level, 1)) if !self.waits => {
                self.turn = level;
                self.fill_whole(level, wanted);
            }
            Some((_, 1)) | None => {}
            Some(in_strips) => next = next.or(Some(in_strips)),
        }
        let start = |(level, strips)| Renewal { level, placement: wanted.placements[level], strips, done: 0 };
        match self.renewal.or(next.map(start)) {
            Some(whole) if whole.strips == 1 => self.fill_whole(whole.level, wanted),
            Some(renewal) => self.fill_strip(renewal, wanted),
            None => {}
        }
    }

    fn fill_whole(&mut self, level: usize, wanted: &Wanted<N>) {
        let placement = wanted.placements[level];
        self.due.push(placement.constants(self.layers[level], wanted.foot, wanted.texels));
        (self.filled[level], self.edited[level], self.first) = (Some(placement), false, self.first.min(level));
        self.renewal = self.renewal.filter(|it| it.level != level);
    }

    fn fill_strip(&mut self, renewal: Renewal, wanted: &Wanted<N>) {
        let Renewal { level, placement, strips, done } = renewal;
        let rows = (UVec2::new(done, done + 1) * wanted.texels / strips / ROWS_AT_ONCE * ROWS_AT_ONCE).as_ivec2();
        self.due.push(CascadeFill { rows, ..placement.constants(self.spare, wanted.foot, wanted.texels) });
        self.renewal = (done + 1 < strips).then_some(Renewal { done: done + 1, ..renewal });
        if self.renewal.is_none() {
            std::mem::swap(&mut self.layers[level], &mut self.spare);
            (self.filled[level], self.first, self.turn) = (Some(placement), self.first.min(level), level);
        }
    }

    pub fn cascades(&self, origin: DVec3) -> [Cascade; N] {
        let empty = Cascade { u: Vec4::ZERO, v: Vec4::ZERO, layer: 0.0 };
        std::array::from_fn(|level| self.filled[level].map_or(empty, |it| it.cascade(origin, self.layers[level])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wanted(seconds: f64) -> Wanted<3> {
        let placement = CascadePlacement { centre: DVec3::ZERO, sides: [DVec3::X, DVec3::Y], light: DVec3::Z, seconds };
        Wanted { placements: [placement; 3], first: 0, strips: 4, texels: 40, foot: DVec3::ZERO }
    }

    #[test]
    fn levels_are_renewed_in_turn_and_none_is_read_while_it_is_being_filled() {
        let mut levels = Levels::new();
        let grace = |held: &CascadePlacement, wanted: &CascadePlacement| (held.seconds != wanted.seconds).then_some(2);
        levels.plan(&wanted(0.0), grace);
        assert_eq!(levels.due.len(), 3);
        for second in [1.0, 3.0, 5.0] {
            levels.plan(&wanted(second), grace);
            let [first] = levels.due[..] else { panic!("one strip is due") };
            assert!(!levels.layers.contains(&(first.layer as usize)));
            levels.plan(&wanted(second + 1.0), grace);
            let [last] = levels.due[..] else { panic!("one strip is due") };
            assert_eq!([first.rows.x, first.rows.y, last.rows.y, first.layer], [0, last.rows.x, 40, last.layer]);
            assert!(levels.layers.contains(&(last.layer as usize)));
        }
        assert_eq!(levels.filled.map(|it| it.unwrap().seconds), [5.0, 3.0, 1.0]);
    }
}
