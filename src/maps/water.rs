//! Seas and lakes from a mask: their levels, their beds and their shores.

use super::Raster;

/// Water levels reach this many texels inland, which is as far as the interpolated mask can put water.
const LEVEL_REACH: usize = 3;
const LAKE_DEPTH_M: f32 = 30.0;

fn is_water(fraction: u8) -> bool {
    fraction > 127
}

/// A mask whose half-way line follows height zero.
pub fn below_datum(heights: &Raster<f32>) -> Raster<u8> {
    Raster::from_fn(heights.width, heights.height, |x, y| {
        let block = heights.block(x, y);
        let span = block.iter().fold(1e-3f32, |span, height| span.max((height - block[4]).abs()));
        // Exactly zero is sea, because many maps store the sea so.
        if block[4] == 0.0 { 255 } else { (127.5 - 127.5 * block[4] / span).round() as u8 }
    })
}

/// The level of the nearest water, or NaN far from any; and how many texels away that water is.
pub struct Levels {
    pub level: Raster<f32>,
    pub distance: Raster<u8>,
}

/// Finds the level of each body of water, and digs a bed under those that the map stores flat.
pub fn find_levels(heights: &mut Raster<f32>, mask: &Raster<u8>) -> Levels {
    let mut level = mask.map(|_| f32::NAN);
    let mut distance = mask.map(|_| u8::MAX);
    let neighbours = |index: u32| {
        let (x, y) = ((index % mask.width as u32) as isize, (index / mask.width as u32) as isize);
        [mask.index(x - 1, y), mask.index(x + 1, y), mask.index(x, y - 1), mask.index(x, y + 1)]
    };
    let (mut members, mut front): (Vec<u32>, Vec<u32>) = Default::default();
    for seed in 0..mask.values.len() {
        if distance.values[seed] == 0 || !is_water(mask.values[seed]) {
            continue;
        }
        let (mut lowest_shore, mut top) = (f32::MAX, f32::MIN);
        let mut pending = vec![seed as u32];
        distance.values[seed] = 0;
        members.clear();
        while let Some(member) = pending.pop() {
            members.push(member);
            top = top.max(heights.values[member as usize]);
            for next in neighbours(member) {
                if !is_water(mask.values[next]) {
                    lowest_shore = lowest_shore.min(heights.values[next]);
                    front.push(member);
                } else if std::mem::replace(&mut distance.values[next], 0) != 0 {
                    pending.push(next as u32);
                }
            }
        }
        let is_ocean = members.len() > mask.values.len() / 100;
        let is_inlet = top <= 0.0 && lowest_shore >= 0.0;
        let surface = if is_ocean || is_inlet { 0.0 } else { top.min(lowest_shore.max(heights.values[seed])) };
        for &member in &members {
            level.values[member as usize] = surface;
            let bed = &mut heights.values[member as usize];
            *bed = if *bed > surface - 1.0 { surface - LAKE_DEPTH_M } else { *bed };
        }
    }

    // A steep drop offshore would drag the interpolated land under water.
    for &shore in &front {
        let (bed, surface) = (&mut heights.values[shore as usize], level.values[shore as usize]);
        *bed = bed.max(surface - 60.0);
    }
    for step in 1..=2 * LEVEL_REACH as u8 {
        for inner in std::mem::take(&mut front) {
            for next in neighbours(inner) {
                if distance.values[next] == u8::MAX {
                    (distance.values[next], level.values[next]) = (step, level.values[inner as usize]);
                    front.push(next as u32);
                }
            }
        }
    }
    Levels { level, distance }
}

/// Paints the shore's water texels like the land beside them, since generated coasts reach out over them.
pub fn extend_land_color(color: &Raster<[u8; 4]>, mask: &Raster<u8>) -> Raster<[u8; 4]> {
    let mask = mask.resampled(color.width, color.height);
    Raster::from_fn(color.width, color.height, |x, y| {
        let is_open = |(i, j): (isize, isize)| mask.at(x + i, y + j) == u8::MAX;
        let is_offshore =
            || mask.block(x, y) == [u8::MAX; 9] && [(-2, 0), (2, 0), (0, -2), (0, 2)].into_iter().all(is_open);
        if mask.at(x, y) == 0 || is_offshore() {
            return color.at(x, y);
        }
        let (mut sum, mut total) = (glam::Vec4::ZERO, 1e-12);
        for (i, j) in (-2..=2).flat_map(|i| (-2..=2).map(move |j| (i, j))) {
            let weight = (1.0 - f32::from(mask.at(x + i, y + j)) / 255.0).powi(6) / (1 + i * i + j * j) as f32 + 1e-9;
            sum += glam::U8Vec4::from(color.at(x + i, y + j)).as_vec4() * weight;
            total += weight;
        }
        (sum / total + 0.5).as_u8vec4().to_array()
    })
}
