//! A world with its maps on the device. Loading one is slow, and can run on any thread while frames go on.

use std::sync::Arc;

use super::passes::clouds::optics::CloudOptics;
use super::passes::papers::relief::Relief;
use super::passes::tiles::altimeter::TileAltimeter;
use super::passes::tiles::landscape::Landscape;
use crate::Result;
use crate::gpu::{self, DeviceInfo, Format, Gpu, Image, ImageDesc, Inputs, Sampling, Usage};
use crate::maps::{Maps, Raster, Rivers};
use crate::physics::waves::Sea;
use crate::scene::Scene;
use crate::scene::methods::Method;
use crate::scene::world::World;

/// The width at which a body's maps, with their mipmaps, take about a third of a card's own memory, or half as
/// much of memory that the device shares with the system.
fn widest_map(device: &DeviceInfo) -> u32 {
    const BYTES_PER_TEXEL: f64 = 16.0;
    let texels = device.memory_bytes as f64 / if device.is_discrete() { 3.0 } else { 6.0 } / BYTES_PER_TEXEL;
    ((2.0 * texels).sqrt() as u32).min(device.largest_image())
}

pub struct MapImages {
    ground: Image,
    color: Image,
    night: Image,
    river_buckets: Image,
    river_points: Image,
    weather: Image,
    regime: Image,
    flow: Image,
    lowland: Image,
    /// Of the lowland map.
    pub highest_land_m: f64,
}

impl MapImages {
    fn upload(gpu: &Arc<Gpu>, maps: &Maps) -> gpu::Result<Self> {
        // The two largest, side by side: a driver may take long to find their memory.
        let (ground, (color, rivers)) = rayon::join(
            || upload_map(gpu, "ground map", Format::R16G16B16A16_UNORM, &maps.ground.texels),
            || {
                (
                    upload_map(gpu, "color map", Format::R8G8B8A8_SRGB, &maps.color),
                    Rivers::of(&maps.recipe.files.elevation),
                )
            },
        );
        let list = |name: &str, format: Format, size: [u32; 2], texels: &[u8]| {
            let desc = ImageDesc::flat(format, size).shared().sampling(Sampling::Nearest);
            Image::upload(gpu, name, desc, texels, Usage::COMPUTE_SAMPLE)
        };
        let (buckets, points) =
            (bytemuck::cast_slice(&rivers.buckets.values), bytemuck::cast_slice(&rivers.points.values));
        Ok(Self {
            river_buckets: list("river buckets", Format::R32G32_UINT, rivers.buckets.size(), buckets)?,
            river_points: list("river points", Format::R32G32B32A32_SFLOAT, rivers.points.size(), points)?,
            ground: ground?,
            color: color?,
            night: upload_map(gpu, "night map", Format::R8_UNORM, &maps.night)?,
            weather: upload_map(gpu, "weather map", Format::R8_UNORM, &maps.weather)?,
            regime: upload_map(gpu, "regime map", Format::R16G16B16A16_UNORM, &maps.regime)?,
            flow: upload_map(gpu, "flow map", Format::R16G16B16A16_SFLOAT, &maps.flow)?,
            lowland: upload_map(gpu, "lowland map", Format::R16G16B16A16_UNORM, &maps.lowland)?,
            highest_land_m: maps.lowland.values.iter().map(|texel| texel[3]).max().map_or(0.0, f64::from),
        })
    }

    pub fn of_ground(&self, inputs: Inputs) -> Inputs {
        let inputs = inputs.and("river_buckets", &self.river_buckets).and("river_points", &self.river_points);
        inputs.and("ground_map", &self.ground).and("color_map", &self.color).and("night_map", &self.night)
    }

    pub fn of_weather(&self, inputs: Inputs) -> Inputs {
        let inputs = inputs.and("weather_map", &self.weather).and("regime_map", &self.regime);
        inputs.and("flow_map", &self.flow).and("lowland_map", &self.lowland)
    }
}

fn upload_map<T>(gpu: &Arc<Gpu>, name: &str, format: Format, raster: &Raster<T>) -> gpu::Result<Image>
where
    T: bytemuck::Pod + Send + Sync,
{
    let desc = ImageDesc::flat(format, raster.size()).mipmapped().shared().sampling(Sampling::RepeatX);
    Image::upload(
        gpu,
        name,
        desc,
        bytemuck::cast_slice(&raster.values),
        Usage::COMPUTE_SAMPLE.and(Usage::GEOMETRY_SAMPLE),
    )
}

/// What a body brings to a frame.
pub struct GpuBody {
    pub landscape: Arc<Landscape>,
    pub altimeter: Arc<TileAltimeter>,
    pub sea: Sea,
    pub cloud_optics: Arc<CloudOptics>,
}

pub struct GpuWorld {
    pub world: World,
    pub bodies: Vec<GpuBody>,
}

impl GpuWorld {
    /// Maps and tiles that `previous` has already are shared with it, which makes most edits quick.
    pub fn load(gpu: &Arc<Gpu>, scene: Scene, previous: Option<&Self>) -> Result<Arc<Self>> {
        let mut world = World::load(scene, widest_map(&gpu.info), previous.map(|it| &it.world))?;
        let known = || previous.into_iter().flat_map(|it| &it.bodies);
        let mut bodies: Vec<GpuBody> = Vec::new();
        for (index, body) in world.scene.all_bodies().enumerate() {
            let maps = &world.maps[index];
            let images = match known().find(|it| Arc::ptr_eq(&it.landscape.maps, maps)) {
                Some(same) => same.landscape.images.clone(),
                None => Arc::new(MapImages::upload(gpu, maps)?),
            };
            let landscape = Arc::new(Landscape::new(body, maps.clone(), images, world.sources[index].clone()));
            let (landscape, altimeter) = match known().find(|it| it.landscape.is_like(&landscape)) {
                Some(same) => (same.landscape.clone(), same.altimeter.clone()),
                None => (landscape.clone(), Arc::new(TileAltimeter::new(gpu.clone(), landscape))),
            };
            world.altimeters[index] = match body.methods.terrain {
                Method::Karman => altimeter.clone(),
                Method::Paper => Arc::new((Relief::new(body, &maps.ground), maps.clone())),
            };
            let serves = |it: &&GpuBody| it.cloud_optics.serves(&body.clouds);
            let cloud_optics = match known().find(serves).or_else(|| bodies.iter().find(serves)) {
                Some(same) => same.cloud_optics.clone(),
                None => Arc::new(CloudOptics::new(gpu, &body.clouds)?),
            };
            bodies.push(GpuBody { landscape, altimeter, sea: Sea::new(&body.waves()), cloud_optics });
        }
        Ok(Arc::new(Self { world, bodies }))
    }
}
