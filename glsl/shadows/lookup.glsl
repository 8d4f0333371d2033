// The light at a place, after mountains, clouds and an eclipse have taken their part.
#ifndef SHADOWS_LOOKUP
#define SHADOWS_LOOKUP
#include "clouds/shade.glsl"
#include "eclipse/lookup.glsl"
#include "shadows/cascades.glsl"
#include "sky/light.glsl"

uniform sampler2DArray horizon_map;
uniform sampler2DArray cloud_shadow_map;

const CloudShade UNSHADED = CloudShade(1.0, 0.0, 1.0);

// Clearance of the skyline, and the top of the shadow.
vec2 horizon_at(Place place, float noise) {
    vec3 uvw = terrain_cascade(place.offset, shadows.first_terrain, noise);
    return uvw.z < 0.0 ? vec2(1.0, -1e5) : textureLod(horizon_map, uvw, 0.0).rg;
}

CloudShade cloud_shade(Place place, float noise) {
    vec3 uvw = cloud_cascade(position_of(place), noise);
    if (uvw.z < 0.0) return UNSHADED;
    // A texel holds the whole layer's shade, and what stands above the clouds gets none of it.
    vec4 texel = textureLod(cloud_shadow_map, uvw, 0.0);
    float under = 1.0 - smoothstep(-0.1, 0.05, (place.altitude - texel.w) / clouds.size);
    return CloudShade(mix(1.0, texel.x, under), texel.y * under, mix(1.0, texel.z, under));
}

struct Illumination {
    vec3 key;
    // The key light without the terrain's shadows.
    vec3 unshadowed;
    vec3 sky;
    // How far the sky is free of cloud.
    float clear_sky;
};

Illumination illumination(Place place, float noise) {
    CloudShade shade = cloud_shade(place, noise);
    float penumbra = lights.sun_radius + 0.012;
    float past_terrain = smoothstep(-penumbra, penumbra, horizon_at(place, noise).x);
    vec4 sunlit = eclipse_light(0, position_of(place));
    vec3 clear = key_light(place) * sunlit.rgb;
    vec3 diffused = clear * (shade.diffuse * max(dot(place.up, lights.key), 0.0));
    return Illumination(clear * shade.direct * past_terrain, clear * shade.direct,
        skylight(place) * shade.sky * sunlit.a + diffused,
        saturate(1.0 - shade.diffuse) * min(shade.sky, 1.0) * sunlit.a);
}

// With no sky, sunlit hills give all the light in a shadow. Even level ground sees this fraction of them, and the ones
// that it sees under a low sun face the sun. These are an artist's choice.
const float HILLS_IN_VIEW = 0.07, HILLSIDE_COSINE = 0.25;
// Under this cosine the sun leaves the hills too.
const float HILLS_DARKEN = 0.03;

// The key light's cosine on those hills.
float on_lunar_hills(vec3 up) {
    float level = max(dot(up, lights.key), 0.0);
    return max(level, HILLSIDE_COSINE * min(level / HILLS_DARKEN, 1.0));
}

// For a point in the air.
CloudShade shade_in_air(Place place, float noise) {
    CloudShade shade = cloud_shade(place, noise);
    if (shadows.ridge_shafts == 0.0) return shade;
    const float PENUMBRA_M = 20.0;
    float sunlit = smoothstep(-PENUMBRA_M, PENUMBRA_M, place.altitude - horizon_at(place, noise).y);
    shade.direct *= mix(1.0, sunlit, shadows.ridge_shafts);
    return shade;
}

#endif
