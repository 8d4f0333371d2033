// What the path tracer asks of a cloud.
#ifndef PATH_TRACER_MEDIUM
#define PATH_TRACER_MEDIUM

struct Medium {
    float extinction;
    // No extinction is greater within `reach` metres along the ray.
    float majorant;
    float reach;
    // As `SheetKind.ice`.
    float ice;
};

#endif
