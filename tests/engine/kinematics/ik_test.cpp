#include "armlab/ik.h"

#include <algorithm>

#include "armlab/kinematics.h"
#include "engine/math/angles.h"
#include "tests/support/robots.h"
#include "tests/support/support.h"

namespace armlab::test {
namespace {

using Status = IkResult::Status;
constexpr std::array<bool, 6> position_only{true, true, true, false, false, false};
const IkOptions course_method{.method = IkOptions::Method::pseudo_inverse};

bool within_limits(const RobotModel& model, const Vector& q) {
  for (int i = 0; i < model.dof(); ++i) {
    if (!(q[i] >= model.joint(i).lower && q[i] <= model.joint(i).upper)) return false;
  }
  return true;
}

/// The larger of the distance and the angle, measured apart from the solver.
double miss(const RobotModel& model, const Vector& q, const IkTarget& target) {
  const Pose X = target.pose.inverse() * forward_kinematics(model, q, target.frame);
  return std::max(X.translation().norm(), rotation_vector(X.linear()).norm());
}

/// Links of 1 m that turn about z. The last frame is the tip.
RobotModel planar_arm(std::vector<Joint> joints) {
  std::vector<Link> links{{.name = "base"}};
  for (int i = 0; i <= std::ssize(joints); ++i) {
    links.push_back({.name = "link" + std::to_string(i),
                     .parent = i,
                     .joint = i < std::ssize(joints) ? i : -1,
                     .origin = make_pose(Vector3(i > 0 ? 1 : 0, 0, 0))});
  }
  return {"planar", links, std::move(joints)};
}

int count_solved(const char* robot, const char* frame_name, int poses) {
  const ModelPtr model = load_robot(robot);
  const int frame = model->link_index(frame_name);
  Random random(1);
  int solved = 0;
  for (int i = 0; i < poses; ++i) {
    const IkTarget target{frame,
                          forward_kinematics(*model, random_joint_values(*model, random), frame)};
    const IkResult result = solve_ik(*model, {target}, Vector::Zero(model->dof()));
    solved +=
        result.solved() && within_limits(*model, result.q) && miss(*model, result.q, target) < 1e-6;
  }
  return solved;
}

TEST(Ik, SolvesTenThousandPosesOfChestAndArm) {
  EXPECT_GE(count_solved("nextage", "LARM_JOINT5_Link", 10'000), 9990);
}

TEST(Ik, SolvesPosesOfTheIiwa) { EXPECT_GE(count_solved("iiwa14", "iiwa_link_ee", 2000), 1998); }

TEST(Ik, SolvesRandomTrees) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const RobotModel model = random_tree(random, 10, seed % 2 == 0);
    const IkTarget target{9, forward_kinematics(model, random_vector(random, model.dof()), 9)};
    const IkResult result = solve_ik(model, {target}, Vector::Zero(model.dof()));
    EXPECT_LT(miss(model, result.q, target), 1e-6) << "seed " << seed;
  }
}

TEST(Ik, MakesAHalfTurnWhereTheCourseMethodStalls) {
  const RobotModel wheel("wheel", {{.name = "base"}, {.name = "wheel", .parent = 0, .joint = 0}},
                         {{.name = "axle"}});
  IkTarget target{.frame = 1};
  target.pose.linear() = Vector3(-1, -1, 1).asDiagonal();
  const IkResult robust = solve_ik(wheel, {target}, Vector::Zero(1), {.restarts = 0});
  EXPECT_TRUE(robust.solved());
  EXPECT_NEAR(std::abs(robust.q[0]), pi, 1e-7);

  EXPECT_NEAR(pseudo_inverse_step(wheel, target, Vector::Zero(1))[0], 0, 1e-15);
  const IkOptions briefly{.method = course_method.method, .max_iterations = 20};
  const IkResult stalled = solve_ik(wheel, {target}, Vector::Zero(1), briefly);
  EXPECT_FALSE(stalled.solved());
  EXPECT_NEAR(stalled.rotation_error, pi, 1e-6);
}

TEST(Ik, GivesTheNearestPoseOfAnUnreachableTarget) {
  const RobotModel arm = planar_arm({{.name = "a"}, {.name = "b"}});
  for (const int restarts : {0, 100}) {
    const IkResult result = solve_ik(arm, {{3, make_pose({3, 4, 0}), position_only}},
                                     Vector::Constant(2, 0.3), {.restarts = restarts});
    EXPECT_EQ(result.status, Status::unreachable);
    EXPECT_NEAR(result.position_error, 3, 1e-9);
    EXPECT_TRUE(
        agree(forward_kinematics(arm, result.q, 3).translation(), Vector3(1.2, 1.6, 0), 1e-4));
  }
}

TEST(Ik, SaysWhenOnlyTheLimitsAreInTheWay) {
  const RobotModel arm = planar_arm({{.name = "a", .lower = -1, .upper = 1}});
  const IkTarget target{2, make_pose({0, 1, 0}), position_only};
  const IkResult result = solve_ik(arm, {target}, Vector::Zero(1));
  EXPECT_EQ(result.status, Status::outside_limits);
  EXPECT_EQ(result.q[0], 1);

  const IkResult course = solve_ik(arm, {target}, Vector::Zero(1), course_method);
  EXPECT_EQ(course.status, Status::outside_limits);
  EXPECT_NEAR(course.q[0], pi / 2, 1e-6);
}

TEST(Ik, MovesAMimicWithItsLeaderAndWithinItsLimits) {
  const RobotModel arm = planar_arm(
      {{.name = "a"}, {.name = "b", .lower = -1, .upper = 1, .mimic = Joint::Mimic{0, -2, 0.1}}});
  const auto solve_for = [&](double a) {
    return solve_ik(arm, {{3, forward_kinematics(arm, Eigen::Vector2d(a, 0.1 - 2 * a), 3)}},
                    Vector::Zero(2));
  };
  EXPECT_TRUE(agree(solve_for(0.4).q, Eigen::Vector2d(0.4, -0.7), 1e-7));
  EXPECT_EQ(solve_for(0.8).status, Status::outside_limits);
  EXPECT_TRUE(agree(solve_for(0.8).q, Eigen::Vector2d(0.55, -1), 1e-12));
}

TEST(Ik, CountsOnlyTheChosenAxes) {
  // Three joints cannot meet a whole pose, but can meet any three of its coordinates.
  Random random(5);
  const RobotModel model("wrist",
                         {{.name = "base"},
                          {.name = "a", .parent = 0, .joint = 0},
                          {.name = "b", .parent = 1, .joint = 1, .origin = make_pose({0.3, 0, 0})},
                          {.name = "c", .parent = 2, .joint = 2, .origin = make_pose({0, 0.3, 0})}},
                         {{.name = "a"},
                          {.name = "b", .axis = Vector3::UnitY()},
                          {.name = "c", .axis = Vector3::UnitX()}});
  const Pose reachable = forward_kinematics(model, random_vector(random, 3), 3);
  const auto reach = [&](const Pose& pose, const std::array<bool, 6>& axes) {
    EXPECT_FALSE(solve_ik(model, {{3, pose}}, Vector::Zero(3)).solved());
    const IkResult result = solve_ik(model, {{3, pose, axes}}, Vector::Zero(3));
    EXPECT_TRUE(result.solved());
    return pose.inverse() * forward_kinematics(model, result.q, 3);
  };

  const Pose spun = reach(reachable * make_pose({0, 0, 0.2}, {0, 0, 2.5}),
                          {true, true, false, true, true, false});
  EXPECT_LT(spun.translation().head<2>().norm(), 1e-7);
  EXPECT_LT(tilt_of(spun), 1e-7);

  const Pose swung =
      reach(reachable * make_pose({0, 0, 0}, {0, 0.8, 0}), {true, true, true, false, false, true});
  EXPECT_LT(swung.translation().norm(), 1e-7);
  EXPECT_NEAR(rotation_vector(swung.linear()).z(), 0, 1e-6);
}

class NextageIk : public testing::Test {
 protected:
  IkTarget target_at(const Vector& q, int frame) const {
    return {frame, forward_kinematics(*model, q, frame)};
  }

  const ModelPtr model = load_robot("nextage");
  const int left = model->link_index("LARM_JOINT5_Link");
  const int right = model->link_index("RARM_JOINT5_Link");
  const int chest = model->joint_index("CHEST_JOINT0");
  const Vector zero = Vector::Zero(model->dof());
  Random random{2};
};

TEST_F(NextageIk, SharesTheChestBetweenBothHands) {
  for (int i = 0; i < 50; ++i) {
    const Vector q = 0.7 * random_joint_values(*model, random);
    const std::vector<IkTarget> hands{target_at(q, left), target_at(q, right)};
    const IkResult result = solve_ik(*model, hands, zero);
    EXPECT_LT(std::max(miss(*model, result.q, hands[0]), miss(*model, result.q, hands[1])), 1e-6);
    EXPECT_TRUE(within_limits(*model, result.q));
  }
}

TEST_F(NextageIk, LeavesHeldAndUninvolvedJointsAlone) {
  Vector q = random_joint_values(*model, random);
  const Vector start = random_joint_values(*model, random);
  q[chest] = start[chest];
  const IkResult result = solve_ik(*model, {target_at(q, left)}, start, {.held_joints = {chest}});
  EXPECT_TRUE(result.solved());
  for (int i = 0; i < model->dof(); ++i) {
    EXPECT_EQ(result.q[i] == start[i], !model->joint(i).name.starts_with("LARM")) << i;
  }
}

TEST_F(NextageIk, FollowsAPathInFewSmallestSteps) {
  Vector q = zero;
  q[model->joint_index("LARM_JOINT4")] = -0.8;
  IkTarget target = target_at(q, left);
  for (int i = 0; i < 100; ++i) {
    target.pose.pretranslate(Vector3(0.5e-3, -0.5e-3, 0.5e-3));
    const IkResult result = solve_ik(*model, {target}, q, {.restarts = 0});
    ASSERT_TRUE(result.solved());
    EXPECT_LE(result.iterations, 3);
    EXPECT_TRUE(agree(result.q - q, pseudo_inverse_step(*model, target, q), 1e-4));
    q = result.q;
  }
}

TEST_F(NextageIk, TheCourseStepIsThePseudoInverseOfItsError) {
  const Vector q = random_joint_values(*model, random);
  const Vector3 r = Vector3(1, 2, 2) / 3;
  IkTarget target = target_at(q, left);
  target.pose.linear() = Eigen::AngleAxisd(1.2, r) * target.pose.linear();
  target.pose.translation() += Vector3(0.01, 0.02, 0.03);
  Vector6 e;
  e << 0.01, 0.02, 0.03, r * std::sin(1.2);
  const Matrix J = jacobian(*model, q, left);
  const Eigen::Matrix<double, 6, 6> JJt = J * J.transpose();
  EXPECT_TRUE(
      agree(pseudo_inverse_step(*model, target, q), J.transpose() * JJt.inverse() * e, 1e-9));
}

TEST_F(NextageIk, RepeatsItselfAndRefusesBadInput) {
  IkTarget far{left, make_pose({2, 0, 1})};
  EXPECT_EQ(solve_ik(*model, {far}, zero).q, solve_ik(*model, {far}, zero).q);
  EXPECT_THAT(error_of([&] { solve_ik(*model, {far}, zero, {.held_joints = {15}}); }),
              testing::HasSubstr("no joint 15"));
  far.pose.translation().x() = std::nan("");
  EXPECT_THAT(error_of([&] { solve_ik(*model, {far}, zero); }),
              testing::HasSubstr("finite position"));
}

}  // namespace
}  // namespace armlab::test
