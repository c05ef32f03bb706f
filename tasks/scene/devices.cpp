#include "tasks/scene/devices.h"

#include <fmt/format.h>

#include "engine/io/limits.h"
#include "engine/math/angles.h"
#include "tasks/scene/scene_values.h"

namespace armlab {
namespace {

int robot_link(const Yaml& name, const Scene& scene) {
  return link_named(*scene.robot.model, name.text(), name);
}

void read_closure_end(const Yaml& node, const Scene& scene, BodyId& body, int& link,
                      Vector3& point) {
  node.allow_keys({"body", "link", "position"});
  if (const auto name = node.find("body")) {
    body = at_node(*name, [&] { return scene.body_id(name->text()); });
  }
  if (const auto name = node.find("link")) {
    link = link_named(*scene.body(body).model, name->text(), *name);
  }
  if (const auto position = node.find("position")) point = read_vector3(*position);
}

/// Upright; where it looks straight up or down, +y is at the top of the picture.
Matrix3 looking_along(const Vector3& sight) {
  const Vector3 z = sight.normalized();
  const Vector3 up = z.head<2>().norm() < 1e-9 ? Vector3::UnitY() : Vector3::UnitZ();
  const Vector3 x = z.cross(up).normalized();
  return (Matrix3() << x, z.cross(x), z).finished();
}

int read_pixels(const Yaml& node) {
  if (node.integer() < 1 || node.integer() > limits::camera_pixels) {
    node.fail(fmt::format("give from 1 to the limit of {} pixels", limits::camera_pixels));
  }
  return node.integer();
}

}  // namespace

std::vector<SceneCup> read_cups(const Yaml& node, const Scene& scene) {
  std::vector<SceneCup> cups;
  for (const auto& [name, entry] : node.entries()) {
    entry.allow_keys({"link", "radius", "max_force", "max_tilt", "stiffness", "friction"});
    Cup cup{.link = robot_link(entry.at("link"), scene)};
    for (const auto& [key, value] :
         {std::pair{"radius", &cup.radius}, std::pair{"max_force", &cup.max_force},
          std::pair{"max_tilt", &cup.max_tilt}, std::pair{"stiffness", &cup.stiffness},
          std::pair{"friction", &cup.friction}}) {
      if (const auto given = entry.find(key)) *value = read_positive(*given);
    }
    cups.push_back({name, cup});
  }
  return cups;
}

std::vector<SceneClosure> read_closures(const Yaml& node, const Scene& scene) {
  std::vector<SceneClosure> closures;
  for (const auto& [name, entry] : node.entries()) {
    entry.allow_keys({"a", "b"});
    Closure closure;
    read_closure_end(entry.at("a"), scene, closure.body_a, closure.link_a, closure.point_a);
    read_closure_end(entry.at("b"), scene, closure.body_b, closure.link_b, closure.point_b);
    if (closure.body_a == closure.body_b && closure.link_a == closure.link_b) {
      entry.fail("a and b are on the same link; name another `link` or `body`");
    }
    closures.push_back({name, closure});
  }
  return closures;
}

std::optional<RayCamera> read_camera(const Yaml& node, const Scene& scene) {
  if (node.entries().empty()) return std::nullopt;
  node.allow_keys(with_pose_keys({"link", "look_at", "width", "height", "field_of_view", "range"}));
  RayCamera camera{.pose = read_pose(node)};
  if (const auto link = node.find("link")) camera.link = robot_link(*link, scene);
  if (const auto point = node.find("look_at")) {
    const Vector3 sight = read_vector3(*point) - camera.pose.translation();
    if (sight.norm() < 1e-9) point->fail("this is the camera's own position; look elsewhere");
    if (node.find("rpy") || node.find("yaw") || node.find("rotation")) {
      point->fail("give look_at or a rotation, not both");
    }
    camera.pose.linear() = looking_along(sight);
  }
  if (const auto width = node.find("width")) camera.width = read_pixels(*width);
  if (const auto height = node.find("height")) camera.height = read_pixels(*height);
  if (const auto range = node.find("range")) camera.range = read_positive(*range);
  if (const auto angle = node.find("field_of_view")) {
    camera.field_of_view = read_positive(*angle);
    if (camera.field_of_view >= pi) angle->fail("it must be under π rad; for degrees, write 45deg");
  }
  return camera;
}

}  // namespace armlab
