layout(push_constant) uniform WindowDraw {
    // The window's size in the panel's units.
    vec2 points;
    // The target encodes to sRGB, so it must be given linear colours.
    bool decode;
} window;
