// Spherical Gerstner waves (Michelic Eq. 7-11).
//
// Eq. 7's acos(v.o) r moves in steps of metres in f32. So the CPU gives each wave's phase under the camera,
// and the shader adds the change of distance from there, which it finds from chords without cancellation.
#ifndef OCEAN_WAVES
#define OCEAN_WAVES
#include "frame/frame.glsl"

struct Wave {
    // The wave's origin or its antipode, whichever is nearer, as an offset; and that offset's length.
    vec3 pole;
    float chord;
    // Negative when `pole` is the antipode, which the wave runs towards.
    float wavenumber;
    float phase;
    float amplitude;
    float steepness;
};

// Longest first.
readonly buffer WaveStorage { Wave waves[]; };

// Vertices carry the waves that are this many times their spacing, and pixels the rest.
const vec2 VERTEX_WAVELENGTHS = vec2(3.5, 7.0);

// `render/ocean.rs` sorts the waves into these bands: half octaves, from 8192 m down.
vec2 wave_band(float wavelength, int beyond) {
    return frame.ocean.bands[clamp(int(floor(26.0 - 2.0 * log2(wavelength))) + beyond, 0, WAVE_BANDS - 1)];
}

struct WaveSample {
    vec3 travel;
    float sine;
    float cosine;
    float wavelength;
    float slope;
    float steepness;
};

WaveSample sample_wave(Wave wave, Place place) {
    vec3 away = place.offset - wave.pole;
    float chord = length(away);
    float chord_change = dot(place.offset, away - wave.pole) / max(chord + wave.chord, 1e-9);
    // An arc grows faster than its chord, by 1 / cos of half its angle.
    float arc_change = chord_change * inversesqrt(max(1.0 - square((chord + wave.chord) / (4.0 * frame.radius)), 0.01));
    float angle = wave.wavenumber * arc_change + wave.phase;
    float k = abs(wave.wavenumber), wavelength = TAU / k;
    // Eq. 11, in metres: the horizontal motion stops at the poles, where it would make loops.
    float steepness = wave.steepness * smoothstep(0.0, wavelength, chord);
    vec3 travel = safe_normalize(flatten(away, place.up)) * sign(wave.wavenumber);
    return WaveSample(travel, sin(angle), cos(angle), wavelength, wave.amplitude * k, steepness);
}

// Waves die down where the water is shallow for their size.
float shoaling(float wavelength, float depth) { return saturate(depth / (0.04 * min(wavelength, 60.0) + 0.02)); }

struct Swell {
    // Eq. 8: the horizontal part, and the height.
    vec4 displacement;
    // Eq. 10: the slope, and how much the surface is squeezed towards a crest.
    vec4 slope;
};

Swell swell_at(Place place, float spacing, float depth) {
    Swell swell = Swell(vec4(0.0), vec4(0.0));
    int end = int(wave_band(VERTEX_WAVELENGTHS.x * spacing, 1).x);
    for (int index = 0; index < end; index++) {
        Wave wave = waves[index];
        WaveSample here = sample_wave(wave, place);
        float share = smoothstep(VERTEX_WAVELENGTHS.x, VERTEX_WAVELENGTHS.y, here.wavelength / spacing)
            * shoaling(here.wavelength, depth);
        swell.displacement += share * wave.amplitude * vec4(here.travel * here.steepness * here.cosine, here.sine);
        swell.slope += share * here.slope * vec4(here.travel * here.cosine, here.steepness * here.sine);
    }
    return swell;
}

#endif
