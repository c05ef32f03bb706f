#include "armlab/controller.h"

#include "armlab/error.h"
#include "engine/io/text.h"
#include "tasks/episode/task.h"

namespace armlab {

BodyId Briefing::body_id(std::string_view name) const {
  std::vector<std::string> names;
  for (const Body& body : bodies) {
    if (body.name.empty()) continue;
    if (body.name == name) return static_cast<BodyId>(&body - bodies.data());
    names.push_back(body.name);
  }
  throw Error(unknown_name("body", name, names));
}

std::vector<std::string> controller_names(const std::string& task) {
  std::vector<std::string> names;
  for (const Task::Solution& solution : find_task(task).solutions) names.push_back(solution.name);
  return names;
}

std::unique_ptr<Controller> make_controller(const Briefing& briefing, const std::string& name,
                                            const ControllerParts& parts) {
  for (const Task::Solution& solution : find_task(briefing.task).solutions) {
    if (name.empty() || name == solution.name) return solution.make(briefing, parts);
  }
  throw Error(unknown_name("controller", name, controller_names(briefing.task)));
}

}  // namespace armlab
