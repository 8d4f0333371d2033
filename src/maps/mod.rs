//! Rasters and tiles in, samples at a place and scale out. No Vulkan, and no scene.
//!
//! [`Maps`] are a planet's whole maps, read from files or generated, and held in memory. A [`Source`] is real data of
//! any size that lies over them: `geotiff`, `hgt` or `tiles` reads its blocks, `geo` places them on the sphere, and
//! `pyramid` caches and filters them.

mod built_in;
mod cache;
mod decode;
mod files;
mod flow;
mod generated;
mod geo;
mod geotiff;
mod ground;
mod hgt;
mod holes;
mod lowland;
mod picture;
mod poles;
mod pyramid;
mod radiometry;
mod raster;
mod rivers;
mod source;
mod source_file;
#[cfg(test)]
mod tests;
mod tiles;
mod water;
mod weather;
mod web;

pub use built_in::BUILT_IN_PREFIX;
pub use decode::milky_way;
pub use files::{MapFile, MapFiles};
pub use generated::{Continents, Ground};
pub use geo::Cap;
pub use ground::GroundMap;
pub use raster::Raster;
pub use rivers::{REACH_RAD, Rivers};
pub use source::Source;
pub use source_file::{Content, HeightEncoding, SourceFile, online};

use decode::Map;
use flow::Flow;
use lowland::Lowland;
pub use lowland::WATER_ALBEDO;
use rayon::join;

/// Something wrong with a map that the user supplied. The text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

pub type Result<T> = std::result::Result<T, Error>;

macro_rules! errors_from {
    ($($cause:ty),*) => {$(
        impl From<$cause> for Error {
            fn from(cause: $cause) -> Self {
                Self(cause.to_string())
            }
        }
    )*};
}

errors_from!(std::io::Error, image::ImageError, tiff::TiffError, exr::error::Error);

/// Everything that a body's maps depend on.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    pub files: MapFiles,
    pub radius_m: f64,
    pub ground: Ground,
    /// `None` for a smooth sphere.
    pub continents: Option<Continents>,
    pub has_water: bool,
    /// `None` where a weather map would be generated for nothing.
    pub weather_seed: Option<u32>,
}

pub struct Maps {
    pub recipe: Recipe,
    pub ground: GroundMap,
    /// sRGB, before the file's scale and offset.
    pub color: Raster<[u8; 4]>,
    pub night: Raster<u8>,
    /// A picture of the cloudiness; black if there is none.
    pub weather: Raster<u8>,
    /// See `weather::regime`.
    pub regime: Raster<[u16; 4]>,
    /// See `Flow::displacements`.
    pub flow: Raster<[half::f16; 4]>,
    /// See `Lowland::texels`.
    pub lowland: Raster<[u16; 4]>,
    /// The elevation and colour files that are regional or projected. They are to be drawn as sources, on top of
    /// rasters that hold only a coarse copy of them and a fill from their rims.
    pub regional: Vec<(Content, SourceFile)>,
}

impl Maps {
    pub fn load(recipe: Recipe, largest: u32) -> Result<Self> {
        let files = &recipe.files;
        let fractions = |file: &MapFile, scale: f64, offset: f64| -> Result<Option<Raster<u8>>> {
            let to_byte = |fraction: f32| (255.0 * (fraction * scale as f32 + offset as f32) + 0.5) as u8;
            decode::fractions(file, largest, to_byte)
        };
        let heights = || -> Result<Map<f32>> {
            let whole = |raster| Map { raster, is_regional: false };
            let Some(continents) = recipe.continents else { return Ok(whole(Raster::filled(0.0))) };
            Ok(decode::heights(&files.elevation, largest)?.unwrap_or_else(|| whole(generated::heights(continents))))
        };
        let weather = || fractions(&files.clouds, files.clouds.scale, files.clouds.offset);
        let flow = || recipe.weather_seed.map(|seed| (seed, Flow::new(seed)));
        let water = || fractions(&files.water, files.water.scale, files.water.offset);
        let (((heights, night), water), ((color, weather), flow)) = join(
            || join(|| join(heights, || fractions(&files.night, 1.0, 0.0)), water),
            || join(|| join(|| decode::colors(&files.color, largest), weather), flow),
        );
        let (heights, water, color) = (heights?, water?, color?);
        let regional = [
            files.elevation.as_source().filter(|_| heights.is_regional).map(|file| (Content::Elevation, file)),
            files
                .color
                .as_source()
                .filter(|_| color.as_ref().is_some_and(|it| it.is_regional))
                .map(|file| (Content::Imagery, file)),
        ];
        let regional = regional.into_iter().flatten().collect();
        let color = color.map(|map| map.raster);
        let (ground, color) = Self::surface(&recipe, heights.raster, water, color);
        let (weather, lowland) = (weather?, Lowland::new(&ground, &color, &files.color, recipe.radius_m));
        let weather = weather.map(|map| if files.clouds.is_built_in() { weather::with_thin_clouds(&map) } else { map });
        let picture = match &weather {
            None => weather::Picture::None,
            Some(_) if files.clouds.is_built_in() => weather::Picture::FairWeather,
            Some(map) => weather::Picture::Whole(map),
        };
        let (regime, flow) = match flow {
            Some((seed, flow)) => (weather::regime(seed, &flow, &lowland, picture), flow.displacements()),
            None => (Raster::filled([0; 4]), Raster::filled(Default::default())),
        };
        let [night, weather] = [night?, weather].map(|map| map.unwrap_or(Raster::filled(0)));
        Ok(Self { ground, color, night, weather, regime, flow, lowland: lowland.texels(), regional, recipe })
    }

    /// The ground and its colour, from the files that there are.
    fn surface(
        recipe: &Recipe,
        heights: Raster<f32>,
        water: Option<Raster<u8>>,
        color: Option<Raster<[u8; 4]>>,
    ) -> (GroundMap, Raster<[u8; 4]>) {
        let shore = water.as_ref().filter(|_| color.is_some());
        let color = color.unwrap_or_else(|| generated::colors(&heights, recipe.ground, recipe.continents));
        let ground = || match &water {
            Some(water) if recipe.continents.is_none() => GroundMap::new(water.map(|_| 0.0), water, recipe.radius_m),
            Some(water) => {
                let water = water.resampled(heights.width, heights.height);
                GroundMap::new(heights, &water, recipe.radius_m)
            }
            None => {
                let water = if recipe.has_water { water::below_datum(&heights) } else { heights.map(|_| 0) };
                GroundMap::new(heights, &water, recipe.radius_m)
            }
        };
        // Finding the water's levels takes one thread for a while.
        let (ground, mut color) = join(ground, || match shore {
            Some(water) => water::extend_land_color(&color, water),
            None => color,
        });
        poles::close(&mut color, |mean| mean.round() as u8);
        (ground, color)
    }
}
