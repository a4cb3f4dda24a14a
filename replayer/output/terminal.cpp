#include "replayer/output/terminal.h"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/standard_error.h"
#include "replayer/output/ink.h"

namespace glidetrace {
namespace {

constexpr size_t kBarWidth = 30;
constexpr size_t kLineWidth = 76;

// In pieces of a fixed size, which the compiler turns into vector instructions.
bool is_plain_ascii(std::string_view text) {
  constexpr size_t kPiece = 32;
  const auto is_odd = [](char letter) { return (uint8_t(letter - ' ') > '~' - ' ') & (letter != '\n'); };
  uint8_t odd = 0;
  for (; text.size() >= kPiece; text.remove_prefix(kPiece)) {
    for (size_t i = 0; i < kPiece; ++i) odd |= is_odd(text[i]);
  }
  return odd == 0 && std::ranges::none_of(text, is_odd);
}

void write_out(std::string_view text) {
  if (!write_standard_output(text))
    throw Error("cannot write to standard output: {}", std::generic_category().message(errno));
}

}  // namespace

bool wants_color(std::FILE* stream) {
  return is_terminal(stream) && !environment_variable("NO_COLOR") && environment_variable("TERM") != "dumb";
}

void print(std::string_view text) {
  if (is_plain_ascii(text)) return write_out(text);
  std::string safe;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of(std::string_view("\n\t\0", 3)), text.size());
    safe += is_plain_ascii(text.substr(0, end)) ? text.substr(0, end) : printable(text.substr(0, end));
    text.remove_prefix(end);
    const bool is_ink = text.size() >= ink::kSize && text[0] == ink::kMark && parse_number(text.substr(1, 2));
    if (is_ink) {
      safe.append("\x1b[").append(text[1] == '0' ? text.substr(2, 1) : text.substr(1, 2)) += 'm';
    } else if (!text.empty()) {
      safe += text[0] == ink::kMark ? printable(text.substr(0, 1)) : text.substr(0, 1);
    }
    text.remove_prefix(std::min(is_ink ? ink::kSize : 1, text.size()));
  }
  write_out(safe);
}

void print_bytes(Bytes bytes) {
  if (is_terminal(stdout)) throw Error("that is not text, so send it to a file or a pipe, and not to a terminal");
  write_out(as_text(bytes));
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
  write_standard_error(fmt::format("{:<{}}\r", line, kLineWidth));
  shown_ = true;
}

void ProgressBar::erase() {
  if (std::exchange(shown_, false)) write_standard_error(std::string(kLineWidth, ' ') + '\r');
}

}  // namespace glidetrace
