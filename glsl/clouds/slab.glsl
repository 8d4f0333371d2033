// The light inside a flat, endless cloud, as `render/passes/clouds/optics.rs` has solved for it.
//
// The march treats the phase function's forward peak as if that light went straight on (delta-M, Wiscombe 1977). What
// is left of the source is smooth but for the sun's own beam. So the beam is scattered by the exact phase function
// (Nakajima and Tanaka 1988), and all other light is three Legendre moments from a LUT.
#ifndef CLOUDS_SLAB
#define CLOUDS_SLAB
#include "clouds/segment.glsl"
#include "clouds/uniform.glsl"
#include "common/brdf.glsl"

// By optical depth above, optical depth below and the sun's cosine: the moments of the diffuse light, less what
// `slab_source` adds itself; and the fraction of the sun's flux that gets through the whole slab.
uniform sampler3D slab_lut;
// By angle: the phase function without its peak; the peak; the peak without diffraction; and all but diffraction.
uniform sampler2D droplet_lut;

EXPORT const uint SLAB_DEPTHS = 40u;
EXPORT const uint SLAB_SUNS = 16u;
// Texels are even in log(1 + depth / SLAB_KNEE).
EXPORT const float SLAB_KNEE = 0.4;
EXPORT const float SLAB_DEEPEST = 1000.0;
EXPORT const uint DROPLET_ANGLES = 1024u;

vec4 read_slab(float above, float below, float sun_cosine) {
    vec2 unit = log(1.0 + max(vec2(above, below), 0.0) / SLAB_KNEE) / log(1.0 + SLAB_DEEPEST / SLAB_KNEE);
    vec3 uvw = vec3(lut_coordinate(unit.x, float(SLAB_DEPTHS)), lut_coordinate(unit.y, float(SLAB_DEPTHS)),
        lut_coordinate(safe_sqrt(sun_cosine), float(SLAB_SUNS)));
    return textureLod(slab_lut, uvw, 0.0);
}

vec4 droplet_phases(float cosine) {
    return textureLod(
        droplet_lut, vec2(lut_coordinate(safe_sqrt(safe_acos(cosine) / PI), float(DROPLET_ANGLES)), 0.25), 0.0);
}

// Ice has no cloudbow. Its phase function, less the peak, is a smooth lobe with the droplets' asymmetry.
float ice_lobe(float cosine) {
    Droplets droplets = clouds.droplets;
    return henyey_greenstein(cosine, (droplets.moments.x - droplets.peak_moments.x) / (1.0 - droplets.peak));
}

// Where a point lies in the slab that stands in for the cloud around it. Depths are optical, and not scaled.
struct SlabPoint {
    float above;
    float below;
    float to_sun;
    // The sun's cosine on the slab, and the view ray's.
    float sun_cosine;
    float view_cosine;
};

// The Legendre polynomials of degrees 1 and 2.
vec2 legendre(float cosine) { return vec2(cosine, 1.5 * cosine * cosine - 0.5); }

// The source of Michelic's Eq. 16, with all orders of scattering, per unit of sunlight. `phases` is the lobe and the
// peak, for the cosine between the view ray and the sun.
float slab_source(SlabPoint point, vec2 phases, float view_sun_cosine) {
    Droplets droplets = clouds.droplets;
    float unscattered = exp(-point.to_sun), beam = exp((droplets.peak - 1.0) * point.to_sun);
    // While light still runs near the beam, each moment fades at its own rate: the small-angle approximation.
    vec2 remainder = droplets.moments - droplets.peak, spreading = exp((droplets.moments - 1.0) * point.to_sun);
    vec2 about_sun = remainder * (spreading - beam) + (droplets.peak - droplets.peak_moments) * (unscattered - beam);
    vec3 diffuse = read_slab(point.above, point.below, point.sun_cosine).xyz;
    vec2 higher = about_sun * legendre(view_sun_cosine) + remainder * diffuse.yz * legendre(point.view_cosine);
    float smooth_part = (diffuse.x + dot(higher, vec2(3.0, 5.0)) / (1.0 - droplets.peak)) / (4.0 * PI);
    return max(phases.x * beam + phases.y * unscattered + smooth_part, 0.0);
}

// The mean source along a segment, whose light comes from around `point`.
float segment_source(SlabPoint point, Segment segment, float view_sun_cosine, float ice) {
    Droplets droplets = clouds.droplets;
    vec4 phases = droplet_phases(view_sun_cosine);
    phases.x = mix(phases.x, ice_lobe(view_sun_cosine), ice);
    // Two points, a deviation to each side, integrate a parabola exactly.
    float deviation = segment.depth * inversesqrt(12.0 + square(segment.depth)), sum = 0.0;
    float middle = segment.depth_before + segment.depth * mean_free_fraction(segment.depth);
    for (float side = -1.0; side <= 1.0; side += 2.0) {
        float rise = side * deviation * point.view_cosine / (1.0 - droplets.peak);
        SlabPoint node = SlabPoint(point.above - rise, point.below + rise,
            max(point.to_sun - rise / max(point.sun_cosine, 0.25), 0.0), point.sun_cosine, point.view_cosine);
        // The rest of the peak blurs the diffraction away, on the light's way on to the eye.
        float sharp = exp((droplets.diffraction - droplets.peak) / (1.0 - droplets.peak) * (middle + side * deviation));
        sum += 0.5 * slab_source(node, vec2(phases.x, mix(phases.z, phases.y, sharp)), view_sun_cosine);
    }
    return sum;
}

// How far beyond its surface the diffuse light of a deep cloud would fall to nothing (Milne), as an optical depth.
float extrapolation_depth() { return 0.71 / (1.0 - clouds.droplets.moments.x); }

// Under even light from above and none from below, the source falls in a straight line from top to base.
float weight_of_above(SlabPoint point) {
    Droplets droplets = clouds.droplets;
    float beyond = extrapolation_depth();
    float ahead =
        point.view_cosine * (droplets.moments.x - droplets.peak) / ((1.0 - droplets.peak) * (1.0 - droplets.moments.x));
    return saturate((point.below + beyond + ahead) / (point.above + point.below + 2.0 * beyond));
}

#endif
