#include "replayer/output/terminal.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "format/base/error.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

constexpr size_t kBarWidth = 30;
constexpr size_t kLineWidth = 76;

}  // namespace

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

bool is_pipe(std::FILE* stream) {
  struct stat status {};
  return fstat(fileno(stream), &status) == 0 && S_ISFIFO(status.st_mode);
}

bool wants_color(std::FILE* stream) {
  return is_terminal(stream) && !environment_variable("NO_COLOR") && environment_variable("TERM") != "dumb";
}

void print(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    throw Error("cannot write to standard output: {}", std::generic_category().message(errno));
  }
}

void ProgressBar::update(double fraction, uint64_t frame) {
  if (!enabled_) return;
  const Clock::time_point now = Clock::now();
  if (fraction < std::exchange(last_fraction_, fraction)) started_ = now;
  if (now < next_update_) return;
  next_update_ = now + std::chrono::milliseconds(100);
  fraction = std::clamp(fraction, 0.001, 1.0);
  const double seconds_left = std::chrono::duration<double>(now - started_).count() * (1 - fraction) / fraction;
  const std::string line = fmt::format("{} [{:<{}}] {:3.0f}%  frame {}, {:.0f} s left", label_,
                                       std::string(static_cast<size_t>(fraction * kBarWidth), '#'), kBarWidth,
                                       100 * fraction, frame, seconds_left);
  // The cursor goes back to the start, so that a message of the log writes over the bar.
  fmt::print(stderr, "{:<{}}\r", line, kLineWidth);
  shown_ = true;
}

void ProgressBar::erase() {
  if (std::exchange(shown_, false)) std::fprintf(stderr, "%*s\r", static_cast<int>(kLineWidth), "");
}

}  // namespace glidetrace
