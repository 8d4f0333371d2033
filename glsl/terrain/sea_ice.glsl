// Pack ice: large floes are cracked into small ones. Where two drift apart they open a lead, and where they are pressed
// together they heap up a ridge. The sizes and colours are an artist's choice.
#ifndef TERRAIN_SEA_ICE
#define TERRAIN_SEA_ICE
#include "common/brdf.glsl"
#include "terrain/crags.glsl"
#include "terrain/plots.glsl"
#include "terrain/upright.glsl"

const vec3 FLOES_M = vec3(5000.0, 600.0, 40.0);

// Coverages, of which the first is of all ice and the others are of that.
struct Floes {
    float ice;
    // What has lately frozen over, and has no snow yet.
    float young;
    // The floes' sides, and the ridges.
    float walls;
    float rubble;
    // What the albedo is multiplied by.
    float tone;
};

// Of a band on both sides of an edge, seen through a box as wide as the footprint.
float band_coverage(float to_edge, float half_width, float footprint) {
    vec2 sides = saturate(0.5 + (to_edge + vec2(half_width, -half_width)) / footprint);
    return sides.x - sides.y;
}

// As the `concentration` falls, the leads widen and more of the floes are gone. `reach` is the length of level ground
// that a metre of height hides, and `away` leads from the camera.
Floes floes_at(CubePoint point, float concentration, float footprint, float reach, vec2 away) {
    // Half widths, over a floe's: of a lead with no ice left, of a ridge, and of a lead that has frozen over; and what
    // each size adds to an open one.
    const float WIDEST_LEAD = 0.1, RIDGE = 0.004, FROZEN_LEAD = 0.022;
    const vec3 LEADS = vec3(0.006, 0.002, -0.002);
    // In the noise's deviations: where a lead closes in solid ice, and how much lower that is with none.
    const float CLOSED = -0.35, LOOSENING = 2.0;
    const float FREEBOARD_M = 0.25, RIDGE_HEIGHT_M = 0.8;
    // Over a floe's width: the size of the chips in its edge, and their depth. A ridge's width varies with them.
    const float CHIPS = 0.08, CHIPPING = 0.008, RIDGE_CHIPPING = 0.6;
    // How bare young ice is: on average, by its chips, and where floes part.
    const vec3 BARENESS = vec3(0.6, 0.12, 0.2);
    // The range of the floes' tones, and the fraction of them that are young ice.
    const float TONES = 0.16, REFROZEN = 0.015;
    Floes floes = Floes(1.0, 0.0, 0.0, 0.0, 1.0);
    float open = 1.0 - concentration;
    for (int size = 0; size < 3 && resolved(FLOES_M[size], footprint) > 0.0; size++) {
        GridPoint at = on_grid(point, terrain.root_cell_m, FLOES_M[size]);
        Plot floe = plot_at(at);
        float seen = resolved(FLOES_M[size], footprint), parting = value_noise(at) - CLOSED + LOOSENING * open;
        float lead = at.cell_m * max(WIDEST_LEAD * open + LEADS[size], 0.0) * max(parting, 0.0);
        float chips_m = CHIPS * at.cell_m, chips = value_noise(on_grid(point, terrain.root_cell_m, chips_m));
        float chipped = min(CHIPPING * at.cell_m, lead) * chips * resolved(chips_m, footprint);
        // The far floe's side fills a lead first, and all of a narrow one.
        float sides = dot(floe.from_centre, away) < 0.0 ? 1.0 : 2.0;
        float water = clamp(sides * lead - FREEBOARD_M * reach, 0.0, lead);
        float gap = band_coverage(floe.to_edge, max(lead + chipped, 0.0), footprint);
        float wet = band_coverage(floe.to_edge, max(water + chipped * water / (lead + 1e-6), 0.0), footprint);
        float ridge =
            (RIDGE * at.cell_m + RIDGE_HEIGHT_M * reach) * saturate(-parting) * max(1.0 + RIDGE_CHIPPING * chips, 0.0);

        float inside = seen * saturate(floe.to_edge / footprint);
        floes.ice *= (1.0 - seen * wet) * (floe.random.x < square(open) ? 1.0 - inside : 1.0);
        floes.young = max(floes.young,
            floe.random.y < REFROZEN && size > 0 ? inside * saturate(dot(BARENESS, vec3(1.0, chips, parting))) : 0.0);
        float frozen = at.cell_m * (FROZEN_LEAD * max(parting, 0.0) + CHIPPING * chips * saturate(parting));
        floes.young = max(floes.young,
            seen * band_coverage(floe.to_edge, max(frozen, 0.0), footprint)
                * saturate(BARENESS.x + BARENESS.z * parting));
        floes.walls = max(floes.walls, seen * (gap - wet) / (1.001 - wet));
        floes.rubble = max(floes.rubble, seen * band_coverage(floe.to_edge, ridge, footprint));
        floes.tone *= 1.0 - TONES * inside * (floe.random.z - 0.5);
    }
    return floes;
}

// Moves the point by noise at three scales, so that no crack is straight.
CubePoint ragged(CubePoint point, vec3 up, float footprint) {
    const float AMPLITUDE = 0.011, WIDEST_TILE_M = 24e3, FINEST_TILE_M = 300.0, LACUNARITY = 8.0;
    for (float tile_m = WIDEST_TILE_M; tile_m > FINEST_TILE_M; tile_m /= LACUNARITY) {
        vec3 uvw = up * (frame.radius / tile_m);
        float lod = log2(footprint * DETAIL_TEXELS / tile_m);
        vec2 noise = vec2(textureLod(cloud_detail, uvw, lod).r, textureLod(cloud_detail, uvw + 0.5, lod).r);
        point.cells += noise * (AMPLITUDE * tile_m * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
    }
    return point;
}

// The brash that drifts in the open water, and gathers in belts: broken pieces of two sizes. Returns its
// coverage, and how much of that is the pieces' sides or is awash.
vec2 brash_at(CubePoint point, float footprint, float reach) {
    const float BELTS_M = 40.0, MOST = 0.75, FREEBOARD_M = 0.3;
    const vec2 PIECES_M = vec2(9.0, 2.0), BELT_EDGE = vec2(-0.7, 1.4);
    // Over a cell: the water around a piece, and how far its edge is chipped.
    const vec2 MARGINS = vec2(0.03, 0.3);
    const float CHIPPING = 0.035, CHIPS_M = 1.0, MOST_AWASH = 0.6, SMALL_AWASH = 0.5;
    if (resolved(PIECES_M.x, footprint) == 0.0) return vec2(0.0);
    float chance =
        MOST * smoothstep(BELT_EDGE.x, BELT_EDGE.y, value_noise(on_grid(point, terrain.root_cell_m, BELTS_M)));
    float chips = value_noise(on_grid(point, terrain.root_cell_m, CHIPS_M)) * resolved(CHIPS_M, footprint);
    vec2 brash = vec2(0.0);
    for (int size = 0; size < 2; size++) {
        GridPoint at = on_grid(point, terrain.root_cell_m, PIECES_M[size]);
        Plot piece = plot_at(at);
        float inside = piece.to_edge + at.cell_m * (CHIPPING * chips - mix(MARGINS.x, MARGINS.y, piece.random.y));
        float covered =
            float(piece.random.x < chance) * resolved(PIECES_M[size], footprint) * saturate(0.5 + inside / footprint);
        // The side that faces the camera shows.
        float side = saturate(-dot(safe_normalize(vec3(piece.from_centre, 0.0)).xy, normalize(point.cells + 1e-6)));
        float wall = 1.0 - saturate(0.5 + (inside - FREEBOARD_M * reach * side) / footprint);
        float awash = MOST_AWASH * mix(square(piece.random.z), 1.0, SMALL_AWASH * float(size));
        brash += (1.0 - brash.x) * covered * vec2(1.0, max(wall, awash));
    }
    return brash;
}

// The coverage of the leads that show from orbit. They are the edges of a Voronoi diagram, which the finer `noises`
// kink, and which the coarsest opens or closes.
float wide_leads(CubePoint point, vec3 noises, float footprint) {
    const float PLATES_M = 1.1e5;
    const vec2 KINKS_M = vec2(4000.0, 1000.0), FROM_FOOTPRINT_M = vec2(60.0, 250.0);
    // Their usual half width, and what each noise adds to it.
    const float USUAL_M = 250.0;
    const vec3 OPENING_M = vec3(500.0, 0.0, 250.0);
    float seen = smoothstep(FROM_FOOTPRINT_M.x, FROM_FOOTPRINT_M.y, footprint);
    if (seen == 0.0) return 0.0;
    point.cells += KINKS_M * noises.yz * (exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
    float to_edge = plot_at(on_grid(point, terrain.root_cell_m, PLATES_M)).to_edge;
    return seen * band_coverage(to_edge, max(USUAL_M + dot(OPENING_M, noises), 0.0), footprint);
}

// The climate's concentration changes evenly over hundreds of kilometres. Wind packs the ice behind a sharp edge,
// and eddies draw that out into tongues; inside it, they open a net of wide leads.
float drifted(float concentration, CubePoint point, vec3 up, float footprint) {
    // Each noise slides the next about.
    const vec3 TILES_M = vec3(2.3e6, 4.1e5, 7e4), DEVIATIONS = vec3(0.275, 0.2, 0.125), SLIDE = vec3(0.09, -0.07, 0.06);
    const vec2 PACKED = vec2(0.1, 0.5);
    // What is left of the climate's own; and how open a lead is.
    const float LOOSE = 0.7, OPENNESS = 0.45;
    vec3 lods = log2(footprint * DETAIL_TEXELS / TILES_M) - 1.0, noises = vec3(0.0);
    [[unroll]] for (int size = 0; size < 3; size++) {
        vec3 uvw = up * (frame.radius / TILES_M[size]) + SLIDE * (noises.x + noises.y);
        noises[size] = textureLod(cloud_detail, uvw, lods[size]).r;
    }
    concentration =
        saturate(concentration + safe_sqrt(concentration * (1.0 - concentration)) * dot(DEVIATIONS, noises));
    float lead = wide_leads(point, noises, footprint);
    return smoothstep(PACKED.x, PACKED.y, concentration) * mix(1.0, concentration, LOOSE) * (1.0 - OPENNESS * lead);
}

// False on open water.
bool add_sea_ice(inout Material material, Place place, float concentration, float footprint, float view_cosine) {
    const vec3 SNOWY_ICE = vec3(0.76, 0.8, 0.85), THIN_ICE = vec3(0.5, 0.58, 0.64), OPEN_SEA = vec3(0.03, 0.04, 0.06);
    const vec3 YOUNG_ICE = vec3(0.3, 0.36, 0.42), BROKEN_ICE = vec3(0.33, 0.46, 0.55);
    const float LEAST_COSINE = 0.04, LEAST_ICE = 0.03;
    CubePoint point = cube_point(place.offset);
    concentration = drifted(concentration, point, place.up, footprint);
    float reach = 1.0 / max(view_cosine, LEAST_COSINE) - 1.0;
    Floes floes = floes_at(ragged(point, place.up, footprint), concentration, footprint, reach, point.cells);
    // Floes too small to see are a mean colour.
    float coverage = floes.ice * mix(concentration, 1.0, resolved(FLOES_M.y, footprint));
    vec3 ice = mix(mix(THIN_ICE, SNOWY_ICE, max(concentration, resolved(FLOES_M.z, footprint))), YOUNG_ICE, floes.young)
        * floes.tone;
    // Wind drifts the snow, and scours grey ice bare between the drifts.
    const vec2 SCOURED = vec2(-0.3, 1.8);
    const float MOST_SCOURED = 0.3, SCOURED_FOOTPRINT_M = 20.0, DRIFT_PIXELS = 150.0, FINEST_DRIFTS_M = 30.0;
    float scoured =
        smoothstep(SCOURED.x, SCOURED.y, two_octaves(point, max(DRIFT_PIXELS * footprint, FINEST_DRIFTS_M)));
    ice = mix(ice, YOUNG_ICE, MOST_SCOURED * scoured * left_at(footprint, SCOURED_FOOTPRINT_M));
    if (coverage < 1.0) {
        vec2 brash = (1.0 - coverage) * brash_at(point, footprint, reach);
        coverage += brash.x;
        floes.walls = max(floes.walls, brash.y / (coverage + 1e-6));
    }
    // A ridge is blocks, of which some show their snow and some their broken faces.
    float block = strip_of(strips_at(point, footprint, view_cosine), 1).x;
    const vec2 BROKEN_BLOCKS = vec2(0.3, 0.9);
    ice = mix(ice, BROKEN_ICE, max(floes.walls, floes.rubble * smoothstep(BROKEN_BLOCKS.x, BROKEN_BLOCKS.y, block)));
    // The sky that a lead mirrors, as a reflectance; and the least cosine that its ripples show the eye.
    const vec3 LOW_SKY = vec3(0.6, 0.8, 1.1);
    const float RIPPLE_COSINE = 0.15;
    vec3 water = OPEN_SEA + LOW_SKY * water_fresnel(max(view_cosine, RIPPLE_COSINE));
    material = Material(mix(water, ice, coverage), vec3(0.0), 1.0, 1.0);
    return min(coverage, concentration) > LEAST_ICE;
}

#endif
