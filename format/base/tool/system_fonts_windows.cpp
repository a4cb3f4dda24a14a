#include <windows.h>

#include <bit>
#include <string>

#include "format/base/tool/system_fonts.h"

namespace glidetrace {
namespace {

// A font as GDI has it.
class ChosenFont {
 public:
  ChosenFont(const std::wstring& face, FontKind kind) {
    constexpr LONG kAnyHeight = 16;
    LOGFONTW wanted{.lfHeight = kAnyHeight,
                    .lfCharSet = DEFAULT_CHARSET,
                    .lfOutPrecision = OUT_TT_ONLY_PRECIS,
                    .lfPitchAndFamily = BYTE(kind == FontKind::kText ? FF_SWISS : FIXED_PITCH | FF_MODERN)};
    face.copy(wanted.lfFaceName, LF_FACESIZE - 1);
    font_ = CreateFontIndirectW(&wanted);
    SelectObject(context_, font_);
  }
  ChosenFont(const ChosenFont&) = delete;
  ChosenFont& operator=(const ChosenFont&) = delete;
  ~ChosenFont() {
    DeleteDC(context_);
    DeleteObject(font_);
  }

  bool has_file() const { return size_of(kOwnPart) != GDI_ERROR; }

  bool has(wchar_t letter) const {
    constexpr WORD kNone = 0xFFFF;
    WORD glyph = kNone;
    GetGlyphIndicesW(context_, &letter, 1, &glyph, GGI_MARK_NONEXISTING_GLYPHS);
    return glyph != kNone;
  }

  // A collection starts with the offsets of its fonts, and GDI gives a font's part from its offset to the end.
  void read_into(SystemFont& font) const {
    const DWORD part = size_of(kCollection) != GDI_ERROR ? kCollection : kOwnPart;
    font.file.resize(size_of(part));
    GetFontData(context_, part, 0, font.file.data(), static_cast<DWORD>(font.file.size()));
    if (part == kOwnPart) return;
    const auto word = [&](size_t number) { return __builtin_bswap32(load<uint32_t>(&font.file[4 * number])); };
    constexpr size_t kCountAt = 2, kOffsetsAt = 3;
    for (size_t index = 0; index < word(kCountAt); ++index) {
      if (word(kOffsetsAt + index) == font.file.size() - size_of(kOwnPart)) font.index = static_cast<int>(index);
    }
  }

 private:
  static constexpr DWORD kOwnPart = 0, kCollection = 0x66637474;  // "ttcf"

  DWORD size_of(DWORD part) const { return GetFontData(context_, part, 0, nullptr, 0); }

  HDC context_ = CreateCompatibleDC(nullptr);
  HFONT font_;
};

std::wstring face_of_dialogs() {
  NONCLIENTMETRICSW metrics{.cbSize = sizeof metrics};
  SystemParametersInfoW(SPI_GETNONCLIENTMETRICS, sizeof metrics, &metrics, 0);
  return metrics.lfMessageFont.lfFaceName;
}

// Those whose names start with @ lie on their sides.
void add_all_faces(std::vector<std::wstring>& faces) {
  const auto add = [](const LOGFONTW* font, const TEXTMETRICW* /*metrics*/, DWORD /*type*/, LPARAM list) WINAPI {
    auto& all = *std::bit_cast<std::vector<std::wstring>*>(list);
    if (font->lfFaceName[0] != L'@' && all.back() != font->lfFaceName) all.emplace_back(font->lfFaceName);
    return 1;
  };
  LOGFONTW any{.lfCharSet = DEFAULT_CHARSET};
  HDC screen = GetDC(nullptr);
  EnumFontFamiliesExW(screen, &any, add, std::bit_cast<LPARAM>(&faces), 0);
  ReleaseDC(nullptr, screen);
}

}  // namespace

std::vector<SystemFont> system_fonts(FontKind kind, std::vector<char16_t> letters) {
  std::vector<std::wstring> faces{kind == FontKind::kText ? face_of_dialogs() : L"Consolas", L"Segoe UI",
                                  L"Microsoft YaHei UI", L"Yu Gothic UI", L"Malgun Gothic"};
  if (!letters.empty()) add_all_faces(faces);
  std::vector<SystemFont> fonts;
  for (const std::wstring& face : faces) {
    if (!fonts.empty() && letters.empty()) break;
    const ChosenFont chosen(face, kind);
    if (!chosen.has_file()) continue;
    SystemFont font{.letters = take_letters(letters, [&](char16_t letter) { return chosen.has(letter); })};
    if (!fonts.empty() && font.letters.empty()) continue;
    chosen.read_into(font);
    fonts.push_back(std::move(font));
  }
  return fonts;
}

}  // namespace glidetrace
