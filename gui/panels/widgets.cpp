#include "gui/panels/widgets.h"

#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace armlab::gui {
namespace {

float font_height(ImFont* font) { return font->FontSize * ImGui::GetIO().FontGlobalScale; }

bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

}  // namespace

std::map<std::string, Rect>& landmarks() {
  static std::map<std::string, Rect> places;
  return places;
}

void landmark(const std::string& name) {
  if (ImGui::IsItemVisible() && !ImGui::GetCurrentWindowRead()->Hidden) {
    landmarks()[name] = {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
  }
}

void begin_panel(const char* name, const Rect& place, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(place.low);
  ImGui::SetNextWindowSize(place.size());
  // The cleared screen is the background: filling it again is dear on software GL.
  ImGui::Begin(name, nullptr,
               flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                   ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                   ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoNav);
}

void label(const std::string& text, ImU32 color, ImFont* font) {
  ImGui::PushFont(font ? font : ImGui::GetFont());
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void paragraph(const std::string& text, ImU32 color, ImFont* font) {
  ImGui::PushTextWrapPos(0);
  label(text, color, font ? font : fonts().small);
  ImGui::PopTextWrapPos();
}

void heading(const std::string& text) {
  ImGui::Spacing();
  label(text, ink::text, fonts().strong);
}

void tip(const std::string& text) {
  if (text.empty() || ImGui::IsAnyItemActive() ||
      !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) {
    return;
  }
  static std::string hovered;
  static double since = 0;
  static int last_frame = 0;
  if (hovered != text || last_frame + 1 < ImGui::GetFrameCount()) since = ImGui::GetTime();
  hovered = text;
  last_frame = ImGui::GetFrameCount();
  if (ImGui::GetTime() - since < 0.3) return;
  ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(10), px(7)});
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(px(340));
  label(text, ink::text, fonts().small);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
  ImGui::PopStyleVar(2);
}

ImVec2 text_size(const std::string& text, ImFont* font) {
  if (!font) font = fonts().body;
  return font->CalcTextSizeA(font_height(font), FLT_MAX, 0, text.c_str());
}

void draw_text(ImVec2 at, const std::string& text, ImU32 color, ImFont* font) {
  if (!font) font = fonts().body;
  ImGui::GetWindowDrawList()->AddText(font, font_height(font), at, color, text.c_str());
}

std::string shortened(const std::string& text, float width, ImFont* font) {
  if (text_size(text, font).x <= width) return text;
  constexpr std::size_t longest_half = 200;
  std::string result = "…";
  for (std::size_t keep = std::min(text.size() / 2, longest_half); keep > 0; --keep) {
    std::size_t head = keep;
    std::size_t tail = text.size() - keep;
    while (head > 0 && continues_character(text[head])) --head;
    while (tail < text.size() && continues_character(text[tail])) ++tail;
    result = text.substr(0, head) + "…" + text.substr(tail);
    if (text_size(result, font).x <= width) break;
  }
  return result;
}

std::string spaced(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

bool button(const std::string& text, const std::string& help, bool enabled) {
  ImGui::BeginDisabled(!enabled);
  const bool pressed = ImGui::Button(text.c_str());
  ImGui::EndDisabled();
  landmark(text);
  tip(help);
  return pressed;
}

bool primary_button(const std::string& text) {
  ImGui::PushStyleColor(ImGuiCol_Button, ink::accent_fill);
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, faded(ink::accent, 0.75F));
  const bool pressed = button(text);
  ImGui::PopStyleColor(2);
  return pressed;
}

bool checkbox(const std::string& text, bool& value) {
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(2), px(2)});
  const bool changed = ImGui::Checkbox(text.c_str(), &value);
  ImGui::PopStyleVar();
  landmark(text);
  return changed;
}

void draw_icon(Icon icon, ImVec2 centre, ImU32 color) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float unit = px(16) / 16;
  const auto at = [&](float x, float y) { return centre + unit * ImVec2(x, y); };
  const auto stroke = [&](std::initializer_list<ImVec2> points) {
    list.AddPolyline(points.begin(), static_cast<int>(points.size()), color, 0, 1.7F * unit);
  };
  switch (icon) {
    case Icon::play:
      return list.AddTriangleFilled(at(-4, -6), at(6, 0), at(-4, 6), color);
    case Icon::pause:
      list.AddRectFilled(at(-5, -6), at(-1, 6), color);
      return list.AddRectFilled(at(1, -6), at(5, 6), color);
    case Icon::next:
      list.AddTriangleFilled(at(-5, -5), at(2, 0), at(-5, 5), color);
      return list.AddRectFilled(at(3, -5), at(5, 5), color);
    case Icon::previous:
      list.AddTriangleFilled(at(5, 5), at(-2, 0), at(5, -5), color);
      return list.AddRectFilled(at(-5, -5), at(-3, 5), color);
    case Icon::reset:
      list.PathArcTo(centre, 5.5F * unit, -2.4F, 2.7F, 18);
      list.PathStroke(color, 0, 1.7F * unit);
      return list.AddTriangleFilled(at(-6.5F, -7), at(-1, -1.5F), at(-6.5F, -1.5F), color);
    case Icon::cross:
      stroke({at(-4, -4), at(4, 4)});
      return stroke({at(-4, 4), at(4, -4)});
    case Icon::tick:
      return stroke({at(-5, 0), at(-1.5F, 3.5F), at(5, -4)});
    case Icon::ring:
      return list.AddCircle(centre, 4 * unit, color, 16, 1.4F * unit);
  }
}

bool icon_button(const std::string& name, Icon icon, const std::string& help, ImU32 fill) {
  const float side = ImGui::GetFrameHeight();
  ImGui::PushStyleColor(ImGuiCol_Button, fill);
  const bool pressed = ImGui::Button(("##" + name).c_str(), {side, side});
  ImGui::PopStyleColor();
  draw_icon(icon, 0.5F * (ImGui::GetItemRectMin() + ImGui::GetItemRectMax()),
            ImGui::GetColorU32(fill ? ImGuiCol_Text : ImGuiCol_TextDisabled));
  landmark(name);
  tip(help);
  return pressed;
}

std::optional<int> choose(const std::string& name, const std::string& shown,
                          const std::vector<std::string>& choices) {
  const ImVec2 low = ImGui::GetCursorScreenPos();
  const Rect box{low, low + ImVec2(ImGui::CalcItemWidth(), ImGui::GetFrameHeight())};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(8), px(8)});

  const bool open = ImGui::BeginCombo(
      ("##" + name).c_str(), shortened(shown, box.size().x - px(30), ImGui::GetFont()).c_str(),
      ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge);
  const ImVec2 tip_of_arrow(box.high.x - px(13), box.centre().y + px(2));
  const std::array<ImVec2, 3> arrow{tip_of_arrow + ImVec2(-px(4), -px(4)), tip_of_arrow,
                                    tip_of_arrow + ImVec2(px(4), -px(4))};
  list.AddPolyline(arrow.data(), 3, ink::muted, 0, 1.5F);
  landmarks()[name] = box;
  if (!open) {
    ImGui::PopStyleVar();
    return std::nullopt;
  }
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(7)});
  std::optional<int> chosen;
  for (int i = 0; i < std::ssize(choices); ++i) {
    ImGui::PushID(i);
    if (ImGui::Selectable(choices[i].c_str(), choices[i] == shown)) chosen = i;
    landmark(name + "/" + choices[i]);
    if (choices[i] == shown) ImGui::SetItemDefaultFocus();
    ImGui::PopID();
  }
  ImGui::PopStyleVar();
  ImGui::EndCombo();
  ImGui::PopStyleVar();
  return chosen;
}

std::optional<std::string> edit_text(const std::string& name, const std::string& shown) {
  // Dear ImGui forgets a field's text in the frame where a click goes to another field.
  static std::map<ImGuiID, std::string> drafts;
  const std::string id = "##" + name;
  std::string text = shown;
  ImGui::InputText(id.c_str(), &text, ImGuiInputTextFlags_AutoSelectAll);
  landmark(name);
  if (ImGui::IsItemActive()) {
    drafts[ImGui::GetItemID()] = text;
    return std::nullopt;
  }
  const auto draft = drafts.extract(ImGui::GetItemID());
  if (!draft || !ImGui::IsItemDeactivated() ||
      ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) {
    return std::nullopt;
  }
  if (text == shown) text = draft.mapped();
  return text == shown ? std::nullopt : std::optional(text);
}

void tabs(const std::vector<std::string>& names, int& current) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  const float height = px(28);
  float spare = width;
  for (const std::string& name : names) spare -= text_size(name).x;
  list.AddRectFilled(start + ImVec2(0, height - 1), start + ImVec2(width, height), ink::line);
  for (int i = 0; i < std::ssize(names); ++i) {
    const float margin = std::max(0.5F * spare / static_cast<float>(names.size()), 1.0F);
    if (i > 0) ImGui::SameLine(0, 0);
    if (ImGui::InvisibleButton(names[i].c_str(), {text_size(names[i]).x + 2 * margin, height})) {
      current = i;
    }
    landmark(names[i]);
    const ImVec2 low = ImGui::GetItemRectMin();
    draw_text(low + ImVec2(margin, px(3)), names[i],
              i == current || ImGui::IsItemHovered() ? ink::text : ink::muted);
    if (i == current) {
      list.AddRectFilled(low + ImVec2(0, height - px(2)), ImGui::GetItemRectMax(), ink::accent);
    }
  }
}

bool fold(const std::string& text, bool open_at_first) {
  ImGui::Spacing();
  bool& open = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID(text.c_str()), open_at_first);
  const ImVec2 low = ImGui::GetCursorScreenPos();
  if (ImGui::InvisibleButton(text.c_str(),
                             {std::max(ImGui::GetContentRegionAvail().x, 1.0F), px(20)})) {
    open = !open;
  }
  landmark(text);
  ImGui::RenderArrow(ImGui::GetWindowDrawList(), low + ImVec2(-px(3), px(4)), ink::muted,
                     open ? ImGuiDir_Down : ImGuiDir_Right, 0.65F);
  draw_text(low + ImVec2(px(15), px(1)), text, ImGui::IsItemHovered() ? ink::accent : ink::text,
            fonts().strong);
  return open;
}

void begin_rows() {
  ImGui::PushFont(fonts().small);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(6), px(3)});
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(4), px(3)});
}

void end_rows() {
  ImGui::PopStyleVar(2);
  ImGui::PopFont();
}

void row_label(const std::string& text, float share, const std::string& help, ImU32 color) {
  const float left = ImGui::GetCursorPosX();
  const float width = std::round(share * ImGui::GetContentRegionAvail().x);
  const std::string shown = shortened(text, width - px(4), fonts().small);
  draw_text(ImGui::GetCursorScreenPos() +
                ImVec2(0, 0.5F * (ImGui::GetFrameHeight() - font_height(fonts().small))),
            shown, color, fonts().small);
  ImGui::Dummy({width - px(4), ImGui::GetFrameHeight()});
  tip(shown == text ? help : help.empty() ? text : text + "\n" + help);
  ImGui::SameLine(left + width);
  ImGui::SetNextItemWidth(-FLT_MIN);
}

}  // namespace armlab::gui
