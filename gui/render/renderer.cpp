#include "gui/render/renderer.h"

#include <fmt/format.h>
#include <stb_image.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>

#include "gui/render/gl.h"
#include "gui/render/primitives.h"
#include "gui/render/shaders.h"

namespace armlab::gui {
namespace {

constexpr Color background_color{0.135F, 0.16F, 0.205F, 1};
constexpr Color default_floor_color{0.33F, 0.375F, 0.445F, 1};

struct QualitySettings {
  bool multisampled = false;
  bool filtered = false;
  int shadow_size = 0;
  int shadow_taps = 0;
  /// How far, in pixels, a curved surface's flat faces may stray from it.
  double tolerance = 0.8;
};

constexpr std::array<QualitySettings, 4> quality_settings{
    {{},
     {.shadow_size = 768, .shadow_taps = 1},
     {.filtered = true, .shadow_size = 768, .shadow_taps = 1, .tolerance = 0.5},
     {.multisampled = true, .shadow_size = 2048, .shadow_taps = 3, .tolerance = 0.12}}};

struct LitPrograms {
  explicit LitPrograms(int shadow_taps)
      : defines(fmt::format("#define SHADOW_TAPS {}\n", shadow_taps)),
        painted(defines, shaders::solid_vertex, lit(shaders::solid_fragment)),
        textured(defines + "#define TEXTURED", shaders::solid_vertex, lit(shaders::solid_fragment)),
        floor(defines, shaders::solid_vertex, lit(shaders::floor_fragment)) {}

  static std::string lit(const char* fragment) { return std::string(shaders::lighting) + fragment; }

  std::string defines;
  Program painted;
  Program textured;
  Program floor;
};

/// The sun's direction, and the box in its axes that the shadow map covers.
struct Sun {
  Vector3 direction;
  Eigen::Matrix4d map_from_world = Eigen::Matrix4d::Identity();  ///< Onto the unit cube.
  double span = 1;
};

bool casts_shadow(const Solid& solid) {
  return solid.role == Solid::Role::body && solid.color[3] > 0.5F;
}

Sun place_sun(const Drawing& drawing, const View& view) {
  const Camera from_sun({.distance = 1, .azimuth = drawing.light_azimuth, .elevation = 1.02}, 1, 1);
  Pose X_SW = Pose::Identity();
  X_SW.linear() << from_sun.right().transpose(), from_sun.up().transpose(),
      from_sun.forward().transpose();
  Sun sun{.direction = -from_sun.forward()};

  Eigen::AlignedBox3d box;
  for (Solid solid : drawing.solids) {
    solid.pose = X_SW * solid.pose;
    if (casts_shadow(solid)) box.extend(bounds_of(solid));
  }
  // Shadows out of sight would only take sharpness from those in it.
  const Vector3 in_sight(1.5 * view.distance, 1.5 * view.distance, unlimited);
  box.clamp({X_SW * view.target - in_sight, X_SW * view.target + in_sight});
  if (box.isEmpty()) box = {Vector3::Zero(), Vector3::Ones()};

  // The box moves in coarse steps, or the shadows' edges would crawl whenever anything moved.
  const double step = std::exp2(std::ceil(std::log2(box.sizes().head<2>().maxCoeff() + 1e-3))) / 16;
  const Vector3 low = step * (box.min() / step).array().floor() - 0.25 * step;
  const Vector3 high = step * (box.max() / step).array().ceil() + 0.25 * step;
  sun.span = (high - low).head<2>().maxCoeff();
  const Vector3 scale = (high - low).cwiseInverse();
  sun.map_from_world.topLeftCorner<3, 3>() = scale.asDiagonal() * X_SW.linear();
  sun.map_from_world.topRightCorner<3, 1>() = -low.cwiseProduct(scale);
  return sun;
}

/// Each stretch of a line as a ribbon that faces the camera, for shaders::line_vertex.
void fill_ribbons(Triangles& ribbons, const std::vector<Line>& lines, const Camera& camera) {
  const Eigen::Matrix4d clip_from_world = camera.clip_from_world();
  const Vector2 half_size(0.5 * camera.width(), 0.5 * camera.height());
  const double scale = std::max(0.6, std::min(camera.width(), camera.height()) / 720.0);
  std::vector<float> vertices;
  std::vector<std::array<int, 3>> triangles;
  for (const Line& line : lines) {
    const double reach = 0.5 * scale * line.width + 0.5;
    std::optional<Eigen::Vector3d> last;
    for (const Vector3& point : line.points) {
      const Eigen::Vector4d clip = clip_from_world * point.homogeneous();
      if (!(clip.w() > camera.near_plane())) {
        last.reset();
        continue;
      }
      const Vector3 here = clip.head<3>() / clip.w();
      if (!last) last = here;
      const Vector2 along = (here - *last).head<2>().cwiseProduct(half_size);
      if (along.norm() < 3 && &point != &line.points.back()) continue;
      const Vector2 across = Vector2(-along.y(), along.x()).normalized().cwiseQuotient(half_size);
      const int first = static_cast<int>(vertices.size()) / 10;
      for (const Vector3& end : {*last, here}) {
        for (const double side : {-reach, reach}) {
          const Vector2 p = end.head<2>() + side * across;
          for (const double x : {p.x(), p.y(), end.z(), 1.0}) vertices.push_back(float(x));
          vertices.insert(vertices.end(), line.color.begin(), line.color.end());
          vertices.insert(vertices.end(), {float(side), float(reach)});
        }
      }
      triangles.push_back({first, first + 1, first + 2});
      triangles.push_back({first + 2, first + 1, first + 3});
      last = here;
    }
  }
  ribbons.fill(vertices, triangles);
}

void resize(std::optional<Canvas>& canvas, Canvas::Kind kind, int width, int height) {
  if (!canvas || !canvas->has_size(width, height)) canvas.emplace(kind, width, height);
}

}  // namespace

struct Renderer::State {
  Program depth_program{"", shaders::solid_vertex, shaders::depth_fragment};
  Program line_program{"", shaders::line_vertex, shaders::line_fragment};
  Program copy_program{"", shaders::cover_vertex, shaders::picture_fragment};
  Program filter_program{"#define FILTERED", shaders::cover_vertex, shaders::picture_fragment};
  std::map<int, LitPrograms> lit_programs;
  std::map<int, std::optional<Canvas>> shadow_maps;
  std::optional<Canvas> samples;

  std::optional<Canvas> picture;
  Triangles ribbons{4, 4, 2};
  Triangles cover{
      Mesh{.vertices = {{-1, -1, 0}, {3, -1, 0}, {-1, 3, 0}}, .triangles = {{0, 1, 2}}}};
  std::map<std::pair<Solid::Form, int>, Triangles> primitives;
  std::map<std::weak_ptr<const Mesh>, Triangles, std::owner_less<>> meshes;
  std::map<std::string, std::optional<Texture>> textures;

  // Of the picture being drawn.
  Camera camera{View{.distance = 1}, 1, 1};
  QualitySettings settings;
  const LitPrograms* programs = nullptr;

  /// Null where the file is no image: the solid then shows its plain colour.
  const Texture* texture(const std::string& file) {
    if (file.empty()) return nullptr;
    const auto [entry, is_new] = textures.try_emplace(file);
    if (is_new) {
      int width = 0;
      int height = 0;
      stbi_set_flip_vertically_on_load(1);
      if (stbi_uc* const rgb = stbi_load(file.c_str(), &width, &height, nullptr, 3)) {
        entry->second.emplace(width, height, rgb, true);
        stbi_image_free(rgb);
      }
    }
    return entry->second ? &*entry->second : nullptr;
  }

  /// A curved form gets as many sides as its size in the picture calls for.
  const Triangles& triangles(const Solid& solid) {
    if (solid.mesh) return meshes.try_emplace(solid.mesh, *solid.mesh).first->second;
    const double radius = solid.half.x() / camera.pixel_size(solid.pose.translation());
    const double needed = std::numbers::pi * std::sqrt(radius / (2 * settings.tolerance));
    const int sides = 4 * static_cast<int>(std::ceil(needed < 64 ? std::max(needed, 8.0) / 4 : 16));
    const std::pair key(solid.form, sides);
    if (!primitives.contains(key)) primitives.try_emplace(key, unit_mesh(solid.form, sides));
    return primitives.at(key);
  }

  void draw_geometry(const Program& program, const Solid& solid) {
    // Meshes from files are not always closed, nor wound the right way.
    solid.mesh ? glDisable(GL_CULL_FACE) : glEnable(GL_CULL_FACE);
    program.set("world_from_solid", solid.pose.matrix());
    // Thin triangles are dear in software, and a bevel of a pixel only sparkles without samples.
    const bool fine = settings.multisampled || solid.form == Solid::Form::capsule ||
                      solid.rounding > 2.5 * camera.pixel_size(solid.pose.translation());
    const double rounding = fine ? solid.rounding : 0;
    program.set("core", Vector3(solid.half.array() - rounding));
    program.set("rounding", rounding);
    triangles(solid).draw();
  }

  void draw_lit(const Solid& solid) {
    const Texture* const image = texture(solid.texture);
    const Program& program = image ? programs->textured : programs->painted;
    if (image) glBindTexture(GL_TEXTURE_2D, image->id());
    program.use();
    program.set("color", solid.color);
    program.set("glow", solid.role == Solid::Role::ghost    ? 0.6
                        : solid.role == Solid::Role::marker ? 0.55
                                                            : 0.0);
    draw_geometry(program, solid);
  }

  void draw_shadow_map(const Drawing& drawing, const Sun& sun, int size) {
    std::optional<Canvas>& map = shadow_maps[size];
    resize(map, Canvas::Kind::shadow_map, size, size);
    map->bind();
    glClear(GL_DEPTH_BUFFER_BIT);
    Eigen::Matrix4d clip_from_world = sun.map_from_world;
    clip_from_world.topRows<3>() *= 2;
    clip_from_world.topRightCorner<3, 1>().array() -= 1;
    depth_program.use();
    depth_program.set("clip_from_world", clip_from_world);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1.5F, 2);
    for (const Solid& solid : drawing.solids) {
      if (casts_shadow(solid)) draw_geometry(depth_program, solid);
    }
    glDisable(GL_POLYGON_OFFSET_FILL);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, map->texture());
    glActiveTexture(GL_TEXTURE0);
  }

  void set_light(const Sun& sun) {
    programs = &lit_programs.try_emplace(settings.shadow_taps, settings.shadow_taps).first->second;
    const double texel = 1.0 / std::max(settings.shadow_size, 1);
    for (const Program* program : std::array<const Program*, 4>{
             &programs->painted, &programs->textured, &programs->floor, &depth_program}) {
      program->use();
      program->set("clip_from_world", camera.clip_from_world());
      program->set("shadow_from_world", sun.map_from_world);
      program->set("shadow_map", 1);
      program->set("shadow_step", 1.5 * texel);
      program->set("shadow_texel", (0.5 + settings.shadow_taps) * texel * sun.span);
      program->set("eye", camera.eye());
      program->set("light", sun.direction);
      program->set("focus", camera.view().target);
      program->set("falloff", 0.9 / std::pow(camera.view().distance, 2));
    }
  }

  /// It fades out far from the camera's target, and hides nothing: what sinks into it still shows.
  void draw_floor(const Floor& floor) {
    const View& view = camera.view();
    const double reach = 4.5 * view.distance + std::abs(view.target.z() - floor.height);
    const Vector3 centre(view.target.x(), view.target.y(), floor.height);
    Color color = floor.color.value_or(default_floor_color);
    color[3] = floor.solid && camera.eye().z() > floor.height ? 1 : 0;
    const Program& program = programs->floor;
    program.use();
    program.set("color", color);
    program.set("background", Vector3(Eigen::Vector3f(background_color.data()).cast<double>()));
    program.set("centre", centre);
    program.set("reach", reach);
    program.set("cell", view.distance < 0.8 ? 0.02 : view.distance < 30 ? 0.2 : 2.0);
    glDepthRange(1, 1);
    draw_geometry(program, {.pose = make_pose(centre), .half = {reach, reach, 0}});
    glDepthRange(0, 1);
  }

  /// Only the nearest surface of each group is blended in, so inner faces do not clutter it.
  void draw_see_through(const std::vector<const Solid*>& solids) {
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    depth_program.use();
    for (const Solid* solid : solids) draw_geometry(depth_program, *solid);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    for (const Solid* solid : solids) draw_lit(*solid);
  }

  /// A line shows faintly through whatever hides it.
  void draw_lines(const std::vector<Line>& lines) {
    fill_ribbons(ribbons, lines, camera);
    line_program.use();
    glDisable(GL_CULL_FACE);
    glDepthMask(GL_FALSE);
    for (const GLenum test : {GL_GREATER, GL_LEQUAL}) {
      glDepthFunc(test);
      line_program.set("opacity", test == GL_GREATER ? 0.3 : 1.0);
      ribbons.draw();
    }
    glDepthMask(GL_TRUE);
  }

  void draw_scene(const Drawing& drawing) {
    std::vector<const Solid*> opaque;
    std::vector<const Solid*> glass;
    std::vector<const Solid*> ghosts;
    std::vector<const Solid*> markers;
    for (const Solid& solid : drawing.solids) {
      (solid.role == Solid::Role::marker  ? markers
       : solid.role == Solid::Role::ghost ? ghosts
       : solid.color[3] < 1               ? glass
                                          : opaque)
          .push_back(&solid);
    }
    // Near things first, and large ones last: hidden pixels are not shaded.
    std::ranges::stable_sort(opaque, {}, [&](const Solid* solid) {
      const Eigen::AlignedBox3d box = bounds_of(*solid);
      return (box.center() - camera.eye()).norm() + (box.diagonal().norm() > 1.5 ? 1e6 : 0);
    });
    std::ranges::stable_sort(glass, std::greater(), [&](const Solid* solid) {
      return (bounds_of(*solid).center() - camera.eye()).norm();
    });

    for (const Solid* solid : opaque) draw_lit(*solid);
    draw_floor(drawing.floor);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    draw_lines(drawing.lines);
    // A ghost gives way to the body that has reached it, rather than flickering through it.
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 600);
    draw_see_through(ghosts);
    glDisable(GL_POLYGON_OFFSET_FILL);
    glDepthMask(GL_FALSE);
    for (const Solid* solid : glass) draw_lit(*solid);
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);
    if (!markers.empty()) glClear(GL_DEPTH_BUFFER_BIT);
    for (const Solid* solid : markers) draw_lit(*solid);
  }
};

Renderer::Renderer() : state_(std::make_unique<State>()) {}

Renderer::~Renderer() = default;

void Renderer::draw(const Drawing& drawing, const Camera& camera, Quality quality) {
  State& state = *state_;
  const QualitySettings& settings = state.settings = quality_settings[static_cast<int>(quality)];
  std::erase_if(state.meshes, [](const auto& entry) { return entry.first.expired(); });
  state.camera = camera;
  resize(state.picture, Canvas::Kind::picture, camera.width(), camera.height());
  if (settings.multisampled) {
    resize(state.samples, Canvas::Kind::multisampled, camera.width(), camera.height());
  }

  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  const Sun sun = place_sun(drawing, camera.view());
  if (settings.shadow_size > 0) state.draw_shadow_map(drawing, sun, settings.shadow_size);
  state.set_light(sun);

  (settings.multisampled ? state.samples : state.picture)->bind();
  glClearColor(background_color[0], background_color[1], background_color[2], 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  state.draw_scene(drawing);
  glDisable(GL_DEPTH_TEST);
  glDisable(GL_CULL_FACE);
  if (settings.multisampled) state.samples->copy_to(*state.picture);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void Renderer::show(int x, int y, int width, int height) {
  State& state = *state_;
  const Program& program = state.settings.filtered ? state.filter_program : state.copy_program;
  program.use();
  program.set("pixel_size", Vector2(1.0 / state.camera.width(), 1.0 / state.camera.height()));
  glBindTexture(GL_TEXTURE_2D, state.picture->texture());
  const GLint filter = state.picture->has_size(width, height) ? GL_NEAREST : GL_LINEAR;
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
  glViewport(x, y, width, height);
  glDisable(GL_BLEND);
  glDisable(GL_SCISSOR_TEST);
  state.cover.draw();
}

Image Renderer::image() {
  const int width = state_->camera.width();
  const int height = state_->camera.height();
  const Canvas shown(Canvas::Kind::picture, width, height);
  shown.bind();
  show(0, 0, width, height);
  return read_pixels(width, height);
}

}  // namespace armlab::gui
