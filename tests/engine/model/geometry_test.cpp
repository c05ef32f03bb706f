#include "armlab/geometry.h"

#include "engine/math/angles.h"
#include "engine/math/random.h"
#include "engine/model/description.h"
#include "tests/support/support.h"

namespace armlab::test {
namespace {

Vector3 random_triple(Random& random, double bound) {
  Vector3 v;
  for (int k = 0; k < 3; ++k) v[k] = random.uniform(-bound, bound);
  return v;
}

/// Sums a grid of point masses over the places where `inside` holds, within the unit cube.
template <typename Inside>
Inertia by_quadrature(const Inside& inside) {
  constexpr int n = 60;
  double count = 0;
  std::array<double, 3> squares{};
  for (int i = 0; i < n * n * n; ++i) {
    const auto place = [](int k) { return (k % n + 0.5) / n - 0.5; };
    const double x = place(i), y = place(i / n), z = place(i / n / n);
    if (!inside(x, y, z)) continue;
    count += 1;
    squares = {squares[0] + y * y + z * z, squares[1] + x * x + z * z, squares[2] + x * x + y * y};
  }
  return {count / (n * n * n), Vector3::Zero(),
          (Vector3(squares.data()) / (n * n * n)).asDiagonal()};
}

}  // namespace

TEST(Geometry, RpyRoundTripsThroughGimbalLockToo) {
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    Vector3 rpy = random_triple(random, pi);
    if (i % 4 == 0) rpy.y() = std::copysign(pi / 2, rpy.y());
    const Matrix3 R = rotation_from_rpy(rpy);
    EXPECT_LT((rotation_from_rpy(rpy_from_rotation(R)) - R).norm(), 1e-14);
  }
  EXPECT_TRUE(
      (rotation_from_rpy({pi / 2, 0, pi / 2}) * Vector3::UnitZ()).isApprox(Vector3::UnitX()));
}

TEST(Geometry, RotationVectorHoldsAtNoTurnAndAtAHalfTurn) {
  const Vector3 axis = Vector3(1, -2, 2) / 3;
  for (const double angle : {0.0, 1e-9, 1.0, pi - 1e-9, pi}) {
    const Vector3 turn = rotation_vector(Eigen::AngleAxisd(angle, axis).toRotationMatrix());
    EXPECT_NEAR(std::abs(turn.dot(axis)), angle, 1e-14);
    EXPECT_LT(turn.cross(axis).norm(), 1e-14);
  }
}

TEST(Geometry, InterpolationTakesTheShortWayRound) {
  const Pose middle =
      interpolate(make_pose({0, 0, 0}, {0, 0, 3}), make_pose({2, 0, 0}, {0, 0, -3}), 0.5);
  EXPECT_TRUE(middle.isApprox(make_pose({1, 0, 0}, {0, 0, pi})));
}

TEST(Geometry, SolidsAgreeWithQuadrature) {
  const auto check = [](const Shape& shape, const Inertia& summed) {
    EXPECT_NEAR(solid_volume(shape) / summed.mass, 1, 0.02);
    EXPECT_TRUE(solid_inertia(shape, summed.mass).about_com.isApprox(summed.about_com, 0.02));
  };
  check(Shape::sphere(0.5),
        by_quadrature([](double x, double y, double z) { return std::hypot(x, y, z) < 0.5; }));
  check(Shape::box({1, 0.5, 1}),
        by_quadrature([](double, double y, double) { return std::abs(y) < 0.25; }));
  check(Shape::cylinder(0.3, 1),
        by_quadrature([](double x, double y, double) { return std::hypot(x, y) < 0.3; }));
  check(Shape::capsule(0.3, 0.4), by_quadrature([](double x, double y, double z) {
          return std::hypot(x, y, std::max(std::abs(z) - 0.2, 0.0)) < 0.3;
        }));
}

TEST(Geometry, AMeshHasTheInertiaOfItsSolid) {
  const Mesh mesh{.vertices = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                  .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
  const Inertia inertia =
      solid_inertia({.type = Shape::Type::mesh, .mesh = std::make_shared<Mesh>(mesh)}, 80);
  EXPECT_TRUE(inertia.com.isApprox(Vector3::Constant(0.25)));
  EXPECT_TRUE(inertia.about_com.isApprox(Matrix3::Ones() + 5 * Matrix3::Identity()));
}

TEST(Geometry, TwoHalvesMakeTheWholeBox) {
  Shape left = Shape::box({1, 2, 3});
  Shape right = Shape::box({2, 1, 3});
  left.pose = make_pose({-0.5, 0, 0});
  right.pose = make_pose({0.5, 0, 0}, {0, 0, pi / 2});
  const Inertia whole = make_rigid_body("box", {left, right}, {2, 2})->base_inertia();
  EXPECT_TRUE(whole.about_com.isApprox(solid_inertia(Shape::box({2, 2, 3}), 4).about_com));
  EXPECT_TRUE(bounds(right).max().isApprox(Vector3(1, 1, 1.5)));
}

TEST(RobotModel, RefusesWhatIsNoTreeAndSuggestsNames) {
  EXPECT_THAT(error_of([] {
                RobotModel("m", {{.name = "a"}, {.name = "b", .parent = 1}}, {});
              }),
              testing::HasSubstr("its parent must be an earlier link"));
  const ModelPtr arm = load_robot("nextage");
  const ModelPtr framed =
      with_frame(*arm, "LHAND", arm->link_index("LARM_JOINT5_Link"), make_pose({1, 0, 0}));
  EXPECT_EQ(framed->chain(framed->link_index("LHAND")), (std::vector{0, 3, 4, 5, 6, 7, 8}));
  EXPECT_EQ(error_of([&] { framed->link_index("LHand"); }),
            "unknown frame \"LHand\"; did you mean \"LHAND\"?");
}

}  // namespace armlab::test
