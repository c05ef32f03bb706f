#include <nlohmann/json.hpp>

#include "tests/support/support.h"

namespace armlab::test {
namespace {

/// Where `calc` puts a frame, at the joint values that `ik` printed.
nlohmann::json frame_after_ik(const std::string& robot, const ProgramRun& ik,
                              const std::string& frame) {
  const TempFolder folder;
  return nlohmann::json::parse(run_armlab({"calc", robot, "--frame", frame, "--state",
                                           folder.write("q.json", ik.out), "--json"})
                                   .out);
}

auto near_numbers(const std::vector<double>& expected) {
  return testing::Pointwise(testing::DoubleNear(1e-6), expected);
}

void expect_left_hand_placed(const std::string& robot, const std::string& method) {
  const ProgramRun run =
      run_armlab({"ik", robot, "--frame", "LHAND", "--position", "0.45,0.2,0.3", "--rpy",
                  "0,0,-20deg", "--start", "LARM_JOINT4=-0.3", "--method", method, "--json"});
  ASSERT_EQ(run.status, 0) << run.out << run.err;
  EXPECT_EQ(nlohmann::json::parse(run.out)["status"], "solved");
  const nlohmann::json hand = frame_after_ik(robot, run, "LHAND");
  EXPECT_THAT(hand["position"].get<std::vector<double>>(), near_numbers({0.45, 0.2, 0.3}));
  EXPECT_THAT(hand["rpy"].get<std::vector<double>>(), near_numbers({0, 0, -0.349066}));
}

TEST(IkCommand, PlacesTheHandOfTheScenesByEitherMethod) {
  expect_left_hand_placed("nextage", "robust");
  expect_left_hand_placed("nextage", "pseudo-inverse");
}

TEST(IkCommand, KnowsTheHandOnTheCoursesFile) {
  REQUIRE_COURSE_DATA();
  expect_left_hand_placed(
      course_file("courses/edinburgh/nextagea_description/urdf/NextageaOpen.urdf"), "robust");
}

TEST(IkCommand, PlacesTwoFramesWithAJointHeld) {
  const ProgramRun run =
      run_armlab({"ik", "nextage", "--frame", "LHAND", "--position", "0.4,0.2,0.2", "--frame",
                  "RHAND", "--position", "0.4,-0.1,0.2", "--hold", "CHEST_JOINT0=0.25", "--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(nlohmann::json::parse(run.out)["q"][0], 0.25);
  EXPECT_THAT(frame_after_ik("nextage", run, "RHAND")["position"].get<std::vector<double>>(),
              near_numbers({0.4, -0.1, 0.2}));
}

TEST(IkCommand, UnreachableIsAnAnswer) {
  const ProgramRun run =
      run_armlab({"ik", "iiwa14", "--frame", "iiwa_link_ee", "--position", "-3,0,0.36", "--json"});
  EXPECT_EQ(run.status, 1);
  const auto answer = nlohmann::json::parse(run.out);
  EXPECT_EQ(answer["status"], "unreachable");
  EXPECT_NEAR(answer["position_error_m"].get<double>(), 3 - 0.42 - 0.4 - 0.126, 1e-3);

  EXPECT_EQ(run_armlab({"ik", "iiwa14", "--frame", "iiwa_link_ee", "--position", "-3,0,0.36",
                        "--axes", "y,z"})
                .status,
            0);
}

TEST(IkCommand, NamesTheNearestFrame) {
  const ProgramRun run = run_armlab({"ik", "nextage", "--frame", "LHand", "--position", "0,0,0"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, testing::HasSubstr("unknown frame \"LHand\"; did you mean \"LHAND\"?"));
}

}  // namespace
}  // namespace armlab::test
