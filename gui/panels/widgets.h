#pragma once

// The few controls that all panels are made of.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gui/panels/theme.h"

namespace armlab::gui {

struct Rect {
  ImVec2 low;
  ImVec2 high;

  ImVec2 size() const { return high - low; }
  ImVec2 centre() const { return 0.5F * (low + high); }
};

/// Where each named control was drawn in this frame, so that a test can aim the mouse at it.
std::map<std::string, Rect>& landmarks();
/// Names the last control.
void landmark(const std::string& name);

/// Starts a window that fills a part of the screen. End it with ImGui::End().
void begin_panel(const char* name, const Rect& place, ImGuiWindowFlags flags = 0);

void label(const std::string& text, ImU32 color = ink::text, ImFont* font = nullptr);
void paragraph(const std::string& text, ImU32 color = ink::muted, ImFont* font = nullptr);
void heading(const std::string& text);
/// For the last control, once the mouse has rested on it.
void tip(const std::string& text);

ImVec2 text_size(const std::string& text, ImFont* font = nullptr);
void draw_text(ImVec2 at, const std::string& text, ImU32 color, ImFont* font = nullptr);
/// With "…" in its middle where it is wider than `width`: names often differ only at the end.
std::string shortened(const std::string& text, float width, ImFont* font = nullptr);
/// "joint range" for "joint_range".
std::string spaced(std::string name);

bool button(const std::string& text, const std::string& help = {}, bool enabled = true);
bool primary_button(const std::string& text);
bool checkbox(const std::string& text, bool& value);

enum class Icon { play, pause, next, previous, reset, cross, tick, ring };
void draw_icon(Icon icon, ImVec2 centre, ImU32 color);
bool icon_button(const std::string& name, Icon icon, const std::string& help,
                 ImU32 fill = ink::field);

/// A drop-down list. Returns the index of what was chosen.
std::optional<int> choose(const std::string& name, const std::string& shown,
                          const std::vector<std::string>& choices);
/// Returns the text once the user has changed it and left the field.
std::optional<std::string> edit_text(const std::string& name, const std::string& shown);
/// A row of tabs across the panel.
void tabs(const std::vector<std::string>& names, int& current);
/// A heading that folds. Returns whether it is open.
bool fold(const std::string& text, bool open_at_first);

/// Between these, controls are smaller and closer, for long lists.
void begin_rows();
void end_rows();
/// Puts a name on the left of a row, and gives the rest of the row to the next control.
void row_label(const std::string& text, float share, const std::string& help = {},
               ImU32 color = ink::text);

}  // namespace armlab::gui
