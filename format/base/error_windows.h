#pragma once

#include <windows.h>

#include <array>
#include <string>

#include "format/base/error.h"
#include "format/base/text_windows.h"

namespace glidetrace {

// What Windows says of one of its error codes, in the user's language.
inline std::string system_message(DWORD code) {
  std::array<wchar_t, 512> text{};
  FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK, nullptr,
                 code, 0, text.data(), text.size(), nullptr);
  std::string message(trimmed(to_utf8(text.data())));
  if (message.ends_with('.')) message.pop_back();
  return fmt::format("{} (error {})", message, code);
}

}  // namespace glidetrace
