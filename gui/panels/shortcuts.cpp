// The keys, and the panel that lists them.

#include <GLFW/glfw3.h>
#include <imgui_internal.h>

#include <algorithm>
#include <utility>

#include "gui/panels/panels.h"

namespace armlab::gui {
namespace {

bool pressed(int key) { return ImGui::IsKeyPressed(key, false); }

/// For a character, wherever the keyboard's layout has it.
bool typed(char character) { return ImGui::GetIO().InputQueueCharacters.contains(character); }

void obey_control_keys(Workspace& work) {
  if (pressed(GLFW_KEY_O)) ask_for_file_to_open(work);
  if (pressed(GLFW_KEY_S)) work.session.save();
  if (pressed(GLFW_KEY_Q)) work.wants_to_quit = true;
  if (pressed(GLFW_KEY_EQUAL) || pressed(GLFW_KEY_KP_ADD)) work.text_scale += 0.1F;
  if (pressed(GLFW_KEY_MINUS) || pressed(GLFW_KEY_KP_SUBTRACT)) work.text_scale -= 0.1F;
  if (pressed(GLFW_KEY_0)) work.text_scale = 1;
  work.text_scale = std::clamp(work.text_scale, 0.7F, 2.5F);
}

void obey_run_keys(Session& session) {
  const long stride = ImGui::GetIO().KeyShift ? 100 : 1;
  if (pressed(GLFW_KEY_SPACE)) session.set_playing(!session.playing());
  if (pressed(GLFW_KEY_RIGHT)) session.step(stride);
  if (pressed(GLFW_KEY_LEFT)) session.step(-stride);
  if (pressed(GLFW_KEY_HOME)) session.seek(0);
  if (pressed(GLFW_KEY_END)) session.seek(session.run().steps());
  if (pressed(GLFW_KEY_R)) session.reset();
  if (pressed(GLFW_KEY_N) && session.run().episode()) session.set_seed(session.scene().seed + 1);

  const long speed = std::ranges::lower_bound(speeds, session.speed()) - speeds.begin();
  const long change = (typed('+') || typed('=') ? 1 : 0) - (typed('-') ? 1 : 0);
  if (change != 0)
    session.set_speed(speeds[std::clamp(speed + change, 0L, std::ssize(speeds) - 1)]);
}

void obey_view_keys(Workspace& work) {
  Overlays& overlays = work.overlays;
  for (const auto& [key, on] : {std::pair{GLFW_KEY_G, &overlays.goals},
                                {GLFW_KEY_L, &overlays.planned_paths},
                                {GLFW_KEY_T, &overlays.travelled_paths},
                                {GLFW_KEY_C, &overlays.contacts},
                                {GLFW_KEY_F, &overlays.frames},
                                {GLFW_KEY_J, &overlays.joint_axes},
                                {GLFW_KEY_X, &overlays.collision_shapes},
                                {GLFW_KEY_H, &work.panels_shown}}) {
    if (pressed(key)) *on = !*on;
  }
  for (const int tab : {task_tab, gains_tab, free_play_tab, view_tab}) {
    if (pressed(GLFW_KEY_1 + tab)) work.tab = tab;
  }
  if (pressed(GLFW_KEY_V)) work.view = fitted(work.session.scene().view, work.session.scene());
  if (pressed(GLFW_KEY_P))
    (ImGui::GetIO().KeyShift ? work.wants_scene_picture : work.wants_screenshot) = true;
  if (pressed(GLFW_KEY_F1) || typed('?')) work.help_shown = !work.help_shown;
  if (!pressed(GLFW_KEY_ESCAPE)) return;
  if (work.help_shown) {
    work.help_shown = false;
  } else if (!work.session.error().empty()) {
    work.session.dismiss_error();
  } else {
    work.verdict_dismissed = work.session.run().over();
  }
}

using HelpLines = std::initializer_list<std::pair<const char*, const char*>>;

void draw_help_section(const char* title, HelpLines lines) {
  heading(title);
  for (const auto& [keys, effect] : lines) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    draw_text(at, keys, ink::accent, fonts().small);
    draw_text(at + ImVec2(px(112), 0), effect, ink::text, fonts().small);
    ImGui::Dummy({px(330), px(14)});
  }
  ImGui::Spacing();
}

}  // namespace

void obey_shortcuts(Workspace& work) {
  if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
    if (pressed(GLFW_KEY_ESCAPE) && !ImGui::GetTopMostPopupModal())
      ImGui::ClosePopupToLevel(0, true);
    return;
  }
  // Nor during a drag, which holds on to parts of the present run.
  if (ImGui::IsAnyItemActive()) return;
  if (ImGui::GetIO().KeyCtrl) return obey_control_keys(work);
  obey_run_keys(work.session);
  obey_view_keys(work);
}

void draw_help(Workspace& work) {
  if (!work.help_shown) return;
  ImGui::SetNextWindowPos(0.5F * ImGui::GetIO().DisplaySize, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(24), px(18)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
  ImGui::Begin(
      "help", nullptr,
      ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar(2);
  label("Mouse and keys", ink::text, fonts().title);
  ImGui::SameLine(px(668));
  if (icon_button("close help", Icon::cross, "Close (Esc)", 0)) work.help_shown = false;
  ImGui::BeginGroup();
  draw_help_section("Run", {{"Space", "Play or pause"},
                            {"→  ←", "One step; with Shift, a hundred"},
                            {"Home  End", "To the start, or the newest step"},
                            {"+  -", "Faster, slower"},
                            {"R", "Reset, and read the files again"},
                            {"N", "The next seed"}});
  draw_help_section("Files", {{"Ctrl+O", "Open; or drop a file on the window"},
                              {"Ctrl+S", "Save the run"},
                              {"P", "Screenshot; with Shift, the scene alone"},
                              {"Ctrl+Q", "Quit"}});
  draw_help_section("Window", {{"1  2  3  4", "Task, Gains, Free play, View"},
                               {"H", "Hide or show the side panels"},
                               {"Ctrl and + or -", "Text size"},
                               {"F1", "This help"}});
  ImGui::EndGroup();
  ImGui::SameLine();
  ImGui::BeginGroup();
  draw_help_section("Scene", {{"Drag", "Orbit"},
                              {"Right drag", "Pan; Shift+drag does too"},
                              {"Wheel", "Zoom"},
                              {"Double click", "Turn about that point"},
                              {"Ctrl+drag", "Pull a body"},
                              {"V", "The scene's own view"}});
  draw_help_section("Overlays", {{"G  L  T", "Target, planned path, travelled path"},
                                 {"C  X", "Contact forces, collision shapes"},
                                 {"F  J", "Frames, joint axes"}});
  draw_help_section("Plots", {{"Point", "Read the values at that time"},
                              {"Drag", "Move through the run"},
                              {"Ctrl+wheel", "Zoom in on time"},
                              {"Right click", "The whole run again"}});
  ImGui::EndGroup();
  ImGui::End();
}

}  // namespace armlab::gui
