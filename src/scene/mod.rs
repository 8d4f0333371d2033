//! What to draw: bodies, views, flights and time, and the files that hold them.

pub mod body;
pub mod camera;
mod check;
pub mod files;
pub mod flight;
pub mod framing;
pub mod keys;
mod load;
pub mod methods;
mod openspace;
pub mod places;
mod print;
pub mod rays;
pub mod sources;
pub mod stars;
pub mod time;
pub mod view;
pub mod world;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::physics::color::SUN_TEMPERATURE_K;
use body::Body;
use flight::Keyframe;
pub use load::BUILT_IN_SCENES;
pub use openspace::is_asset;
use view::View;

/// The version of scene and flight files that this release writes.
pub const FORMAT: u32 = 1;

/// Something wrong with what the user supplied. The text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct InputError(pub String);

impl From<crate::maps::Error> for InputError {
    fn from(error: crate::maps::Error) -> Self {
        Self(error.0)
    }
}

pub type Result<T> = std::result::Result<T, InputError>;

/// A planet, its sun and its neighbours, with named views. Every value in it has been checked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Scene {
    #[serde(flatten)]
    pub(crate) main: Body,
    pub(crate) sun: Sun,
    pub(crate) stars: Stars,
    pub(crate) exposure: Exposure,
    pub(crate) bodies: IndexMap<String, Body>,
    pub(crate) views: IndexMap<String, View>,
    pub(crate) keyframes: Vec<Keyframe>,
}

impl Scene {
    /// The main body first.
    pub(crate) fn all_bodies(&self) -> impl Iterator<Item = &Body> {
        [&self.main].into_iter().chain(self.bodies.values())
    }

    pub(crate) fn body(&self, index: usize) -> &Body {
        self.all_bodies().nth(index).unwrap_or(&self.main)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColorModel {
    Spectral,
    ThreeWavelengths,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sun {
    pub illuminance_lux: f64,
    pub temperature_k: f64,
    pub angular_radius_deg: f64,
    pub color: ColorModel,
}

impl Default for Sun {
    fn default() -> Self {
        Self {
            illuminance_lux: 133_100.0,
            temperature_k: SUN_TEMPERATURE_K,
            angular_radius_deg: 0.2666,
            color: ColorModel::Spectral,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stars {
    pub enabled: bool,
    pub brightness: f64,
}

impl Default for Stars {
    fn default() -> Self {
        Self { enabled: true, brightness: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ToneMap {
    Filmic,
    Exponential,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Exposure {
    pub ev: Option<f64>,
    pub compensation: f64,
    pub tone_map: ToneMap,
    pub bloom: f64,
}

impl Exposure {
    /// Only then may the camera bend the picture's light as a photographer would.
    pub fn is_automatic_and_filmic(&self) -> bool {
        self.ev.is_none() && self.tone_map == ToneMap::Filmic
    }
}

impl Default for Exposure {
    fn default() -> Self {
        Self { ev: None, compensation: 0.0, tone_map: ToneMap::Filmic, bloom: 0.03 }
    }
}
