// The ground's height: the map, plus what the map is too coarse to hold. `physics/relief.rs` is its twin.
//
// Michelic adds octaves of Simplex noise, which look like noise. Here each octave is a field of stripes on the
// simplex lattice, turned to run down the slope of all the octaves before it. Folded to sharp crests, the
// stripes are spurs and gullies, and those of the next octave branch off their flanks, as water would cut them.
#ifndef TERRAIN_RELIEF
#define TERRAIN_RELIEF
#include "common/random.glsl"
#include "common/simplex.glsl"
#include "terrain/map.glsl"

// Gradients per cell in xyz, values in w.
struct Stripes {
    vec4 cosine;
    vec4 sine;
    vec4 weight;
};

void add_corner(inout Stripes sum, ivec3 cell, vec3 inside, vec3 corner, vec3 across) {
    vec3 offset = unskew(inside - corner);
    float falloff = max(0.5 - dot(offset, offset), 0.0);
    vec4 weight = vec4(-4.0 * falloff * offset, falloff * falloff);
    float angle = dot(offset, across) + TAU * hash(cell + ivec3(corner));
    vec2 wave = vec2(cos(angle), sin(angle));
    vec4 turning = vec4(across * weight.w, 0.0);
    sum.cosine += weight * wave.x - turning * wave.y;
    sum.sine += weight * wave.y + turning * wave.x;
    sum.weight += weight;
}

// Each corner of the lattice holds a plane wave along `across`, at a random phase.
Stripes stripes(ivec3 origin, vec3 skewed, vec3 across) {
    vec3 whole = floor(skewed), inside = skewed - whole, second, third;
    ivec3 cell = origin + ivec3(whole);
    middle_corners(inside, second, third);
    Stripes sum = Stripes(vec4(0.0), vec4(0.0), vec4(0.0));
    add_corner(sum, cell, inside, vec3(0.0), across);
    add_corner(sum, cell, inside, second, across);
    add_corner(sum, cell, inside, third, across);
    add_corner(sum, cell, inside, vec3(1.0), across);
    float inverse = 1.0 / sum.weight.w;
    vec4 spread = vec4(sum.weight.xyz * inverse, 0.0);
    return Stripes((sum.cosine - spread * sum.cosine.w) * inverse, (sum.sine - spread * sum.sine.w) * inverse, sum.weight);
}

struct Relief {
    // Of the ground, or of the bed under water.
    float height;
    vec3 slope;
    // Positive on land, negative under water, and 1 far inland.
    float shore;
    // Positive on ridges and negative in valleys: at the scale of mountains, and of gullies.
    vec2 crest;
    // Noise for materials, with features of kilometres, a hundred metres, metres and centimetres.
    vec4 mottle;
};

// Octaves too fine for `footprint` fade out, so a coarser surface is the mean of a finer one.
Relief relief_at(MapSample map, vec3 offset, float footprint) {
    vec3 up = frame.up + offset / frame.radius, skewed = skew(offset), steering = map.slope;
    vec4 detail = vec4(0.0), mottle = vec4(0.0);
    vec2 crest = vec2(0.0);
    float coast = 0.0;
    bool is_deep = frame.ocean.enabled && map.land < 0.01 && map.height < map.water_level - 0.25 * map.relief - 50.0;
    for (int index = 0; index < frame.terrain.octave_count; index++) {
        Octave octave = frame.terrain.octaves[index];
        float fade = smoothstep(1.5, 3.5, octave.cell_m / footprint);
        if (fade == 0.0 || is_deep) break;

        // On level ground the stripes open out into round hills.
        float frequency = 1.0 / octave.cell_m, own_slope = map.relief * octave.amplitude * frequency;
        vec3 across = cross(up, steering) * (octave.stripes * inversesqrt(dot(steering, steering) + own_slope * own_slope + 1e-6));
        Stripes wave = stripes(octave.cell, octave.inside + skewed * frequency, across);

        // Valley floors fill with sediment, and are smoother than summits.
        float amplitude = map.relief * octave.amplitude * mix(0.3, 1.1, smoothstep(-0.9, 0.2, crest.x)) + octave.floor_m;
        // 1.28 - 2 |sin(angle / 2)| has sharp crests, round troughs and a mean of zero.
        float strength = sqrt(square(wave.cosine.w) + square(wave.sine.w) + 1e-4);
        float fold = sqrt(2.0 * strength * (strength - wave.cosine.w) + 0.004);
        vec3 strength_slope = (wave.cosine.w * wave.cosine.xyz + wave.sine.w * wave.sine.xyz) / strength;
        vec3 fold_slope = (strength_slope * (2.0 * strength - wave.cosine.w) - strength * wave.cosine.xyz) / fold;
        vec4 ridge = vec4((1.28 * strength_slope - fold_slope) * frequency, 1.28 * strength - fold) * fade;

        detail += amplitude * ridge;
        coast += octave.coast * wave.sine.w * fade;
        steering += wave.cosine.xyz * (0.7 * amplitude * frequency);
        vec4 bands = max(1.0 - abs(log2(octave.cell_m) - vec4(11.0, 6.5, 1.5, -3.5)) / 3.5, 0.0);
        mottle += bands * (wave.sine.w * fade);
        crest += vec2(octave.amplitude, 0.4 * (bands.x + bands.y)) * ridge.w;
    }

    // The mask decides where the coast is; the land and the bed both ramp down to meet there.
    float centred = clamp(2.0 * map.land - 1.0, -1.0, 1.0);
    float shore = clamp(centred + coast * (1.0 - centred * centred), -1.0, 1.0);
    float above_water = map.height - map.water_level;
    float full = shore > 0.0 ? max(above_water + detail.w, 1.0) : length(vec2(max(-above_water - 0.25 * detail.w, 0.0), 22.0));
    float beach = min(full, 40.0), rest = 1.0 - abs(shore);
    vec2 ramps = vec2(1.0 - square(rest * rest * rest), smoothstep(0.0, 1.0, abs(shore)));
    float height = map.water_level + sign(shore) * (beach * ramps.x + (full - beach) * ramps.y);
    vec3 slope = (map.slope + flatten(detail.xyz, up) * (shore > 0.0 ? 1.0 : 0.25)) * (full > 40.0 ? ramps.y : ramps.x);
    return Relief(height, slope, shore, crest, mottle);
}

// The ground, or with the terrain switched off the datum.
float ground_height(vec3 offset, float footprint, out float water_level) {
    MapSample map = sample_map(map_point(offset), footprint);
    water_level = frame.terrain.enabled ? map.water_level : 0.0;
    return frame.terrain.enabled ? relief_at(map, offset, footprint).height : 0.0;
}

#endif
