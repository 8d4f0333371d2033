// Builds the clouds at full resolution, from this frame's sparse samples and the reprojected history.
// This is the temporal upsampling of Schneider and Vos 2015, which Michelic uses too.
// The including shader sets HAS_CLOUDS; without them only the guide, with its shafts, is needed.
#include "clouds/pattern.glsl"
#include "common/quads.glsl"
#include "common/rounding.glsl"

uniform sampler2D marched_light;
uniform sampler2D marched_guide;
uniform sampler2D previous_light;
uniform sampler2D previous_guide;
layout(rgba16f) uniform writeonly image2D light_out;
// As the march's guide, with the weight of the samples so far in alpha.
layout(rgba16f) uniform writeonly image2D guide_out;

// These weigh a sharp picture against a quick one, and are an artist's choice. Each pair is for a live frame and a
// film's. What a frame in motion keeps of the history's weight, and how far it pulls the history into the samples'
// range.
const vec2 KEPT = vec2(0.84, 0.93), PULL = vec2(0.15, 0.05);
// Of the Gaussian that weighs a sample, over pixels squared: in motion, at rest or in a film, and if all are marched.
const float LIVE_SHARPNESS = 2.1, STILL_SHARPNESS = 3.6, DENSE_SHARPNESS = 9.0;
// The weight of the smooth guess, beside a history and without one.
const float FAINT_GUESS = 0.002, FIRM_GUESS = 0.12;
// In motion, a history that is lighter than this takes more guesses. Their mean is sharper than any one of them.
const float YOUNG_WEIGHT = 0.6, YOUNG_GUESS = 0.22;
// Between these weights, a history turns from guesses to samples of its own.
const vec2 KNOWN_WEIGHT = vec2(0.15, 0.4);
// A history whose surface lay further off than this many doublings of the distance is another surface's.
const float SAME_SURFACE = 0.6;

// The four marched samples around a quad. They give a smooth guess, bounds for the history, and fresh detail to a
// pixel that one is close to.
struct Samples {
    mat4 lights;
    // The guide's parts, and what each counts for in a mean of the clouds' distances.
    vec4 shafts;
    vec4 distances;
    vec4 surfaces;
    vec4 opacities;
    // The quad's first pixel, from the first sample.
    vec2 offset;
};

Samples samples_around(ivec2 quad) {
    ivec2 corner = ivec2(floor((vec2(quad - pattern.pixel) + 0.5) / float(pattern.side)));
    ivec2 low = max(corner, 0), high = min(corner + 1, pattern.blocks - 1);
    mat4 lights = mat4(0.0), guides;
    [[unroll]] for (int index = 0; index < 4; index++) {
        ivec2 block = ivec2((index & 1) == 0 ? low.x : high.x, index < 2 ? low.y : high.y);
        if (HAS_CLOUDS) lights[index] = texelFetch(marched_light, block, 0);
        guides[index] = texelFetch(marched_guide, block, 0);
    }
    guides = transpose(guides);
    return Samples(lights, guides[0], guides[1], guides[2], 1.0 + FAINT - transpose(lights)[3],
        vec2(quad - pattern.pixel - corner * pattern.side));
}

// Where the history has the quad's first pixel.
bool reproject(ivec2 quad, Samples samples, out vec2 before) {
    vec3 cloud_ws = ray_of(quad) * exp2(dot(samples.distances, samples.opacities) / dot(samples.opacities, vec4(1.0)));
    // The wind turns the clouds about the body's axis.
    vec3 from_centre = cloud_ws + frame.up * (frame.radius + frame.altitude);
    return to_history(cloud_ws - clouds.turn_since_previous * vec3(-from_centre.y, from_centre.x, 0.0), before);
}

// A small cloud can lie between the samples, so the history is only pulled towards their range.
mat4 moved_history(Samples samples, vec2 before) {
    mat4 lights = samples.lights;
    vec4 low = min(min(lights[0], lights[1]), min(lights[2], lights[3]));
    // A clear sky that was clear needs no filter.
    if (low.a == 1.0 && textureLod(previous_light, (before + 0.5) / vec2(frame.size), 0.0).a == 1.0) return lights;
    mat4 quad = catmull_rom_quad(previous_light, before, frame.size);
    vec4 high = max(max(lights[0], lights[1]), max(lights[2], lights[3])), slack = 0.5 * (high - low) + 0.01 * high;
    low -= slack, high += slack;
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec4 old = quad[index] * vec4(vec3(frame.history_scale), 1.0);
        old = mix(old, clamp(old, low, high), PULL[int(frame.is_film)]);
        quad[index] = clamp(old, vec4(0.0), vec4(vec3(HALF_MAX), 1.0));
    }
    return quad;
}

// What the history counts for in this frame.
struct Memory {
    bool has_history;
    // From a pixel to its place in the history.
    ivec2 shift;
    // The fractions that are kept: of the light's weight, and of the shafts, which are so soft that every guess counts.
    float light;
    float shafts;
};

void resolve_pixel(ivec2 pixel, Samples samples, vec2 offset, vec4 closeness, vec4 old_light, Memory memory) {
    float surface = pack_distance(texelFetch(surface_distance, pixel, 0).r);
    vec4 alike = bilateral_weights(samples.surfaces, surface);
    vec2 along = clamp(offset / float(pattern.side), 0.01, 0.99);
    vec4 tent = vec2(1.0 - along.x, along.x).xyxy * vec2(1.0 - along.y, along.y).xxyy * alike;
    tent *= 1.0 / dot(tent, vec4(1.0));
    float shafts = dot(samples.shafts, tent);
    float range = dot(samples.distances * samples.opacities, tent) / dot(samples.opacities, tent);

    vec4 old_guide = texelFetch(previous_guide, clamp(pixel + memory.shift, ivec2(0), frame.size - 1), 0);
    // At rest, jitter takes a pixel on the limb from ground to space and back, under the same cloud.
    bool is_same = abs(old_guide.z - surface) < SAME_SURFACE || (frame.still_age > 0u && frame.altitude > clouds.top);
    bool has_history = memory.has_history && is_same;
    if (has_history) shafts = mix(shafts, old_guide.x, memory.shafts);
    // Where new sky comes into view, the nearest fresh sample would outweigh a faint guess, and show as a block.
    float guessed = has_history || frame.age == 0u || pattern.side == 1 ? FAINT_GUESS : FIRM_GUESS;
    float kept = has_history ? old_guide.w * memory.light : 0.0;
    vec4 weights = closeness * alike;
    // At rest, a pixel's first close sample replaces the guesses, and no more are made. They are blurred.
    if (frame.still_age > 0u) {
        float is_known = smoothstep(KNOWN_WEIGHT.x, KNOWN_WEIGHT.y, kept);
        guessed *= 1.0 - is_known, kept *= mix(1.0 - max_of(weights), 1.0, is_known);
    } else if (has_history && pattern.side > 1) {
        guessed += YOUNG_GUESS * saturate(1.0 - kept / YOUNG_WEIGHT);
    }
    weights += guessed * tent;
    float weight = dot(weights, vec4(1.0)) + kept;

    uint noise = rounding_noise(pixel, frame.index);
    vec4 light = (samples.lights * weights + old_light * kept) * (1.0 / weight);
    // Or the rounding of that mean would leave a trace of cloud in a clear sky.
    const float TWO_ULPS = 2.4e-7;
    light.a = min(light.a + TWO_ULPS, 1.0);
    if (HAS_CLOUDS) imageStore(light_out, pixel, round_to_half(light, noise));
    imageStore(guide_out, pixel,
        round_to_normal_half(vec4(shafts, range, surface, HAS_CLOUDS ? min(weight, 200.0) : 0.0), noise));
}

void main() {
    // A quad's four pixels lie between the same samples, or on them.
    ivec2 quad = 2 * ivec2(gl_GlobalInvocationID.xy) - (pattern.pixel & 1);
    if (outside_picture(quad)) return;
    Samples samples = samples_around(quad);

    // What was carried through motion is soon outweighed once the picture stands still.
    Memory memory = Memory(true, ivec2(0), frame.still_age == 1u && frame.age > 1u ? 0.05 : 1.0,
        1.0 - 1.0 / float(min(frame.age + 1u, frame.still_age + 6u)));
    mat4 old_lights = mat4(0.0);
    if (frame.still_age == 0u) {
        vec2 before;
        memory.has_history = reproject(max(quad, 0), samples, before);
        before += vec2(min(quad, 0));
        memory.shift = memory.has_history ? ivec2(floor(before)) - quad : ivec2(0);
        memory.light = KEPT[int(frame.is_film)];
        if (HAS_CLOUDS && memory.has_history) old_lights = moved_history(samples, before);
    } else if (HAS_CLOUDS) {
        [[unroll]] for (int index = 0; index < 4; index++) old_lights[index] =
            texelFetch(previous_light, clamp(quad + in_quad(index), ivec2(0), frame.size - 1), 0);
    }

    // A Gaussian of the distance to each sample, which parts into x and y: for the quad's first pixel, then its second.
    float sharpness = pattern.side == 1         ? DENSE_SHARPNESS
        : frame.still_age > 0u || frame.is_film ? STILL_SHARPNESS
                                                : LIVE_SHARPNESS;
    vec2 apart = samples.offset - pattern.jitter;
    vec4 steps = vec2(0.0, 1.0).xxyy - vec2(0.0, pattern.side).xyxy, x = apart.x + steps, y = apart.y + steps;
    x = exp(-sharpness * x * x), y = exp(-sharpness * y * y);
    [[unroll]] for (int index = 0; index < 4; index++) {
        ivec2 pixel = quad + in_quad(index);
        vec4 closeness = ((index & 1) == 0 ? x.xyxy : x.zwzw) * (index < 2 ? y.xxyy : y.zzww);
        if (all(lessThan(uvec2(pixel), uvec2(frame.size))))
            resolve_pixel(pixel, samples, samples.offset + vec2(in_quad(index)), closeness, old_lights[index], memory);
    }
}
