// Invents the relief that the data are too coarse to hold.
//
// Michelic adds octaves of Simplex noise, which look like noise and are full of hollows. Here the longest octave is a
// net of valleys that drains, and each later one is a field of stripes, turned to run down the slope of all that is
// coarser: spurs and gullies. No octave may cut below the floor that it drains to, and each fades out on that floor, as
// in the multifractals of Musgrave 1993. So a way down stays open, however much detail is added.
// Unless a comment derives it, a number here is an artist's choice.
#ifndef TILES_EROSION
#define TILES_EROSION
#include "tiles/massifs.glsl"

// The logarithms of the cell sizes, in metres, that the four channels of `Ground.mottle` gather around.
const vec4 MOTTLE_SCALES = vec4(11.0, 6.5, 1.5, -3.5);
// Each takes octaves within so many doublings; and the first two's count so much in `Ground.crest`.
const float MOTTLE_SPREAD = 3.5, GULLY_WEIGHT = 0.4;
// In radians per cell.
EXPORT const float MOST_STRIPES = 6.0;

const float HORN_BLUNTING = 0.65;
// The fraction of an octave's slope that steers the next.
const float STEERING_WEIGHT = 0.7;

// How quickly an octave can change the steering, per metre.
float steering_curvature(Octave octave, float amplitude) {
    return STEERING_WEIGHT * amplitude * (0.5 * square(octave.stripes) + 4.0) / square(octave.cell_m);
}

// The most of the height above a floor that the next octave's gullies may cut away.
const float DEEPEST_CUT = 0.92;
// Gullies fade out on the floors, and make up for that on the slopes.
const float GULLY_GAIN = 1.6;
// A massif's mean height, in its octave's amplitude.
const float MASSIF_HEIGHT = 0.4;
// The tile's cells across one, between which it takes its shape; and the stripes' weight before that.
const vec2 MASSIF_CELLS = vec2(6.0, 14.0);
const float FAR_MASSIF = 0.35;
// Of the rolling ground of a dry world, in the same measure.
const float WORN_HEIGHT = 0.45;
// Squared slopes between which a face loses its soil, and stays craggy down to the small octaves.
const vec2 CRAGS_FROM = vec2(0.2, 0.7);
// Of an octave's amplitude: under the sea, and on ground that was measured as level and not only guessed to be.
const float SEA_BED = 0.25, MEASURED_PLAIN = 0.5;

// Sand buries this much of the octaves that are shorter than a dune.
const float SAND_SMOOTHING = 0.9, BURIED_CELL_M = 100.0;

// The wanted amplitude, or less if the floor is near; and its gradient.
vec4 above_floor(float wanted, vec4 above_drainage) {
    vec4 room = vec4(above_drainage.xyz, max(above_drainage.w, 0.0)) * (DEEPEST_CUT / TROUGH_DEPTH);
    // A smooth minimum, by the fourth powers.
    float fraction = wanted * inversesqrt(length(vec2(square(wanted), square(room.w))) + 1e-12);
    return room * fraction * vec4(vec3(square(square(fraction))), 1.0);
}

// A mountain's face has ribs and buttresses even where its floor is near: it is steep enough to drain past them.
float buttress_height(Octave octave, float relief, float slope_squared) {
    // Over the cell; and the cells over which they come and go.
    const float HEIGHT = 0.085;
    const vec4 CELLS_M = vec4(0.3, 2.0, 150.0, 700.0);
    const vec2 SQUARED_SLOPES = vec2(0.05, 0.3), RELIEF_M = vec2(100.0, 400.0);
    // A user's map leaves its long octaves no height, and impacts grind regolith smooth.
    float height =
        octave.amplitude > 0.0 && (landscape.is_living || landscape.is_desert) ? HEIGHT * octave.cell_m : 0.0;
    return height * smoothstep(CELLS_M.x, CELLS_M.y, octave.cell_m)
        * (1.0 - smoothstep(CELLS_M.z, CELLS_M.w, octave.cell_m))
        * smoothstep(SQUARED_SLOPES.x, SQUARED_SLOPES.y, slope_squared) * smoothstep(RELIEF_M.x, RELIEF_M.y, relief);
}

// On a steep face stones and snow fall straight down, so its gullies are long and parallel and hardly branch. These are
// their radians per cell, and what is left of their height and of their steering.
const float FLUTED_STRIPES = 10.0, FLUTED_HEIGHT = 0.85, FLUTED_STEERING = 0.22;
// A rib is dark with lichen, and the gully beside it pale with scree: by this much of `Ground.mottle`.
const float SCREE = 0.6;

float fluting(Octave octave, float relief, float slope_squared) {
    // Hills keep their soil, however steep.
    const vec2 SQUARED_SLOPES = vec2(0.04, 0.25), RELIEF_M = vec2(260.0, 420.0);
    const vec4 CELLS_M = vec4(3.0, 20.0, 600.0, 1500.0);
    return float(landscape.is_living) * smoothstep(RELIEF_M.x, RELIEF_M.y, relief)
        * smoothstep(SQUARED_SLOPES.x, SQUARED_SLOPES.y, slope_squared)
        * smoothstep(CELLS_M.x, CELLS_M.y, octave.cell_m) * (1.0 - smoothstep(CELLS_M.z, CELLS_M.w, octave.cell_m));
}

// A user's map keeps its heights, and leaves the longest octaves none.
int first_octave() { return landscape.octaves[0].amplitude > 0.0 ? 0 : landscape.octaves[1].amplitude > 0.0 ? 1 : 2; }

// Adds the octaves from `first` to before `end`: `for_mesh` to a tile's own samples, or else to its state.
// `sand` is a coverage.
void erode(inout Ground ground, Site site, int first, int end, bool for_mesh, float sand) {
    // Only a coast can wander.
    float coastal = saturate(1.0 - square(ground.shore.w)),
          exposed = mix(SEA_BED, 1.0, smoothstep(-0.6, 0.0, ground.shore.w));
    Octave before = landscape.octaves[max(first - 1, 0)];
    float curvature = steering_curvature(before, ground.relief * before.amplitude);
    vec4 massif = vec4(0.0);
    if (landscape.is_living && first <= first_octave() && first_octave() < end)
        massif = MASSIF_HEIGHT * massifs(first_octave(), site);

    for (int index = first; index < end; index++) {
        Octave octave = landscape.octaves[index];
        float invented = invention(octave, ground), frequency = 1.0 / octave.cell_m;
        // On level ground the stripes open out into round hills.
        float own_slope = ground.relief * octave.amplitude * frequency,
              slope_squared = dot(ground.steering, ground.steering);
        float fluted = fluting(octave, ground.relief, slope_squared);
        // Closer stripes need finer cells to show in.
        float cells = octave.cell_m / job.cell_m * mix(1.0, MOST_STRIPES / FLUTED_STRIPES, fluted);
        float fade = octave_fade(cells);
        float turning =
            mix(octave.stripes, FLUTED_STRIPES, fluted) * inversesqrt(slope_squared + square(own_slope) + 1e-6);
        Stripes wave = stripes(tetrahedron_at(index, site.offset), cross(site.up, ground.steering) * turning);
        // Without rain there are no gullies, and no crests between them.
        vec4 ridge = landscape.is_living ? folded(wave, job.cell_m * frequency) : WORN_HEIGHT * wave.cosine;
        vec3 steering = wave.cosine.xyz;
        float depth = TROUGH_DEPTH;
        if (landscape.is_living && index == first_octave()) {
            depth = MASSIF_HEIGHT;
            // A few cells wide, they would show their lattice as rows. There the stripes' slopes stand in for theirs.
            float shaped = for_mesh ? smoothstep(MASSIF_CELLS.x, MASSIF_CELLS.y, octave.cell_m / job.cell_m) : 1.0;
            ridge = vec4(mix(FAR_MASSIF * ridge.xyz, massif.xyz, shaped), massif.w - depth);
            steering = massif.xyz;
        }
        ridge.xyz *= frequency;

        float bare = octave.amplitude + octave.crags * smoothstep(CRAGS_FROM.x, CRAGS_FROM.y, slope_squared);
        float wanted =
            (ground.relief * bare + octave.floor_m * mix(1.0, MEASURED_PLAIN, ground.measured.x)) * invented * exposed;
        wanted *= 1.0 - SAND_SMOOTHING * sand * step(octave.cell_m, BURIED_CELL_M);
        // What is too small for water to cut lies on the floors as well.
        vec4 amplitude = mix(vec4(0.0, 0.0, 0.0, wanted), above_floor(GULLY_GAIN * wanted, ground.above_drainage),
            octave.stripes / MOST_STRIPES);
        amplitude.w += invented * exposed * buttress_height(octave, ground.relief, slope_squared);
        amplitude *= mix(1.0, FLUTED_HEIGHT, fluted);
        vec4 rise = amplitude.w * ridge + vec4(amplitude.xyz * ridge.w, 0.0);
        if (index >= first_octave())
            ground.above_drainage = mix(ground.above_drainage, rise + depth * amplitude, invented);

        // The mesh's vertices would hit or miss a sharp feature by chance, so heights take an octave later than slopes
        // do. Around a summit the stripes turn so quickly that they raise horns, far narrower than a cell: later still
        // there.
        float horns = for_mesh ? square(HORN_BLUNTING * turning * curvature * job.cell_m) : 0.0;
        float in_mesh = smoothstep(OCTAVE_IS_WHOLE, 2.0 * OCTAVE_IS_WHOLE, cells) / (1.0 + horns);
        ground.height += rise * fade * vec4(1.0, 1.0, 1.0, in_mesh);
        curvature += steering_curvature(octave, amplitude.w);
        ground.shore += vec4(wave.sine.xyz * frequency, wave.sine.w) * (octave.coast * coastal * invented * fade);
        ground.steering += steering * (mix(1.0, FLUTED_STEERING, fluted) * STEERING_WEIGHT * amplitude.w * frequency);
        // A gully's side is a quarter of a cell wide.
        ground.horizon = max(ground.horizon, -4.0 * frequency * rise.w * fade);
        vec4 bands = max(1.0 - abs(log2(octave.cell_m) - MOTTLE_SCALES) / MOTTLE_SPREAD, 0.0);
        ground.mottle += fade * vec4(max(octave.amplitude, bands.x) * ridge.w, bands.yzw * wave.sine.w);
        ground.mottle.y -= SCREE * fluted * ridge.w * fade * invented;
        ground.crest += GULLY_WEIGHT * (bands.x + bands.y) * ridge.w * fade * invented;
    }
}

#endif
