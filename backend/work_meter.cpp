#include "backend/work_meter.h"

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/text.h"

namespace glidetrace {
namespace {

constexpr uint64_t kMillion = 1'000'000, kDefaultMillions = 1000;

uint64_t most_work = UINT64_MAX;

}  // namespace

void WorkMeter::take_limit_from_environment() {
  const std::optional<std::string> text = environment_variable("GLIDETRACE_FRAME_WORK");
  const std::optional<uint64_t> millions = text ? parse_number(trimmed(*text)) : kDefaultMillions;
  if (!millions)
    throw Error("GLIDETRACE_FRAME_WORK takes a number of millions of pixels, or 0 for no limit, not '{}'", *text);
  most_work = *millions == 0 || *millions > UINT64_MAX / kMillion ? UINT64_MAX : *millions * kMillion;
}

WorkMeter::WorkMeter() : most_(most_work) {}

void WorkMeter::refuse() const {
  throw Error(
      "a frame asks for more work than the limit of {} million pixels; set GLIDETRACE_FRAME_WORK to more millions, or "
      "to 0 for no limit",
      most_ / kMillion);
}

}  // namespace glidetrace
