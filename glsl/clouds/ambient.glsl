// The lights that fall on a cloud: the key light, and even light from above and from below.
#ifndef CLOUDS_AMBIENT
#define CLOUDS_AMBIENT
#include "clouds/segment.glsl"
#include "clouds/shade.glsl"
#include "clouds/weather_lut.glsl"
#include "sky/light.glsl"

// The `usual_column` of the clouds within a few kilometres. Where the broad noise gathers them, the ground is in their
// shade and lights their bases less.
Column neighbours_column(Place place, Weather weather, float footprint) {
    const float BLUR_LEVEL = 2.0;
    float level = max(noise_level(footprint, BROAD_TILE), BLUR_LEVEL);
    float broad = textureLod(cloud_noise, broad_uvw(place.up, 0.0, warp_at(place.up)), level).r;
    weather.coverage += kind_of(weather.kind).noise.y * broad;
    return usual_column(place, weather);
}

// The slope of the clusters' noise towards the key light, over a span in `clouds.size`.
float cluster_slope(Place place, vec3 uvw, float span, float level) {
    vec3 aside = SLANT * with_wind(flatten(lights.key, place.up)) * (0.5 * span / CLUSTER_TILE);
    return (textureLod(cloud_noise, uvw - aside, level).r - textureLod(cloud_noise, uvw + aside, level).r) / span;
}

// Tops rise and fall with the weather over tens of kilometres, which is beyond the reach of a segment's probes. This is
// what such a slope multiplies the key light by. One side gains what the other loses. The numbers are an artist's
// choice.
float swell_gain(Place place, float footprint) {
    // In `clouds.size`: what the clusters' noise lifts the tops by, and the span of the slope.
    const float RISE = 0.22, SPAN = 2.5, LOWEST_COSINE = 0.06, MOST = 0.6;
    const vec2 FROM_FOOTPRINT = vec2(0.02, 0.08), FROM_ORBIT = vec2(0.08, 0.35);
    float size = footprint * clouds.inverse_size, cosine = dot(place.up, lights.key);
    float weight = clouds.organisation.variety * smoothstep(FROM_FOOTPRINT.x, FROM_FOOTPRINT.y, size);
    // Under a high sun it is too faint to pay for, until the mip levels have taken all other relief away.
    const vec2 HIGH_COSINES = vec2(0.35, 0.55);
    float from_orbit = smoothstep(FROM_ORBIT.x, FROM_ORBIT.y, size);
    weight *= max(1.0 - smoothstep(HIGH_COSINES.x, HIGH_COSINES.y, cosine), from_orbit);
    if (weight == 0.0) return 1.0;
    float level = max(mesoscale_levels(footprint).x, 0.0);
    vec3 uvw = cluster_uvw(place);
    // There it stands for that relief too, which under a high sun shows by its hollows. Some regions have much of it.
    const float LOST_RELIEF = 2.4, PATCH_LEVEL = 3.5, PATCHINESS = 1.0;
    float patches = textureLod(cloud_noise, uvw.yzx, PATCH_LEVEL).r;
    // From farther still the clusters are a pixel wide, and this much of it goes, or it would look like felt.
    const vec2 FROM_AFAR = vec2(0.3, 0.9);
    const float FADING = 0.75;
    float lost = LOST_RELIEF * from_orbit * (1.0 - FADING * smoothstep(FROM_AFAR.x, FROM_AFAR.y, size));
    weight *= 1.0 + lost * saturate(cosine) * exp(PATCHINESS * patches);
    float slope = weight * RISE * cluster_slope(place, uvw, max(SPAN, size), level) / max(cosine, LOWEST_COSINE);
    return 1.0 + slope * inversesqrt(1.0 + square(slope / MOST));
}

// Michelic's L_sun is constant; ours has come through the air and the sheets to this place. `lamplight` is the
// irradiance that towns send up.
vec3 cloud_radiance(Response response, Place place, float footprint, vec3 lamplight) {
    vec2 coverages = sheet_coverages(place, footprint);
    CloudShade sheets = shade_of_sheets(place, coverages, lights.key, footprint);
    Weather weather = weather_near(place, footprint);
    Column usual = neighbours_column(place, weather, footprint);
    float sun_cosine = dot(place.up, lights.key);
    CloudShade shade = mean_shade(place, usual, mean_veils(coverages), sun_cosine);
    float through = shade.direct + shade.diffuse, reflected = max(1.0 - through, 0.0);
    // The air above sends back some of what the clouds send up.
    float air_depth = -log(max(sun_transmittance(place.altitude - air.floor_altitude, 1.0).y, 1e-6));
    float returned = reflected * (1.0 - diffuse_transmittance(air_depth, 0.0));
    // What stands above the other clouds is lit by them. This is in `clouds.size`.
    const float CLEAR_OF_TOPS = 0.4;
    float over_low_clouds = smoothstep(0.0, CLEAR_OF_TOPS, (place.altitude - usual.top) / clouds.size);

    vec3 key = key_light(place), sky = skylight(place), level_key = key * max(sun_cosine, 0.0);
    vec3 from_above = sky + level_key * sheets.diffuse + (level_key + sky) * returned;
    vec3 from_below = lowland_under(place).rgb * (level_key * through + sky * shade.sky)
        + (level_key + sky) * (reflected * over_low_clouds);
    // The air below sends up about as much as it adds to the skylight on the ground.
    from_below += max(skylight(Place(place.offset, place.up, weather.base - clouds.base)) - sky, 0.0) * through;
    from_below += lamplight * mix(1.0, shade.sky, over_low_clouds);
    return key * (sheets.direct * response.key * mix(swell_gain(place, footprint), 1.0, over_low_clouds))
        + mix(from_below, from_above, response.above) / PI;
}

#endif
