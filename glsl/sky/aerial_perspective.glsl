// The aerial perspective LUT, or sky volume: the haze along every ray from the camera, by azimuth, zenith and distance.
// It does the work of both per-frame LUTs of Hillaire 2020, the sky view and the aerial perspective.
//
// It holds the mean source and the mean extinction up to each point, as logarithms. Both change slowly, even
// from a ray that ends at the horizon to one that passes it, so a coarse LUT leaves no line there.
// The lower half of its rows look at the ground and the upper half at the sky; no read blends the two.
#ifndef SKY_AERIAL_PERSPECTIVE
#define SKY_AERIAL_PERSPECTIVE
#include "atmosphere/path.glsl"
#include "frame/lights.glsl"
#include "sky/uniform.glsl"

uniform sampler3D aerial_source_lut;
// By slice and row: it is the same at every azimuth.
uniform sampler2D aerial_extinction_lut;

int ground_rows() { return sky_layout.size.y * 3 / 8; }

float azimuth_from_unit(float unit) { return PI * unit * mix(unit, 1.0, sky_layout.azimuth_evenness); }

float azimuth_to_unit(float azimuth) {
    float k = sky_layout.azimuth_evenness;
    return 2.0 * azimuth / PI / (k + safe_sqrt(k * k + 4.0 * (1.0 - k) * azimuth / PI));
}

// From the nadir.
float angle_of_row(int row) {
    float rows = float(ground_rows());
    if (row < ground_rows()) return sky_layout.horizon_angle * (1.0 - square(1.0 - float(row) / (rows - 1.0)));
    return mix(sky_layout.horizon_angle, sky_layout.top_angle,
        square((float(row) - rows) / (float(sky_layout.size.y) - rows - 1.0)));
}

float row_of_angle(float angle) {
    float rows = float(ground_rows()), horizon = sky_layout.horizon_angle;
    if (angle < horizon) return (1.0 - safe_sqrt(1.0 - angle / horizon)) * (rows - 1.0);
    return rows
        + safe_sqrt(min((angle - horizon) / (sky_layout.top_angle - horizon), 1.0))
        * (float(sky_layout.size.y) - rows - 1.0);
}

struct SkyRay {
    Path path;
    vec2 uv;
};

// In a basin below the air's floor, a ray can pass under the floor's horizon and still meet no ground. If it `is_open`
// so, it sees what the lowest ray over that horizon does.
SkyRay sky_ray(vec3 direction, bool is_open) {
    vec2 zenith = zenith_of(direction, frame.up);
    float angle = atan(zenith.y, -zenith.x);
    if (is_open && angle < sky_layout.horizon_angle) {
        angle = sky_layout.horizon_angle;
        zenith = vec2(
            horizon_cosine(sky_layout.camera_height, air.radius), air.radius / (air.radius + sky_layout.camera_height));
    }
    float azimuth =
        atan(abs(dot(direction, cross(frame.up, sky_layout.axis))), dot(direction, sky_layout.axis) + 1e-20);
    vec2 uv = vec2(lut_coordinate(azimuth_to_unit(azimuth), float(sky_layout.size.x)),
        (row_of_angle(angle) + 0.5) / float(sky_layout.size.y));
    return SkyRay(path_of(sky_layout.camera_height, zenith, angle < sky_layout.horizon_angle), uv);
}

SkyRay sky_ray(vec3 direction) { return sky_ray(direction, false); }

// The air between the camera and the point `t` metres away.
AerialPerspective aerial_perspective(SkyRay ray, float t) {
    float inside = clamp(t - ray.path.entry, 0.0, ray.path.span);
    vec3 uvw = vec3(ray.uv, lut_coordinate(distance_to_unit(ray.path, inside), float(sky_layout.size.z)));
    // A point under the air's floor still has air before it.
    if (ray.path.grounded && t < NO_SURFACE) inside = clamp(t - ray.path.entry, 0.0, ray.path.span + 3e4);
    vec4 opacity = opacity_of(exp(textureLod(aerial_extinction_lut, uvw.zy, 0.0)) * inside);
    return AerialPerspective(exp(textureLod(aerial_source_lut, uvw, 0.0)) * opacity, 1.0 - opacity);
}

vec3 haze_radiance(AerialPerspective haze) { return to_rgb(haze.light) * lights.sunlight; }

#endif
