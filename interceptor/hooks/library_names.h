// The names that the libraries of Glide and IRIS GL go by.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace glidetrace::hooks {

enum class Library { kGlide2, kGlide3, kGlide211, kIris };

// Takes `prefix` off `text`, if it is there in any letter case.
constexpr bool take(std::string_view& text, std::string_view prefix) {
  const auto same = [](char wanted, char found) {
    return wanted == (found >= 'A' && found <= 'Z' ? found - 'A' + 'a' : found);
  };
  if (text.size() < prefix.size() || !std::equal(prefix.begin(), prefix.end(), text.begin(), same)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

constexpr bool is_version(std::string_view text) {
  return text.find_first_not_of(".0123456789") == std::string_view::npos;
}

// [lib]glide[2|3][x][_BOARD|-BOARD].so[.VERSION], such as libglide2x.so.0, libglide.so.2.53 or libglide3-v5.so. Other
// software has "glide" in its names too, and so have titles' own renderers.
constexpr std::optional<Library> glide_by_name(std::string_view name) {
  constexpr std::array<std::string_view, 10> kBoards = {"sst1", "sst96", "cvg", "h3", "h5",
                                                        "v1",   "v2",    "v3",  "v4", "v5"};
  std::string_view rest = name;
  take(rest, "lib");
  if (!take(rest, "glide")) return std::nullopt;
  const bool says_2 = take(rest, "2");
  const bool says_3 = !says_2 && take(rest, "3");
  if (says_2 || says_3) take(rest, "x");
  if ((take(rest, "_") || take(rest, "-")) &&
      std::none_of(kBoards.begin(), kBoards.end(), [&](std::string_view board) { return take(rest, board); }))
    return std::nullopt;
  if (!take(rest, ".so") || !is_version(rest)) return std::nullopt;
  if (says_2 || says_3) return says_2 ? Library::kGlide2 : Library::kGlide3;
  if (rest.starts_with(".1")) return Library::kGlide211;
  return rest.starts_with(".3") ? Library::kGlide3 : Library::kGlide2;
}

// IRIS GL is libgl.so[.VERSION] in small letters: libGL.so is OpenGL.
constexpr std::optional<Library> library_by_name(std::string_view path) {
  constexpr std::string_view kIris = "libgl.so";
  path.remove_prefix(path.rfind('/') + 1);
  if (!path.starts_with(kIris)) return glide_by_name(path);
  path.remove_prefix(kIris.size());
  return is_version(path) ? std::optional(Library::kIris) : std::nullopt;
}

}  // namespace glidetrace::hooks
