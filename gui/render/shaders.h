#pragma once

// On software GL each instruction of a fragment shader is paid for at every pixel, so these do
// what they can per vertex, and take gamma as 2: a square and a square root.

namespace armlab::gui::shaders {

inline constexpr const char* solid_vertex = R"(
layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec2 vertex_uv;
uniform mat4 clip_from_world, shadow_from_world, world_from_solid;
uniform vec3 core;
uniform float rounding, shadow_texel;
out vec3 position, normal, in_shadow_map;
out vec2 uv;
invariant gl_Position;

void main() {
  position = (world_from_solid * vec4(vertex * core + vertex_normal * rounding, 1)).xyz;
  normal = mat3(world_from_solid) * vertex_normal;
  uv = vertex_uv;
  // Looking a little above the surface keeps it from shadowing itself.
  in_shadow_map = (shadow_from_world * vec4(position + shadow_texel * normal, 1)).xyz;
  gl_Position = clip_from_world * vec4(position, 1);
}
)";

inline constexpr const char* depth_fragment = "void main() {}";

/// Goes before each lit fragment shader. SHADOW_TAPS is the side of the filter's square.
inline constexpr const char* lighting = R"(
in vec3 position, normal, in_shadow_map;
in vec2 uv;
uniform sampler2DShadow shadow_map;
uniform float shadow_step;
uniform vec3 eye, light;
uniform vec4 color;
out vec4 pixel;

float sunlight() {
#if SHADOW_TAPS == 0
  return 1.0;
#else
  float sum = 0.0;
  for (int i = 0; i < SHADOW_TAPS; ++i) {
    for (int j = 0; j < SHADOW_TAPS; ++j) {
      vec2 offset = (vec2(i, j) - 0.5 * float(SHADOW_TAPS - 1)) * shadow_step;
      sum += texture(shadow_map, vec3(in_shadow_map.xy + offset, min(in_shadow_map.z, 1.0)));
    }
  }
  vec2 from_centre = abs(in_shadow_map.xy - 0.5);
  return max(from_centre.x, from_centre.y) > 0.5 ? 1.0 : sum / float(SHADOW_TAPS * SHADOW_TAPS);
#endif
}
)";

inline constexpr const char* solid_fragment = R"(
uniform sampler2D image;
uniform vec3 focus;
uniform float glow, falloff;

void main() {
  vec3 to_eye = normalize(eye - position);
  vec3 n = normalize(normal);
  // A mesh that is open, or inside out, shows its back.
  if (dot(n, to_eye) < -0.3) n = -n;
  vec4 paint = color;
#ifdef TEXTURED
  paint.rgb *= texture(image, uv).rgb;
#endif
  float facing = max(dot(n, to_eye), 0.0);
  float grazing = (1.0 - facing) * (1.0 - facing);
  float sun = max(dot(n, light), 0.0) * sunlight();
  // The light pools about the camera's target, which gives depth to a plain table or wall.
  vec2 outwards = position.xy - focus.xy;
  sun *= 0.45 + 0.6 / (1.0 + 3.0 * falloff * dot(outwards, outwards));
  vec3 sky = mix(vec3(0.09, 0.095, 0.11), vec3(0.27, 0.30, 0.36), 0.5 + 0.5 * n.z);
  vec3 lit = sky + vec3(0.70, 0.66, 0.58) * sun + vec3(0.16, 0.165, 0.18) * facing;

  float mirror = max(dot(n, normalize(light + to_eye)), 0.0);
  float highlight = mirror / (70.0 - 69.0 * mirror);
  vec3 shine = vec3(0.22 * highlight * sun) + 0.22 * grazing * grazing * sky;

  vec3 linear = paint.rgb * paint.rgb * mix(lit, vec3(0.9), glow) + shine;
  pixel = vec4(sqrt(linear), paint.a + (1.0 - paint.a) * glow * grazing);
}
)";

inline constexpr const char* floor_fragment = R"(
uniform vec3 background, centre;
uniform float cell, reach;

float grid(vec2 p, vec2 per_pixel) {
  vec2 pixels = abs(fract(p + 0.5) - 0.5) / per_pixel;
  // Lines fade before they crowd into a shimmer.
  vec2 cover = clamp(1.0 - pixels, 0.0, 1.0) * clamp(1.0 - 5.0 * per_pixel, 0.0, 1.0);
  return max(cover.x, cover.y);
}

void main() {
  vec2 p = position.xy / cell;
  vec2 per_pixel = fwidth(p) + 1e-6;
  float lines = max(0.045 * grid(p, per_pixel), 0.13 * grid(0.2 * p, 0.2 * per_pixel));
  vec2 outwards = (position.xy - centre.xy) / reach;
  float near = max(1.0 - dot(outwards, outwards), 0.0);
  near *= near;
  vec3 ground = mix(background, color.rgb * (0.68 + 0.32 * sunlight()), color.a);
  pixel = vec4(mix(background, ground + lines, near * near), 1);
}
)";

/// Lines arrive as ribbons in clip space, with each vertex's distance from the middle in pixels.
inline constexpr const char* line_vertex = R"(
layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 vertex_color;
layout(location = 2) in vec2 vertex_edge;
out vec4 color;
out vec2 edge;

void main() {
  color = vertex_color;
  edge = vertex_edge;
  gl_Position = vertex;
}
)";

inline constexpr const char* line_fragment = R"(
in vec4 color;
in vec2 edge;
uniform float opacity;
out vec4 pixel;

void main() { pixel = vec4(color.rgb, opacity * color.a * clamp(edge.y - abs(edge.x), 0.0, 1.0)); }
)";

inline constexpr const char* cover_vertex = R"(
layout(location = 0) in vec3 vertex;
out vec2 uv;

void main() {
  uv = 0.5 + 0.5 * vertex.xy;
  gl_Position = vec4(vertex, 1);
}
)";

/// Shows a picture. With FILTERED it blurs each edge along itself, from whole pixels alone, which
/// software GL reads four times as quickly as interpolated ones.
inline constexpr const char* picture_fragment = R"(
in vec2 uv;
uniform sampler2D image;
uniform vec2 pixel_size;
out vec4 pixel;

vec3 at(vec2 pixels) { return texture(image, uv + pixels * pixel_size).rgb; }

void main() {
  vec3 color = at(vec2(0));
#ifdef FILTERED
  vec3 east = at(vec2(1, 0)), west = at(vec2(-1, 0));
  vec3 north = at(vec2(0, 1)), south = at(vec2(0, -1));
  float across = dot(abs(east - west), vec3(1)), up = dot(abs(north - south), vec3(1));
  float strongest = max(across, up) + 0.05;
  vec2 along = up > across ? vec2(2, 0) : vec2(0, 2);
  // The pixel at a stair's corner takes from all its neighbours; the next, from along the edge.
  color = mix(color, 0.5 * (at(along) + at(-along)), 0.4 * abs(up - across) / strongest);
  color = mix(color, 0.25 * (east + west + north + south), 0.75 * min(across, up) / strongest);
#endif
  pixel = vec4(color, 1);
}
)";

}  // namespace armlab::gui::shaders
