#include "inspector/ui/fonts.h"

#include <fontconfig/fontconfig.h>
#include <imgui_freetype.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <list>
#include <memory>
#include <set>
#include <span>
#include <vector>

namespace glidetrace::inspector {
namespace {

constexpr float kTextPixels = 15, kFixedTextPixels = 14;
// A trace full of odd names would otherwise outgrow the largest texture.
constexpr size_t kMostAddedLetters = 3000;

// Like Dear ImGui's context, of which they are a part, there is one of these.
struct Letters {
  std::set<ImWchar> added;
  bool has_new = false;
  std::list<std::vector<ImWchar>> ranges;  // which the atlas points at
};

Letters& letters() {
  static Letters all;
  return all;
}

// The first font has as many of the letters as it can, and those after it the rest.
void add_font(const char* name, float pixels, std::vector<ImWchar> missing) {
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(
      FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> found(
      FcFontSort(nullptr, wanted.get(), FcTrue, nullptr, &result), FcFontSetDestroy);
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = std::round(pixels);
  for (FcPattern* font : found ? std::span(found->fonts, size_t(found->nfont)) : std::span<FcPattern*>()) {
    FcChar8* file = nullptr;
    FcCharSet* its_letters = nullptr;
    FcBool has_outlines = FcFalse;
    FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
    FcPatternGetInteger(font, FC_INDEX, 0, &config.FontNo);
    std::error_code error;
    if (has_outlines == FcFalse || FcPatternGetCharSet(font, FC_CHARSET, 0, &its_letters) != FcResultMatch ||
        FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch ||
        !std::filesystem::is_regular_file(reinterpret_cast<const char*>(file), error))
      continue;
    // Latin, Greek, Cyrillic and the ellipsis.
    std::vector<ImWchar> ranges =
        config.MergeMode ? std::vector<ImWchar>() : std::vector<ImWchar>{0x20, 0x17F, 0x370, 0x4FF, 0x2026, 0x2026};
    std::erase_if(missing, [&](ImWchar letter) {
      const bool has_it = FcCharSetHasChar(its_letters, letter) == FcTrue;
      if (has_it) ranges.insert(ranges.end(), 2, letter);
      return has_it;
    });
    if (ranges.empty()) continue;
    ranges.push_back(0);
    atlas.AddFontFromFileTTF(reinterpret_cast<const char*>(file), config.SizePixels, &config,
                             letters().ranges.emplace_back(std::move(ranges)).data());
    config.MergeMode = true;
  }
  if (config.MergeMode) return;
  config.FontNo = 0;
  atlas.AddFontDefault(&config);
}

}  // namespace

void load_fonts(float scale) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
  atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
  letters().ranges.clear();
  letters().has_new = false;
  add_font("DejaVu Sans,sans-serif", kTextPixels * scale, {letters().added.begin(), letters().added.end()});
  add_font("DejaVu Sans Mono,monospace", kFixedTextPixels * scale, {});
}

ImFont* fixed_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

void note_letters(std::string_view text) {
  while (!text.empty() && letters().added.size() < kMostAddedLetters) {
    unsigned letter = static_cast<unsigned char>(text[0]);
    const int length = letter < 0x80 ? 1 : ImTextCharFromUtf8(&letter, text.data(), text.data() + text.size());
    text.remove_prefix(std::clamp<size_t>(size_t(length), 1, text.size()));
    if (letter >= 0x80 && ImGui::GetIO().Fonts->Fonts[0]->FindGlyphNoFallback(ImWchar(letter)) == nullptr)
      letters().has_new |= letters().added.insert(ImWchar(letter)).second;
  }
}

bool fonts_lack_letters() { return letters().has_new; }

}  // namespace glidetrace::inspector
