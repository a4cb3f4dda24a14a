#include "inspector/ui/theme.h"

#include <fontconfig/fontconfig.h>
#include <imgui_freetype.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <memory>
#include <string>

namespace glidetrace::inspector {
namespace {

constexpr float kTextPixels = 15, kFixedTextPixels = 14;

// Empty if the system has none.
std::string font_file(const char* name) {
  using FontPattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
  const FontPattern wanted(FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  const FontPattern found(FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy);
  FcChar8* file = nullptr;
  FcBool scalable = FcFalse;
  if (!found || FcPatternGetString(found.get(), FC_FILE, 0, &file) != FcResultMatch) return "";
  FcPatternGetBool(found.get(), FC_SCALABLE, 0, &scalable);
  return scalable == FcTrue ? reinterpret_cast<const char*>(file) : "";
}

void add_font(const char* name, float pixels) {
  // Latin, Greek and Cyrillic for names of files, and the ellipsis.
  static constexpr std::array<ImWchar, 7> kLetters{0x20, 0x17F, 0x370, 0x4FF, 0x2026, 0x2026, 0};
  ImFontConfig config;
  config.SizePixels = std::round(pixels);
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  const std::string file = font_file(name);
  std::error_code error;
  std::filesystem::is_regular_file(file, error)
      ? atlas.AddFontFromFileTTF(file.c_str(), config.SizePixels, &config, kLetters.data())
      : atlas.AddFontDefault(&config);
}

void set_colors(ImGuiStyle& style) {
  const auto set = [&](std::initializer_list<ImGuiCol> which, ImU32 color) {
    for (const ImGuiCol each : which) style.Colors[each] = ImGui::ColorConvertU32ToFloat4(color);
  };
  set({ImGuiCol_Text}, colors::kText);
  set({ImGuiCol_TextDisabled}, colors::kDim);
  set({ImGuiCol_WindowBg}, colors::kPane);
  set({ImGuiCol_MenuBarBg, ImGuiCol_TitleBg}, colors::kBackdrop);
  set({ImGuiCol_PopupBg}, IM_COL32(38, 42, 50, 255));
  set({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong},
      IM_COL32(60, 66, 78, 255));
  set({ImGuiCol_FrameBg}, colors::kWell);
  set({ImGuiCol_Button, ImGuiCol_FrameBgHovered, ImGuiCol_TableHeaderBg}, IM_COL32(50, 56, 67, 255));
  set({ImGuiCol_Tab, ImGuiCol_ScrollbarBg}, 0);
  set({ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_TabHovered, ImGuiCol_FrameBgActive},
      IM_COL32(62, 74, 94, 255));
  set({ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TabActive, ImGuiCol_TitleBgActive},
      colors::kSelected);
  set({ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_PlotHistogram, ImGuiCol_PlotLines, ImGuiCol_SeparatorHovered,
       ImGuiCol_SeparatorActive},
      colors::kAccent);
  set({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 140));
}

}  // namespace

void apply_theme(float scale, float density) {
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  io.Fonts->FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
  io.Fonts->FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
  add_font("DejaVu Sans,sans-serif", kTextPixels * scale * density);
  add_font("DejaVu Sans Mono,monospace", kFixedTextPixels * scale * density);
  io.FontGlobalScale = 1 / density;

  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  set_colors(style);
  style.WindowPadding = {8, 6};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.CellPadding = {4, 1};
  style.FrameRounding = style.GrabRounding = style.TabRounding = style.PopupRounding = 3;
  style.ScrollbarSize = 12;
  style.IndentSpacing = 14;
  style.ScaleAllSizes(scale);
}

ImFont* fixed_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

}  // namespace glidetrace::inspector
