//! An equirectangular grid of values: 180 W at the left edge, north up.

use std::borrow::Cow;
use std::f64::consts::{PI, TAU};
use std::ops::{Add, Mul};

use glam::{DVec2, DVec3};
use rayon::prelude::*;

/// With z at the north pole and x at 0 N 0 E.
pub fn direction_of(lat_deg: f64, lon_deg: f64) -> DVec3 {
    let (lat, lon) = (DVec2::from_angle(lat_deg.to_radians()), DVec2::from_angle(lon_deg.to_radians()));
    (lon * lat.x).extend(lat.y)
}

/// From 0 to 1, rightwards and downwards.
fn map_uv(direction: DVec3) -> DVec2 {
    DVec2::new(direction.y.atan2(direction.x) / TAU + 0.5, direction.z.clamp(-1.0, 1.0).acos() / PI)
}

#[derive(Clone)]
pub struct Raster<T> {
    pub width: usize,
    pub height: usize,
    pub values: Vec<T>,
}

impl<T: Copy + Send + Sync> Raster<T> {
    /// Filled in parallel, since the first touch of so much memory is slow.
    pub fn blank(width: usize, height: usize, value: T) -> Self {
        Self { width, height, values: rayon::iter::repeat_n(value, width * height).collect() }
    }

    pub fn from_fn(width: usize, height: usize, value: impl Fn(isize, isize) -> T + Sync) -> Self {
        let mut raster = Self::blank(width, height, value(0, 0));
        raster.values.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
            row.iter_mut().enumerate().for_each(|(x, slot)| *slot = value(x as isize, y as isize));
        });
        raster
    }

    /// From the direction of each texel's centre.
    pub fn from_directions(width: usize, value: impl Fn(DVec3) -> T + Sync) -> Self {
        let degrees = |texel: isize| (texel as f64 + 0.5) * 360.0 / width as f64;
        Self::from_fn(width, width / 2, |x, y| value(direction_of(90.0 - degrees(y), degrees(x) - 180.0)))
    }

    pub fn filled(value: T) -> Self {
        Self::blank(16, 8, value)
    }

    pub fn map<U: Send>(&self, convert: impl Fn(T) -> U + Sync) -> Raster<U> {
        Raster {
            width: self.width,
            height: self.height,
            values: self.values.par_iter().map(|&it| convert(it)).collect(),
        }
    }

    /// Wraps around in longitude, and stops at the poles.
    #[inline(always)]
    pub fn index(&self, x: isize, y: isize) -> usize {
        let column = if (x as usize) < self.width { x } else { x.rem_euclid(self.width as isize) };
        y.clamp(0, self.height as isize - 1) as usize * self.width + column as usize
    }

    #[inline(always)]
    pub fn at(&self, x: isize, y: isize) -> T {
        self.values[self.index(x, y)]
    }

    #[inline]
    pub fn nearest(&self, u: f32, v: f32) -> T {
        self.at((u * self.width as f32) as isize, (v * self.height as f32) as isize)
    }

    pub fn towards(&self, direction: DVec3) -> T {
        let uv = map_uv(direction).as_vec2();
        self.nearest(uv.x, uv.y)
    }

    /// Interpolates what `read` makes of the four nearest texels.
    pub fn bilinear_of<U>(&self, direction: DVec3, read: impl Fn(T) -> U) -> U
    where
        U: Add<Output = U> + Mul<f32, Output = U>,
    {
        let texel = map_uv(direction) * DVec2::new(self.width as f64, self.height as f64) - 0.5;
        let ([x, y], t) = (texel.floor().to_array().map(|it| it as isize), texel.fract_gl().as_vec2());
        let row = |y: isize| read(self.at(x, y)) * (1.0 - t.x) + read(self.at(x + 1, y)) * t.x;
        row(y) * (1.0 - t.y) + row(y + 1) * t.y
    }

    /// The 3 x 3 block around a texel, by rows.
    #[inline(always)]
    pub fn block(&self, x: isize, y: isize) -> [T; 9] {
        if x < 1 || y < 1 || x as usize + 1 >= self.width || y as usize + 1 >= self.height {
            return std::array::from_fn(|place| self.at(x + place as isize % 3 - 1, y + place as isize / 3 - 1));
        }
        let corner = (y as usize - 1) * self.width + x as usize - 1;
        let row = |row: usize| &self.values[corner + row * self.width..][..3];
        let (top, middle, bottom) = (row(0), row(1), row(2));
        [top[0], top[1], top[2], middle[0], middle[1], middle[2], bottom[0], bottom[1], bottom[2]]
    }

    /// By the nearest texel.
    pub fn resampled(&self, width: usize, height: usize) -> Cow<'_, Self> {
        if (width, height) == (self.width, self.height) {
            return Cow::Borrowed(self);
        }
        let nearest = |texel: isize, new: usize, old: usize| ((2 * texel as usize + 1) * old / (2 * new)) as isize;
        let texel = |x: isize, y: isize| self.at(nearest(x, width, self.width), nearest(y, height, self.height));
        Cow::Owned(Self::from_fn(width, height, texel))
    }

    /// As a picture viewer shows one that is stored with this EXIF orientation.
    pub(super) fn upright(self, orientation: u8) -> Self {
        if !(2..=8).contains(&orientation) {
            return self;
        }
        let is_transposed = orientation >= 5;
        let (width, height) = if is_transposed { (self.height, self.width) } else { (self.width, self.height) };
        Self::from_fn(width, height, |x, y| {
            let (x, y) = if is_transposed { (y, x) } else { (x, y) };
            let x = if matches!(orientation, 2 | 3 | 7 | 8) { self.width as isize - 1 - x } else { x };
            let y = if matches!(orientation, 3 | 4 | 6 | 7) { self.height as isize - 1 - y } else { y };
            self.at(x, y)
        })
    }

    /// To the nearest texel.
    pub(super) fn turned_east(mut self, degrees: f64) -> Self {
        let shift = (degrees.rem_euclid(360.0) / 360.0 * self.width as f64).round() as usize % self.width;
        self.values.chunks_mut(self.width).for_each(|row| row.rotate_right(shift));
        self
    }

    pub fn size(&self) -> [u32; 2] {
        [self.width as u32, self.height as u32]
    }
}

impl<T: Copy + Send + Sync + Add<Output = T> + Mul<f32, Output = T>> Raster<T> {
    pub fn bilinear(&self, direction: DVec3) -> T {
        self.bilinear_of(direction, |texel| texel)
    }

    /// By the mean of each 3 x 3 block.
    pub fn blurred(&self) -> Self {
        Self::from_fn(self.width, self.height, |x, y| {
            let [first, rest @ ..] = self.block(x, y);
            rest.into_iter().fold(first, Add::add) * (1.0 / 9.0)
        })
    }
}
