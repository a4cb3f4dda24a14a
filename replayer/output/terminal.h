// Standard output and standard error, as a person at a terminal sees them.
#pragma once

#include <chrono>
#include <cstdio>
#include <string>
#include <string_view>

#include "format/base/bytes.h"
#include "format/base/progress.h"
#include "format/base/tool/console.h"

namespace glidetrace {

// On a terminal, heeding NO_COLOR and TERM=dumb.
bool wants_color(std::FILE* stream);

// To standard output, with all but newlines, tabs and the marks of ink.h made printable(). Throws Error.
void print(std::string_view text);
// As they are, so not to a terminal. Throws Error.
void print_bytes(Bytes bytes);

// A bar on standard error, if that is a terminal and the work takes long enough to want one.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label, bool enabled = true)
      : label_(std::move(label)), enabled_(enabled && is_terminal(stderr)) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  void update(double fraction, uint64_t frame);
  // For as long as the bar lives. A fraction that falls starts a new stage, with its own time left.
  Progress sink() {
    return [this](double fraction, uint64_t frame) { update(fraction, frame); };
  }
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  bool enabled_;
  bool shown_ = false;
  double last_fraction_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point next_update_ = started_ + std::chrono::milliseconds(250);
};

}  // namespace glidetrace
