#include "armlab/parameters.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab {
namespace {

[[noreturn]] void refuse_parameter(const Parameter& parameter, std::string_view wanted) {
  throw Error(fmt::format("parameter \"{}\" is \"{}\", but must be {}", parameter.name,
                          excerpt(parameter.text()), wanted));
}

template <typename Kind>
const Kind& parameter_as(const Parameter& parameter, std::string_view wanted) {
  if (const Kind* value = std::get_if<Kind>(&parameter.value)) return *value;
  refuse_parameter(parameter, wanted);
}

}  // namespace

std::string Parameter::text() const {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  if (const auto* words = std::get_if<std::string>(&value)) return *words;
  if (const auto* list = std::get_if<std::vector<double>>(&value)) {
    return fmt::format("[{}]", fmt::join(*list, ", "));
  }
  return "none";
}

const Parameter& Parameters::at(std::string_view name) const {
  const auto found = std::ranges::find(all_, name, &Parameter::name);
  if (found != all_.end()) return *found;
  std::vector<std::string> names;
  for (const Parameter& parameter : all_) names.push_back(parameter.name);
  throw Error(unknown_name("parameter", name, names));
}

bool Parameters::has(std::string_view name) const {
  const auto found = std::ranges::find(all_, name, &Parameter::name);
  return found != all_.end() && !std::holds_alternative<std::monostate>(found->value);
}

bool Parameters::flag(std::string_view name) const {
  return parameter_as<bool>(at(name), "true or false");
}

double Parameters::number(std::string_view name) const {
  return parameter_as<double>(at(name), "a number");
}

int Parameters::integer(std::string_view name) const {
  const double value = number(name);
  if (value != std::floor(value) || std::abs(value) > INT_MAX) {
    refuse_parameter(at(name), "a whole number");
  }
  return static_cast<int>(value);
}

const std::string& Parameters::text(std::string_view name) const {
  return parameter_as<std::string>(at(name), "a name");
}

Vector Parameters::vector(std::string_view name, int size) const {
  const Parameter& parameter = at(name);
  const std::string wanted = size < 0 ? "a list of numbers" : fmt::format("{} numbers", size);
  if (const auto* number = std::get_if<double>(&parameter.value); number && std::abs(size) == 1) {
    return Vector::Constant(1, *number);
  }
  const auto& list = parameter_as<std::vector<double>>(parameter, wanted);
  if (size >= 0 && std::ssize(list) != size) refuse_parameter(parameter, wanted);
  return Eigen::Map<const Vector>(list.data(), std::ssize(list));
}

void Parameters::declare(Parameter parameter) {
  const auto found = std::ranges::find(all_, parameter.name, &Parameter::name);
  if (found == all_.end()) {
    all_.push_back(std::move(parameter));
  } else {
    *found = std::move(parameter);
  }
}

void Parameters::set(std::string_view name, Parameter::Value value) {
  all_[&at(name) - all_.data()].value = std::move(value);
}

}  // namespace armlab
