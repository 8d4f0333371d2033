#version 460
// Fills the aerial perspective LUT. Each thread marches one ray, and writes a slice after each step.
#include "atmosphere/ray_march.glsl"
#include "sky/aerial_perspective.glsl"
#include "sky/upwelling.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
readonly buffer UpwellingStorage { vec4 upwelling[]; };
layout(rgba32f) uniform writeonly image3D source_out;
layout(rgba32f) uniform writeonly image2D extinction_out;

// The volume is symmetric about one light. `alignment` 0 places the other to the side of every ray.
Beam beam_from(Path path, vec3 light, vec2 zenith, float azimuth_cosine, float alignment) {
    vec2 at = zenith_of(light, frame.up);
    return beam_of(
        path, sky_layout.camera_height, at.x, zenith.x * at.x + zenith.y * at.y * azimuth_cosine * alignment);
}

vec4 with_upwelling(vec4 light, float height) {
    // The clouds' tops are spread over this height. An artist's choice.
    const float TOPS_M = 600.0;
    // Dark ground takes light away, but far off in the dusk there may be little to take.
    const float MOST_TAKEN = 0.5;
    float is_over = saturate(0.5 + (height - upwelling[CLOUD_TOP].x) / TOPS_M);
    return light + max(mix(upwelling[UNDER_CLOUDS], upwelling[OVER_CLOUDS], is_over), -MOST_TAKEN * light);
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    float angle = angle_of_row(texel.y);
    // A series for small angles, where a GPU's sine is only absolutely accurate.
    vec2 zenith = vec2(-safe_cos(angle),
        angle < 0.2 ? angle * (1.0 - angle * angle / 6.0 * (1.0 - angle * angle / 20.0)) : abs(safe_sin(angle)));
    Path path = path_of(sky_layout.camera_height, zenith, texel.y < ground_rows());
    float azimuth_cosine = safe_cos(azimuth_from_unit(float(texel.x) / float(sky_layout.size.x - 1)));
    Beam sun = beam_from(path, lights.sun, zenith, azimuth_cosine, sky_layout.moon_alignment > 0.0 ? 0.0 : 1.0);
    Beam moon = beam_from(path, lights.moon, zenith, azimuth_cosine, sky_layout.moon_alignment);

    vec4 gathered = vec4(0.0), depth = vec4(0.0);
    float travelled = 0.0;
    int steps = (sky_layout.size.z - 1) * air.substeps;
    // The first slice holds the air at the start. From a mountain the next can be 30 km on, and in far denser air.
    for (int index = -1; index < steps; index++) {
        vec2 here = index < 0 ? vec2(0.0) : path_step(path, index, steps);
        here.y = max(here.y, 1e-3);
        float height = height_at(path, here.x);
        vec4 light = vec4(lights.star_fraction / PI);
        // The moon's turn comes only at night.
        for (int turn = 0; turn < (lights.moon_fraction > 0.0 ? 2 : 1); turn++) {
            Beam beam = sun;
            if (turn == 1) beam = moon;
            light += inscattering(path, beam, here.x, height) * (turn == 0 ? 1.0 : lights.moon_fraction);
        }
        if (sky_layout.has_upwelling) light = with_upwelling(light, height);
        vec4 extinction = medium(height, SCALED_EXTINCTION);
        // The transmittance is found anew, which saves the registers for a fourth wave.
        AerialPerspective haze = AerialPerspective(gathered, exp(-depth));
        add_step(haze, light * medium(height, SCALED_SCATTERING), extinction, here.y);
        gathered = haze.light, depth += extinction * here.y;
        travelled += here.y;

        // A lower floor would make denormal numbers of a vacuum's light, which are slow on some devices.
        vec4 mean_source = log(max(haze.light / opacity_of(depth), 1e-18 / max(lights.sunlight.g, 1.0)));
        // Of the steps that share a slice, the last one has its say.
        int slice = (index >> findMSB(air.substeps)) + 1;
        imageStore(source_out, ivec3(texel, slice), mean_source);
        if (texel.x == 0) imageStore(extinction_out, ivec2(slice, texel.y), log(depth / travelled));
    }
}
