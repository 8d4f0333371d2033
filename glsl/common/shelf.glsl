// Room in shared memory for values that a thread needs again only after a long loop. In registers they would
// halve the number of waves that a GPU can keep in flight. For workgroups of 64.
#ifndef COMMON_SHELF
#define COMMON_SHELF

// 4 KB for a wave, which lets sixteen share a compute unit's 64.
shared vec4 shelf[4][64];

void shelve(int place, vec4 value) { shelf[place][gl_LocalInvocationIndex] = value; }

// Dispatches are one workgroup deep, so this adds zero. The compiler cannot know, or it would hold on to the value.
vec4 unshelve(int place) { return shelf[place][gl_LocalInvocationIndex + gl_WorkGroupID.z]; }

#endif
