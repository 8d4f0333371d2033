// The sum of all waves at a place, down to the size that a vertex or a pixel can show.
// As in Bruneton et al. 2010, a wave passes from geometry to normals to the BRDF as it shrinks in the picture.
#ifndef OCEAN_SWELL
#define OCEAN_SWELL
#include "ocean/profiles.glsl"

uniform sampler2DArray wave_profiles;

struct Swell {
    // Eq. 8: the horizontal part, and the height.
    vec4 displacement;
    // Eq. 10: the slope, and the squeeze.
    vec4 slope;
    // The mean over the trains.
    float level;
};

// One train at one place.
struct TrainPoint {
    // The chord from its pole, scaled so that its horizontal part has a length of 1.
    vec3 outward;
    float along;
    float level;
};

// How a vertex or a pixel sees the water.
struct WaveFilter {
    // Shorter waves fade out.
    float shortest;
    // A pixel is long on the water, by this times its width, so it loses the waves that run towards the eye first.
    vec3 stretch;
    // Moves the trains by this many metres, in turn forwards and back.
    float wobble;
};

// Crests that point at the eye could be seen much farther, but alone they would show as rays from the horizon.
float least_stretch_squared(WaveFilter wave_filter) { return 0.35 * dot(wave_filter.stretch, wave_filter.stretch); }

TrainPoint train_point(int train, Place place, WaveFilter wave_filter) {
    vec3 pole = trains[train].pole, away = place.offset - pole;
    vec3 outward = away * inversesqrt(max(dot(away, away) - square(dot(away, place.up)), 1e-30));
    float stretched = 1.0 + max(square(dot(outward, wave_filter.stretch)), least_stretch_squared(wave_filter));
    float along = distance_along(pole, trains[train].chord, place.offset);
    // Up to an octave of detail is given up to stay within the table.
    float resolved = square(wave_filter.shortest) * stretched;
    float in_reach = square(along * (2.0 * TEXELS_PER_WAVE / ocean.profile_reach.z));
    float level = 0.5 * log2(clamp(in_reach, resolved, 4.0 * resolved));
    level = clamp(level, ocean.levels.x, ocean.levels.y);
    return TrainPoint(outward, along + ((train & 1) == 0 ? wave_filter.wobble : -wave_filter.wobble), level);
}

void add_train(inout Swell swell, TrainPoint point, vec4 profile) {
    swell.displacement += vec4(point.outward * profile.x, profile.y);
    swell.slope += vec4(point.outward * profile.z, profile.w);
    swell.level += point.level;
}

// False where the table does not reach, as through a long lens.
bool read_profile(int train, TrainPoint point, out vec4 profile) {
    float whole = floor(point.level), row = whole - ocean.first_level;
    float x = point.along * TEXELS_PER_WAVE * exp2(-whole);
    vec2 uv = vec2(0.5, 0.0) + vec2(x, 2.0 * row + 0.5 + point.level - whole) / ocean.profile_size.xy;
    profile = textureLod(wave_profiles, vec3(uv, train), 0.0);
    return row >= 0.0 && row < ocean.level_count && abs(x) < filled_texels(whole);
}

vec4 sum_profile(int train, TrainPoint point) {
    vec4 sum = vec4(0.0);
    for (int index = trains[train].first; index < trains[train].end; index++) {
        float weight = lod_weight(waves[index], point.level);
        if (weight == 0.0) break;
        sum += weight * wave_profile(waves[index], point.along, trains[train].chord);
    }
    return sum;
}

Swell swell_at(Place place, WaveFilter wave_filter) {
    Swell swell = Swell(vec4(0.0), vec4(0.0), 0.0);
    bool is_smooth = wave_filter.shortest * safe_sqrt(1.0 + least_stretch_squared(wave_filter)) > exp2(ocean.levels.y);
    int count = is_smooth ? 0 : ocean.train_count, tabulated = min(count, int(ocean.profile_size.z));
    uint missed = 0u;
    for (int train = 0; train < tabulated; train++) {
        TrainPoint point = train_point(train, place, wave_filter);
        vec4 profile;
        if (read_profile(train, point, profile)) add_train(swell, point, profile);
        else if (point.level < ocean.levels.y) missed |= 1u << train;
        else swell.level += point.level;
    }
    // The rest wave by wave: what the table missed, and a scene's own waves from more origins than it has room for.
    for (int train = missed == 0u ? tabulated : findLSB(missed); train < count; train++) {
        if (train < tabulated && (missed >> train & 1u) == 0u) continue;
        TrainPoint point = train_point(train, place, wave_filter);
        add_train(swell, point, sum_profile(train, point));
    }
    swell.displacement.xyz = flatten(swell.displacement.xyz, place.up);
    swell.slope.xyz = flatten(swell.slope.xyz, place.up);
    swell.level = count > 0 ? swell.level / float(count) : ocean.levels.y;
    return swell;
}

// The slope variance of the waves that are too short for this level.
float roughness(float level) {
    vec2 ends = ocean.roughness[int(max(level - ocean.levels.x, 0.0))];
    return mix(ends.y, ends.x, square(1.0 - fract(max(level, ocean.levels.x))));
}

// Waves die down where the water is shallow for their size.
float shoaling(float depth) { return saturate(depth / (0.04 * min(exp2(ocean.levels.y), 60.0) + 0.02)); }

#endif
