#include <cmath>

#include "engine/math/angles.h"
#include "tests/support/swing.h"
#include "tests/tasks/scene/scenes.h"

namespace armlab::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

const std::string ball_scene = R"(
parameters:
  start: {value: [1, 2], random: [[0, 1], [5, 6]]}
  mass: {value: 0.5, random: [1, 2], range: [0.1, 10]}
  shift: {value: [1, 1], offset: [[0.1, 0.2], [0, 0]], offset_yaw: 90deg}
  style: {value: slow, choices: [slow, fast]}
  extra: false
bodies:
  ball: {sphere: 0.1, mass: $mass, position: [$start, 3], velocity: [$start.y, 0, 0]}
  post: {box: [1, 1, 1], when: $extra, position: [9, 9, 9]}
)";

TEST(SceneParameters, SeedZeroIsTheSceneAsWritten) {
  const Scene scene = scene_of(ball_scene);
  ASSERT_EQ(scene.bodies.size(), 1);
  EXPECT_EQ(scene.bodies[0].start.pose.translation(), Vector3(1, 2, 3));
  EXPECT_EQ(scene.bodies[0].start.linear_velocity, Vector3(2, 0, 0));
  EXPECT_EQ(scene.bodies[0].model->mass(), 0.5);
}

TEST(SceneParameters, OtherSeedsDrawWithinTheRanges) {
  const SceneFile file = file_of(ball_scene);
  double least = unlimited;
  double most = 0;
  for (std::uint64_t seed = 1; seed <= 50; ++seed) {
    const Parameters drawn = file.resolve({.seed = seed}).parameters;
    least = std::min(least, drawn.number("mass"));
    most = std::max(most, drawn.number("mass"));
    EXPECT_NEAR(drawn.vector("start")[1], 5.5, 0.5);
    EXPECT_NEAR(drawn.vector("shift")[0], 1, 1e-15);
    EXPECT_NEAR(drawn.vector("shift")[1], 1.15, 0.05);
  }
  EXPECT_NEAR(least, 1.1, 0.1);
  EXPECT_NEAR(most, 1.9, 0.1);
}

TEST(SceneParameters, SettingOneLeavesTheOtherDrawsAlone) {
  const Scene drawn = scene_of(ball_scene, {.seed = 7});
  const Scene set = scene_of(ball_scene, {.seed = 7, .set = {{"mass", "3"}, {"extra", "yes"}}});
  EXPECT_EQ(set.bodies[0].model->mass(), 3);
  EXPECT_EQ(set.bodies.size(), 2);
  EXPECT_EQ(set.parameters.vector("start"), drawn.parameters.vector("start"));
}

TEST(SceneParameters, BadSettingsSayHowToMendThem) {
  const auto setting = [](const char* name, const char* value) {
    return refusal_of(ball_scene, {.set = {{name, value}}});
  };
  EXPECT_THAT(setting("mas", "1"), HasSubstr("did you mean \"mass\""));
  EXPECT_THAT(setting("mass", "1,5"), HasSubstr("write 1.5"));
  EXPECT_THAT(setting("mass", "20"), HasSubstr("outside its range, 0.1 to 10"));
  EXPECT_THAT(setting("start", "1,2,3"), HasSubstr("expected 2 numbers"));
  EXPECT_THAT(setting("style", "fsat"), HasSubstr("fast"));
  EXPECT_THAT(setting("extra", "maybe"), HasSubstr("neither true nor false"));
}

TEST(SceneLayers, ExtendsMergesMapsAndNoneRemoves) {
  const Scene scene = scene_of(R"(
extends: dock
parameters: {start: [0.51, 0]}
pass: {tilt: 1deg}
bodies: {wall: none, table: {friction: 0.25}})",
                               {.seed = 3});
  EXPECT_EQ(scene.name, "s");
  EXPECT_EQ(scene.task, "dock");
  EXPECT_DOUBLE_EQ(scene.parameters.number("pass.tilt"), degree);
  EXPECT_EQ(scene.parameters.vector("start")[0], 0.51) << "a plain value holds for every seed";
  EXPECT_NE(scene.parameters.number("start_yaw"), 0);
  EXPECT_THAT(error_of([&] { scene.body_id("wall"); }), HasSubstr("unknown body"));
  const Link& table = scene.body(scene.body_id("table")).model->link(0);
  EXPECT_EQ(table.friction, 0.25);
  EXPECT_FALSE(table.collisions.empty());
}

TEST(SceneLayers, AnotherRobotDropsWhatWasWrittenForTheFirst) {
  const Scene scene = scene_of("extends: reach\nrobot: {file: iiwa14}");
  EXPECT_EQ(scene.robot.model->dof(), 7);
  EXPECT_EQ(scene.parameters.text("frame"), "iiwa_link_ee");
}

TEST(SceneLayers, PathsStartBesideTheFileThatHoldsThem) {
  const TempFolder parts;
  const TempFolder mine;
  const std::string file = mine.write("mine.yaml", "extends: " + write_swing(parts));
  EXPECT_EQ(load_scene(file).robot.file, parts.path() / "swing.urdf");
}

TEST(SceneLayers, ACycleIsRefused) {
  const TempFolder folder;
  folder.write("b.yaml", "extends: a.yaml");
  const std::string file = folder.write("a.yaml", "extends: b.yaml");
  EXPECT_THAT(error_of([&] { load_scene(file); }), HasSubstr("cycle"));
}

TEST(SceneErrors, NameTheLineAndTheNearestName) {
  EXPECT_THAT(refusal_of("name: a\nbodies:\n  a: {sphere: 1, frction: 1}"),
              AllOf(HasSubstr("s.yaml:3"), HasSubstr("did you mean \"friction\"")));
  const std::vector<std::pair<std::string, std::string>> cases{
      {"task: psuh", "did you mean \"push\""},
      {"extends: psuh", "did you mean \"push\""},
      {"extends: push\nparameters: {tagret: [1, 1]}", "did you mean \"target\""},
      {"extends: push\npass: {positon_error: 1}", "did you mean \"position_error\""},
      {"extends: push\nbodies: {cube: {mass: $mas}}", "did you mean \"mass\""},
      {"extends: push\nrobot: {q: {LARM_JOINT: 1}}", "unknown joint"},
      {"extends: push\nrobot: {tools: [LHand]}", "did you mean \"LHAND\""},
      {"robot: {file: nothing.urdf}", "nothing.urdf"},
      {"bodies: {a: {sphere: -1}}", "more than 0"},
      {"bodies: {a: {sphere: 1, box: [1, 1, 1]}}", "both box and sphere"},
      {"bodies: {a: {mass: 1}}", "give its shape"},
      {"bodies: {a: {plane: true, mass: 1}}", "a plane is fixed"},
      {"bodies: {a: {sphere: 1, velocity: [1, 0, 0]}}", "give it a mass"},
      {"bodies: {a: {sphere: 1, mass: 1, inertia: {tensor: [1, 1, 3]}}}", "no body has this"},
      {"bodies: {a: {sphere: 1, color: [255, 0, 0]}}", "from 0 to 1"},
      {"bodies: {robot: {sphere: 1}}", "the robot's name"},
      {"parameters: {a: {value: 1, random: [2, 1]}}", "lower end first"},
      {"world: {time_step: 1e-9}", "past the limit"},
      {"format_version: 2", "update it"},
      {"[1, 2]", "not a scene"}};
  for (const auto& [text, advice] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(advice)) << text;
}

TEST(SceneStart, APoseOutsideTheLimitsIsRefused) {
  EXPECT_THAT(refusal_of("extends: reach\nrobot: {q: {HEAD_JOINT0: 3}}"),
              HasSubstr("\"HEAD_JOINT0\" starts at 3, outside its limits"));
}

TEST(SceneStart, OverlapsAreRefusedUnlessBothSidesAreFixed) {
  const std::string floor = "bodies:\n  floor: {plane: true}\n  ball: {sphere: 0.1, ";
  EXPECT_THAT(refusal_of(floor + "mass: 1, position: [0, 0, 0.09]}"),
              HasSubstr("\"ball\" starts 10.0 mm inside \"floor\""));
  EXPECT_EQ(refusal_of(floor + "mass: 1, position: [0, 0, 0.1]}"), "(no error)");
  EXPECT_EQ(refusal_of(floor + "position: [0, 0, 0.09]}"), "(no error)");
}

TEST(SceneBodies, MassIsSharedByVolumeOrByShare) {
  const auto com_of = [](const std::string& share) {
    return scene_of("bodies: {a: {mass: 9, shapes: [{box: [1, 1, 1]" + share +
                    "}, {box: [2, 2, 2], position: [9, 0, 0]" + share + "}]}}")
        .bodies[0]
        .model->base_inertia()
        .com.x();
  };
  EXPECT_NEAR(com_of(""), 8, 1e-12);
  EXPECT_NEAR(com_of(", mass_share: 1"), 4.5, 1e-12);
}

TEST(SceneWarnings, NaiveDampingWarnsOnlyWhereItIsUnstable) {
  const TempFolder folder;
  const std::string swing = write_swing(folder);
  // The pendulum's inertia is 0.05 kg·m², so the limit is kd = 100.
  const auto warnings = [&](const std::string& kd, const std::string& implicit) {
    const std::string gains = folder.write("g.yaml", "gains: {hinge: {p: 1, d: " + kd + "}}");
    return load_scene(swing, {.set = {{"pd.implicit_damping", implicit}}, .gains = gains}).warnings;
  };
  EXPECT_THAT(warnings("110", "false"), Contains(HasSubstr("is 2.2 at the start")));
  EXPECT_THAT(warnings("90", "false"), Not(Contains(HasSubstr("naive"))));
  EXPECT_THAT(warnings("110", "true"), Not(Contains(HasSubstr("naive"))));
}

TEST(LoneRobot, HoldsItsPoseAboveAFloor) {
  Episode episode(load_scene("iiwa14", {.set = {{"time_limit", "0.1"}}}));
  EXPECT_EQ(episode.scene().body_id("floor"), 1);
  EXPECT_TRUE(episode.run().success);
  EXPECT_EQ(episode.steps(), 100);
  EXPECT_LT(episode.error(), 1e-6);
}

void expect_same_run_when_saved(const Scene& scene) {
  const TempFolder elsewhere;
  const std::string text = scene_to_yaml(scene);
  const Scene saved = load_scene(elsewhere.write("scene.yaml", text));
  EXPECT_EQ(scene_to_yaml(saved), text);
  Episode first(scene);
  Episode second(saved);
  EXPECT_TRUE(rows_of(first, 60) == rows_of(second, 60)) << scene.name;
}

TEST(SavedScene, OfEveryTaskRunsToTheSameBits) {
  for (const std::string& task : task_names())
    expect_same_run_when_saved(load_scene(task, {.seed = 5}));
}

TEST(SavedScene, KeepsMeshesDevicesChangedLinksAndOddNames) {
  const TempFolder folder;
  write_cup_scene(folder);
  folder.write("wedge.obj",
               "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
  expect_same_run_when_saved(load_scene(folder.write("all.yaml", R"(
extends: cup.yaml
description: "It costs $5: \"much\"\n"
parameters: {label: {value: "007", text: true}, enforce_limits: false}
robot: {joints: {z: {upper: unlimited, friction: 0.1}}, links: {head: {mass: 0.7, color: [1, 0, 1]}}}
closures: {pin: {a: {body: "a: 'b' é", position: [0, 0, 0.1]}, b: {body: floor, position: [1, 1, 1.1]}}}
bodies:
  "a: 'b' é": {capsule: [0.02, 0.1], mass: 1, position: [1, 1, 1], angular_velocity: [1, 0, 0]}
  wedge: {mesh: wedge.obj, scale: 0.1, mass: 1, position: [2, 0, 0.2], rpy: [1, 2, 3]}
  mark: {shapes: [{cylinder: [0.1, 0.001], collide: false}, {sphere: 0.1, visible: false}], position: [3, 0, 0]}
)"),
                                        {.seed = 18446744073709551615U}));
}

TEST(SavedScene, SaysWhenItsRobotHasChanged) {
  const TempFolder folder;
  const std::string saved =
      folder.write("saved.yaml", scene_to_yaml(load_scene(write_swing(folder))));
  EXPECT_THAT(error_of([&] {
                load_scene(saved, {.set = {{"angle", "1"}}});
              }),
              HasSubstr("built in"));
  std::string urdf = swing_urdf;
  folder.write("swing.urdf", urdf.replace(urdf.find("0.04 0.04"), 4, "0.05"));
  EXPECT_EQ(error_of([&] { load_scene(saved); }), "(no error)") << "only its looks changed";
  folder.write("swing.urdf", urdf.replace(urdf.find("value=\"1\""), 9, "value=\"2\""));
  EXPECT_THAT(error_of([&] { load_scene(saved); }), HasSubstr("swing.urdf\" has changed"));
}

}  // namespace
}  // namespace armlab::test
