#include "format/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/base_sink.h>

#include <memory>
#include <mutex>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/standard_error.h"

namespace glidetrace::log {
namespace {

// spdlog's own sinks write through streams of the C library, which a title may close or put to other uses.
class Sink final : public spdlog::sinks::base_sink<std::mutex> {
 public:
  Sink() = default;
  explicit Sink(File file) : file_(std::move(file)) {}

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    spdlog::memory_buf_t line;
    formatter_->format(message, line);
    const std::string_view text(line.data(), line.size());
    file_ ? file_->append(text_bytes(text)) : write_standard_error(text);
  }
  void flush_() override {}

  std::optional<File> file_;
};

// Outside spdlog's registry, which a title may use too, and never destroyed, since titles draw until they exit.
spdlog::logger& logger() {
  static auto* const instance = [] {
    auto* made = new spdlog::logger("glidetrace", std::make_shared<Sink>());
    made->set_formatter(std::make_unique<spdlog::pattern_formatter>("%n: %v", spdlog::pattern_time_type::local, "\n"));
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
    std::error_code error;
    std::filesystem::create_directories(path.parent_path(), error);
    logger().sinks() = {std::make_shared<Sink>(File::open_to_append(path))};
  } catch (const Error&) {
    return false;
  }
  logger().set_pattern("%Y-%m-%d %H:%M:%S [%P] %v");
  return true;
}

std::string_view message_of(std::string_view line) { return trimmed(line.substr(line.find(']') + 1)); }

}  // namespace glidetrace::log
