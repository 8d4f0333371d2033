// The kinds of cloud, as tables. Lengths count in `clouds.size`, which is 4.2 km on the Earth. The numbers are an
// artist's choice, within the ranges of Houze 2014 and Wood 2012.
#ifndef CLOUDS_KINDS
#define CLOUDS_KINDS
#include "common/math.glsl"

// The periods of the noise textures' tilings. The shape noise spans a factor of 13, so its three leave no size out.
EXPORT const float WISP_TILE = 0.083;
EXPORT const float BILLOW_TILE = 0.36;
EXPORT const float FINE_TILE = 3.0;
const float BROAD_TILE = 45.0;
const float CLUSTER_TILE = 340.0;
const float SYSTEM_TILE = 1900.0;

// A cloud stands where the weather's coverage plus noise is positive, and grows with that excess.
struct CloudKind {
    // At an excess of about 1.
    float height;
    // How much taller it grows where the excess is large, as sheets pile up into nimbostratus under a front.
    float deepening;
    // The deviations of the fine noise, the broad noise and the billows.
    vec3 noise;
    // Of the scene's; and the excess at which it is reached.
    float extinction;
    float softness;
};

// The rows are numbered by `Weather.kind`, which blends between them.
EXPORT const float UNIFORM_ROW = -1.0;
EXPORT const float STRATUS_ROW = 0.0;
EXPORT const float STRATOCUMULUS_ROW = 1.0;
EXPORT const float CUMULUS_ROW = 2.0;
const float HUMILIS_ROW = 3.0;
const float OPEN_CELL_ROW = 4.0;
// clang-format off
//                                        height deepening   fine  broad billows extinction softness
const CloudKind UNIFORM       = CloudKind(20.0,  0.0,   vec3(0.0,  0.0,  0.0),   1.0,       0.01);
const CloudKind STRATUS       = CloudKind(0.075, 0.95,  vec3(0.2,  0.22, 0.07), 0.55,      1.0);
const CloudKind STRATOCUMULUS = CloudKind(0.085, 0.4,   vec3(0.45, 0.63, 0.2),  0.5,       1.7);
const CloudKind CUMULUS       = CloudKind(0.15,  0.1,   vec3(0.58, 0.72, 0.3),  1.0,       0.9);
const CloudKind HUMILIS       = CloudKind(0.09,  0.1,   vec3(0.62, 0.7,  0.22), 1.0,       0.9);
// With the broad noise upside down, the walls of its cells are cloud, and their middles clear.
const CloudKind OPEN_CELLS    = CloudKind(0.13,  0.1,   vec3(0.52, -0.82, 0.25), 1.0,      0.9);
// clang-format on

// Above the base: where most light meets the low clouds.
const float USUAL_HEIGHT = 0.15;

// Adds this fraction of the way from one row to the next.
void add_change(inout CloudKind kind, CloudKind from, CloudKind to, float fraction) {
    kind.height += fraction * (to.height - from.height);
    kind.deepening += fraction * (to.deepening - from.deepening);
    kind.noise += fraction * (to.noise - from.noise);
    kind.extinction += fraction * (to.extinction - from.extinction);
    kind.softness += fraction * (to.softness - from.softness);
}

CloudKind kind_of(float row) {
    CloudKind kind = STRATUS;
    add_change(kind, STRATUS, UNIFORM, saturate(STRATUS_ROW - row));
    add_change(kind, STRATUS, STRATOCUMULUS, saturate(row - STRATUS_ROW));
    add_change(kind, STRATOCUMULUS, CUMULUS, saturate(row - STRATOCUMULUS_ROW));
    add_change(kind, CUMULUS, HUMILIS, saturate(row - CUMULUS_ROW));
    add_change(kind, HUMILIS, OPEN_CELLS, saturate(row - HUMILIS_ROW));
    return kind;
}

// Of the billows' deviation: the wisps' on them, and how far they lift a base.
const float WISP_WEIGHT = 0.6, BASE_RELIEF = 0.025;

// Towers stand on the broad noise's peaks. Convection blends from none at 0 to congestus at a half, and
// cumulonimbus at 1.
struct TowerKind {
    // At an excess of about 1, in the depth from the base to the tropopause.
    float height;
    // What the broad noise must exceed.
    float threshold;
};

// clang-format off
const TowerKind NO_TOWERS    = TowerKind(0.15, 3.2);
const TowerKind CONGESTUS    = TowerKind(0.3, 1.55);
const TowerKind CUMULONIMBUS = TowerKind(1.1, 1.4);
// clang-format on

// The deviations of the fine noise and the billows on a tower's sides.
const vec2 TOWER_NOISE = vec2(0.15, 0.033);

// An anvil spreads from the cumulonimbus by this much of the broad noise. Then its depth for each unit of that, as a
// fraction of the troposphere; and its extinction, as a fraction of the scene's.
const float ANVIL_SPREAD = 1.25, ANVIL_DEPTH = 0.27, ANVIL_EXTINCTION = 0.14;

// Its depth has a part in proportion to the excess, and one to its square.
const float ANVIL_SKIRT = 0.12, ANVIL_FUNNEL = 0.55;

// It funnels down only to a tower, and is a veil elsewhere: the fraction of its excess that counts and the most, at two
// excesses of the towers.
const vec2 ANVIL_GROWTH = vec2(0.5, 1.0), THICKEST_ANVILS = vec2(1.05, 1.9), FUNNEL_TOWERS = vec2(-0.8, 0.3);

// And only where the towers are this tall: under lower ones it has drifted in.
const vec2 REACHING_HEIGHTS = vec2(0.55, 0.95);

// What one that is just forming gains over a tower.
const float YOUNG_ANVIL = 0.8;

// The depth from which it has all of that extinction.
const float ANVIL_DENSE = 0.45;

// Of the troposphere: its top at the edge, and in the middle; and the excesses between which it rises.
const vec2 ANVIL_TOP = vec2(0.84, 0.95), ANVIL_RISING = vec2(-0.5, 1.5);

// Of the towers' roughness, and of the broad noise.
const vec2 ANVIL_FRAYING = vec2(1.3, 0.2);

// How far those two lift its top, over the troposphere's depth.
const vec2 ANVIL_BULGING = vec2(0.035, 0.013);

// What it gains in the middle of a system.
const float ANVIL_MERGING = 1.45;

// The towers under it gain this excess, so that they reach it.
const float ANVIL_FEEDING = 0.8;

// Layers too thin to march through.
struct SheetKind {
    // Above the scene's base.
    float altitude;
    float thickness;
    // The greatest, and the excess at which it is reached.
    float optical_depth;
    float softness;
    // 1 for ice, which has no cloudbow.
    float ice;
    // The tilings of the waves on its top; and their finest mip level.
    vec3 wave_tiles;
    float wave_level;
    // The most that their slopes change its light by; and the sun's cosine below which its depth softens them.
    float relief;
    float grazing;
    // The sun's cosine that the sides of lone cells are worth, chosen beside the path tracer.
    float sides;
};

const int MIDDLE = 0, HIGH = 1;
// clang-format off
//                                      altitude thickness depth softness ice  wave tiles              level relief grazing sides
const SheetKind ALTOCUMULUS = SheetKind(0.85,    0.06,     5.0,  2.2,     0.0, vec3(2.3,  17.0, 130.0), 1.0, 0.7,   0.08,   0.04);
const SheetKind CIRRUS      = SheetKind(2.5,     0.2,      4.0,  8.4,     1.0, vec3(6.0,  50.0, 420.0), 1.5, 0.9,   0.06,   0.0);
// clang-format on
// The top of the highest.
EXPORT const float HIGHEST_SHEET = 2.6;

SheetKind sheet_kind(int sheet) {
    if (sheet == MIDDLE) return ALTOCUMULUS;
    return CIRRUS;
}

#endif
