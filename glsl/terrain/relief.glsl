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
    vec4 lump;
};

// A corner may hold a rock, or in the large octaves of a world without rain a crater. Most are tiny.
vec4 lump_at(vec3 offset, float chance, float lumps) {
    float radius = 0.62 * square(square(chance)) + 1e-3;
    // Two creases at random angles break a rock into faces.
    vec3 crease = lumps > 0.0 ? 3.0 * fract(chance * vec3(7.0, 29.0, 113.0)) - 1.5 : vec3(0.0);
    vec3 faces = crease * sign(dot(offset, crease)) + crease.zxy * sign(dot(offset, crease.zxy));
    float x = dot(offset, offset / radius + 0.5 * faces) / radius, rest = max(1.0 - x, 0.0);
    // The height, and its derivative in x: a bowl inside an apron, or a rock.
    vec2 outer = vec2(rest * rest, -2.0 * rest), bowl = vec2(3.5 * x - 1.3, 3.5);
    vec2 shape = lumps < 0.0 ? (bowl.x < outer.x ? bowl : outer)
                             : (rest > 0.3          ? vec2(0.48 + 0.4 * rest, -0.4)
                                       : rest > 0.0 ? vec2(2.0 * rest, -2.0)
                                                    : vec2(0.0));
    return abs(lumps) * vec4((2.0 * offset / radius + 0.5 * faces) * shape.y, shape.x * radius);
}

void add_corner(inout Stripes sum, ivec3 cell, vec3 inside, vec3 corner, vec3 across, float lumps) {
    vec3 offset = unskew(inside - corner);
    float falloff = max(0.5 - dot(offset, offset), 0.0);
    vec4 weight = vec4(-4.0 * falloff * offset, falloff * falloff);
    float chance = hash(cell + ivec3(corner)), angle = dot(offset, across) + TAU * chance;
    vec2 wave = vec2(cos(angle), sin(angle));
    vec4 turning = vec4(across * weight.w, 0.0);
    sum.cosine += weight * wave.x - turning * wave.y;
    sum.sine += weight * wave.y + turning * wave.x;
    sum.weight += weight;
    if (lumps != 0.0) sum.lump += lump_at(offset, fract(64.0 * chance), lumps);
}

// Each corner of the lattice holds a plane wave along `across`, at a random phase.
Stripes stripes(ivec3 origin, vec3 skewed, vec3 across, float lumps) {
    vec3 whole = floor(skewed), inside = skewed - whole, second, third;
    ivec3 cell = origin + ivec3(whole);
    middle_corners(inside, second, third);
    Stripes sum = Stripes(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
    add_corner(sum, cell, inside, vec3(0.0), across, lumps);
    add_corner(sum, cell, inside, second, across, lumps);
    add_corner(sum, cell, inside, third, across, lumps);
    add_corner(sum, cell, inside, vec3(1.0), across, lumps);
    float inverse = 1.0 / sum.weight.w;
    vec4 spread = vec4(sum.weight.xyz * inverse, 0.0);
    return Stripes((sum.cosine - spread * sum.cosine.w) * inverse, (sum.sine - spread * sum.sine.w) * inverse,
        sum.weight, sum.lump);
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
    // 1 on a rock.
    float rock;
};

// Octaves too fine for `footprint` fade out, so a coarser surface is the mean of a finer one.
Relief relief_at(MapSample map, vec3 offset, float footprint) {
    vec3 up = frame.up + offset / frame.radius, skewed = skew(offset), steering = map.slope;
    vec4 detail = vec4(0.0), mottle = vec4(0.0);
    vec2 crest = vec2(0.0);
    vec4 coast = vec4(0.0);
    float rock = 0.0;
    bool is_deep = frame.ocean.enabled && map.land < 0.01 && map.height < map.water_level - 0.25 * map.relief - 50.0;
    for (int index = 0; index < frame.terrain.octave_count; index++) {
        Octave octave = frame.terrain.octaves[index];
        float fade = smoothstep(1.5, 3.5, octave.cell_m / footprint);
        if (fade == 0.0 || is_deep) break;

        // On level ground the stripes open out into round hills.
        float frequency = 1.0 / octave.cell_m, own_slope = map.relief * octave.amplitude * frequency;
        vec3 across = cross(up, steering)
            * (octave.stripes * inversesqrt(dot(steering, steering) + own_slope * own_slope + 1e-6));
        Stripes wave = stripes(octave.cell, octave.inside + skewed * frequency, across, octave.lumps);

        // Valley floors fill with sediment, and are smoother than summits.
        // Steep faces hold no soil, and stay craggy down to the small octaves.
        float bare = octave.amplitude + octave.crags * smoothstep(0.2, 0.7, dot(steering, steering));
        float amplitude = map.relief * bare * mix(0.3, 1.1, smoothstep(-0.9, 0.2, crest.x)) + octave.floor_m;
        // 1.28 - 2 |sin(angle / 2)| has sharp crests, round troughs and a mean of zero.
        // A crest is rounded over a footprint, or its height would depend on where the vertices fall.
        float strength = sqrt(square(wave.cosine.w) + square(wave.sine.w) + 1e-4);
        float fold = sqrt(2.0 * strength * (strength - wave.cosine.w) + 0.004 + square(2.5 * footprint * frequency));
        vec3 strength_slope = (wave.cosine.w * wave.cosine.xyz + wave.sine.w * wave.sine.xyz) / strength;
        vec3 fold_slope = (strength_slope * (2.0 * strength - wave.cosine.w) - strength * wave.cosine.xyz) / fold;
        vec4 ridge = vec4((1.28 * strength_slope - fold_slope) * frequency,
                         1.28 * strength - fold + 2.9 * square(footprint * frequency) / (0.4 + footprint * frequency))
            * fade;

        detail += amplitude * ridge + vec4(wave.lump.xyz, wave.lump.w * octave.cell_m) * fade;
        coast += vec4(wave.sine.xyz * frequency, wave.sine.w) * (octave.coast * fade);
        if (octave.lumps > 0.0) rock = max(rock, saturate(40.0 * wave.lump.w) * fade);
        steering += wave.cosine.xyz * (0.7 * amplitude * frequency);
        vec4 bands = max(1.0 - abs(log2(octave.cell_m) - vec4(11.0, 6.5, 1.5, -3.5)) / 3.5, 0.0);
        mottle += bands * (wave.sine.w * fade);
        crest += vec2(octave.amplitude, 0.4 * (bands.x + bands.y)) * ridge.w;
    }

    // The mask decides where the coast is; the land and the bed both ramp down to meet there.
    float centred = clamp(2.0 * map.land - 1.0, -1.0, 1.0);
    float shore = clamp(centred + coast.w * (1.0 - centred * centred), -1.0, 1.0);
    vec3 shore_slope =
        2.0 * map.land_slope * (1.0 - 2.0 * coast.w * centred) + flatten(coast.xyz, up) * (1.0 - centred * centred);
    float above_water = map.height - map.water_level;
    float full =
        shore > 0.0 ? max(above_water + detail.w, 1.0) : length(vec2(max(-above_water - 0.25 * detail.w, 0.0), 22.0));
    // A low beach rises at once, and the rest of the height a little way inland.
    float beach = min(full, 25.0), inland = abs(shore), rest = 1.0 - inland, onset = inland / (inland + 0.15);
    vec2 ramps = vec2(1.0 - square(rest * rest), 1.15 * onset * (1.0 - rest * rest));
    vec2 ramp_slopes =
        vec2(4.0 * rest * rest * rest, 1.15 * (square(1.0 - onset) / 0.15 * (1.0 - rest * rest) + 2.0 * onset * rest));
    float height = map.water_level + sign(shore) * dot(ramps, vec2(beach, full - beach));
    vec3 slope =
        (map.slope + flatten(detail.xyz, up) * (shore > 0.0 ? 1.0 : 0.25)) * (full > beach ? ramps.y : ramps.x);
    if (inland < 1.0) slope += shore_slope * dot(ramp_slopes, vec2(beach, full - beach));
    return Relief(height, slope, shore, crest, mottle, rock);
}

// The ground, or with the terrain switched off the datum.
float ground_height(vec3 offset, float footprint, out float water_level) {
    MapSample map = sample_map(map_point(offset), footprint);
    water_level = frame.terrain.enabled ? map.water_level : 0.0;
    return frame.terrain.enabled ? relief_at(map, offset, footprint).height : 0.0;
}

#endif
