// The task's description, and an editor for each parameter that it declares.

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numbers>

#include "gui/panels/panels.h"

namespace armlab::gui {
namespace {

/// A new value for a parameter; without one, it goes back to the scene's.
struct ParameterEdit {
  std::string name;
  std::optional<std::string> value;
};

/// Short enough for its field. The run keeps every digit until the user types there.
std::string brief_value(const Parameter& parameter) {
  if (const auto* number = std::get_if<double>(&parameter.value))
    return fmt::format("{:.6g}", *number);
  const auto* numbers = std::get_if<std::vector<double>>(&parameter.value);
  if (!numbers || numbers->empty()) return parameter.text();
  std::string text;
  for (const double x : *numbers) {
    text += fmt::format("{}{:.4g}", text.empty() ? "" : ", ", std::round(x * 1e4) / 1e4 + 0.0);
  }
  return text;
}

std::string parameter_help(const Parameter& parameter) {
  std::string help = parameter.help.empty() ? "" : parameter.help + "\n";
  if (const auto* angle = std::get_if<double>(&parameter.value); angle && parameter.unit == "rad") {
    help += fmt::format("You may type it as {:.4g}deg\n", *angle * 180 / std::numbers::pi);
  }
  if (parameter.range.size() == 2) {
    help += fmt::format("From {:g} to {:g}\n", parameter.range[0], parameter.range[1]);
  }
  if (!parameter.random.empty()) help += "Seeds draw: " + parameter.random + "\n";
  if (parameter.hidden) help += "The controller is not told it\n";
  return help + fmt::format("--set {}={}", parameter.name, parameter.text());
}

void draw_parameter(const Parameter& parameter, const std::string& name,
                    std::optional<ParameterEdit>& edit) {
  const std::string id = "parameter " + parameter.name;
  ImGui::PushID(id.c_str());
  const auto* const flag = std::get_if<bool>(&parameter.value);
  const float reserved = parameter.overridden ? ImGui::GetFrameHeight() : 0;
  row_label(spaced(name) + (parameter.unit.empty() ? "" : " (" + parameter.unit + ")"),
            flag ? 0.75F : 0.47F, parameter_help(parameter),
            parameter.overridden ? ink::accent : ink::text);
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - reserved);
  if (flag) {
    bool on = *flag;
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - ImGui::GetFrameHeight() - reserved);
    if (ImGui::Checkbox("##on", &on)) edit = {parameter.name, on ? "true" : "false"};
    landmark(id);
  } else if (!parameter.choices.empty()) {
    if (const auto chosen = choose(id, parameter.text(), parameter.choices)) {
      edit = {parameter.name, parameter.choices[*chosen]};
    }
  } else if (const auto text = edit_text(id, brief_value(parameter))) {
    edit = {parameter.name, text->empty() ? std::nullopt : text};
  }
  if (parameter.overridden) {
    ImGui::SameLine(0, 0);
    if (icon_button("restore " + parameter.name, Icon::reset, "Back to the scene's value", 0)) {
      edit = {parameter.name, std::nullopt};
    }
  }
  ImGui::PopID();
}

std::string group_title(const std::string& prefix) {
  if (prefix.empty()) return "Parameters";
  return prefix == "pd" ? "PD law" : prefix == "pass" ? "Pass marks" : spaced(prefix);
}

}  // namespace

void draw_task_tab(Workspace& work) {
  const Run& run = work.session.run();
  if (!run.scene().description.empty()) paragraph(run.scene().description);
  const std::vector<std::string>& warnings = run.result().warnings;
  if (!warnings.empty() &&
      fold(fmt::format("Warnings ({})", warnings.size()), warnings.size() < 3)) {
    for (const std::string& warning : warnings) paragraph(warning, ink::caution);
  }

  // "pd.integral" is "integral" in the group "pd".
  std::map<std::string, std::vector<const Parameter*>> groups;
  for (const Parameter& parameter : run.scene().parameters.all()) {
    const std::size_t dot = parameter.name.find('.');
    groups[parameter.name.substr(0, dot == std::string::npos ? 0 : dot)].push_back(&parameter);
  }
  std::optional<ParameterEdit> edit;
  for (const auto& [prefix, parameters] : groups) {
    if (!fold(group_title(prefix), prefix.empty())) continue;
    ImGui::BeginDisabled(run.episode() == nullptr);
    begin_rows();
    for (const Parameter* parameter : parameters) {
      draw_parameter(*parameter, parameter->name.substr(prefix.empty() ? 0 : prefix.size() + 1),
                     edit);
    }
    end_rows();
    ImGui::EndDisabled();
  }
  if (edit) work.session.set_parameter(edit->name, edit->value);
}

}  // namespace armlab::gui
