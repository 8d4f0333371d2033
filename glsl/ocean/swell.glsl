// The sum of all waves at a place, down to the size that a vertex or a pixel can show.
#ifndef OCEAN_SWELL
#define OCEAN_SWELL
#include "ocean/profiles.glsl"

uniform sampler2DArray wave_profiles;

// From the table, or wave by wave where that does not reach: through a long lens, or past its last train.
vec4 train_profile(int train, float along, float level) {
    float whole = floor(level), row = whole - frame.ocean.first_level;
    float x = along * TEXELS_PER_WAVE * exp2(-whole);
    vec3 size = frame.ocean.profile_size;
    if (float(train) < size.z && row >= 0.0 && row < frame.ocean.level_count && abs(x) < filled_texels(whole)) {
        vec2 uv = vec2(x + 0.5 * size.x, 2.0 * row + 0.5 + level - whole) / size.xy;
        return textureLod(wave_profiles, vec3(uv, train), 0.0);
    }
    vec4 sum = vec4(0.0);
    for (int index = trains[train].first; level < frame.ocean.levels.y && index < trains[train].end; index++) {
        Wave wave = waves[index];
        float share = kept_share(wave, level);
        if (share == 0.0) break;
        sum += share * wave_profile(wave, along, trains[train].chord);
    }
    return sum;
}

struct Swell {
    // Eq. 8: the horizontal part, and the height.
    vec4 displacement;
    // Eq. 10: the slope, and the squeeze.
    vec4 slope;
    // The mean over the trains.
    float level;
};

// Waves shorter than `shortest` fade out. A pixel is long on the water, by `stretch` times its width,
// so it loses the waves that run towards the eye first.
Swell swell_at(Place place, float shortest, vec3 stretch) {
    vec2 levels = frame.ocean.levels;
    float least_stretch = 0.04 * dot(stretch, stretch), finest = log2(shortest);
    Swell swell = Swell(vec4(0.0), vec4(0.0), levels.y);
    int count = finest + 0.5 * log2(1.0 + least_stretch) < levels.y ? frame.ocean.train_count : 0;
    for (int train = 0; train < count; train++) {
        vec3 pole = trains[train].pole, outward = safe_normalize(flatten(place.offset - pole, place.up));
        float level = finest + 0.5 * log2(1.0 + max(square(dot(outward, stretch)), least_stretch));
        level = clamp(level, levels.x, levels.y);
        vec4 profile = train_profile(train, distance_along(pole, trains[train].chord, place.offset), level);
        swell.displacement += vec4(outward * profile.x, profile.y);
        swell.slope += vec4(outward * profile.z, profile.w);
        swell.level += (level - levels.y) / float(count);
    }
    return swell;
}

// Waves die down where the water is shallow for their size.
float shoaling(float depth) { return saturate(depth / (0.04 * min(exp2(frame.ocean.levels.y), 60.0) + 0.02)); }

#endif
