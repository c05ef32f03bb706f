#include "gui/panels/theme.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <string>

namespace armlab::gui {
namespace {

// Dear ImGui has one context in a process, and these belong to it.
Fonts theme_fonts;
float theme_scale = 1;

/// The first of these font files that the system has, or an empty path.
std::filesystem::path find_font(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    for (const char* folder : {"opentype/inter", "truetype/dejavu", "inter", "rsms-inter-fonts",
                               "dejavu-sans-fonts", "dejavu-sans-mono-fonts", "TTF"}) {
      std::error_code failure;
      std::filesystem::path file = std::filesystem::path("/usr/share/fonts") / folder / name;
      if (std::filesystem::is_regular_file(file, failure)) return file;
    }
  }
  return {};
}

ImFont* add_font(const std::filesystem::path& file, float pixels) {
  // Latin, Greek and Cyrillic; then punctuation, indices, arrows and mathematics.
  static constexpr std::array<ImWchar, 15> ranges{0x20,   0x17F,  0x391,  0x3C9,  0x400,
                                                  0x45F,  0x1D40, 0x1D40, 0x2010, 0x208E,
                                                  0x2190, 0x2193, 0x2202, 0x2265, 0};
  ImFontConfig config;
  config.SizePixels = std::round(pixels);
  config.OversampleH = 2;
  config.RasterizerMultiply = 1.15F;
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  if (file.empty()) return atlas.AddFontDefault(&config);
  return atlas.AddFontFromFileTTF(file.c_str(), config.SizePixels, &config, ranges.data());
}

/// Gives all digits one width, so that a live number does not jitter.
void align_digits(ImFont& font) {
  const float width = font.FindGlyph('0')->AdvanceX;
  for (ImFontGlyph& glyph : font.Glyphs) {
    if (glyph.Codepoint < '0' || glyph.Codepoint > '9') continue;
    glyph.X0 += 0.5F * (width - glyph.AdvanceX);
    glyph.X1 += 0.5F * (width - glyph.AdvanceX);
    font.IndexAdvanceX[static_cast<int>(glyph.Codepoint)] = glyph.AdvanceX = width;
  }
}

void load_fonts(float scale, float density) {
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  const std::filesystem::path regular = find_font({"Inter-Regular.otf", "DejaVuSans.ttf"});
  const std::filesystem::path bold = find_font({"Inter-SemiBold.otf", "DejaVuSans-Bold.ttf"});
  const float size = scale * density;
  theme_fonts = {.body = add_font(regular, 16 * size),
                 .strong = add_font(bold, 16 * size),
                 .small = add_font(regular, 14 * size),
                 .title = add_font(bold, 21 * size),
                 .code = add_font(find_font({"DejaVuSansMono.ttf"}), 14 * size)};
  io.Fonts->Build();
  for (ImFont* font : io.Fonts->Fonts) align_digits(*font);
  io.FontGlobalScale = 1 / density;
}

void set_colors(ImGuiStyle& style) {
  const auto paint = [&](ImU32 color, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
  };
  paint(ink::text, {ImGuiCol_Text});
  paint(ink::muted, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
  paint(ink::card, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
  paint(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_NavHighlight});
  paint(ink::line, {ImGuiCol_Separator});
  paint(ink::field, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header});
  paint(ink::hovered, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
                       ImGuiCol_HeaderHovered, ImGuiCol_HeaderActive, ImGuiCol_Border,
                       ImGuiCol_ScrollbarGrab, ImGuiCol_ScrollbarGrabHovered});
  paint(ink::accent, {ImGuiCol_CheckMark});
  paint(ink::accent_fill, {ImGuiCol_ButtonActive, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive,
                           ImGuiCol_TextSelectedBg});
  paint(IM_COL32(8, 10, 14, 150), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

ImU32 ink_of(const Color& color) {
  return ImGui::ColorConvertFloat4ToU32({color[0], color[1], color[2], 1});
}

ImU32 faded(ImU32 color, float opacity) {
  return (color & ~IM_COL32_A_MASK) | static_cast<ImU32>(255 * opacity) << IM_COL32_A_SHIFT;
}

void apply_theme(float scale, float density) {
  theme_scale = scale;
  load_fonts(scale, density);
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {12, 10};
  style.FramePadding = {8, 4};
  style.ItemSpacing = {8, 5};
  style.ItemInnerSpacing = {8, 4};
  style.CellPadding = {4, 2};
  style.WindowRounding = style.PopupRounding = 7;
  style.FrameRounding = style.GrabRounding = 4;
  style.ScrollbarSize = 10;
  style.GrabMinSize = 7;
  style.DisabledAlpha = 0.45F;
  style.ScaleAllSizes(scale);
  style.WindowMinSize = {1, 1};
  style.WindowBorderSize = 0;
  set_colors(style);
}

const Fonts& fonts() { return theme_fonts; }

float px(float length) { return std::round(length * theme_scale); }

}  // namespace armlab::gui
