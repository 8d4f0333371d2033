// Where cloud is: the density field that the march, the shadows and the path tracer all read.
//
// Its parts are those of Schneider and Vos 2015: weather, shape noise, and detail that erodes it. But it answers with a
// column, from a base to a top, and not with a density. So a step of any length finds a thin layer's exact depth, and
// lighting knows how much cloud lies above and below. The noise is solid, so the top depends on the height that asks,
// which makes overhangs.
#ifndef CLOUDS_FIELD
#define CLOUDS_FIELD
#include "clouds/weather.glsl"

// What a footprint does to the noise.
struct NoiseLod {
    // Mip levels of the fine tiling and of the broad one.
    float level;
    float broad_level;
    float fine_weight;
    // The deviations of the fine noise, the broad noise and the billows that the mipmaps have averaged away.
    vec3 lost;
};

// A mip bias for the billows, whose grain would be finer than the steps of the march.
const float BILLOW_BIAS = 0.5;

NoiseLod noise_lod(float footprint, float fine_bias) {
    float level = noise_level(footprint, FINE_TILE);
    vec2 levels = level + vec2(fine_bias, log2(FINE_TILE / BROAD_TILE) + clouds.organisation.broad_bias);
    vec3 texels = exp2(levels).xyx * vec3(1.0, 1.0, FINE_TILE / BILLOW_TILE * exp2(BILLOW_BIAS));
    return NoiseLod(
        levels.x, levels.y, 1.0, vec3(lost_deviation(texels.x), lost_deviation(texels.y), lost_deviation(texels.z)));
}

NoiseLod noise_lod(float footprint) { return noise_lod(footprint, 0.0); }

struct Column {
    float base;
    float top;
    // The fraction of the footprint that has this cloud, and the extinction in it.
    float coverage;
    float extinction;
    // The anvil hangs this far under its top; negative where there is none.
    float anvil_top;
    float anvil_depth;
};

// Over the troposphere's depth. It slopes down to its edge, and bulges over the updraughts in the `broad` noise.
float anvil_top(Weather weather, float broad) {
    return min(mix(ANVIL_TOP.x, ANVIL_TOP.y, smoothstep(-0.5, 1.5, weather.anvil)) + ANVIL_BULGING * broad, 1.0);
}

// Over the troposphere's depth: a wide, thin skirt, which funnels down to the towers.
float anvil_profile(float excess) { return ANVIL_DEPTH * excess * (ANVIL_SKIRT + ANVIL_FUNNEL * max(excess, 0.0)); }

// Michelic Eq. 13 is round below as above; a cloud is flat below, where rising air starts to condense.
// `noise` is the fine, the broad and the billows.
Column column_from(Place place, Weather weather, vec3 noise, vec3 lost) {
    CloudKind kind = kind_of(weather.kind);
    TowerKind tower = tower_kind(weather.convection);
    float depth = tropopause(place, weather) - weather.base;
    // The highest peaks are blunted before they are cut off, or a tower would end in a table.
    const float BLUNT_FROM = 2.1, BLUNTING = 0.55;
    float rough = dot(TOWER_NOISE, noise.xz), peak = noise.y - BLUNTING * max(noise.y - BLUNT_FROM, 0.0);
    float towering = min(peak + rough, MOST_DEVIATIONS) - tower.threshold;
    towering += ANVIL_FEEDING * smoothstep(0.0, 1.0, weather.anvil);
    // A tower that is a pixel or two wide would be a speck, so it sinks into its anvil and the low cloud.
    const float SINKING = 12.0;
    float solid = saturate(4.0 * towering);
    towering -= SINKING * square(lost.y);
    LowCloud low = low_cloud(kind, weather.coverage + dot(kind.noise, noise), lost, weather.coverage + MOST_DEVIATIONS,
        clouds.extinction * clouds.size * (1.0 - clouds.droplets.moments.x));

    // A tower's foot is solid cloud, and its head is lumpy right up to the tropopause.
    float head = 1.0 - 0.07 * solid * saturate(0.6 - 1.5 * rough);
    float height = max(clouds.size * low.height, depth * tower.height * dome(towering));
    // Dry air is drawn in at the base, and lifts it in places.
    float lift = BASE_RELIEF * clouds.size * kind.noise.z * max(1.5 - noise.z - 0.7 * noise.x, 0.0);
    float anvil = min(weather.anvil + dot(ANVIL_FRAYING, vec2(rough, noise.y)),
        mix(THICKEST_ANVILS.x, THICKEST_ANVILS.y, smoothstep(FUNNEL_TOWERS.x, FUNNEL_TOWERS.y, towering)));
    return Column(weather.base + lift, weather.base + min(height, depth * head), mix(low.coverage, 1.0, solid),
        clouds.extinction * mix(low.extinction, 1.0, solid), weather.base + depth * anvil_top(weather, noise.y),
        depth * anvil_profile(anvil));
}

// The one that stands for all clouds of this weather, as if none were large enough to see.
Column usual_column(Place place, Weather weather) { return column_from(place, weather, vec3(0.0), vec3(1.0)); }

// The broad noise at `uvw`, with a part of it given to cells. Either way its deviation is 1.
float broad_noise(vec3 uvw, float level, float cells) {
    // What the noise moves a cell's walls by, in its tile.
    const vec3 RAGGEDNESS = vec3(0.01, -0.01, 0.006);
    float noise = textureLod(cloud_noise, uvw, level).r;
    if (cells == 0.0) return noise;
    float cellular = textureLod(cloud_cells, uvw + RAGGEDNESS * noise, level + log2(CELL_TEXELS / NOISE_TEXELS)).r;
    return noise * safe_sqrt(1.0 - square(cells)) + cellular * cells;
}

// Michelic Eq. 12 and 14. `octaves` of billows, from 0 to 2, are read where they can matter.
Column column_at(Place place, Weather weather, NoiseLod lod, int octaves) {
    // Near the base the fine noise is drawn out upwards, so that clouds stand there instead of floating in lumps.
    const float STRETCH = 0.55, STRETCHED_HEIGHT = 0.3;
    float held_back = STRETCH * clamp(place.altitude - weather.base, 0.0, STRETCHED_HEIGHT * clouds.size);
    vec3 point = with_wind(place.offset + place.up * (place.altitude - held_back)) / clouds.size;
    vec3 fine_uvw = clouds.fine_origin + point / FINE_TILE;
    vec3 noise = vec3(textureLod(cloud_noise, fine_uvw, lod.level).r * lod.fine_weight,
        broad_noise(broad_uvw(place.up, place.altitude - weather.base), lod.broad_level, weather.cells), 0.0);

    float level = lod.level + log2(FINE_TILE * DETAIL_TEXELS / (BILLOW_TILE * NOISE_TEXELS)) + BILLOW_BIAS;
    if (octaves > 0 && level < BILLOWS_GONE_LEVEL) {
        point = with_wind(place.offset + place.up * place.altitude) / clouds.size;
        noise.z = textureLod(cloud_detail, clouds.billow_origin + point / BILLOW_TILE, level).r;
        level += log2(BILLOW_TILE / WISP_TILE);
        if (octaves > 1 && level < BILLOWS_GONE_LEVEL)
            noise.z += WISP_WEIGHT * textureLod(cloud_detail, clouds.wisp_origin + point / WISP_TILE, level).r;
    }
    return column_from(place, weather, noise, lod.lost);
}

// Ice thins out towards an anvil's edge, where it is a wide, translucent skirt.
float anvil_extinction(float anvil_depth) {
    return ANVIL_EXTINCTION * clouds.extinction * saturate(anvil_depth / (ANVIL_DENSE * clouds.size));
}

// How far a point lies above the base and under the top, of the low cloud and then of the anvil: positive inside.
vec4 gaps_of(Place place, Weather weather, Column column) {
    float under_anvil_top = column.anvil_top - place.altitude;
    return vec4(place.altitude - column.base, column.top - place.altitude, column.anvil_depth - under_anvil_top,
        under_anvil_top);
}

#endif
