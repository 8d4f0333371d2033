// A backward Monte Carlo path through cloud and air, over the ground. The including shader has defined `cloud_medium`.
//
// Clouds are crossed by delta tracking (Woodcock et al. 1965), and every event is joined to the key light by a shadow
// ray. A path advances by one small step at a time, so that a dispatch can stop anywhere, and so that the threads of a
// wave do the same work whatever their paths are doing. Light that diffraction turns by a few degrees goes straight on.
#include "clouds/slab.glsl"
#include "common/random.glsl"
#include "path_tracer/ground.glsl"
#include "sky/light.glsl"

// A path goes from the camera, then by turns along a shadow ray and on from where that started.
const uint ENDED = 0u, FROM_CAMERA = 1u, SHADOW = 2u, SCATTERED = 3u;

struct LightPath {
    // The last event, from the point under the camera; and the distance from there.
    vec3 origin;
    float t;
    // Of the next flight, even while the shadow ray is traced.
    vec3 direction;
    uint stage;
    // By wavelength.
    vec4 throughput;
    // What the shadow ray adds if it gets through.
    vec3 pending;
    // The majorant with which the present point was drawn; 0 if it is only a stop on the way.
    float majorant;
    vec3 radiance;
    uint random_state;
};

LightPath start_path(vec3 origin, vec3 direction, uint stage, uint random_state) {
    return LightPath(origin, 0.0, direction, stage, vec4(1.0), vec3(0.0), 0.0, vec3(0.0), random_state);
}

// From 0 to below 1: PCG (O'Neill 2014).
float next_random(inout uint state) {
    state = state * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28) + 4u)) ^ state) * 277803737u;
    return float(int((word ^ (word >> 22)) >> 8)) / 16777216.0;
}

vec3 around(vec3 axis, float cosine, float turn) {
    vec3 x = normalize(cross(axis, abs(axis.x) < 0.5 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0)));
    vec3 aside = x * safe_cos(TAU * turn) + cross(axis, x) * safe_sin(TAU * turn);
    return normalize(axis * cosine + aside * safe_sqrt(1.0 - cosine * cosine));
}

// Starts the shadow ray of an event. `response` is its phase function or its BRDF, towards the key light.
void connect(inout LightPath path, vec3 point, Place place, vec4 response, vec3 direction) {
    vec4 beam = sun_transmittance(place.altitude - air.floor_altitude, dot(place.up, lights.key));
    path.pending = (air.to_rgb * (path.throughput * response * beam)).rgb * lights.key_fraction;
    path.origin = point;
    path.direction = direction;
    path.t = path.majorant = 0.0;
    path.stage = beam.y > 1e-12 ? SHADOW : SCATTERED;
}

// The phase function without its diffraction: of droplets, and with this much `ice`.
vec2 cloud_phases(float cosine, float ice) {
    vec4 phases = droplet_phases(cosine);
    float in_lobe = (1.0 - clouds.droplets.peak) / (1.0 - clouds.droplets.diffraction);
    return vec2(phases.w, max(phases.w + ice * in_lobe * (ice_lobe(cosine) - phases.x), 0.0));
}

// Directions are drawn as droplets scatter, and weighed for ice.
void scatter_in_cloud(inout LightPath path, vec3 point, Place place, float ice) {
    // The LUT's second row is the inverse of the phase function's integral.
    vec2 uv = vec2(lut_coordinate(next_random(path.random_state), float(DROPLET_ANGLES)), 0.75);
    float cosine = textureLod(droplet_lut, uv, 0.0).x;
    vec3 next = around(path.direction, cosine, next_random(path.random_state));
    connect(path, point, place, vec4(cloud_phases(dot(path.direction, lights.key), ice).y), next);
    if (ice == 0.0) return;
    vec2 phases = cloud_phases(cosine, ice);
    path.throughput *= phases.y / max(phases.x, 1e-6);
}

// The air's forward peak is scaled out, as in its LUTs, except for the light that it turns straight into the camera.
void scatter_in_air(inout LightPath path, vec3 point) {
    // Directions are drawn half evenly, and half from a lobe like a haze's.
    const float G = 0.7;
    float chance = 2.0 * next_random(path.random_state), smooth_slice = air.phase_size.z - 1.0;
    float cosine = chance < 1.0 ? 2.0 * chance - 1.0
                                : (1.0 + G * G - square((1.0 - G * G) / (1.0 + G * (2.0 * chance - 3.0)))) / (2.0 * G);
    Place place = place_at(point);
    float height = place.altitude - air.floor_altitude;
    vec4 to_key =
        phase(phase_column(dot(path.direction, lights.key), path.stage == FROM_CAMERA ? 0.0 : smooth_slice), height);
    connect(path, point, place, to_key, around(path.direction, cosine, next_random(path.random_state)));
    path.throughput *= max(phase(phase_column(cosine, smooth_slice), height), 0.0)
        / (0.5 * (henyey_greenstein(cosine, G) + 0.25 / PI));
}

void bounce(inout LightPath path, Place place) {
    Ground ground = ground_under(place);
    vec3 point = place.offset * (1.0 + ground.launch_height * frame.inverse_radius) + frame.up * ground.launch_height;
    vec4 response = ground.albedo * max(dot(ground.normal, lights.key), 0.0) / PI;
    float mirrored = 0.0;
    if (ground.is_water) {
        response += cox_munk_brdf(place.up, -path.direction, lights.key, MEAN_SLOPE_VARIANCE);
        mirrored = water_fresnel(safe_sqrt(square(dot(path.direction, place.up)) + MEAN_SLOPE_VARIANCE));
    }
    bool is_mirrored = next_random(path.random_state) < mirrored;
    vec3 next = around(ground.normal, safe_sqrt(next_random(path.random_state)), next_random(path.random_state));
    connect(path, point, place, response, is_mirrored ? reflect(path.direction, place.up) : next);
    if (!is_mirrored) path.throughput *= ground.albedo;
}

// Russian roulette, which lets a faint path end without bias.
void end_shadow_ray(inout LightPath path) {
    const float FAINT = 0.25;
    float survival = min(max_of(path.throughput) / FAINT, 1.0);
    path.stage = next_random(path.random_state) < survival ? SCATTERED : ENDED;
    path.throughput /= max(survival, 1e-20);
    path.t = path.majorant = 0.0;
}

float highest_scatterer() { return max(air.floor_altitude + air.thickness, max(clouds.top, shadows.highest_ground)); }

// One step. `end` is how far the camera's ray goes before it meets the mesh, and `backdrop` is what it sees in space.
void advance(inout LightPath path, float end, vec3 backdrop) {
    bool is_shadow = path.stage == SHADOW;
    vec3 direction = is_shadow ? lights.key : path.direction, point = path.origin + direction * path.t;
    Place place = place_at(point);
    float view_cosine = dot(direction, place.up);
    Medium cloud = cloud_medium(point, place, direction);
    float to_ground = path.stage == FROM_CAMERA ? end - path.t : distance_to_ground(place, view_cosine);
    bool collides = path.majorant > 0.0 && next_random(path.random_state) * path.majorant < cloud.extinction;
    float ceiling = is_shadow ? max(clouds.enabled ? clouds.top : 0.0, shadows.highest_ground) : highest_scatterer();
    bool escapes = place.altitude > ceiling && view_cosine >= 0.0;

    if (is_shadow && (collides || escapes || to_ground <= 0.0)) {
        if (escapes) path.radiance += path.pending;
        end_shadow_ray(path);
    } else if (collides) {
        scatter_in_cloud(path, point, place, cloud.ice);
    } else if (to_ground <= 0.0) {
        bounce(path, place);
    } else if (escapes) {
        vec3 beyond = path.stage == FROM_CAMERA ? backdrop : vec3(lights.star_fraction / PI);
        path.radiance += (air.to_rgb * path.throughput).rgb * beyond;
        path.stage = ENDED;
    } else {
        // Air counts as even over a step, which may climb by a small part of its height.
        float climb = 0.15 * abs(place.altitude - air.floor_altitude) + 0.003 * air.thickness;
        float reach =
            min(min(cloud.reach, to_ground), climb / (abs(view_cosine) + safe_sqrt(climb * frame.inverse_radius)));
        float majorant = cloud.majorant * (1.0 - clouds.droplets.diffraction);
        float free_path = -log(1.0 - next_random(path.random_state)) / max(majorant, 1e-20),
              stride = min(free_path, reach);
        path.majorant = free_path < reach ? cloud.majorant : 0.0;
        // The shadow ray's air is in the transmittance LUT.
        float height = place_at(point + direction * (0.5 * stride)).altitude - air.floor_altitude;
        if (!is_shadow && height < air.thickness) {
            vec4 extinction = medium(height, SCALED_EXTINCTION);
            float mean = dot(extinction, vec4(0.25));
            free_path = -log(1.0 - next_random(path.random_state)) / mean;
            path.throughput *= exp((mean - extinction) * min(free_path, stride));
            if (free_path < stride) {
                path.throughput *= medium(height, SCALED_SCATTERING) / mean;
                scatter_in_air(path, point + direction * free_path);
                return;
            }
        }
        // However far along, a step must change an f32.
        path.t += max(stride, 1e-6 * path.t);
    }
}
