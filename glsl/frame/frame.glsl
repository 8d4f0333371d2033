// The camera and its history, which every pass reads. Each pass has a `uniform.glsl` for what it owns.
// The build script makes a Rust twin of every such block, and of every constant marked EXPORT.
//
// A position named `_ws` has the body's axes and the camera as its origin. An `offset` is a point of the datum
// sphere, measured from the point under the camera. Both are small, and so exact, where the camera looks closely.
#ifndef FRAME
#define FRAME
#include "common/sphere.glsl"

const float NEAR_PLANE_M = 0.02;
// The surface distance of a pixel that shows the sky.
EXPORT const float NO_SURFACE = 1e12;
// The finest grain of ground and foam is a solid texture that repeats at this distance.
EXPORT const float GRAIN_TILE_M = 3.0;
EXPORT const float GRAIN_SLIDE_TILE_M = 23.0;

struct Lens {
    mat3 axes;
    // The picture on the plane 1 m ahead. `half_extent.y` is negative, since rows run down.
    vec2 centre;
    vec2 half_extent;
};

uniform Frame {
    Lens lens;
    // From a pixel's number to its ray; and from a position to its place in the history, times its depth there.
    mat3 pixel_to_ray;
    mat3 history_axes;
    vec3 history_origin;
    float history_scale;
    vec3 up;
    float altitude;
    // Derived values, which a GPU would otherwise keep a copy of for every thread.
    vec3 foot_ws;
    float inverse_radius;
    vec3 east;
    // The ground under the camera, which the shadow maps of clouds and plants are centred on.
    vec3 ground_ws;
    // Where the point under the camera lies in the two tilings of the grain.
    vec3 grain_origin;
    vec3 grain_slide_origin;
    ivec2 size;
    // In pixels; `lens` includes it.
    vec2 jitter;
    float radius;
    // Of the picture, which sets levels of detail; and of this frame, whose pixels are larger if it is to be upscaled.
    float pixel_angle;
    float drawn_pixel_angle;
    float pre_exposure;
    uint index;
    // Frames since the history was dropped, and since anything last moved.
    uint age;
    uint still_age;
    // The picture goes on beyond its sides, in other frames.
    bool is_panel;
    // Several frames are drawn for each picture, so the histories can be longer and sharper.
    bool is_film;
} frame;

// Then a pixel is sampled too seldom to average its samples.
bool is_in_flight() { return frame.still_age == 0u && frame.age > 0u && !frame.is_film; }

// East, north and up, under the camera.
mat3 local_axes() { return mat3(frame.east, cross(frame.up, frame.east), frame.up); }

bool outside_picture(ivec2 pixel) { return any(greaterThanEqual(pixel, frame.size)); }

// Not normalised: it reaches the plane 1 m ahead.
vec3 through_pixel(ivec2 pixel) { return frame.pixel_to_ray * vec3(pixel, 1.0); }

vec3 ray_of(ivec2 pixel) { return normalize(through_pixel(pixel)); }

// Reversed, infinite depth.
vec4 to_clip(Lens lens, vec3 position_ws) {
    vec3 position_vs = position_ws * lens.axes;
    return vec4((position_vs.xy + position_vs.z * lens.centre) / lens.half_extent, NEAR_PLANE_M, -position_vs.z);
}

// False behind the lens or outside its picture.
bool to_pixel(Lens lens, vec3 position_ws, out vec2 pixel) {
    vec4 clip = to_clip(lens, position_ws);
    pixel = (0.5 + 0.5 * clip.xy / max(clip.w, 1e-9)) * vec2(frame.size);
    return max_of(abs(clip.xy)) < clip.w;
}

// Where the history keeps what this pixel's ray meets at `position_ws`. Histories are free of jitter.
bool to_history(vec3 position_ws, out vec2 pixel) {
    vec3 projected = frame.history_axes * position_ws + frame.history_origin;
    pixel = projected.xy / max(projected.z, 1e-9);
    bool seen = all(lessThan(abs(2.0 * pixel - vec2(frame.size)), vec2(frame.size))) && projected.z > 0.0;
    pixel -= frame.jitter;
    return seen && frame.age > 0u;
}

struct Place {
    vec3 offset;
    vec3 up;
    float altitude;
};

Place place_over(vec3 offset, float altitude) {
    return Place(offset, frame.up + offset * frame.inverse_radius, altitude);
}

// Measured from the point under the camera, a place near the body stays exact however far away the camera is.
Place place_at(vec3 from_foot) {
    float excess = dot(from_foot, from_foot) + 2.0 * dot(from_foot, frame.up) * frame.radius;
    float r = safe_sqrt(square(frame.radius) + excess);
    float altitude = excess / (r + frame.radius);
    return place_over((from_foot - frame.up * altitude) * (frame.radius / r), altitude);
}

Place place_of(vec3 position_ws) { return place_at(position_ws - frame.foot_ws); }

vec3 position_of(Place place) {
    return place.offset * (1.0 + place.altitude / frame.radius) + frame.up * (place.altitude - frame.altitude);
}

#endif
