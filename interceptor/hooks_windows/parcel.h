// What add-hook.exe leaves in a process for the hook, just in front of the table of imports that it gives the program.
#pragma once

#include <windows.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "format/base/dll_names.h"

namespace glidetrace::hooks {

struct Parcel {
  static constexpr uint64_t kMark = 0x6B6F6F682D746C67;  // "glt-hook"

  uint64_t mark = kMark;
  std::array<IMAGE_DATA_DIRECTORY, IMAGE_NUMBEROF_DIRECTORY_ENTRIES> own_directories{};
  // From the start of the image: glidetrace's variables, each NAME=VALUE and a zero, and then one more zero.
  uint64_t variables_at = 0;
};

// Which of kLibraryNames a name or a path means, as the loader reads it.
inline std::optional<size_t> library_named(std::wstring_view path) {
  const std::wstring_view name = path.substr(path.find_last_of(L"\\/:") + 1);
  const auto is_same = [](wchar_t found, wchar_t wanted) {
    return wanted == (found >= L'A' && found <= L'Z' ? found - L'A' + L'a' : found);
  };
  for (size_t i = 0; i < kLibraryNames.size(); ++i) {
    const std::wstring_view whole = kLibraryNames[i], stem = whole.substr(0, whole.find(L'.'));
    if (std::ranges::equal(name, whole, is_same) || std::ranges::equal(name, stem, is_same)) return i;
  }
  return std::nullopt;
}

}  // namespace glidetrace::hooks
