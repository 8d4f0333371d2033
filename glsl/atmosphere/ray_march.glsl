// The ray march through air. Single scattering is integrated here, as in Hillaire 2020; the higher orders come from
// their table. Costa's Algorithm 1 subtracts two LUT reads instead, which draws a line along the horizon.
#ifndef ATMOSPHERE_RAY_MARCH
#define ATMOSPHERE_RAY_MARCH
#include "atmosphere/path.glsl"
#include "atmosphere/luts.glsl"

// A light as one path sees it.
struct Beam {
    // r cos(zenith) of the light at the path's start, and its change per metre.
    float rise;
    float view_cosine;
    vec2 phase_column;
};

// What the depth LUT holds for the whole of a path that leaves the air.
vec4 along_path(Path path, float layer) {
    return path.span > 0.0 ? along_ray(path.height, path.rise / (air.radius + path.height), layer) : vec4(0.0);
}

// The cosines are at the observer, who is `height` above the floor.
Beam beam_of(Path path, float height, float light_cosine, float view_cosine) {
    float rise = (air.radius + height) * light_cosine + path.entry * view_cosine;
    // The peak widens along the light's whole way, which near the sun is the view ray's. A ray that ends on the
    // ground reads as the horizon's does, so no line parts the two; the light's own way in then bounds it.
    float low = height_at(path, path.lowest), low_cosine = (rise + path.lowest * view_cosine) / (air.radius + low);
    float way_in = (along_ray(low, low_cosine, TRUE_DEPTH) - along_ray(low, low_cosine, SCALED_DEPTH)).y;
    float peak_depth = min((along_path(path, TRUE_DEPTH) - along_path(path, SCALED_DEPTH)).y, 2.0 * way_in);
    return Beam(rise, view_cosine, phase_column(view_cosine, phase_slice(peak_depth)));
}

// Costa's J, per unit of scattering coefficient.
vec4 inscattering(Path path, Beam beam, float t, float height) {
    float inverse_r = 1.0 / (air.radius + height);
    float light_cosine = (beam.rise + t * beam.view_cosine) * inverse_r;
    // The read with the most temporaries comes first, while least else is held in registers.
    vec4 multiple = multiple_scattering(height, (path.rise + t) * inverse_r, light_cosine, beam.view_cosine);
    return multiple + phase(beam.phase_column, height) * sun_transmittance(height, light_cosine);
}

AerialPerspective ray_march_air(Path path, Beam beam, int steps) {
    AerialPerspective haze = AerialPerspective(vec4(0.0), vec4(1.0));
    steps *= air.substeps;
    for (int index = 0; index < steps; index++) {
        vec2 here = path_step(path, index, steps);
        float height = height_at(path, here.x);
        vec4 source = inscattering(path, beam, here.x, height) * medium(height, SCALED_SCATTERING);
        add_step(haze, source, medium(height, SCALED_EXTINCTION), here.y);
    }
    return haze;
}

// The radiance of the air's own Lambertian floor (Costa Eq. 6).
vec4 floor_radiance(float sun_cosine) {
    return air.ground_albedo / PI
        * (sun_transmittance(0.0, sun_cosine) * max(sun_cosine, 0.0) + sky_irradiance(0.0, sun_cosine));
}

#endif
