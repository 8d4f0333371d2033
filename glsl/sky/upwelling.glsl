// The LUTs light the air from below by one albedo for the whole planet. That leaves the sky far too dark over a desert,
// a snowfield or a deck, and too bright over a forest. This is the difference, as if the region were alike all round.
#ifndef SKY_UPWELLING
#define SKY_UPWELLING

// What it adds to Costa's J, under the clouds and over them; and the height of their tops above the air's floor.
const int UNDER_CLOUDS = 0, OVER_CLOUDS = 1, CLOUD_TOP = 2;
EXPORT const uint UPWELLING_VALUES = 3u;

#endif
