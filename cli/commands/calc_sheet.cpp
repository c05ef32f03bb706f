#include "cli/commands/calc_sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>

#include "armlab/error.h"
#include "armlab/kinematics.h"
#include "engine/math/angles.h"

namespace armlab::cli {
namespace {

/// The results, with rows and columns for the question's joints only.
struct CalcTerms {
  explicit CalcTerms(const CalcQuestion& ask) {
    const RobotModel& model = *ask.model;
    const std::vector<int>& shown = ask.joints;
    poses = link_poses(model, ask.q);
    X = poses[ask.frame];
    J = jacobian(model, ask.q, ask.frame)(Eigen::all, shown);
    try {
      J_analytic = analytic_jacobian(model, ask.q, ask.frame)(Eigen::all, shown);
    } catch (const Error& error) {
      singularity = error.what();
    }
    velocity = J * Vector(ask.qd(shown));
    J_dot_qd = jacobian_dot_qd(model, ask.q, ask.qd, ask.frame);
    acceleration = J * Vector(ask.qdd(shown)) + J_dot_qd;
    M = mass_matrix(model, ask.q)(shown, shown);
    C = coriolis_matrix(model, ask.q, ask.qd)(shown, shown);
    C_qd = C * Vector(ask.qd(shown));
    g = gravity_torque(model, ask.q, ask.gravity)(shown);
    tau = inverse_dynamics(model, ask.q, ask.qd, ask.qdd, ask.gravity)(shown);
    kinetic = kinetic_energy(model, ask.q, ask.qd);
    potential = potential_energy(model, ask.q, ask.gravity);
    for (const int i : shown) names.push_back(model.joint(i).name);
  }

  Pose in_parent(const RobotModel& model, int link) const {
    return link == 0 ? poses[0] : poses[model.link(link).parent].inverse() * poses[link];
  }

  std::vector<std::string> names;
  std::vector<Pose> poses;
  Pose X;
  Matrix J, J_analytic, M, C;
  Vector velocity, J_dot_qd, acceleration, C_qd, g, tau;
  double kinetic = 0;
  double potential = 0;
  std::string singularity;  ///< Why there is no analytic Jacobian.
};

std::vector<double> json_list(const Vector& values) { return {values.begin(), values.end()}; }

std::vector<std::vector<double>> json_rows(const Matrix& matrix) {
  std::vector<std::vector<double>> rows(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) rows[i] = json_list(matrix.row(i));
  return rows;
}

/// Prints matrices with labelled rows and columns, folded to the width of a terminal.
class CalcSheet {
 public:
  using Labels = std::vector<std::string>;

  explicit CalcSheet(int digits) : digits_(digits) {}

  std::string number(double value) const {
    const std::string text = fmt::format("{:.{}f}", value, digits_);
    return text.find_first_of("123456789") == std::string::npos ? "0" : text;
  }

  void table(const std::string& title, const Matrix& values, const Labels& rows,
             const Labels& columns) const {
    std::size_t label_width = 0;
    std::size_t width = digits_ + 3;
    for (const std::string& label : rows) label_width = std::max(label_width, label.size());
    for (const double value : values.reshaped()) width = std::max(width, number(value).size());
    const int fit = std::max(4, (96 - static_cast<int>(label_width)) / static_cast<int>(width + 2));

    fmt::print("\n{}\n", title);
    for (int first = 0; first < values.cols(); first += fit) {
      const int end = std::min(first + fit, static_cast<int>(values.cols()));
      if (first > 0) fmt::print("\n");
      for (int i = columns.empty() ? 0 : -1; i < values.rows(); ++i) {
        fmt::print("  {:<{}}", i < 0 || rows.empty() ? "" : rows[i], label_width);
        for (int j = first; j < end; ++j)
          fmt::print("  {:>{}}", i < 0 ? columns[j] : number(values(i, j)), width);
        fmt::print("\n");
      }
    }
  }

 private:
  int digits_;
};

Matrix side_by_side(const std::vector<Vector>& columns) {
  Matrix matrix(columns.front().size(), columns.size());
  for (int j = 0; j < matrix.cols(); ++j) matrix.col(j) = columns[j];
  return matrix;
}

/// "q1", "q2", …: short enough to head columns. The first table names them.
CalcSheet::Labels joint_columns(const CalcTerms& terms) {
  CalcSheet::Labels labels;
  while (labels.size() < terms.names.size())
    labels.push_back(fmt::format("q{}", labels.size() + 1));
  return labels;
}

CalcSheet::Labels joint_rows(const CalcTerms& terms) {
  CalcSheet::Labels labels = joint_columns(terms);
  for (std::size_t k = 0; k < labels.size(); ++k)
    labels[k] = fmt::format("{:<3} {}", labels[k], terms.names[k]);
  return labels;
}

CalcSheet::Labels twist_rows() { return {"vx", "vy", "vz", "wx", "wy", "wz"}; }

void print_link_transforms(const CalcSheet& sheet, const RobotModel& model, const CalcTerms& terms,
                           int link) {
  if (link == 0) return;
  const int parent = model.link(link).parent;
  print_link_transforms(sheet, model, terms, parent);
  const std::string& name = model.link(link).name;
  sheet.table(fmt::format("Transform of {} in {}", name, model.link(parent).name),
              terms.in_parent(model, link).matrix(), {}, {});
}

void print_kinematics(const CalcSheet& sheet, const CalcQuestion& ask, const CalcTerms& terms) {
  const RobotModel& model = *ask.model;
  const std::string& frame = model.link(ask.frame).name;
  const Vector3 rpy = rpy_from_rotation(terms.X.linear());
  print_link_transforms(sheet, model, terms, ask.frame);
  sheet.table(fmt::format("Pose of {} in {}: the product of these", frame, model.link(0).name),
              terms.X.matrix(), {}, {});
  sheet.table("Its position and orientation",
              side_by_side({terms.X.translation(), rpy, rpy / degree}),
              {"x, roll", "y, pitch", "z, yaw"}, {"m", "rad", "degrees"});
  sheet.table("Geometric Jacobian J of its origin", terms.J, twist_rows(), joint_columns(terms));
  if (terms.singularity.empty()) {
    sheet.table("Analytic Jacobian", terms.J_analytic, {"x", "y", "z", "roll", "pitch", "yaw"},
                joint_columns(terms));
  } else {
    fmt::print("\nAnalytic Jacobian\n  none: {}\n", terms.singularity);
  }
  sheet.table("Its velocity J q̇, and its acceleration J q̈ + J̇ q̇",
              side_by_side({terms.velocity, terms.J_dot_qd, terms.acceleration}), twist_rows(),
              {"J qd", "Jdot qd", "accel"});
}

void print_derivation(const CalcSheet& sheet, const CalcQuestion& ask, const CalcTerms& terms) {
  const RobotModel& model = *ask.model;
  for (int i = 0; i < std::ssize(model.links()); ++i) {
    const Link& link = model.link(i);
    if (link.inertia.mass == 0 || model.mount(i).joint < 0) continue;
    const Inertia in_root = transformed_inertia(terms.poses[i], link.inertia);
    const Matrix J = com_jacobian(model, ask.q, i)(Eigen::all, ask.joints);
    Matrix body = link.inertia.mass * Matrix::Identity(6, 6);
    body.bottomRightCorner<3, 3>() = in_root.about_com;
    sheet.table(fmt::format("{}: centre of mass of its {:g} kg", link.name, link.inertia.mass),
                side_by_side({link.inertia.com, in_root.com}), {"x", "y", "z"},
                {"in link", "in root"});
    sheet.table(link.name + ": inertia I about the centre of mass, in the link's axes",
                link.inertia.about_com, {}, {});
    sheet.table(link.name + ": inertia about the link's origin, by the parallel-axis theorem",
                inertia_about(link.inertia, Vector3::Zero()), {}, {});
    sheet.table(link.name + ": R I Rᵀ, in the root's axes", in_root.about_com, {}, {});
    sheet.table(link.name + ": Jacobian [Jv; Jw] of the centre of mass", J, twist_rows(),
                joint_columns(terms));
    sheet.table(link.name + ": its part of M, m Jvᵀ Jv + Jwᵀ R I Rᵀ Jw",
                J.transpose().lazyProduct(Matrix(body.lazyProduct(J))), joint_columns(terms),
                joint_columns(terms));
  }
}

void print_dynamics(const CalcSheet& sheet, const CalcQuestion& ask, const CalcTerms& terms) {
  sheet.table("Mass matrix M", terms.M, joint_columns(terms), joint_columns(terms));
  sheet.table("Coriolis matrix C, from the Christoffel symbols", terms.C, joint_columns(terms),
              joint_columns(terms));
  sheet.table("Inverse dynamics τ = M q̈ + C q̇ + g, without damping or friction",
              side_by_side({terms.M * Vector(ask.qdd(ask.joints)), terms.C_qd, terms.g, terms.tau}),
              joint_rows(terms), {"M qdd", "C qd", "g", "torque"});
  if (ask.qdd_from_torque) {
    sheet.table("Forward dynamics q̈ = M⁻¹ (τ - C q̇ - g), for the torque given",
                (*ask.qdd_from_torque)(ask.joints), joint_rows(terms), {"qdd"});
  }
  sheet.table("Energy, in J", Eigen::Vector2d(terms.kinetic, terms.potential),
              {"kinetic", "potential"}, {});
}

}  // namespace

void print_calc_sheet(const CalcQuestion& question, int digits, bool derivation) {
  const CalcTerms terms(question);
  const CalcSheet sheet(digits);
  const std::vector<int>& shown = question.joints;
  fmt::print("{}, in SI units and the axes of {}, with gravity ({:g})\n", question.model->name(),
             question.model->link(0).name, fmt::join(question.gravity, ", "));
  sheet.table("State", side_by_side({question.q(shown), question.qd(shown), question.qdd(shown)}),
              joint_rows(terms), {"q", "qd", "qdd"});
  print_kinematics(sheet, question, terms);
  if (derivation) print_derivation(sheet, question, terms);
  print_dynamics(sheet, question, terms);
}

void print_calc_json(const CalcQuestion& question) {
  const RobotModel& model = *question.model;
  const std::vector<int>& shown = question.joints;
  const CalcTerms terms(question);
  nlohmann::ordered_json out;
  out["format_version"] = 1;
  out["frame"] = model.link(question.frame).name;
  out["joints"] = terms.names;
  out["q"] = json_list(question.q(shown));
  out["qd"] = json_list(question.qd(shown));
  out["qdd"] = json_list(question.qdd(shown));
  out["position"] = json_list(terms.X.translation());
  out["rotation"] = json_rows(terms.X.linear());
  out["rpy"] = json_list(rpy_from_rotation(terms.X.linear()));
  out["jacobian"] = json_rows(terms.J);
  out["analytic_jacobian"] = nullptr;
  if (terms.singularity.empty()) out["analytic_jacobian"] = json_rows(terms.J_analytic);
  out["jacobian_dot_qd"] = json_list(terms.J_dot_qd);
  out["velocity"] = json_list(terms.velocity);
  out["acceleration"] = json_list(terms.acceleration);
  out["mass_matrix"] = json_rows(terms.M);
  out["coriolis_matrix"] = json_rows(terms.C);
  out["coriolis_torque"] = json_list(terms.C_qd);
  out["gravity"] = json_list(terms.g);
  out["torque"] = json_list(terms.tau);
  if (question.qdd_from_torque)
    out["qdd_from_torque"] = json_list((*question.qdd_from_torque)(shown));
  out["kinetic_energy"] = terms.kinetic;
  out["potential_energy"] = terms.potential;
  for (int i = 0; i < std::ssize(model.links()); ++i) {
    const Link& link = model.link(i);
    nlohmann::ordered_json& entry = out["links"].emplace_back();
    entry["name"] = link.name;
    entry["parent"] = nullptr;
    if (i > 0) entry["parent"] = model.link(link.parent).name;
    entry["transform"] = json_rows(terms.poses[i].matrix());
    entry["transform_in_parent"] = json_rows(terms.in_parent(model, i).matrix());
    entry["mass"] = link.inertia.mass;
    entry["com"] = json_list(terms.poses[i] * link.inertia.com);
    entry["com_jacobian"] = json_rows(com_jacobian(model, question.q, i)(Eigen::all, shown));
  }
  fmt::print("{}\n", out.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

}  // namespace armlab::cli
