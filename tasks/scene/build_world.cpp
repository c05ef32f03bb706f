#include <fmt/format.h>

#include "armlab/error.h"
#include "armlab/scene.h"
#include "tasks/scene/scene_checks.h"

namespace armlab {

World build_world(const Scene& scene) {
  World world(scene.world);
  for (BodyId id = 0; id <= std::ssize(scene.bodies); ++id) {
    const SceneBody& body = scene.body(id);
    world.add_model(body.model, {.name = body.name,
                                 .pose = body.start.pose,
                                 .fixed_base = body.fixed,
                                 .self_collision = body.self_collision});
    if (!body.fixed) world.reset_body_state(id, body.start);
    if (body.model->dof() > 0) world.reset_joints(id, body.q, body.qd);
  }
  for (const SceneCup& named : scene.cups) world.add_cup(named.cup);
  for (const SceneClosure& named : scene.closures) {
    try {
      world.add_closure(named.closure);
    } catch (const Error& error) {
      throw Error(fmt::format("{}: closure \"{}\": {}", scene.name, named.name, error.what()));
    }
  }
  check_overlaps(scene, world);
  return world;
}

}  // namespace armlab
