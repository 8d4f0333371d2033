// Where cloud is: the density field that the march, the shadows and the path tracer all read.
//
// Its parts are those of Schneider and Vos 2015: weather, shape noise, and detail that erodes it. But it answers with a
// column, from a base to a top, and not with a density. So a step of any length finds a thin layer's exact depth, and
// lighting knows how much cloud lies above and below. The noise is solid, so the top depends on the height that asks,
// which makes overhangs.
#ifndef CLOUDS_FIELD
#define CLOUDS_FIELD
#include "clouds/population.glsl"

struct Column {
    float base;
    float top;
    // The fraction of the footprint that has this cloud, and the extinction in it.
    float coverage;
    float extinction;
    // The anvil hangs this far under its top; negative where there is none.
    float anvil_top;
    float anvil_depth;
    // How far the broad noise is from making a tower here, in its deviations: positive under one.
    float towering;
};

// An anvil's top and its depth, over the troposphere's depth. `rough` and `towering` are the towers' own.
vec2 anvil_from(Weather weather, float broad, float rough, float towering) {
    float funnel = smoothstep(FUNNEL_TOWERS.x, FUNNEL_TOWERS.y, towering)
        * smoothstep(REACHING_HEIGHTS.x, REACHING_HEIGHTS.y, weather.towers.height);
    // A young one, which has hardly spread, still joins its tower.
    float young = YOUNG_ANVIL * square(funnel) * saturate(1.0 + abs(weather.anvil) / NO_ANVIL);
    float excess =
        (weather.anvil + young + dot(ANVIL_FRAYING, vec2(rough, broad))) * mix(ANVIL_GROWTH.x, ANVIL_GROWTH.y, funnel);
    excess = min(excess, mix(THICKEST_ANVILS.x, THICKEST_ANVILS.y, funnel));
    // It slopes down to its edge, and bulges over the updraughts. Below is a thin skirt, which funnels down to a tower.
    float top = mix(ANVIL_TOP.x, ANVIL_TOP.y, smoothstep(ANVIL_RISING.x, ANVIL_RISING.y, weather.anvil));
    return vec2(min(top + dot(ANVIL_BULGING, vec2(rough, broad)), 1.0),
        ANVIL_DEPTH * excess * (ANVIL_SKIRT + ANVIL_FUNNEL * max(excess, 0.0)));
}

// Michelic Eq. 13 is round below as above; a cloud is flat below, where rising air starts to condense.
// `noise` is the fine, the broad and the billows.
Column column_from(Weather weather, CloudPopulation population, vec3 noise) {
    CloudKind kind = population.kind;
    float depth = population.tropopause - weather.base;
    float closed = deck_closure(kind, weather.coverage);
    vec3 weights = kind.noise * vec3(lumpiness(closed, noise.y), 1.0, 1.0);
    LowCloud low = low_cloud(kind, weather.coverage + dot(weights, noise), population.unseen,
        weather.coverage + MOST_DEVIATIONS, clouds.extinction * clouds.size * (1.0 - clouds.droplets.moments.x));
    // From orbit they would be one grain again, at the size of a pixel, so they flatten by this fraction.
    const float FLATTENING = 0.8;
    low.height *= mounding(closed, noise.y * (1.0 - FLATTENING * square(population.lod.lost.x)));
    // Dry air is drawn in at the base, and lifts it in places: where the fine noise and the billows fall below this.
    const vec2 ENTRAINMENT = vec2(0.7, 1.0);
    const float DRY_BELOW = 1.5;
    float lift = BASE_RELIEF * clouds.size * kind.noise.z * max(DRY_BELOW - dot(ENTRAINMENT, noise.xz), 0.0);

    // The highest peaks are blunted before they are cut off, or a tower would end in a table.
    const float BLUNT_FROM = 2.1, BLUNTING = 0.55;
    float rough = dot(TOWER_NOISE, noise.xz), peak = noise.y - BLUNTING * max(noise.y - BLUNT_FROM, 0.0);
    float towering = min(peak + rough, MOST_DEVIATIONS) - weather.towers.threshold;
    // A tower that is a pixel or two wide would be a speck, so it sinks into its anvil and the low cloud.
    const float SINKING = 7.0;
    float sunk = towering - SINKING * square(population.lod.lost.y), tower = DOME_FOOT_SLOPE * sunk, head = 1.0;
    if (towering > 0.0) {
        // Its foot is solid cloud, and its head is lumpy right up to the tropopause.
        const float SOLID_FROM = 0.25, LUMPS = 0.07;
        const vec2 LUMP_ROUGHNESS = vec2(0.6, -1.5);
        float solid = saturate(towering / SOLID_FROM);
        low.coverage = mix(low.coverage, 1.0, solid), low.extinction = mix(low.extinction, 1.0, solid);
        tower = dome(sunk), head -= LUMPS * solid * saturate(LUMP_ROUGHNESS.x + LUMP_ROUGHNESS.y * rough);
    }
    float height = min(max(clouds.size * low.height, depth * weather.towers.height * tower), depth * head);

    vec2 anvil = vec2(ANVIL_TOP.x, ANVIL_DEPTH * ANVIL_SKIRT * ANVIL_GROWTH.x * NO_ANVIL);
    if (weather.anvil > NO_ANVIL) anvil = anvil_from(weather, noise.y, rough, sunk);
    return Column(weather.base + lift, weather.base + height, low.coverage, clouds.extinction * low.extinction,
        weather.base + depth * anvil.x, depth * anvil.y, sunk);
}

// The one that stands for all clouds of this weather, as if none were large enough to see.
Column usual_column(Place place, Weather weather) {
    return column_from(weather, population_of(place, weather, NoiseLod(0.0, 0.0, 0.0, vec3(1.0))), vec3(0.0));
}

// The broad noise at `uvw`, with a part of it given to cells. Either way its deviation is 1.
float broad_noise(vec3 uvw, float level, float cells) {
    // What the noise moves a cell's walls by, in its tile.
    const vec3 RAGGEDNESS = vec3(0.02, -0.02, 0.012);
    float noise = textureLod(cloud_noise, uvw, level).r;
    if (cells == 0.0) return noise;
    float cellular = textureLod(cloud_cells, uvw + RAGGEDNESS * noise, level + log2(CELL_TEXELS / NOISE_TEXELS)).r;
    return noise * safe_sqrt(1.0 - square(cells)) + cellular * cells;
}

// A thermal widens as it rises (Scorer 1957), so a tower's lobes grow with height, and the noise's finest octaves would
// be crumbs in the air around it. These are the finest mip levels of the fine and of the broad noise. The numbers are
// an artist's choice.
vec2 thermal_levels(Weather weather, float above_base) {
    // In `clouds.size`: the height at which they start to grow, and those over which they do.
    const float FROM_HEIGHT = 0.35;
    const vec2 OVER_HEIGHTS = vec2(0.5, 1.0), LEVELS = vec2(3.2, 2.0);
    float risen = (above_base * clouds.inverse_size - FROM_HEIGHT)
        * saturate((weather.towers.height - NO_TOWERS.height) / (CONGESTUS.height - NO_TOWERS.height));
    return LEVELS * saturate(risen / OVER_HEIGHTS);
}

// Michelic Eq. 12 and 14. `octaves` of billows, from 0 to 2, are read where they can matter.
Column column_at(Place place, Weather weather, CloudPopulation population, int octaves) {
    // Near the base the fine noise is drawn out upwards, so that clouds stand there instead of floating in lumps.
    const float STRETCH = 0.55, STRETCHED_HEIGHT = 0.3;
    NoiseLod lod = population.lod;
    float above_base = place.altitude - weather.base;
    float held_back = STRETCH * STRETCHED_HEIGHT * saturate(above_base * clouds.inverse_size / STRETCHED_HEIGHT);
    vec3 point = with_wind(place.offset + place.up * place.altitude) * clouds.inverse_size;
    vec3 fine_uvw = clouds.fine_origin + (point - with_wind(place.up) * held_back) * (1.0 / FINE_TILE);
    vec2 levels = max(vec2(lod.level, lod.broad_level), thermal_levels(weather, above_base));
    vec3 noise = vec3(textureLod(cloud_noise, fine_uvw, levels.x).r * lod.fine_weight,
        broad_noise(broad_uvw(place.up, above_base, population.warp), levels.y, population.cells), 0.0);

    float level = lod.level + log2(FINE_TILE * DETAIL_TEXELS / (BILLOW_TILE * NOISE_TEXELS)) + BILLOW_BIAS;
    if (octaves > 0 && level < BILLOWS_GONE_LEVEL) {
        noise.z = textureLod(cloud_detail, clouds.billow_origin + point * (1.0 / BILLOW_TILE), level).r;
        level += log2(BILLOW_TILE / WISP_TILE);
        // No branch on the level, so that the two reads overlap.
        if (octaves > 1)
            noise.z += WISP_WEIGHT * saturate(BILLOWS_GONE_LEVEL + 0.5 - level)
                * textureLod(cloud_detail, clouds.wisp_origin + point * (1.0 / WISP_TILE), level).r;
    }
    return column_from(weather, population, noise);
}

// Ice thins out towards an anvil's edge, where it is a wide, translucent skirt.
float anvil_extinction(float anvil_depth) {
    return ANVIL_EXTINCTION * clouds.extinction * saturate(anvil_depth * clouds.inverse_size / ANVIL_DENSE);
}

// How far a point lies above the base and under the top, of the low cloud and then of the anvil: positive inside.
vec4 gaps_of(Place place, Column column) {
    float under_anvil_top = column.anvil_top - place.altitude;
    return vec4(place.altitude - column.base, column.top - place.altitude, column.anvil_depth - under_anvil_top,
        under_anvil_top);
}

#endif
