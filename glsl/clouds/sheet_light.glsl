// Finds and lights the middle layer or the cirrus, as one more segment of each marched ray. The including shader sets
// SHEET.
#include "clouds/pattern.glsl"
#include "clouds/sheets.glsl"
#include "clouds/slab.glsl"
#include "common/random.glsl"
#include "frame/lights.glsl"

layout(rgba32f) uniform image2DArray segments;

vec4 light_sheet(int sheet, CloudRay ray) {
    // A ray that passes it twice sees it only the first time.
    vec2 hits = crossings(ray, sheet_altitude(sheet));
    float t = hits.x > 0.0 ? hits.x : hits.y, range = ray.skipped + t;
    if (t <= 0.0 || t >= ray.end) return vec4(0.0);
    Place place = place_along(ray, t);
    SheetKind kind = sheet_kind(sheet);
    // The planet's curve bounds the way through.
    float thickness = kind.thickness * clouds.size, view_cosine = dot(ray.direction, place.up);
    float slant = inversesqrt(square(view_cosine) + thickness * frame.inverse_radius);
    // The footprint is longer than it is wide, and this lies between the two: nearer the width where jitter has time to
    // average the rest.
    const float IN_FLIGHT = 0.7, AT_REST = 0.35;
    float footprint = range * cloud_spread() * safe_pow(slant, is_in_flight() ? IN_FLIGHT : AT_REST);
    // A mip level blurs across the sheet's depth too, so from orbit a picture that has time reads a finer one.
    const float FROM_ORBIT = 0.32, ORBIT_M = 1e5;
    if (!is_in_flight()) footprint *= mix(1.0, FROM_ORBIT, min(ray.skipped / ORBIT_M, 1.0));
    SheetPatch broad = patch_at(sheet, place, footprint);
    vec2 cover = sheet_at(sheet, broad, place, footprint);
    // A camera inside the sheet has only part of it ahead.
    float depth = cover.y * slant * clouds.view_scaling * min(range / (slant * thickness), 1.0);
    // A real sheet is not level, so from near its own height it is no ceiling: it thins out, the more so to the side.
    // That reaches so many thicknesses, and leaves this much. An artist's choice.
    const float NEAR_THICKNESSES = 4.0, LEFT_NEAR = 0.3, NEAR_COSINE = 0.12;
    float is_near = 1.0 - smoothstep(0.0, NEAR_THICKNESSES * thickness, abs(frame.altitude - sheet_altitude(sheet)));
    // A ray that only grazes it fades out, or its horizon would be a hard line: over the thicknesses that it wanders
    // through.
    const float WANDERING = 4.0;
    float grazing = max(2.0 * WANDERING * thickness * frame.inverse_radius, square(is_near * NEAR_COSINE));
    cover.x *= smoothstep(0.0, grazing, square(view_cosine));
    depth *= mix(1.0, LEFT_NEAR, is_near);
    Segment segment = Segment(t, cover.x * (1.0 - exp(-depth)), depth, 0.0);

    // After sunset the slab is lit on its base. Its swells blur that line over this range of the sun's cosine,
    // which is an artist's choice.
    const float TURNING = 0.03;
    float sun_cosine = dot(place.up, lights.key), noise = r2_dither(own_block(), frame.index);
    float side = sun_cosine < TURNING * (noise - 0.5) ? -1.0 : 1.0;
    float entered = cover.y * mean_free_fraction(depth), above = side * view_cosine < 0.0 ? entered : cover.y - entered;
    float cosine = safe_sqrt(square(sun_cosine) + thickness * frame.inverse_radius);
    // A grazing sun also comes in through the sides of a broken sheet's cells.
    float own_cosine =
        length(vec2(cosine, kind.sides * (1.0 - covered_part(broad.sum.x, safe_sqrt(FINE_VARIANCE)).fraction)));
    SlabPoint point = SlabPoint(above, cover.y - above, above / own_cosine, own_cosine, side * view_cosine);
    float key = segment_source(point, segment, dot(ray.direction, lights.key), kind.ice);
    float from_above = 0.5 + side * (weight_of_above(point) - 0.5);
    // Cirrus shows it only from above.
    if (segment.weight > 0.0 && (sheet == MIDDLE || view_cosine < 0.0)) {
        // A slope gains as much as the next one loses, so the mean stays the slab's.
        vec3 towards = flatten(lights.key, place.up);
        float slope = roll_slope(sheet, place, towards, footprint) + patch_slope(sheet, broad, towards, footprint);
        key *= 1.0 - clamp(slope / max(cosine, kind.grazing), -kind.relief, kind.relief);
        // Around sunset the sky's glow lights it from the side as well. The gain is an artist's choice.
        const float GLOW_PER_SLOPE = 4.0, MOST_GLOW = 0.4;
        if (view_cosine < 0.0)
            from_above *= 1.0 - clamp(GLOW_PER_SLOPE * slope, -MOST_GLOW, MOST_GLOW) * twilight_fraction(sun_cosine);
    }
    return vec4(t, segment.weight, key, from_above);
}

void main() {
    if (is_outside_blocks()) return;
    imageStore(segments, ivec3(own_block(), MAX_SEGMENTS + SHEET), light_sheet(SHEET, marched_ray(own_block())));
}
