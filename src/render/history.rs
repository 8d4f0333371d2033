//! What one frame remembers of the last: where the camera was, and whether the histories still apply.

use glam::{DVec2, DVec3};

use super::Layer;
use super::passes::shutter::Shutter;
use super::viewpoint::{Viewpoint, Window};
use crate::physics::geometry::angle_between;
use crate::scene::camera::Shot;

/// Two of a kind, written and read in turn.
pub struct PingPong<T> {
    pub current: T,
    pub previous: T,
}

impl<T> PingPong<T> {
    pub fn try_new<E>(name: &str, make: impl Fn(&str) -> Result<T, E>) -> Result<Self, E> {
        Ok(Self { current: make(&format!("{name} A"))?, previous: make(&format!("{name} B"))? })
    }

    pub fn swap(&mut self) {
        std::mem::swap(&mut self.current, &mut self.previous);
    }
}

#[derive(Clone, Copy)]
pub struct FrameState {
    pub shot: Shot,
    pub window: Window,
    pub key_light: DVec3,
    pub pre_exposure: f64,
    /// What the picture holds per unit of its meaning: the pre-exposure, or 1 for a layer of data.
    pub picture_scale: f64,
    pub layer: Layer,
    pub shutter: Option<Shutter>,
}

/// A frame's place in its run.
#[derive(Clone, Copy)]
pub struct History {
    pub now: FrameState,
    /// The same as `now` after a cut.
    pub before: FrameState,
    /// Frames since the renderer was reset, since the last cut, and since anything moved or was edited.
    pub index: u32,
    pub age: u32,
    pub still_age: u32,
}

impl History {
    pub fn advance(last: Option<Self>, now: FrameState, view: &Viewpoint, was_edited: bool) -> Self {
        let index = last.map_or(0, |last| last.index.wrapping_add(1));
        let is_continuous = |before: &FrameState| {
            before.shot.body == now.shot.body
                && before.shot.camera.position.distance(view.eye()) < 0.5 * view.clearance + 200.0
                && angle_between(before.key_light, now.key_light) < 2f64.to_radians()
                && (before.shot.seconds - now.shot.seconds).abs() < 20.0
        };
        let Some(last) = last.filter(|last| is_continuous(&last.now)) else {
            return Self { now, before: now, index, age: 0, still_age: 0 };
        };
        let is_still =
            !was_edited && now.shutter.is_none() && last.now.shot == now.shot && last.now.window == now.window;
        let count = |frames: u32| (frames + 1).min(1 << 20);
        Self {
            now,
            before: last.now,
            index,
            age: count(last.age),
            still_age: if is_still { count(last.still_age) } else { 0 },
        }
    }

    pub fn is_cut(&self) -> bool {
        self.age == 0
    }

    /// Where in its pixel this frame's ray passes, from the centre. Roberts' R2 sequence has no period,
    /// where Halton's would fall into step with the clouds' pattern of sixteen.
    /// The few frames of one exposure must be even by themselves, so they are Hammersley's points, which R2 shifts
    /// from one exposure to the next (Cranley and Patterson 1976).
    pub fn jitter(&self) -> DVec2 {
        const R2_STEPS: DVec2 = DVec2::new(0.7548776662, 0.5698402910);
        let (index, count) = self.now.shutter.map_or((0, 1), |shutter| (shutter.index, shutter.count));
        let radical_inverse = f64::from(index.reverse_bits()) / 2f64.powi(32);
        let hammersley = DVec2::new(f64::from(index) / f64::from(count), radical_inverse);
        (hammersley + R2_STEPS * f64::from(self.age.saturating_sub(index) / count) + 0.5).fract() - 0.5
    }
}
