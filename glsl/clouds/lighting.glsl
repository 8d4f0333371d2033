// The light that a point of cloud sends to the eye. The including shader has defined the field.
#ifndef CLOUDS_LIGHTING
#define CLOUDS_LIGHTING
#include "common/optics.glsl"
#include "sky/light.glsl"

// What stays the same over a slice of the march. Michelic's L_sun is constant; ours has come through the air.
struct CloudLights {
    vec3 key;
    vec3 sky;
    vec3 ground;
    // For light that has scattered once, and a few times.
    vec2 phase;
};

CloudLights cloud_lights(Place place, vec3 direction) {
    CloudLights lights;
    lights.key = key_light(place);
    lights.sky = skylight(place) / PI;
    lights.ground = to_rgb(air.ground_albedo) * (lights.sky + lights.key * max(dot(place.up, frame.lights.key), 0.0) * 0.6 / PI);
    float cosine = dot(direction, frame.lights.key);
    lights.phase.x = 0.8 * henyey_greenstein(cosine, 0.82) + 0.2 * henyey_greenstein(cosine, -0.25);
    lights.phase.y = henyey_greenstein(cosine, 0.5);
    return lights;
}

// The optical depth towards the key light over samples `first` to `end`, whose steps triple in length.
float depth_to_light(Place place, Weather weather, Blur blur, int first, int end) {
    vec3 level = flatten(frame.lights.key, place.up);
    float rise = dot(frame.lights.key, place.up), depth = 0.0;
    float unit = 0.011 * frame.clouds.thickness, far = unit * pow(3.0, float(first)), near = first == 0 ? 0.0 : far / 3.0;
    for (int index = first; index < end; index++, near = far, far *= 3.0) {
        float t = mix(near, far, 0.45);
        Place there = Place(place.offset + level * t, place.up, place.altitude + t * (rise + 0.5 * t / frame.radius));
        float field = cloud_shape(there, weather, blur);
        if (index < 2 && blur.level < 2.0) {
            field += cloud_billows(there, weather, blur, false);
        }
        // A long step gets a soft edge, since it stands for many places.
        float softness = min(0.1 * far / unit, 3.0) + 1.0;
        depth += cloud_extinction(0.1 + (field - 0.1) / softness, blur) * (far - near);
    }
    return depth;
}

// The source of Michelic's Eq. 16, with the light that it leaves out. `inside` is 0 in a wisp and 1 in the body.
vec3 cloud_radiance(CloudLights lights, Place place, Weather weather, float depth, float inside) {
    // Droplets scatter forwards and absorb nothing, so light goes deep: first as a widening beam,
    // then by diffusion, which fades only as 1 / depth. It takes a body of cloud to build that up.
    float beam = lights.phase.x * exp(-depth) + 0.6 * lights.phase.y * exp(-0.3 * depth);
    float diffuse = 0.17 * exp(-0.35 * depth) + 0.05 * exp(-0.07 * depth) + 0.04 / (1.0 + 0.035 * depth);
    float height = saturate(layer_share(place) / weather.top);
    vec3 ambient = lights.sky * mix(0.55, 1.0, sqrt(height)) + lights.ground * mix(0.5, 0.2, height);
    return lights.key * (beam + diffuse * mix(0.6, 1.0, inside)) + ambient;
}

#endif
