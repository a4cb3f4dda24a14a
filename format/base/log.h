// The log, kept by spdlog. It goes to standard error unless it is sent to a file.
#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "format/base/text.h"

namespace glidetrace::log {

enum class Level { kInfo, kWarning, kError };

void write(Level level, std::string_view message);
void set_threshold(Level level);

// Appends to `path` from now on. Returns false, and changes nothing, if it cannot be opened.
bool send_to_file(const Path& path);
// A line of such a file, without its time and its process.
std::string_view message_of(std::string_view line);

template <class... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::kInfo, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void warn(fmt::format_string<Args...> format, Args&&... args) {
  write(Level::kWarning, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace glidetrace::log
