// The layers of the sprites that `render/passes/scatter/plants.rs` grows.
#ifndef SCATTER_FOLIAGE
#define SCATTER_FOLIAGE

const int SPRAY = 0, CLUMP = 1, CROWN = 2, BOUGH = 3, SPIRE = 4, TWIGS = 5, DEAD_BOUGH = 6;
// These grow from the ground.
const int TUFT = 7, STALKS = 8, FERN = 9, HERB = 10, HEATH = 11, PALM = 12;
// These lie on it.
const int FALLEN_LEAVES = 13, FALLEN_NEEDLES = 14, GRAVEL = 15;
// Bark and stone have none.
const int STONE = -1, BARK = -2, WHITE_BARK = -3;

// These sprites taper to this fraction of their width at the top. So do their cards, which saves a third of a conifer's
// overdraw (Persson 2009).
EXPORT const float BOUGH_TAPER = 0.36;
EXPORT const float SPIRE_TAPER = 0.16;

vec2 tapered(vec2 corner, float taper) { return vec2(corner.y > 0.0 ? taper * corner.x : corner.x, corner.y); }

bool is_solid(int sprite) { return sprite < 0; }
bool is_leafless(int sprite) { return sprite == TWIGS || sprite == DEAD_BOUGH; }

uniform sampler2DArray foliage;

#endif
