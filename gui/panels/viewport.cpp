#include "gui/panels/viewport.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gui/render/picking.h"

namespace armlab::gui {
namespace {

bool same_camera(const Camera& a, const Camera& b) {
  return a.width() == b.width() && a.height() == b.height() && a.eye() == b.eye() &&
         a.view().target == b.view().target;
}

/// Whether the eye could not tell them apart, as while a running robot rests.
bool look_alike(const Snapshot& a, const Snapshot& b) {
  constexpr double tiny = 1e-5;
  const auto same_place = [&](const Snapshot::Body& x, const Snapshot::Body& y) {
    return (x.pose.matrix() - y.pose.matrix()).norm() < tiny && (x.q - y.q).norm() < tiny;
  };
  const auto same_force = [](const Contact& x, const Contact& y) {
    return x.force().isApprox(y.force(), 0.05);
  };
  const auto same_goal = [](const Goal& x, const Goal& y) { return x.pose.isApprox(y.pose); };
  return std::ranges::equal(a.bodies, b.bodies, same_place) &&
         std::ranges::equal(a.contacts, b.contacts, same_force) &&
         std::ranges::equal(a.goals, b.goals, same_goal) && a.planned_paths == b.planned_paths &&
         a.travelled_paths == b.travelled_paths;
}

Camera enlarged(const Camera& camera, double factor) {
  const auto side = [&](int pixels) {
    return std::max(1, static_cast<int>(std::lround(factor * pixels)));
  };
  return {camera.view(), side(camera.width()), side(camera.height())};
}

/// Keeps the eye where it is, so the picture turns but does not jump.
void turn_about(View& view, const Vector3& eye, const Vector3& point) {
  const Vector3 back = eye - point;
  view = {point, back.norm(), std::atan2(back.y(), back.x()), std::asin(back.normalized().z())};
}

}  // namespace

void Viewport::draw(Workspace& work, const Rect& place) {
  const ImVec2 size(std::max(place.size().x, 1.0F), std::max(place.size().y, 1.0F));
  const auto camera = [&] {
    return Camera(work.view, static_cast<int>(size.x), static_cast<int>(size.y));
  };
  ImGui::InvisibleButton("scene", size,
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  landmark("scene");
  const bool has_handle =
      work.tab == free_play_tab && work.handle.frame >= 0 && work.session.run().episode();
  const auto update = [&] {
    refresh(work, camera());
    if (has_handle) handle_.place(work, snapshot_, camera(), place.low);
  };
  update();
  const ImVec2 mouse = ImGui::GetMousePos() - place.low;
  use_mouse(work, camera(), {mouse.x, mouse.y}, has_handle);
  update();

  render(work, camera());
  work.drawing_status = governor_.status();
  show(place);
  inset_.draw(work, place);
  const bool pointing = ImGui::IsItemHovered() && gesture_ == Gesture::none;
  if (has_handle) handle_.draw(work, pointing || gesture_ == Gesture::handle);
  draw_pull(work, camera(), place.low);
}

void Viewport::refresh(const Workspace& work, const Camera& camera) {
  const Session& session = work.session;
  bool moved = false;
  if (std::exchange(revision_, session.revision()) != session.revision()) {
    Snapshot snapshot = session.run().snapshot_at(session.cursor());
    moved = std::exchange(run_, session.runs_started()) != session.runs_started() ||
            !look_alike(snapshot, snapshot_);
    if (moved) snapshot_ = std::move(snapshot);
  }
  if (!moved && same_camera(camera, camera_) && overlays_ == work.overlays) return;
  camera_ = camera;
  overlays_ = work.overlays;
  drawing_ = compose(session.scene(), snapshot_, camera, overlays_);
  changed_at_ = ImGui::GetTime();
  drawn_with_.reset();
}

void Viewport::render(const Workspace& work, const Camera& camera) {
  // The fine picture takes several frames' time, so a short rest within a run does not get one.
  const double patience = work.session.playing() ? 1.5 : 0.3;
  const bool still =
      !work.user_is_busy && gesture_ == Gesture::none && ImGui::GetTime() - changed_at_ > patience;
  governor_.hold(work.quality);
  QualityGovernor::Setting setting = governor_.setting();
  if ((still && !work.quality) || work.wants_screenshot) setting = {Quality::full};
  drawn_in_motion_ = !drawn_with_ && !work.wants_screenshot;
  if (drawn_with_ == setting || (drawn_with_ && !still && !work.wants_screenshot)) return;
  const double density = ImGui::GetIO().DisplayFramebufferScale.x;
  renderer_.draw(drawing_, enlarged(camera, density * setting.resolution), setting.quality);
  drawn_with_ = setting;
}

/// By the renderer's own hand, which is three times as quick in software as a blended image.
void Viewport::show(const Rect& place) {
  place_ = place;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddCallback(
      [](const ImDrawList*, const ImDrawCmd* command) {
        Viewport& self = *static_cast<Viewport*>(command->UserCallbackData);
        const ImGuiIO& io = ImGui::GetIO();
        const auto pixels = [&](float length) {
          return static_cast<int>(std::lround(io.DisplayFramebufferScale.x * length));
        };
        const auto& [low, high] = self.place_;
        self.renderer_.show(pixels(low.x), pixels(io.DisplaySize.y - high.y),
                            pixels(high.x - low.x), pixels(high.y - low.y));
      },
      this);
  list.AddCallback(ImDrawCallback_ResetRenderState, nullptr);
}

void Viewport::frame_took(double seconds) {
  if (drawn_in_motion_) governor_.note(seconds);
}

Image Viewport::picture() {
  renderer_.draw(drawing_, enlarged(camera_, 2), Quality::full);
  drawn_with_.reset();
  return renderer_.image();
}

Viewport::Gesture Viewport::begin_gesture(Workspace& work, const Camera& camera,
                                          const Vector2& mouse, bool has_handle) {
  const ImGuiIO& io = ImGui::GetIO();
  if (!io.MouseDown[ImGuiMouseButton_Left] || io.KeyShift) return Gesture::pan;
  if (has_handle && !io.KeyCtrl && handle_.grab(mouse)) return Gesture::handle;
  const bool twice = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
  if (!io.KeyCtrl && !twice) return Gesture::orbit;

  const std::optional<Pick> picked = pick(drawing_, camera.ray_through(mouse));
  if (picked && !io.KeyCtrl) turn_about(work.view, camera.eye(), picked->point);
  if (!picked || !io.KeyCtrl) return Gesture::none;
  const SceneBody& body = work.session.scene().body(picked->body);
  if (!can_move(body, picked->link)) return Gesture::none;
  const Pose X_WL = links_in_world(*body.model, snapshot_.bodies[picked->body])[picked->link];
  work.session.set_pull(
      Pull{picked->body, picked->link, X_WL.inverse() * picked->point, picked->point});
  return Gesture::pull;
}

void Viewport::use_mouse(Workspace& work, const Camera& camera, const Vector2& mouse,
                         bool has_handle) {
  const ImGuiIO& io = ImGui::GetIO();
  View& view = work.view;
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    view.distance = std::clamp(view.distance * std::pow(0.88, io.MouseWheel), 0.02, 1e4);
  }
  if (ImGui::IsItemActivated()) {
    gesture_ = begin_gesture(work, camera, mouse, has_handle);
    return;
  }
  if (!ImGui::IsItemActive()) {
    if (std::exchange(gesture_, Gesture::none) == Gesture::pull)
      work.session.set_pull(std::nullopt);
    if (has_handle && ImGui::IsItemHovered()) handle_.grab(mouse);
    return;
  }
  const Vector2 moved(io.MouseDelta.x, io.MouseDelta.y);
  if (gesture_ == Gesture::orbit) {
    constexpr double steepest = 1.55;
    view.azimuth -= moved.x() / px(170);
    view.elevation = std::clamp(view.elevation + moved.y() / px(170), -steepest, steepest);
  } else if (gesture_ == Gesture::pan) {
    view.target +=
        camera.pixel_size(view.target) * (moved.y() * camera.up() - moved.x() * camera.right());
  } else if (gesture_ == Gesture::handle && has_handle) {
    handle_.drag(work, mouse);
  } else if (std::optional<Pull> pull = work.session.pull()) {
    pull->anchor =
        camera.ray_through(mouse).meet(pull->anchor, camera.forward()).value_or(pull->anchor);
    work.session.set_pull(pull);
  }
}

void Viewport::draw_pull(const Workspace& work, const Camera& camera, ImVec2 origin) const {
  const std::optional<Pull>& pull = work.session.pull();
  if (!pull) return;
  const RobotModel& model = *work.session.scene().body(pull->body).model;
  const auto grip =
      camera.pixel_of(links_in_world(model, snapshot_.bodies[pull->body])[pull->link] * pull->grip);
  if (!grip) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 from = origin + ImVec2(static_cast<float>(grip->x()), static_cast<float>(grip->y()));
  list.AddLine(from, ImGui::GetMousePos(), ink::caution, px(2));
  list.AddCircleFilled(from, px(4), ink::caution);
  list.AddCircle(ImGui::GetMousePos(), px(6), ink::caution, 0, px(2));
}

}  // namespace armlab::gui
