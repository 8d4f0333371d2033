// Phase functions and BRDFs. A BRDF here includes the light's cosine: it is radiance per unit of irradiance.
#ifndef COMMON_BRDF
#define COMMON_BRDF
#include "common/math.glsl"

// What the sea's depths send back of the light that enters them.
const vec3 DEEP_SEA = vec3(0.0012, 0.0075, 0.026);
// The variance of its slopes in a wind of 8 m/s (Cox and Munk 1954), for where no waves are drawn.
const float MEAN_SLOPE_VARIANCE = 0.044;
// Street lamps seen from orbit, at a luminance of 1.
const vec3 CITY_TINT = vec3(1.66, 0.87, 0.33);

// The fraction of them that is on, by the sun's zenith cosine.
float lamps_on_fraction(float sun_cosine) { return 1.0 - smoothstep(-0.09, -0.01, sun_cosine); }

// Henyey and Greenstein 1941.
float henyey_greenstein(float cosine, float g) {
    float base = 1.0 + g * g - 2.0 * g * cosine;
    return (1.0 - g * g) / (4.0 * PI * base * safe_sqrt(base));
}

// Schlick 1994, for water.
float water_fresnel(float cosine) {
    float grazing = 1.0 - saturate(cosine);
    return 0.02 + 0.98 * square(square(grazing)) * grazing;
}

// Smith's masking term for Gaussian slopes, in the rational form of Walter et al. 2007.
float smith_lambda(float cosine, float slope_variance) {
    float a = cosine * inversesqrt(slope_variance * max(1.0 - cosine * cosine, 1e-6));
    return a < 1.6 ? (1.0 - 1.259 * a + 0.396 * a * a) / (3.535 * a + 2.181 * a * a) : 0.0;
}

// The microfacet BRDF of water whose unseen slopes are Gaussian (Cox and Munk 1954; Bruneton et al. 2010).
float cox_munk_brdf(vec3 normal, vec3 to_eye, vec3 to_light, float slope_variance) {
    vec3 halfway = safe_normalize(to_eye + to_light);
    float facing = square(max(dot(normal, halfway), 0.01));
    float eye = max(dot(normal, to_eye), 0.01);
    float light = max(dot(normal, to_light), 0.001);
    float facets = exp((facing - 1.0) / (facing * slope_variance)) / (PI * slope_variance * facing * facing);
    float masking = 1.0 + smith_lambda(eye, slope_variance) + smith_lambda(light, slope_variance);
    return water_fresnel(dot(to_eye, halfway)) * facets / (4.0 * eye * masking);
}

// The BRDF of regolith (Hapke 1981) with the Moon's parameters, per unit of albedo at zero phase. On a slope of the
// level ground whose normal is `up`, rough regolith is partly Lambertian, the more so at a wide phase angle (McEwen
// 1996). Without that a high sun would show no relief.
float hapke_brdf(vec3 normal, vec3 up, vec3 to_eye, vec3 to_light) {
    float light = max(dot(normal, to_light), 0.0);
    float eye = max(dot(normal, to_eye), 0.02);
    float cos_phase = clamp(dot(to_eye, to_light), -0.999, 1.0);
    float opposition = 1.0 + 1.0 / (1.0 + safe_sqrt((1.0 - cos_phase) / (1.0 + cos_phase)) / 0.07);
    float grains = 4.0 * PI * henyey_greenstein(cos_phase, 0.25);
    // Chandrasekhar's H function, at a single-scattering albedo of 0.25.
    float multiple = (1.0 + 2.0 * light) / (1.0 + 1.73 * light) * (1.0 + 2.0 * eye) / (1.0 + 1.73 * eye) - 1.0;
    const float AT_ZERO_PHASE = 2.33;
    // The Lambertian part at phase angles of 0 and 90 degrees. Where all grazes, the relief is strong without it.
    // Both are an artist's choice.
    const vec2 LAMBERTIAN = vec2(0.35, 0.8), GRAZING = vec2(0.2, 0.7);
    float level = max(dot(up, to_light), 0.0) + max(dot(up, to_eye), 0.02);
    float lambertian =
        mix(LAMBERTIAN.x, LAMBERTIAN.y, safe_sqrt(saturate(1.0 - cos_phase))) * smoothstep(GRAZING.x, GRAZING.y, level);
    return light / mix(light + eye, level, lambertian) * (opposition * grains + multiple) / (AT_ZERO_PHASE * PI);
}

#endif
