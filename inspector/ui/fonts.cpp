#include "inspector/ui/fonts.h"

#include <imgui_freetype.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <set>
#include <vector>

#include "format/base/tool/system_fonts.h"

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

void add_font(FontKind kind, float pixels, std::vector<char16_t> more_letters) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = std::round(pixels);
  config.FontDataOwnedByAtlas = false;  // so that it makes a copy
  for (SystemFont& font : system_fonts(kind, std::move(more_letters))) {
    // Latin, Greek, Cyrillic and the ellipsis.
    std::vector<ImWchar> ranges =
        config.MergeMode ? std::vector<ImWchar>() : std::vector<ImWchar>{0x20, 0x17F, 0x370, 0x4FF, 0x2026, 0x2026};
    for (const char16_t letter : font.letters) ranges.insert(ranges.end(), 2, letter);
    ranges.push_back(0);
    config.FontNo = font.index;
    atlas.AddFontFromMemoryTTF(font.file.data(), int(font.file.size()), config.SizePixels, &config,
                               letters().ranges.emplace_back(std::move(ranges)).data());
    config.MergeMode = true;
  }
  config.FontDataOwnedByAtlas = true;
  if (!config.MergeMode) atlas.AddFontDefault(&config);
}

}  // namespace

void load_fonts(float scale) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
  atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
  letters().ranges.clear();
  letters().has_new = false;
  add_font(FontKind::kText, kTextPixels * scale, {letters().added.begin(), letters().added.end()});
  add_font(FontKind::kFixedWidth, kFixedTextPixels * scale, {});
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
