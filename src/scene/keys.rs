//! Every key of a scene file, once: its range and its meaning.
//! Checking, `karman scene`, the panel and docs/keys.md all read this table.

use Kind::{Choice, Flag, List, Name, Number, Path, Profile, Spectrum, Text, Time, Vector, Whole};

pub const MAX_BODIES: usize = 8;
pub const MAX_SOURCES: usize = 30;
pub const MAX_WAVES: usize = 1000;

#[derive(Clone, Copy)]
pub enum Kind {
    Flag,
    Number(f64, f64),
    Whole(i64, i64),
    Choice(&'static [&'static str]),
    /// One number, three for 680, 550 and 440 nm, or `[nm, value]` pairs.
    Spectrum(f64, f64),
    /// `[height, density]` pairs.
    Profile,
    Vector,
    Name,
    /// Kept as it is written.
    Text,
    Path,
    Time,
    Table(&'static [Key]),
    /// Tables under names of the user's choice, and the most of them.
    Named(&'static [&'static [Key]], usize),
    /// An array of tables, and the most of them.
    List(&'static [&'static [Key]], usize),
}

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub help: &'static str,
    /// It may be `"auto"`, which means not set.
    pub auto: bool,
}

const fn key(name: &'static str, kind: Kind, help: &'static str) -> Key {
    Key { name, kind, help, auto: false }
}

const fn auto(name: &'static str, kind: Kind, help: &'static str) -> Key {
    Key { name, kind, help, auto: true }
}

const fn table(name: &'static str, keys: &'static [Key], help: &'static str) -> Key {
    key(name, Kind::Table(keys), help)
}

const LATITUDE: Kind = Number(-90.0, 90.0);
const TURN: Kind = Number(-360.0, 360.0);
const FRACTION: Kind = Number(0.0, 1.0);
const SEED: Kind = Whole(0, u32::MAX as i64);
const ASYMMETRY: Kind = Spectrum(-0.999, 0.999);
const FORMAT: Key = key("format", Whole(1, i64::MAX), "The version of the file format.");
const KEYFRAMES: Key = key("keyframes", List(&[KEYFRAME, VIEW], 1_000_000), "A flight; in a scene, the benchmark's.");

pub const SCENE_FILE: &[&[Key]] = &[HEADER, BODY, SYSTEM];
pub const FLIGHT_FILE: &[&[Key]] = &[&[FORMAT, KEYFRAMES]];

const HEADER: &[Key] = &[FORMAT, key("base", Name, "A built-in scene that supplies every key left out.")];

pub const SYSTEM: &[Key] = &[
    table("sun", SUN, "The star that lights every body."),
    table("stars", STARS, "The catalogue stars and the Milky Way."),
    table("exposure", EXPOSURE, "From light to the display."),
    key("bodies", Kind::Named(&[BODY], MAX_BODIES - 1), "Other bodies, with the keys of the main one."),
    key("views", Kind::Named(&[VIEW], 1000), "Named cameras. The first is the default."),
    KEYFRAMES,
];

const SUN: &[Key] = &[
    key("illuminance_lux", Number(1e-3, 1e8), "Above the air, at the main body's mean distance."),
    key("temperature_k", Number(1500.0, 40000.0), "Sets the colour."),
    key("angular_radius_deg", Number(0.02, 10.0), "At the main body's mean distance."),
    key("color", Choice(&["spectral", "three-wavelengths"]), "Through the CIE observer, or 680, 550, 440 nm as RGB."),
];

const STARS: &[Key] =
    &[key("enabled", Flag, "Off leaves space black."), key("brightness", Number(0.0, 1e6), "1 is true brightness.")];

const EXPOSURE: &[Key] = &[
    auto("ev", Number(-16.0, 24.0), "A fixed exposure value at ISO 100; auto adapts to the picture."),
    key("compensation", Number(-10.0, 10.0), "Stops brighter."),
    key("tone_map", Choice(&["filmic", "exponential"]), "Exponential is the curve of Costa et al."),
    key("bloom", Number(0.0, 0.5), "The fraction of light that the lens spreads."),
];

pub const BODY: &[Key] = &[
    key("radius_m", Number(5e3, 7e7), "The radius of the datum, which is sea level."),
    key("gravity_m_per_s2", Number(0.01, 300.0), "Sets the gas's scale height and the speed of waves."),
    key("ephemeris", Choice(&["earth", "mars", "moon", "fixed"]), "Whose motion the body has."),
    key("position_m", Vector, "Of a fixed body, from the main one: x to 0 N 0 E, z to the north pole."),
    table("maps", MAPS, "Equirectangular pictures, north up."),
    key("elevation", List(&[SOURCE], MAX_SOURCES), "Real heights over the maps; the later lies on top."),
    key("imagery", List(&[SOURCE], MAX_SOURCES), "Real colours over the maps; the later lies on top."),
    table("terrain", TERRAIN, "The ground."),
    table("ocean", OCEAN, "Seas and lakes."),
    table("clouds", CLOUDS, "The clouds."),
    table("atmosphere", ATMOSPHERE, "The air."),
    table("methods", METHODS, "Whose method draws each part: the papers' or Karman's."),
];

const METHOD: Kind = Choice(&["karman", "paper"]);

const METHODS: &[Key] = &[
    key("grid", METHOD, "Michelic's grid is not warped."),
    key("terrain", METHOD, "Michelic's is layers of Simplex noise at each vertex, with no cache and no shadows."),
    key("waves", METHOD, "Michelic's are summed one by one at each vertex."),
    key("clouds", METHOD, "Michelic's are one baked texture, marched in every pixel."),
    key("haze", METHOD, "Both papers take the difference of two reads of a precomputed table."),
];

const MAPS: &[Key] = &[
    table("elevation", MAP, "Metres above the datum, from the stored number; auto generates continents."),
    table("water", MAP, "The fraction of water, white being 1; auto floods what lies below the datum."),
    table("color", MAP, "Reflectance, white being 1; auto paints it by climate."),
    table("night", MAP, "City lights in cd/m2, white being 1; auto has none."),
    table("clouds", MAP, "Cloudiness, white being 1; auto generates fronts and storms."),
];

const MAP: &[Key] = &[
    auto("path", Path, "A JPEG, PNG, TIFF or EXR file, relative to the scene file."),
    key("gamma", Number(0.1, 10.0), "Each value, as a fraction of white, is raised to this power."),
    key("scale", Number(-1e6, 1e6), "Multiplies it next."),
    key("offset", Number(-1e7, 1e7), "Is added after that."),
    key("left_edge_deg", TURN, "The longitude of the picture's left edge."),
];

const SOURCE: &[Key] = &[
    key("source", Path, "A GeoTIFF, .hgt or .pmtiles file, a folder of z/x/y tiles, or a URL template."),
    key("encoding", Choice(&["terrarium", "terrain-rgb"]), "How a tile's colour holds a height."),
    key("scale", Number(-1e6, 1e6), "Multiplies metres or linear colour, after the file's own scale."),
    key("offset", Number(-1e7, 1e7), "Is added after that."),
    key("max_zoom", Whole(0, 24), "The deepest tiles to use."),
    key("credit", Text, "Whom to credit for the data."),
];

const TERRAIN: &[Key] = &[
    key("enabled", Flag, "Off gives a smooth sphere."),
    key("ground", Choice(&["living", "desert", "regolith"]), "Plants and snow; dust and rocks; or an airless moon."),
    key("seed", SEED, "Of the continents and of the detail."),
    key("peak_m", Number(1.0, 30e3), "The height of generated continents."),
    key("land_share", FRACTION, "How much of a generated world is land."),
    key("roughness", Number(0.0, 3.0), "Scales the invented detail; 0 leaves the data as they are."),
    key("snow_line_m", Number(-1e4, 1e5), "At the equator; it falls towards the poles."),
    key("seasons", Flag, "The date brings snow, autumn and sea ice, by the Earth's climate."),
    key("scatter", Flag, "Trees, grass and rocks stand on the ground near the camera."),
    auto("octaves", Whole(0, 20), "Layers of generated detail; auto goes down to centimetres."),
    auto("grid", Whole(10, 400), "Patches along a side of the projected grid; auto follows the quality."),
];

const OCEAN: &[Key] = &[
    key("enabled", Flag, "Off lays the sea bed bare."),
    key("wind_m_per_s", Number(0.0, 30.0), "Sets the waves, the glitter and the whitecaps."),
    key("wind_from_lat", LATITUDE, "The place that the waves spread from."),
    key("wind_from_lon", TURN, "The same place's longitude."),
    key("wave_count", Whole(1, MAX_WAVES as i64), "How many waves are drawn from the wind's spectrum."),
    key("seed", SEED, "Of that draw."),
    key("waves", List(&[WAVE], MAX_WAVES), "Waves that replace the drawn ones."),
];

const WAVE: &[Key] = &[
    key("lat", LATITUDE, "Where the wave starts."),
    key("lon", TURN, "The same place's longitude."),
    key("wavelength_m", Number(0.01, 5000.0), "From crest to crest."),
    key("amplitude_m", Number(0.0, 100.0), "Half the height."),
    key("steepness", FRACTION, "0 is a sine, 1 a trochoid; reduced where the surface would loop."),
    key("phase_deg", TURN, "At the origin, at second 0."),
];

const CLOUD_KINDS: &[&str] = &["uniform", "stratus", "stratocumulus", "cumulus", "congestus", "cumulonimbus"];

const CLOUDS: &[Key] = &[
    key("enabled", Flag, "Off gives a clear sky."),
    key("cover", FRACTION, "0 is clear, 1 overcast; 0.5 follows the weather map."),
    key("base_m", Number(0.0, 50e3), "The altitude of the cloud base. High land lifts it."),
    key("thickness_m", Number(200.0, 20e3), "From the base to the tallest towers. Up to 4200 it sizes all clouds."),
    key("extinction_per_m", Number(1e-5, 0.5), "Inside a cumulus."),
    auto("optical_depth", Number(0.0, 1000.0), "Of a cloud as tall as the thickness; it replaces the extinction."),
    auto("kind", Choice(CLOUD_KINDS), "One kind of cloud everywhere; auto follows the weather."),
    auto("g", Number(0.0, 0.95), "The asymmetry of a Henyey-Greenstein phase function; auto is water droplets."),
    key("middle", FRACTION, "How much altocumulus there is."),
    key("cirrus", FRACTION, "How much thin cloud lies above."),
    key("wind_m_per_s", Number(-200.0, 200.0), "Eastwards, at the equator."),
    key("seed", SEED, "Of the winds that draw the weather."),
];

const ATMOSPHERE: &[Key] = &[
    key("enabled", Flag, "Off gives a vacuum."),
    key("height_m", Number(1e3, 2e6), "Where the air ends, above the datum."),
    key("airglow_cd_per_m2", Number(0.0, 10.0), "The night's own glow at the zenith, from 95 km up."),
    key("floor_m", Number(-20e3, 0.0), "Where it starts. Lower places see the sky of this height."),
    key("refraction", Flag, "Bends sunlight and starlight."),
    auto("scattering_orders", Whole(1, 64), "How often light may scatter; auto sums the whole series."),
    key(
        "ground_albedo",
        Spectrum(0.0, 1.0),
        "Of the ground that lights the air from below. At its default, a living world uses the ground around the camera.",
    ),
    table("gas", GAS, "Molecules."),
    table("ozone", OZONE, "An absorbing layer."),
    key("particles", Kind::Named(&[PARTICLES], 64), "Layers of haze or dust."),
];

const GAS: &[Key] = &[
    key("mode", Choice(&["standard", "advanced"]), "From coefficients, or from the composition."),
    key("phase", Choice(&["rayleigh", "penndorf"]), "The phase function."),
    key("scattering_per_m", Spectrum(0.0, 0.01), "Standard: at the datum."),
    key("scale_height_m", Number(100.0, 1e6), "Standard: the height over which density falls by e."),
    key("refractivity", Spectrum(0.0, 0.01), "The refractive index minus 1, at the reference density."),
    key("reference_density_per_m3", Number(1e23, 1e28), "Where that index was measured."),
    key("density_per_m3", Number(0.0, 1e27), "Molecules at the datum."),
    key("depolarization", Number(0.0, 0.8), "Advanced: the molecules' anisotropy."),
    key("temperature_k", Number(20.0, 3000.0), "Advanced: at the datum; sets the scale height."),
    key("lapse_rate_k_per_m", Number(0.0, 0.02), "Advanced: how fast the air cools with height."),
    key("tropopause_m", Number(0.0, 2e5), "Advanced: where it stops cooling."),
    key("molar_mass_kg", Number(0.001, 0.5), "Advanced: sets the scale height."),
    key("absorption_index", Spectrum(0.0, 10.0), "Advanced: the imaginary part of the index."),
    key("molecule_radius_m", Number(1e-11, 1e-8), "Advanced: goes with the absorption index."),
    key("oxygen_fraction", FRACTION, "Advanced: by number."),
    key("oxygen_cross_section_m2", Spectrum(0.0, 1e-24), "Advanced: absorption per molecule of oxygen."),
];

const OZONE: &[Key] = &[
    key("dobson_units", Number(0.0, 10000.0), "The amount; the Earth has about 300."),
    key("profile", Choice(&["measured", "tent"]), "The US Standard Atmosphere, or a triangle from 10 to 40 km."),
    auto("cross_section_m2", Spectrum(0.0, 1e-22), "Absorption per molecule; auto is ozone's at 233 K."),
];

const PARTICLE_MODES: &[&str] = &["standard", "turbidity", "turbidity-diffraction", "diffraction", "mie"];

const PARTICLES: &[Key] = &[
    key("enabled", Flag, "Off removes the layer."),
    key("mode", Choice(PARTICLE_MODES), "Where scattering and extinction come from."),
    key("scale_height_m", Number(100.0, 1e6), "The height over which density falls by e."),
    auto("profile", Profile, "[height_m, density] pairs; auto is exponential."),
    auto("optical_depth", Number(0.0, 50.0), "Rescales the layer to this vertical depth at 550 nm."),
    key("scattering_per_m", Spectrum(0.0, 0.01), "Standard: at the datum."),
    key("albedo", Spectrum(1e-3, 1.0), "Standard, turbidity: scattering over extinction."),
    key("turbidity", Number(1.0, 64.0), "Turbidity: 1 is pure air."),
    key("junge_exponent", Number(2.0, 6.0), "Turbidity: 4 scatters as the inverse square of wavelength."),
    key("fudge_factor", Spectrum(0.0, 10.0), "Turbidity: K of Costa's Eq. 17."),
    key("density_per_m3", Number(0.0, 1e13), "Diffraction, Mie: particles at the datum."),
    key("radius_m", Number(1e-9, 2e-5), "Diffraction, Mie: the effective radius."),
    key("radius_variance", Number(0.0, 0.45), "Mie: the effective variance of the sizes."),
    key("index_real", Spectrum(1.001, 4.0), "Diffraction, Mie: the refractive index."),
    key("index_imaginary", Spectrum(0.0, 3.0), "Diffraction, Mie: its absorbing part."),
    key("phase", Choice(&["cornette-shanks", "double-henyey-greenstein", "mie"]), "The phase function."),
    key("g", ASYMMETRY, "The asymmetry of the only or the first lobe."),
    key("g2", ASYMMETRY, "The asymmetry of the second lobe."),
    key("alpha", Spectrum(0.0, 1.0), "The first lobe's fraction."),
];

const KEYFRAME: &[Key] = &[
    key("at", Number(0.0, 1e6), "Seconds into the flight."),
    key("view", Name, "A view that supplies every key left out; otherwise the keyframe before does."),
    key("ease", Flag, "Arrive along a smooth zooming path; false goes straight at a steady speed."),
];

pub const VIEW: &[Key] = &[
    key("body", Name, "Whose latitude and longitude these are; the main body's when left out."),
    key("lat", LATITUDE, "Degrees north."),
    key("lon", TURN, "Degrees east."),
    key("alt", Number(-1e5, 1e10), "Metres above the datum."),
    key("above_ground", Number(0.01, 1e10), "Metres above the ground or the water, instead of alt."),
    key("heading", TURN, "Degrees clockwise from north."),
    key("pitch", LATITUDE, "Degrees up from level."),
    key("fov", Number(0.01, 150.0), "The vertical field of view, in degrees."),
    key("time", Time, "Places the sun, the moon and the stars."),
    key("sun_elevation", LATITUDE, "Instead of the time's sun: geometric degrees at the camera."),
    key("sun_azimuth", TURN, "The same sun's heading."),
    key("seconds", Number(-1e9, 1e9), "The clock of waves and wind."),
];
