#include "tasks/judging/quantity.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace armlab {

DisplayUnit display_unit(std::string_view unit, double magnitude) {
  if (unit == "rad") return {180 / std::numbers::pi, "°"};
  if ((unit == "m" || unit == "m/s") && std::abs(magnitude) < 0.1) {
    return {1000, "m" + std::string(unit)};
  }
  return {1, std::string(unit)};
}

DisplayUnit display_unit(const Check& check) {
  const bool telling = std::isfinite(check.limit) && check.limit != 0;
  return display_unit(check.unit, telling ? check.limit : check.value);
}

std::string short_number(double value) {
  if (std::isnan(value)) return "–";
  if (std::isinf(value)) return value > 0 ? "∞" : "-∞";
  if (value == 0) return "0";
  if (std::abs(value) >= 999.5 && std::abs(value) < 1e7) return fmt::format("{:.0f}", value);
  return fmt::format("{:.3g}", value);
}

std::string quantity_text(double value, const DisplayUnit& unit) {
  const std::string number = short_number(value * unit.factor);
  if (unit.name.empty() || !std::isfinite(value)) return number;
  return number + (unit.name == "°" || unit.name == "%" ? "" : " ") + unit.name;
}

std::string quantity_text(double value, std::string_view unit) {
  return quantity_text(value, display_unit(unit, value));
}

std::string percent_text(double share) {
  if (!std::isfinite(share)) return "–";
  if (share == 0 || share == 1) return share == 0 ? "0%" : "100%";
  return fmt::format("{:.1f}%", std::clamp(100 * share, 0.1, 99.9));
}

CheckText check_text(const Check& check) {
  const bool limited = std::isfinite(check.limit);
  const DisplayUnit unit = display_unit(check);
  return {quantity_text(check.value, unit),
          limited ? (check.at_least ? "≥ " : "≤ ") + quantity_text(check.limit, unit) : "no limit"};
}

MetricName split_metric_name(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> suffixes{{
      {"_rad_s2", "rad/s²"},
      {"_rad_s", "rad/s"},
      {"_m_s2", "m/s²"},
      {"_m_s", "m/s"},
      {"_n_m", "N·m"},
      {"_rad", "rad"},
      {"_kg", "kg"},
      {"_percent", "%"},
      {"_m", "m"},
      {"_s", "s"},
      {"_n", "N"},
  }};
  MetricName split{.label = std::string(name)};
  for (const auto& [suffix, unit] : suffixes) {
    if (!name.ends_with(suffix)) continue;
    split = {std::string(name.substr(0, name.size() - suffix.size())), std::string(unit)};
    break;
  }
  std::replace(split.label.begin(), split.label.end(), '_', ' ');
  return split;
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
  if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) {
    return std::string(text);
  }
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::size_t text_width(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string padded(std::string_view text, std::size_t width) {
  return std::string(text) + std::string(width - std::min(width, text_width(text)), ' ');
}

}  // namespace armlab
