//! Picture files to whole-planet rasters.

use std::ops::Range;

use glam::{U8Vec3, Vec3, Vec4};
use rayon::prelude::*;

use super::picture::{Picture, Placement};
use super::radiometry::{decode_srgb, is_hole};
use super::{BUILT_IN_PREFIX, Content, Error, MapFile, Raster, Result, holes};

/// Regional heights and colours are drawn from a source, and the raster only has to lie under it.
const UNDERLAY_WIDTH: u32 = 1024;
/// Regional water, lights and clouds have only the raster.
const REGIONAL_FRACTION_WIDTH: u32 = 4096;
/// So many rows are converted at a time, which bounds the memory that this takes.
const BAND_ROWS: usize = 16;

pub struct Map<T> {
    pub raster: Raster<T>,
    /// The file covers a region, or is projected, so the raster is only a coarse copy of it.
    pub is_regional: bool,
}

/// A map's file, open.
struct Reader<'a> {
    file: &'a MapFile,
    path: &'a str,
    picture: Picture,
    /// The most texels that the device takes on a side.
    largest: usize,
}

impl<'a> Reader<'a> {
    /// `None` if the map has no file.
    fn open(file: &'a MapFile, content: Content, regional_width: u32, largest: u32) -> Result<Option<Self>> {
        let Some(path) = &file.path else { return Ok(None) };
        let picture = Picture::open(path, content, regional_width.min(largest) as usize);
        Ok(Some(Self { file, path, picture: picture.map_err(|it| unreadable(path, it))?, largest: largest as usize }))
    }

    fn is_regional(&self) -> bool {
        self.picture.placement == Placement::Regional
    }

    /// A source has no gamma, and what lies under one must match it.
    fn gamma(&self) -> f32 {
        if self.is_regional() { 1.0 } else { self.file.gamma as f32 }
    }

    /// Upright, small enough for the device, and turned so that its left edge is 180 W. A hole is `None`.
    fn raster<T: Copy + Send + Sync>(&self, convert: impl Fn(Option<Vec4>) -> T + Sync) -> Result<Raster<T>> {
        let Picture { width: full_width, height: full_height, placement, orientation, .. } = self.picture;
        let factor = full_width.max(full_height).div_ceil(self.largest);
        let (width, height) = (full_width.div_ceil(factor), full_height.div_ceil(factor));
        if factor > 1 {
            let path = self.path;
            log::warn!(
                "{path} is {full_width} x {full_height}, and was reduced to {width} x {height} to fit the device"
            );
        }
        // Only where a file is georeferenced does transparency mean that there are no data.
        let is_valid = |pixel: &Vec4| !is_hole(*pixel) && (pixel.w > 0.0 || placement == Placement::Unstated);
        let convert_band = |(band, texels): (usize, &mut [T])| -> Result<()> {
            let rows = band * BAND_ROWS..band * BAND_ROWS + texels.len() / width;
            let pixels = self.picture.rows(scaled(rows.clone(), height, full_height))?;
            if factor == 1 {
                texels.iter_mut().zip(pixels).for_each(|(texel, pixel)| *texel = convert(Some(pixel).filter(is_valid)));
                return Ok(());
            }
            let top = scaled(rows.clone(), height, full_height).start;
            for (texel, (x, y)) in texels.iter_mut().zip(rows.flat_map(|y| (0..width).map(move |x| (x, y)))) {
                let columns = scaled(x..x + 1, width, full_width);
                let area = scaled(y..y + 1, height, full_height)
                    .flat_map(|y| &pixels[(y - top) * full_width..][columns.clone()]);
                *texel = convert(mean(area.copied().filter(is_valid)));
            }
            Ok(())
        };
        let mut values = Raster::blank(width, height, convert(None)).values;
        // In order, so that the threads work on the same row of a file's tiles.
        let bands = values.chunks_mut(BAND_ROWS * width).enumerate().par_bridge();
        bands.try_for_each(convert_band).map_err(|error| unreadable(self.path, error))?;

        let left_edge_deg = match placement {
            Placement::Unstated => self.file.left_edge_deg,
            Placement::WholePlanet { left_edge_deg } => left_edge_deg,
            Placement::Regional => -180.0,
        };
        Ok(Raster { width, height, values }.upright(orientation).turned_east(left_edge_deg + 180.0))
    }
}

fn unreadable(path: &str, cause: Error) -> Error {
    Error(format!("cannot read the map {path}: {cause}"))
}

/// The pixels of a picture that lie under some texels of a smaller raster.
fn scaled(span: Range<usize>, texels: usize, pixels: usize) -> Range<usize> {
    span.start * pixels / texels..span.end * pixels / texels
}

fn mean(pixels: impl Iterator<Item = Vec4>) -> Option<Vec4> {
    let (sum, count) = pixels.fold((Vec4::ZERO, 0.0), |(sum, count), pixel| (sum + pixel, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// Raises a stored number's fraction of `white` to a power, and keeps its sign.
fn with_gamma(stored: f32, white: f32, gamma: f32) -> f32 {
    if gamma == 1.0 { stored } else { white * (stored / white).abs().powf(gamma).copysign(stored) }
}

/// From 0 for black to 1 for white; floats as they are. Clouds often come as white with alpha, so alpha multiplies it.
pub fn fractions<T: Copy + Send + Sync>(
    file: &MapFile,
    largest: u32,
    store: impl Fn(f32) -> T + Sync,
) -> Result<Option<Raster<T>>> {
    let Some(reader) = Reader::open(file, Content::Elevation, REGIONAL_FRACTION_WIDTH, largest)? else {
        return Ok(None);
    };
    let radiometry = reader.picture.radiometry;
    let fraction = |pixel: Vec4| {
        with_gamma(radiometry.grey(pixel) / radiometry.white, 1.0, file.gamma as f32) * pixel.w.clamp(0.0, 1.0)
    };
    reader.raster(|pixel| store(pixel.map_or(0.0, fraction))).map(Some)
}

/// The stored number, scaled and offset to metres: first as the file says, then as the scene does.
pub fn heights(file: &MapFile, largest: u32) -> Result<Option<Map<f32>>> {
    let Some(reader) = Reader::open(file, Content::Elevation, UNDERLAY_WIDTH, largest)? else { return Ok(None) };
    let (radiometry, gamma) = (reader.picture.radiometry, reader.gamma());
    let metres = |pixel: Vec4| {
        let stored = with_gamma(radiometry.grey(pixel), radiometry.white, gamma);
        (radiometry.calibrated(stored) * file.scale + file.offset) as f32
    };
    let mut raster = reader.raster(|pixel| pixel.map_or(f32::NAN, metres))?;
    if reader.is_regional() {
        // Far from the data lies the datum; the rim's heights would spread over the whole globe.
        let is_far = |x, y| (-2..=2).all(|j| (-2..=2).all(|i| raster.at(x + i, y + j).is_nan()));
        raster = Raster::from_fn(raster.width, raster.height, |x, y| if is_far(x, y) { 0.0 } else { raster.at(x, y) });
    }
    let raster = holes::fill(raster, |metres| (!metres.is_nan()).then_some(Vec3::splat(metres)), |metres| metres.x);
    Ok(Some(Map { raster, is_regional: reader.is_regional() }))
}

/// As sRGB, which integers are already.
pub fn colors(file: &MapFile, largest: u32) -> Result<Option<Map<[u8; 4]>>> {
    const HOLE: [u8; 4] = [0; 4];
    let Some(reader) = Reader::open(file, Content::Imagery, UNDERLAY_WIDTH, largest)? else { return Ok(None) };
    let (radiometry, gamma) = (reader.picture.radiometry, reader.gamma());
    let graded: [u8; 256] =
        std::array::from_fn(|level| encode_srgb(Vec3::splat(decode_srgb(level as f32 / 255.0).powf(gamma)))[0]);
    let color = |pixel: Vec4| {
        if radiometry.is_linear() {
            return encode_srgb(radiometry.linear_rgb(pixel).powf(gamma));
        }
        let levels = (pixel.truncate() * (255.0 / radiometry.white) + 0.5).as_u8vec3();
        levels.map(|level| graded[usize::from(level)]).extend(u8::MAX).to_array()
    };
    let raster = holes::fill(
        reader.raster(|pixel| pixel.map_or(HOLE, color))?,
        |texel| (texel != HOLE).then(|| U8Vec3::from_slice(&texel).as_vec3()),
        |levels| (levels + 0.5).as_u8vec3().extend(u8::MAX).to_array(),
    );
    Ok(Some(Map { raster, is_regional: reader.is_regional() }))
}

pub fn encode_srgb(linear: Vec3) -> [u8; 4] {
    let encode = |value: f32| if value < 0.0031308 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 };
    linear.extend(1.0).to_array().map(|value| (255.0 * encode(value) + 0.5) as u8)
}

/// In galactic coordinates: the brightest channel of each texel; and for blocks of 8 x 8, the colour relative to it.
pub fn milky_way() -> Result<(Raster<u8>, Raster<[u8; 4]>)> {
    const BLOCK: isize = 8;
    let file = MapFile { path: Some(format!("{BUILT_IN_PREFIX}sky/milkyway.jpg")), ..MapFile::default() };
    let picture = colors(&file, 4096)?.map_or(Raster::filled([0; 4]), |map| map.raster);
    let [width, height] = picture.size().map(|side| side.div_ceil(BLOCK as u32) as usize);
    let tint = Raster::from_fn(width, height, |x, y| {
        let texels = (0..BLOCK * BLOCK).map(|index| picture.at(BLOCK * x + index % BLOCK, BLOCK * y + index / BLOCK));
        let sum = texels.map(|[red, green, blue, _]| U8Vec3::new(red, green, blue).as_vec3()).sum::<Vec3>() + 1.0;
        (255.0 * sum / sum.max_element()).round().as_u8vec3().extend(255).to_array()
    });
    Ok((picture.map(|[red, green, blue, _]| red.max(green).max(blue)), tint))
}
