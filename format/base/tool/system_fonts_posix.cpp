#include <fontconfig/fontconfig.h>

#include <memory>

#include "format/base/file.h"
#include "format/base/tool/system_fonts.h"

namespace glidetrace {

std::vector<SystemFont> system_fonts(FontKind kind, std::vector<char16_t> letters) {
  const char* name = kind == FontKind::kText ? "DejaVu Sans,sans-serif" : "DejaVu Sans Mono,monospace";
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(
      FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> found(
      FcFontSort(nullptr, wanted.get(), FcTrue, nullptr, &result), FcFontSetDestroy);
  std::vector<SystemFont> fonts;
  for (FcPattern* each : found ? std::span(found->fonts, size_t(found->nfont)) : std::span<FcPattern*>()) {
    FcChar8* file = nullptr;
    FcCharSet* its_letters = nullptr;
    FcBool has_outlines = FcFalse;
    SystemFont font;
    FcPatternGetBool(each, FC_OUTLINE, 0, &has_outlines);
    FcPatternGetInteger(each, FC_INDEX, 0, &font.index);
    std::error_code error;
    if (has_outlines == FcFalse || FcPatternGetCharSet(each, FC_CHARSET, 0, &its_letters) != FcResultMatch ||
        FcPatternGetString(each, FC_FILE, 0, &file) != FcResultMatch ||
        !std::filesystem::is_regular_file(reinterpret_cast<const char*>(file), error))
      continue;
    font.letters =
        take_letters(letters, [&](char16_t letter) { return FcCharSetHasChar(its_letters, letter) == FcTrue; });
    if (!fonts.empty() && font.letters.empty()) continue;
    font.file = read_file(reinterpret_cast<const char*>(file), SIZE_MAX);
    fonts.push_back(std::move(font));
  }
  return fonts;
}

}  // namespace glidetrace
