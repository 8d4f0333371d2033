// The layers of the sprites that `render/passes/scatter/plants.rs` grows.
#ifndef SCATTER_FOLIAGE
#define SCATTER_FOLIAGE

const int SPRAY = 0, CLUMP = 1, CROWN = 2, BOUGH = 3, SPIRE = 4, TWIGS = 5, TUFT = 6, STALKS = 7, FERN = 8, HERB = 9;
// These lie on the ground.
const int FALLEN_LEAVES = 10, FALLEN_NEEDLES = 11, GRAVEL = 12;
// Bark and stone have none.
const int STONE = -1, BARK = -2;

bool is_solid(int sprite) { return sprite < 0; }

uniform sampler2DArray foliage;

#endif
