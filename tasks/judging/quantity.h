#pragma once

// Numbers as people read them, on the terminal and in reports. Files keep SI and radians.

#include <string>
#include <string_view>

#include "armlab/result.h"

namespace armlab {

/// A unit to show values in: value * factor, followed by `name`.
struct DisplayUnit {
  double factor = 1;
  std::string name;
};

/// Millimetres for lengths whose `magnitude` is under 0.1 m, and degrees for radians.
DisplayUnit display_unit(std::string_view unit, double magnitude);
/// The unit that suits a check's limit.
DisplayUnit display_unit(const Check& check);

/// Three significant digits, or more for a large number; "–" for NaN.
std::string short_number(double value);

/// "0.412 mm", "3.1°".
std::string quantity_text(double value, const DisplayUnit& unit);
std::string quantity_text(double value, std::string_view unit);

/// "99.5%" for 0.995. It rounds to 0% or 100% only what is exactly that.
std::string percent_text(double share);

/// A check's value, and its limit as "≤ 30 mm", in one unit.
struct CheckText {
  std::string value;
  std::string limit;
};
CheckText check_text(const Check& check);

/// "position_error_m" is the "position error" in "m".
struct MetricName {
  std::string label;
  std::string unit;
};
MetricName split_metric_name(std::string_view name);

/// The text as one word of a shell command, in quotes where it needs them.
std::string shell_word(std::string_view text);

/// The text with spaces after it, up to `width` characters.
std::string padded(std::string_view text, std::size_t width);
std::size_t text_width(std::string_view text);

}  // namespace armlab
