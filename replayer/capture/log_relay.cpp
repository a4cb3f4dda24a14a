#include "replayer/capture/log_relay.h"

#include "format/base/log.h"
#include "format/base/thread.h"
#include "format/base/tool/places.h"

namespace glidetrace {

LogRelay::LogRelay()
    : file_(File::create(unused_name(std::filesystem::temp_directory_path() / "glidetrace-log-")).value()) {
  thread_ = start_thread([this] {
    constexpr std::chrono::milliseconds kBetweenLooks{100};
    for (std::unique_lock lock(mutex_); !wake_.wait_for(lock, kBetweenLooks, [&] { return is_ending_; });)
      show_new_lines();
  });
}

LogRelay::~LogRelay() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  wake_.notify_one();
  thread_.join();
  show_new_lines();
  file_.close();
  std::error_code error;
  std::filesystem::remove(path(), error);
}

void LogRelay::show_new_lines() try {
  Buffer bytes(static_cast<size_t>(file_.size() - shown_));
  std::string_view text = as_text(file_.read(shown_, bytes));
  text = text.substr(0, text.rfind('\n') + 1);
  shown_ += text.size();
  for (const std::string_view line : split(text, "\r\n")) log::info("{}", log::message_of(line));
} catch (const std::exception&) {
  // The recording matters more than its log.
}

}  // namespace glidetrace
