#include "replayer/cli/last_place.h"

#include "format/base/error.h"
#include "replayer/output/terminal.h"
#include "replayer/seek/checked_survey.h"

namespace glidetrace {
namespace {

constexpr std::string_view kLast = "last";

uint64_t last_of(Unit unit, const Path& trace) {
  std::error_code error;
  if (trace.empty() || std::filesystem::is_directory(trace, error)) throw Error("'last' needs one trace");
  ProgressBar progress("reading");
  const Position end = checked_survey(trace, progress.sink()).index.end;
  progress.erase();
  const uint64_t count = unit == Unit::kFrame ? end.frames : end.calls;
  if (count == 0) throw Error("{} has no {}", to_utf8(trace), unit == Unit::kFrame ? "frame" : "call");
  return count - 1;
}

}  // namespace

std::string with_last_as_number(std::string_view text, Unit unit, const Path& trace) {
  const std::string lower = lower_case(text);
  const auto is_digit_at = [&](size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
  std::optional<uint64_t> last;
  std::string numbers;
  size_t done = 0;
  for (size_t at = lower.find(kLast); at != std::string::npos; at = lower.find(kLast, at + 1)) {
    const bool is_in_file_name = text[text.rfind(',', at) + 1] == '@';
    if (is_in_file_name || is_digit_at(at - 1) || is_digit_at(at + kLast.size())) continue;
    if (!last) last = last_of(unit, trace);
    numbers.append(text.substr(done, at - done)).append(std::to_string(*last));
    done = at + kLast.size();
  }
  return numbers.append(text.substr(done));
}

}  // namespace glidetrace
