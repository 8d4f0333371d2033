//! A body's maps: read from files or generated, then made ready for the GPU.

mod decode;
mod generated;
mod ground;
mod raster;
mod water;

pub use decode::{BUILT_IN_PREFIX, milky_way};
pub use ground::GroundMap;
pub use raster::Raster;

use super::Result;
use super::body::{Body, Ground, MapFile, MapFiles};
use generated::Continents;

/// Everything that a body's maps depend on.
#[derive(Clone, PartialEq)]
pub struct Source {
    files: MapFiles,
    radius_m: f64,
    ground: Ground,
    /// `None` for a smooth sphere.
    continents: Option<Continents>,
    has_water: bool,
    /// `None` where a weather map would be generated for nothing.
    weather_seed: Option<u32>,
}

impl Source {
    pub fn of(body: &Body) -> Self {
        let terrain = &body.terrain;
        let continents = Continents {
            seed: terrain.seed,
            peak_m: terrain.peak_m.min(0.1 * body.radius_m),
            land_share: terrain.land_share,
        };
        Self {
            files: body.maps.clone(),
            radius_m: body.radius_m,
            ground: terrain.ground,
            continents: terrain.enabled.then_some(continents),
            has_water: body.ocean.enabled || body.maps.water.path.is_some(),
            weather_seed: (body.clouds.enabled || body.maps.clouds.path.is_some()).then_some(body.clouds.seed),
        }
    }
}

pub struct Maps {
    pub source: Source,
    pub ground: GroundMap,
    /// sRGB, before the file's scale and offset.
    pub color: Raster<[u8; 4]>,
    pub night: Raster<u8>,
    pub weather: Raster<u8>,
}

impl Maps {
    pub fn load(source: Source, largest: u32) -> Result<Self> {
        let files = &source.files;
        let shares = |file: &MapFile, scale: f64, offset: f64| -> Result<Option<Raster<u8>>> {
            let to_byte = |share: f32| (255.0 * (share * scale as f32 + offset as f32) + 0.5) as u8;
            Ok(decode::shares(file, largest)?.map(|raster| raster.map(to_byte)))
        };
        let heights = || -> Result<Raster<f32>> {
            let Some(continents) = source.continents else { return Ok(Raster::filled(0.0)) };
            Ok(decode::heights(&files.elevation, largest)?.unwrap_or_else(|| generated::heights(continents)))
        };
        let weather = || -> Result<Raster<u8>> {
            let Some(seed) = source.weather_seed else { return Ok(Raster::filled(0)) };
            Ok(shares(&files.clouds, files.clouds.scale, files.clouds.offset)?
                .unwrap_or_else(|| generated::weather(seed)))
        };
        let ((heights, night), (water, (color, weather))) = rayon::join(
            || (heights(), shares(&files.night, 1.0, 0.0)),
            || {
                (
                    shares(&files.water, files.water.scale, files.water.offset),
                    (decode::colors(&files.color, largest), weather()),
                )
            },
        );
        let (mut heights, water) = (heights?, water?);
        let is_smooth = source.continents.is_none();
        let color = match (color?, &water) {
            (Some(color), Some(water)) => water::extend_land_color(&color, water),
            (Some(color), None) => color,
            (None, _) => generated::colors(&heights, source.ground, source.continents),
        };
        let water = match water {
            Some(water) if is_smooth => {
                heights = water.map(|_| 0.0);
                water
            }
            Some(water) => water.resampled(heights.width, heights.height),
            None if !source.has_water => heights.map(|_| 0),
            None => water::below_datum(&heights),
        };
        let ground = GroundMap::new(heights, &water, source.radius_m);
        Ok(Self { ground, color, night: night?.unwrap_or(Raster::filled(0)), weather: weather?, source })
    }
}
