#include "gui/panels/handle.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "armlab/kinematics.h"
#include "gui/render/overlays.h"
#include "tasks/judging/quantity.h"

namespace armlab::gui {
namespace {

double distance_to_stroke(const std::vector<Vector2>& stroke, const Vector2& point) {
  double nearest = (stroke.front() - point).norm();
  for (std::size_t i = 1; i < stroke.size(); ++i) {
    const Vector2 along = stroke[i] - stroke[i - 1];
    const double share = along.dot(point - stroke[i - 1]) / std::max(along.squaredNorm(), 1e-9);
    nearest =
        std::min(nearest, (stroke[i - 1] + std::clamp(share, 0.0, 1.0) * along - point).norm());
  }
  return nearest;
}

/// Empty where the frame gets close enough that the eye could not tell.
std::string shortfall_text(const Handle& handle) {
  if (!handle.pose) return {};
  if (handle.reach.position_error > 1e-3) {
    return "Out of reach by " + quantity_text(handle.reach.position_error, "m");
  }
  if (handle.oriented && handle.reach.rotation_error > 0.01) {
    return "Out of reach by " + quantity_text(handle.reach.rotation_error, "rad");
  }
  return {};
}

}  // namespace

void HandleControl::place(const Workspace& work, const Snapshot& snapshot, const Camera& camera,
                          ImVec2 origin) {
  camera_ = camera;
  origin_ = origin;
  base_ = snapshot.bodies[0].pose;
  const Steering* const steering = work.session.steering();
  const Pose reached =
      base_ * forward_kinematics(*work.session.scene().robot.model,
                                 steering ? steering->q : snapshot.bodies[0].q, work.handle.frame);
  reached_ = reached.translation();
  pose_ = work.handle.pose.value_or(reached);

  const Vector3 centre = pose_.translation();
  const double size = px(58) * camera.pixel_size(centre);
  parts_.clear();
  add_part(Kind::ball, 0, {centre});
  for (int axis = 0; axis < 3; ++axis) {
    const Vector3 direction = Vector3::Unit(axis);
    add_part(Kind::arrow, axis, {centre + 0.25 * size * direction, centre + size * direction});
    if (!work.handle.oriented) continue;
    constexpr int sides = 40;
    Polyline ring;
    for (int i = 0; i <= sides; ++i) {
      const Eigen::AngleAxisd turn(2 * std::numbers::pi * i / sides, direction);
      ring.push_back(centre + 0.7 * size * (turn * Vector3::Unit((axis + 1) % 3)));
    }
    add_part(Kind::ring, axis, ring);
  }
}

void HandleControl::add_part(Kind kind, int axis, const Polyline& points) {
  Part part{kind, axis};
  for (const Vector3& point : points) {
    const std::optional<Vector2> pixel = camera_.pixel_of(point);
    if (!pixel) return;
    part.pixels.push_back(*pixel);
  }
  // An arrow that points at the eye cannot be dragged along.
  if (kind == Kind::arrow && (part.pixels[1] - part.pixels[0]).norm() < px(8)) return;
  parts_.push_back(std::move(part));
}

bool HandleControl::grab(const Vector2& mouse) {
  held_.reset();
  double nearest = px(7);
  for (const Part& part : parts_) {
    const double distance =
        distance_to_stroke(part.pixels, mouse) - (part.kind == Kind::ball ? px(7) : 0);
    if (distance >= nearest) continue;
    nearest = distance;
    held_ = part;
  }
  pose_when_grabbed_ = pose_;
  mouse_when_grabbed_ = mouse;
  return held_.has_value();
}

std::optional<Vector3> HandleControl::point_under(const Vector2& mouse) const {
  const Ray ray = camera_.ray_through(mouse);
  const Vector3 centre = pose_when_grabbed_.translation();
  const Vector3 axis = Vector3::Unit(held_->axis);
  if (held_->kind == Kind::ball) return ray.meet(centre, camera_.forward());
  if (held_->kind == Kind::ring) return ray.meet(centre, axis);
  const auto point = ray.meet(centre, axis.cross(camera_.forward()).cross(axis).normalized());
  if (!point) return std::nullopt;
  return centre + axis.dot(*point - centre) * axis;
}

void HandleControl::drag(Workspace& work, const Vector2& mouse) {
  const std::optional<Vector3> from = point_under(mouse_when_grabbed_);
  const std::optional<Vector3> to = point_under(mouse);
  if (!from || !to || (mouse == mouse_when_grabbed_ && pose_.isApprox(pose_when_grabbed_))) return;
  Pose pose = pose_when_grabbed_;
  if (held_->kind == Kind::ring) {
    const Vector3 axis = Vector3::Unit(held_->axis);
    const Vector3 a = *from - pose.translation();
    const Vector3 b = *to - pose.translation();
    pose.linear() =
        Eigen::AngleAxisd(std::atan2(a.cross(b).dot(axis), a.dot(b)), axis) * pose.linear();
  } else {
    pose.translation() += *to - *from;
  }
  Session& session = work.session;
  Handle& handle = work.handle;
  if (handle.pose && handle.pose->isApprox(pose)) return;
  session.attempt([&] {
    handle.reach =
        reach_for(session.scene(), base_, handle.frame, pose, handle.oriented, session.steered_q());
    handle.pose = pose;
    session.steer(handle.reach.q);
  });
}

ImVec2 HandleControl::on_screen(const Vector2& pixel) const {
  return origin_ + ImVec2(static_cast<float>(pixel.x()), static_cast<float>(pixel.y()));
}

void HandleControl::draw(const Workspace& work, bool in_use) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto is_lit = [&](const Part& part) {
    return in_use && held_ && held_->kind == part.kind && held_->axis == part.axis;
  };
  for (const Part& part : parts_) {
    if (part.kind == Kind::ball) continue;
    const ImU32 color = is_lit(part) ? ink::text : ink_of(axis_colors[part.axis]);
    for (const Vector2& pixel : part.pixels) list.PathLineTo(on_screen(pixel));
    list.PathStroke(color, 0, px(part.kind == Kind::arrow ? 3 : 2));
    if (part.kind != Kind::arrow) continue;
    const Vector2 along = px(6) * (part.pixels[1] - part.pixels[0]).normalized();
    const Vector2 across(-along.y(), along.x());
    list.AddTriangleFilled(on_screen(part.pixels[1] + 1.6 * along),
                           on_screen(part.pixels[1] - 0.6 * along + across),
                           on_screen(part.pixels[1] - 0.6 * along - across), color);
  }
  if (parts_.empty() || parts_.front().kind != Kind::ball) return;

  const ImVec2 centre = on_screen(parts_.front().pixels[0]);
  const std::string shortfall = shortfall_text(work.handle);
  if (!shortfall.empty()) {
    if (const auto pixel = camera_.pixel_of(reached_))
      list.AddLine(centre, on_screen(*pixel), ink::bad, px(2));
    const ImVec2 size = text_size(shortfall, fonts().strong);
    const float last_x = origin_.x + static_cast<float>(camera_.width()) - size.x - px(12);
    const ImVec2 at(std::max(std::min(centre.x - 0.5F * size.x, last_x), origin_.x + px(12)),
                    centre.y + px(50));
    list.AddRectFilled(at - ImVec2(px(8), px(4)), at + size + ImVec2(px(8), px(4)),
                       faded(ink::panel, 0.9F), px(5));
    draw_text(at, shortfall, ink::bad, fonts().strong);
    landmarks()["out of reach"] = {at, at + size};
  }
  list.AddCircleFilled(centre, px(9), is_lit(parts_.front()) ? ink::text : ink::panel);
  list.AddCircleFilled(centre, px(7), shortfall.empty() ? ink::good : ink::bad);
  landmarks()["handle"] = {centre, centre};
}

}  // namespace armlab::gui
