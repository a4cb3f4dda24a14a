#include "interceptor/recorder.h"

#include <ctime>

#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/base/host.h"
#include "format/base/log.h"
#include "format/trace/naming.h"
#include "interceptor/trace_creation.h"

namespace glidetrace {
namespace {

// Old titles sit in folders that a user may not write to.
File create_anywhere(const Path& path) {
  try {
    return create_trace(path);
  } catch (const Error& error) {
    log::warn("{}", error.what());
    return create_trace(std::filesystem::temp_directory_path() / path.filename());
  }
}

}  // namespace

Recorder::Recorder(const Settings& settings, Header header, CallSource set_scene)
    : path_(settings.file.value()),
      path_is_chosen_(settings.file_is_chosen),
      frames_(settings.trigger_frames > 0 ? NumberRange{kEndless, kEndless} : settings.frames),
      trigger_frames_(settings.trigger_frames),
      header_(std::move(header)),
      set_scene_(std::move(set_scene)),
      start_is_due_(frames_.first == 0) {
  if (trigger_frames_ > 0) {
    log::info("waiting to record {}: press Pause, or make the file {}", counted(trigger_frames_, "frame"),
              to_utf8(trigger_name(path_)));
  } else if (frames_.first > 0) {
    log::info("waiting for frame {}", frames_.first);
  }
}

template <class Step>
void Recorder::guarded(Step step) {
  try {
    step();
  } catch (const std::exception& error) {
    const DefaultFloatMode float_mode;
    log::warn("recording ends in frame {}, and the title carries on: {}", frame_, error.what());
    writer_.reset();
  }
}

void Recorder::start() {
  const DefaultFloatMode float_mode;  // Even std::filesystem computes with floats.
  start_is_due_ = false;
  header_.time = std::time(nullptr);
  header_.first_frame = frame_;
  writer_ = std::make_unique<TraceWriter>(path_is_chosen_ ? create_trace(path_) : create_anywhere(path_), header_);
  log::info("recording to {}", to_utf8(writer_->path()));
  if (saw_calls_) set_scene_([&](const Call& call) { writer_->write(call); });
  frame_start_ = std::chrono::steady_clock::now();
}

void Recorder::stop() {
  writer_->finish();
  log::info("finished {} with frame {}", to_utf8(writer_->path()), frame_);
  writer_.reset();
}

void Recorder::begin(const Call& call, size_t output_size) {
  guarded([&] {
    if (start_is_due_) start();
    if (writer_) writer_->begin(call, output_size);
  });
  saw_calls_ = true;
}

void Recorder::answer(const Answer& answer) {
  if (writer_) guarded([&] { writer_->answer(answer); });
}

void Recorder::end_frame(bool hotkey_pressed) {
  const DefaultFloatMode float_mode;
  if (writer_) {
    guarded([&] {
      const auto now = std::chrono::steady_clock::now();
      const int64_t time = (now - std::exchange(frame_start_, now)) / std::chrono::microseconds(1);
      writer_->end_frame(static_cast<uint32_t>(std::clamp<int64_t>(time, 1, UINT32_MAX)));
      if (frame_ == frames_.last) stop();
    });
  }
  ++frame_;
  std::error_code error;
  if (trigger_frames_ > 0 && !writer_ && (hotkey_pressed || std::filesystem::remove(trigger_name(path_), error))) {
    frames_ = {frame_, frame_ + trigger_frames_ - 1};
  }
  start_is_due_ |= frame_ == frames_.first;
}

void Recorder::describe_driver(const std::string& board, const std::string& identity) {
  header_.board = board;
  header_.driver_identity = identity;
  if (writer_) guarded([&] { writer_->describe_driver(board, identity); });
}

void Recorder::finish() {
  if (writer_) guarded([&] { writer_->finish(); });
}

void Recorder::continue_in_child() {
  // Its thread and its mappings stayed with the parent, so the writer cannot even be destroyed.
  if (writer_.release() != nullptr) start_is_due_ = true;
}

}  // namespace glidetrace
