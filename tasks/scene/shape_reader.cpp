#include "tasks/scene/shape_reader.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "engine/io/limits.h"
#include "engine/math/angles.h"
#include "tasks/scene/scene_values.h"

namespace armlab {
namespace {

/// `{radius: r, length: l}` or `[r, l]`.
std::pair<double, double> read_radius_and_length(const Yaml& node) {
  if (node.is_list() && node.items().size() == 2) {
    return {read_positive(node.items()[0]), read_positive(node.items()[1])};
  }
  if (!node.is_map()) node.fail("write {radius: …, length: …}");
  node.allow_keys({"radius", "length"});
  return {read_positive(node.at("radius")), read_positive(node.at("length"))};
}

Shape read_primitive(const std::string& kind, const Yaml& node) {
  if (kind == "plane") return Shape::plane();
  if (kind == "box") {
    const Vector3 size = read_vector3(node);
    if (size.minCoeff() <= 0) node.fail("each edge of a box must be longer than 0");
    return Shape::box(size);
  }
  if (kind == "sphere") {
    if (node.is_map()) node.allow_keys({"radius"});
    return Shape::sphere(read_positive(node.is_map() ? node.at("radius") : node));
  }
  const auto [radius, length] = read_radius_and_length(node);
  return kind == "cylinder" ? Shape::cylinder(radius, length) : Shape::capsule(radius, length);
}

/// One entry's shapes: a primitive, or all the pieces of a mesh file.
Link read_pieces(const Yaml& part, const ScenePaths& paths, ModelCache& cache, BodySource& source) {
  std::vector<std::string> kinds;
  for (const std::string& kind : shape_keys()) {
    if (part.find(kind)) kinds.push_back(kind);
  }
  if (kinds.empty()) part.fail(fmt::format("give its shape: {}", fmt::join(shape_keys(), ", ")));
  if (kinds.size() > 1) {
    part.fail(fmt::format("it is both {} and {}; list several under `shapes`", kinds[0], kinds[1]));
  }
  const Yaml geometry = part.at(kinds[0]);
  const auto scale = part.find("scale");
  if (kinds[0] != "mesh") {
    if (scale) scale->fail("only a mesh or a file can be scaled");
    const Shape shape = read_primitive(kinds[0], geometry);
    return {.visuals = {shape}, .collisions = {shape}};
  }
  Vector3 factors = Vector3::Ones();
  if (scale) factors = scale->is_list() ? read_vector3(*scale) : factors * read_positive(*scale);
  if (factors.prod() == 0) scale->fail("a scale of 0 flattens the mesh");
  const std::string file = paths.path(geometry).string();
  source.mesh_files.push_back(at_node(geometry, [&] { return cache.mesh(file, factors); }));
  return {.visuals = source.mesh_files.back().visuals,
          .collisions = source.mesh_files.back().collisions};
}

/// A shape's own value for the key, or else its body's.
std::optional<Yaml> own_or_shared(const Yaml& part, const Yaml& body, std::string_view key) {
  return part.find(key) ? part.find(key) : body.find(key);
}

void add_pieces(const std::vector<Shape>& pieces, const Pose& pose, const Yaml& part,
                const Yaml& body, const ScenePaths& paths, std::vector<Shape>& shapes) {
  for (Shape shape : pieces) {
    shape.pose = pose;
    if (const auto color = own_or_shared(part, body, "color")) shape.color = read_color(*color);
    if (const auto texture = part.find("texture")) shape.texture = paths.path(*texture).string();
    shapes.push_back(std::move(shape));
  }
}

/// A mesh counts as the box round it.
double shape_volume(Shape shape) {
  const double disc = pi * shape.radius * shape.radius;
  if (shape.type == Shape::Type::sphere || shape.type == Shape::Type::capsule) {
    return disc * (shape.length + shape.radius * 4 / 3);
  }
  if (shape.type == Shape::Type::cylinder) return disc * shape.length;
  shape.pose.setIdentity();
  return bounds(shape).volume();
}

Inertia shared_inertia(const std::vector<Shape>& solids, double mass,
                       const std::vector<double>& shares) {
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  if (!(total > 0)) throw Error("no solid shape carries this mass");
  Inertia inertia;
  for (std::size_t i = 0; i < solids.size(); ++i) {
    if (solids[i].type == Shape::Type::plane) throw Error("a plane is fixed, and has no mass");
    if (shares[i] > 0) inertia = inertia + solid_inertia(solids[i], mass * (shares[i] / total));
  }
  return inertia;
}

Inertia read_shared_inertia(const Yaml& node, const std::vector<Shape>& solids,
                            const std::vector<double>& shares) {
  const double mass = read_non_negative(node);
  if (mass == 0) return {};
  if (!shares.empty() && shares.size() != solids.size()) {
    node.fail("give a mass_share to each of the shapes, or to none");
  }
  return at_node(node, [&] {
    return shares.empty() ? uniform_inertia(solids, mass) : shared_inertia(solids, mass, shares);
  });
}

}  // namespace

const std::vector<std::string>& shape_keys() {
  static const std::vector<std::string> keys{"box",     "sphere", "cylinder",
                                             "capsule", "plane",  "mesh"};
  return keys;
}

Inertia uniform_inertia(const std::vector<Shape>& solids, double mass) {
  std::vector<double> volumes;
  for (const Shape& solid : solids) {
    volumes.push_back(solid.type == Shape::Type::plane ? 1 : shape_volume(solid));
  }
  return shared_inertia(solids, mass, volumes);
}

Color read_color(const Yaml& node) {
  const std::vector<double> numbers = node.numbers();
  Color color{0, 0, 0, 1};
  for (std::size_t i = 0; i < std::max<std::size_t>(numbers.size(), 3); ++i) {
    if (i >= numbers.size() || i >= color.size() || numbers[i] < 0 || numbers[i] > 1) {
      node.fail("write [red, green, blue] or [red, green, blue, opacity], each from 0 to 1");
    }
    color[i] = static_cast<float>(numbers[i]);
  }
  return color;
}

Link read_shaped_link(const Yaml& node, const ScenePaths& paths, ModelCache& cache,
                      BodySource& source) {
  const auto list = node.find("shapes");
  const std::vector<Yaml> parts = list ? list->items() : std::vector{node};
  if (parts.size() > limits::shapes) {
    list->fail(fmt::format("more than the limit of {} shapes", limits::shapes));
  }
  std::vector<std::string> keys = with_pose_keys(shape_keys());
  keys.insert(keys.end(), {"scale", "color", "texture", "mass_share", "collide", "visible"});

  Link link;
  std::vector<double> shares;
  for (const Yaml& part : parts) {
    if (list) part.allow_keys(keys);
    const Link pieces = read_pieces(part, paths, cache, source);
    const Pose pose = list ? read_pose(part) : Pose::Identity();
    const auto visible = own_or_shared(part, node, "visible");
    if (!visible || visible->boolean())
      add_pieces(pieces.visuals, pose, part, node, paths, link.visuals);
    const auto collide = own_or_shared(part, node, "collide");
    if (collide && !collide->boolean()) continue;
    add_pieces(pieces.collisions, pose, part, node, paths, link.collisions);
    if (const auto share = part.find("mass_share")) {
      const std::size_t count = pieces.collisions.size();
      shares.insert(shares.end(), count, read_non_negative(*share) / static_cast<double>(count));
    }
  }
  if (const auto mass = node.find("mass"); mass && !node.find("inertia")) {
    link.inertia = read_shared_inertia(*mass, link.collisions, shares);
  }
  return link;
}

}  // namespace armlab
