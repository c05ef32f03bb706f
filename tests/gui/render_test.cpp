#include <algorithm>
#include <array>

#include "engine/io/text.h"
#include "gui/render/offscreen.h"
#include "gui/render/picking.h"
#include "tests/support/support.h"

namespace armlab::gui {
namespace {

using Rgb = std::array<int, 3>;

constexpr int picture_size = 160;
constexpr Color pure_red{1, 0, 0, 1};

SceneBody body_of(const std::string& name, Shape shape, const Vector3& position, const Color& color,
                  bool fixed = false) {
  shape.color = color;
  Link link{.name = name, .visuals = {shape}, .collisions = {shape}};
  return {.name = name,
          .model = std::make_shared<RobotModel>(name, std::vector{link}, std::vector<Joint>{}),
          .start = {make_pose(position)},
          .fixed = fixed};
}

class Rendering : public testing::Test {
 protected:
  Rendering() {
    scene.robot = body_of("cube", Shape::box({0.4, 0.4, 0.4}), {0, 0, 1}, pure_red);
    scene.bodies = {body_of("floor", Shape::plane(), Vector3::Zero(), Shape().color, true)};
    scene.view = {.target = {0, 0, 0.6}, .distance = 4};
  }

  Image draw(const Snapshot& snapshot, const Overlays& overlays = {},
             Quality quality = Quality::full) {
    static OffscreenRenderer& renderer = *new OffscreenRenderer(picture_size, picture_size);
    return renderer.draw(scene, snapshot, scene.view, overlays, quality);
  }
  Image draw() { return draw(snapshot_at_start(scene)); }

  Rgb seen_at(const Image& image, const Vector3& point) const {
    const Vector2 p = *Camera(scene.view, picture_size, picture_size).pixel_of(point);
    const std::uint8_t* rgb = &image.rgb.at(3 * (int(p.y()) * picture_size + int(p.x())));
    return {rgb[0], rgb[1], rgb[2]};
  }

  static bool is_red(const Rgb& c) { return c[0] > 100 && c[0] > 2 * c[1] && c[0] > 2 * c[2]; }

  Scene scene;
};

TEST_F(Rendering, ShowsABodyWhereTheSnapshotPutsIt) {
  Snapshot snapshot = snapshot_at_start(scene);
  EXPECT_TRUE(is_red(seen_at(draw(snapshot), {0, 0, 1})));
  snapshot.bodies[0].pose = make_pose({0, 0.9, 1});
  const Image moved = draw(snapshot);
  EXPECT_FALSE(is_red(seen_at(moved, {0, 0, 1})));
  EXPECT_TRUE(is_red(seen_at(moved, {0, 0.9, 1})));
}

TEST_F(Rendering, ABodyCastsAShadowOnTheFloor) {
  const Snapshot snapshot = snapshot_at_start(scene);
  const double azimuth = compose(scene, snapshot).light_azimuth;
  const Vector3 spot = -0.67 * Vector3(std::cos(azimuth), std::sin(azimuth), 0);
  const int unshaded = seen_at(draw(snapshot, {}, Quality::plain), spot)[2];
  EXPECT_LT(seen_at(draw(snapshot, {}, Quality::light), spot)[2], 0.8 * unshaded);
  EXPECT_LT(seen_at(draw(snapshot, {}, Quality::full), spot)[2], 0.8 * unshaded);
}

TEST_F(Rendering, SeesIntoARoomFromEverySide) {
  const Color grey{0.8F, 0.8F, 0.8F, 1};
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1.5, 1.5}) {
      const Vector3 normal = Vector3::Unit(axis);
      scene.bodies.push_back(body_of("wall", Shape::box(Vector3::Constant(3) - 2.9 * normal),
                                     Vector3(0, 0, 1.5) + side * normal, grey, true));
    }
  }
  for (const double azimuth : {0.3, 2.0, 3.5, 5.0}) {
    scene.view = {{0, 0, 1}, 6, azimuth, azimuth / 4};
    EXPECT_TRUE(is_red(seen_at(draw(), {0, 0, 1}))) << azimuth;
  }
}

TEST_F(Rendering, ASmallObstacleStillHidesWhatIsBehindIt) {
  scene.view = {{0, 0, 1}, 4, 0, 0};
  scene.bodies.push_back(body_of("screen", Shape::box({0.1, 1, 1}), {1, 0, 1}, {0, 0, 1, 1}, true));
  EXPECT_FALSE(is_red(seen_at(draw(), {0, 0, 1})));
}

TEST_F(Rendering, ATextureIsUpright) {
  Image red_over_blue{1, 16};
  for (int row = 0; row < 16; ++row) {
    const std::uint8_t red = row < 8 ? 255 : 0;
    red_over_blue.rgb.insert(red_over_blue.rgb.end(), {red, 0, std::uint8_t(255 - red)});
  }
  const test::TempFolder folder;
  Shape shape = Shape::box({1, 1, 1});
  shape.texture = folder.write("flag.png", encode_png(red_over_blue));
  scene.robot = body_of("flag", shape, {0, 0, 1}, {1, 1, 1, 1});
  const Image image = draw();
  EXPECT_TRUE(is_red(seen_at(image, {0.5, 0, 1.25})));
  EXPECT_FALSE(is_red(seen_at(image, {0.5, 0, 0.75})));
}

TEST_F(Rendering, EachOverlayShowsOnlyWhileItIsOn) {
  Snapshot snapshot = snapshot_at_start(scene);
  const Overlays none{false, false, false, false};
  const Image bare = draw(snapshot, none);
  snapshot.goals = {{.pose = make_pose({0, 0.8, 0.3})}};
  snapshot.planned_paths = snapshot.travelled_paths = {{{0, -1, 0.2}, {0, 1, 0.2}}};
  snapshot.contacts = {{.normal = Vector3::UnitZ(), .normal_force = 5}};
  EXPECT_TRUE(draw(snapshot, none).rgb == bare.rgb);
  for (bool Overlays::*overlay :
       {&Overlays::goals, &Overlays::planned_paths, &Overlays::travelled_paths, &Overlays::contacts,
        &Overlays::frames, &Overlays::collision_shapes}) {
    Overlays one = none;
    one.*overlay = true;
    EXPECT_FALSE(draw(snapshot, one).rgb == bare.rgb);
  }
}

TEST_F(Rendering, AViewWithoutADistanceHoldsTheWholeScene) {
  scene.bodies.push_back(body_of("far", Shape::sphere(0.5), {7, -9, 2}, pure_red));
  scene.view = fitted({}, scene);
  const Image image = draw();
  EXPECT_TRUE(is_red(seen_at(image, {7, -9, 2})));
  EXPECT_TRUE(is_red(seen_at(image, {0, 0, 1})));
}

TEST_F(Rendering, ATraceRowPlacesTheBodiesThatItNames) {
  scene.bodies.push_back(body_of("ball", Shape::sphere(0.1), {5, 5, 5}, pure_red));
  const std::vector<double> row{0.5, 1, 2, 3, 0, 0, 0, 1};
  const Snapshot snapshot = snapshot_of_row(
      scene, {"t", "ball.x", "ball.y", "ball.z", "ball.qw", "ball.qx", "ball.qy", "ball.qz"}, row);
  EXPECT_TRUE((snapshot.bodies[2].pose * Vector3::UnitX()).isApprox(Vector3(0, 2, 3)));
  EXPECT_TRUE(snapshot.bodies[0].pose.isApprox(scene.robot.start.pose));
}

TEST_F(Rendering, AMovingMeshShowsTheHullAsWhichItCollides) {
  // Two triangles with a gap between them, which their hull closes.
  Shape shape{.type = Shape::Type::mesh};
  shape.mesh = std::make_shared<Mesh>(
      Mesh{.vertices = {{0, -1, 0}, {1, -1, 0}, {0, -1, 1}, {0, 1, 0}, {1, 1, 0}, {0, 1, 1}},
           .triangles = {{0, 1, 2}, {3, 5, 4}}});
  const Ray down_the_gap{{0.25, 0, 5}, -Vector3::UnitZ()};
  for (const bool fixed : {false, true}) {
    scene.bodies = {body_of("gap", shape, Vector3::Zero(), pure_red, fixed)};
    const Snapshot snapshot = snapshot_at_start(scene);
    EXPECT_FALSE(pick(compose(scene, snapshot), down_the_gap));
    const std::optional<Pick> hit = pick(compose(scene, snapshot, true), down_the_gap);
    ASSERT_EQ(hit.has_value(), !fixed);
    EXPECT_NEAR(hit ? hit->point.z() : 0.75, 0.75, 1e-3);
  }
}

TEST(Camera, ARayGoesBackThroughThePixelsPoint) {
  const Camera camera({{1, 2, 3}, 5, 2.2, -0.4}, 640, 360);
  const Vector3 point(1.5, 1.7, 3.9);
  const Ray ray = camera.ray_through(*camera.pixel_of(point));
  EXPECT_LT((point - ray.origin).cross(ray.direction).norm(), 1e-12);
  EXPECT_FALSE(camera.pixel_of(camera.eye() - camera.forward()));
}

TEST(Offscreen, RefusesASizeThatCannotBeDrawn) {
  EXPECT_THAT(test::error_of([] { OffscreenRenderer(0, 100); }), testing::HasSubstr("1 to 8192"));
}

}  // namespace
}  // namespace armlab::gui
