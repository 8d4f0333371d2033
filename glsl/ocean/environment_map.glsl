// The sky as the water under the camera sees it, in a stereographic projection that favours the horizon.
#include "frame/frame.glsl"

// Water farther off than this has another sky, and mirrors only its mean.
EXPORT const float ENVIRONMENT_REACH_M = 3e5;

vec2 environment_uv(vec3 local) { return 0.5 + 0.49 * local.xy / (1.0 + max(local.z, 0.0)); }

vec3 environment_direction(vec2 uv) {
    vec2 xy = (uv - 0.5) / 0.49;
    return normalize(vec3(2.0 * xy, max(1.0 - dot(xy, xy), 0.01)));
}
