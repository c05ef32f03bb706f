#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "armlab/geometry.h"

namespace armlab {

/// A named value of a scene. `--set`, the window's editors and result.json follow from these.
struct Parameter {
  /// std::monostate is "none": left free, or left to the task to choose.
  using Value = std::variant<std::monostate, bool, double, std::string, std::vector<double>>;

  std::string name;
  Value value;
  std::string unit;
  std::string help;
  std::vector<std::string> choices;  ///< The texts allowed, where there is a fixed set.
  std::vector<double> range;         ///< The lowest and highest number allowed, or empty.
  std::string random;                ///< How seeds draw it, in words; empty if they do not.
  bool hidden = false;               ///< Controllers are not told it.
  bool overridden = false;           ///< The user set it, so no seed draws it.

  /// The value as `--set` reads it, to the last bit.
  std::string text() const;
};

/// Each getter throws Error where the name is unknown or the value is of another kind.
class Parameters {
 public:
  const std::vector<Parameter>& all() const { return all_; }
  const Parameter& at(std::string_view name) const;

  /// Whether it exists and is not "none".
  bool has(std::string_view name) const;
  bool flag(std::string_view name) const;
  double number(std::string_view name) const;
  int integer(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  /// `size` -1 takes any length.
  Vector vector(std::string_view name, int size = -1) const;

  /// Adds a parameter, or replaces the one of that name.
  void declare(Parameter parameter);
  void set(std::string_view name, Parameter::Value value);

 private:
  std::vector<Parameter> all_;
};

}  // namespace armlab
