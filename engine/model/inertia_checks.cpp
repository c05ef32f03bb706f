// The file's masses are used as they are, unless no body could have them or nothing could be
// simulated with them.

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "armlab/error.h"
#include "engine/model/description.h"

namespace armlab {
namespace {

constexpr double assumed_density = 1000;  // Water's, in kg/m³: about that of a hollow metal link.
constexpr double least_assumed_mass = 0.001;

/// A uniform solid in the link's shapes; for a link without any, a ball of 10 mm radius.
Inertia inertia_from_shapes(const Link& link) {
  Inertia sum;
  for (const Shape& shape : link.collisions.empty() ? link.visuals : link.collisions) {
    sum = sum + solid_inertia(shape, assumed_density * solid_volume(shape));
  }
  if (sum.mass > 1e-12) return sum;
  return solid_inertia(Shape::sphere(0.01), least_assumed_mass);
}

/// The link's own mass and centre, spread as its shapes are.
Matrix3 spread_as_shapes(const Link& link) {
  const Inertia solid = inertia_from_shapes(link);
  return solid.about_com * (link.inertia.mass / solid.mass);
}

std::string moments_text(const Matrix3& inertia) {
  const Vector3 moments = principal_moments(inertia);
  return fmt::format("{:.4g}, {:.4g}, {:.4g} kg·m²", moments[0], moments[1], moments[2]);
}

void check_possible(RobotDescription& robot, int index, bool repair) {
  Link& link = robot.links[index];
  const Vector3 moments = principal_moments(link.inertia.about_com);
  const double rounding = 1e-3 * moments.cwiseAbs().maxCoeff();  // Files give few digits.
  const bool negative = moments[0] < -1e-6 * rounding;
  if (!negative && moments[0] + moments[1] >= moments[2] - rounding) return;
  const std::string fault =
      fmt::format("{}: impossible inertia: of the principal moments {}, {}",
                  robot.sources[index].where, moments_text(link.inertia.about_com),
                  negative ? "one is negative" : "the largest exceeds the sum of the others");
  if (!repair) {
    const std::string message = fault + "; correct it, or pass --repair-inertia";
    if (negative) throw Error(message);
    return robot.warnings.push_back(message);  // It can be simulated all the same.
  }
  if (negative) {
    link.inertia.about_com = spread_as_shapes(link);
  } else {
    // Adding the shortfall to all three moments closes the gap and keeps the axes.
    link.inertia.about_com += (moments[2] - moments[0] - moments[1]) * Matrix3::Identity();
  }
  robot.warnings.push_back(fault + "; repaired to " + moments_text(link.inertia.about_com));
}

/// Whether the link's joint, or for the root a free flight, meets inertia in all that it carries.
bool resists_motion(const RobotDescription& robot, const Link& link, const Inertia& carried) {
  constexpr double nothing = 1e-20;
  if (link.parent < 0) {
    return link.inertia.mass == 0 || principal_moments(carried.about_com)[0] > nothing;
  }
  if (link.joint < 0) return true;
  const Joint& joint = robot.joints[link.joint];
  if (joint.type == Joint::Type::prismatic) return carried.mass > 0;
  return joint.axis.dot(inertia_about(carried, Vector3::Zero()) * joint.axis) > nothing;
}

void estimate_inertia(RobotDescription& robot, int index) {
  Link& link = robot.links[index];
  const std::string& where = robot.sources[index].where;
  if (link.inertia.mass > 0) {
    link.inertia.about_com = spread_as_shapes(link);
    robot.warnings.push_back(fmt::format("{}: its inertia is zero; estimated {} from its shapes",
                                         where, moments_text(link.inertia.about_com)));
    return;
  }
  link.inertia = inertia_from_shapes(link);
  robot.warnings.push_back(fmt::format(
      "{}: it moves but has no mass; estimated {:.3g} kg{}; give it an <inertial>", where,
      link.inertia.mass,
      link.inertia.mass == least_assumed_mass ? "" : " from its shapes, at 1000 kg/m³"));
}

}  // namespace

Vector3 principal_moments(const Matrix3& inertia) {
  return Eigen::SelfAdjointEigenSolver<Matrix3>(inertia, Eigen::EigenvaluesOnly).eigenvalues();
}

void settle_inertias(RobotDescription& robot, bool repair) {
  const int count = static_cast<int>(robot.links.size());
  for (int i = 0; i < count; ++i) check_possible(robot, i, repair);

  std::vector<Inertia> beyond(count);      // All of a link's descendants, in its frame.
  std::vector<double> welded_mass(count);  // Of those that are welded to it.
  for (int i = count - 1; i >= 0; --i) {
    const Link& link = robot.links[i];
    const bool solid = !link.collisions.empty() || !link.visuals.empty();
    const bool forgotten =
        link.joint >= 0 && solid && !robot.sources[i].states_mass && welded_mass[i] == 0;
    if (forgotten || !resists_motion(robot, link, link.inertia + beyond[i])) {
      estimate_inertia(robot, i);
    }
    if (link.parent < 0) continue;
    beyond[link.parent] =
        beyond[link.parent] + transformed_inertia(link.origin, link.inertia + beyond[i]);
    if (link.joint < 0) welded_mass[link.parent] += link.inertia.mass + welded_mass[i];
  }
}

}  // namespace armlab
