#pragma once

#include "format/base/text_windows.h"

namespace glidetrace {

inline bool is_console(HANDLE handle) {
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) != FALSE;
}

// In UTF-16, which a console shows rightly whatever its code page. Old ones take only so much at a time.
inline void write_to_console(HANDLE console, std::string_view text) {
  constexpr size_t kPiece = 8192;
  const std::wstring wide = widen(text);
  for (size_t done = 0; done < wide.size(); done += kPiece) {
    DWORD written = 0;
    WriteConsoleW(console, &wide[done], static_cast<DWORD>(std::min(kPiece, wide.size() - done)), &written, nullptr);
  }
}

}  // namespace glidetrace
