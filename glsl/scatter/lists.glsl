// Appends to the lists of quads, and to the indirect draws that read them.
#ifndef SCATTER_LISTS
#define SCATTER_LISTS
#define LIST_ACCESS restrict
#include "scatter/rocks.glsl"
#include "scatter/wood.glsl"

// A full list takes no more, and so loses its farthest quads.
void list_quads(uint list, uint index, Instance it, float detail) {
    int own = kind_of(it) == SCATTER_ROCK ? rock_quads(it, detail) : int(ceil(detail));
    int count = own + (kind_of(it) > SCATTER_ROCK ? wood_quads(it, detail) : 0);
    uint first = atomicAdd(draws[2u * list + 1u].y, uint(count));
    if (first + uint(count) > MOST_QUADS) return;
    atomicMax(draws[2u * list + 1u].z, first + uint(count));
    atomicMax(draws[2u * list].y, (first + uint(count) + BATCH_QUADS - 1u) / BATCH_QUADS);
    for (int quad = 0; quad < count; quad++)
        quads[list * MOST_QUADS + first + uint(quad)] =
            index << QUAD_BITS | uint(quad < own ? quad : MOST_CARDS + quad - own);
}

#endif
