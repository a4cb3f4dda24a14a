// Decides which calls go to which file. When writing fails it says why and stops, and the title carries on.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "format/call.h"
#include "format/trace/trace_writer.h"
#include "interceptor/settings.h"

namespace glidetrace {

class Recorder {
 public:
  // `set_scene` gives the synthetic calls of a trace that starts in mid-run.
  Recorder(const Settings& settings, Header header, CallSource set_scene);

  void begin(const Call& call, size_t output_size);
  void answer(const Answer& answer);
  template <class Fill>
  bool draw_again(const Caller& caller, size_t vertex_bytes, Fill fill) {
    return !writer_ || writer_->draw_again(caller, vertex_bytes, fill);
  }
  void end_frame(bool hotkey_pressed);
  void describe_driver(const std::string& board, const std::string& identity);

  // See TraceWriter.
  void finish();

  // In a forked child, before its first call.
  void continue_in_child();

 private:
  void start();
  void stop();
  template <class Step>
  void guarded(Step step);

  Path path_;
  bool path_is_chosen_;
  NumberRange frames_;
  uint64_t trigger_frames_;
  Header header_;
  CallSource set_scene_;

  std::unique_ptr<TraceWriter> writer_;
  uint64_t frame_ = 0;
  std::chrono::steady_clock::time_point frame_start_;
  bool start_is_due_;
  bool saw_calls_ = false;
};

}  // namespace glidetrace
