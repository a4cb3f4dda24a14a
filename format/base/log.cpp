#include "format/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

namespace glidetrace::log {
namespace {

// Outside spdlog's registry, which a title may use too, and never destroyed, since titles draw until they exit.
spdlog::logger& logger() {
  static auto* const instance = [] {
    auto* made = new spdlog::logger("glidetrace", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made->set_pattern("%n: %v");
    made->flush_on(spdlog::level::info);
    made->set_error_handler([](const std::string&) {});  // A log that cannot be written has nowhere to say so.
    return made;
  }();
  return *instance;
}

spdlog::level::level_enum spdlog_level(Level level) {
  switch (level) {
    case Level::kInfo: return spdlog::level::info;
    case Level::kWarning: return spdlog::level::warn;
    default: return spdlog::level::err;
  }
}

}  // namespace

void write(Level level, std::string_view message) {
  const std::string_view label = level == Level::kInfo ? "" : level == Level::kWarning ? "warning: " : "error: ";
  logger().log(spdlog_level(level), "{}{}", label, printable(message));
}

void set_threshold(Level level) { logger().set_level(spdlog_level(level)); }

bool send_to_file(const Path& path) {
  try {
    logger().sinks() = {std::make_shared<spdlog::sinks::basic_file_sink_mt>(path.native())};
  } catch (const spdlog::spdlog_ex&) {
    return false;
  }
  logger().set_pattern("%Y-%m-%d %H:%M:%S [%P] %v");
  return true;
}

}  // namespace glidetrace::log
