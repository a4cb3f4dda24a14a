#include "inspector/model/comparison.h"

#include <fmt/core.h>

#include <algorithm>

namespace glidetrace::inspector {
namespace {

// Two traces have to fit where one did.
InspectionOptions frugal(InspectionOptions options) {
  options.checkpoint_budget /= 3;
  options.most_thumbnails = 1;
  return options;
}

}  // namespace

Comparison::Comparison(Inspection& first, const Path& second, InspectionOptions options)
    : first_(first), raster_(options.raster), second_(second, frugal(std::move(options))) {}

RecordRange matching_records(const RecordedFrame& frame, RecordRange records, const RecordedFrame& other) {
  const size_t count = frame.draws_up_to(records.last);
  if (records.last == frame.last_record() || count > other.draws.size())
    return {other.last_record(), other.last_record()};
  if (count == 0) return {};
  const RecordRange own = frame.draws[count - 1].records;
  const RecordRange theirs = other.draws[count - 1].records;
  const size_t last =
      records.last >= own.last ? theirs.last : std::min(theirs.first + records.last - own.first, theirs.last);
  return {last, last};
}

void Comparison::update() {
  second_.update();
  if (!second_.notice.empty()) first_.notice = fmt::format("B: {}", std::exchange(second_.notice, {}));
  if (!first_.frame()) return;
  const Place place{first_.frame()->number, first_.selected_calls().last};
  if (std::exchange(followed_, place) == place) return;
  const bool is_blamed =
      bisection_ && bisection_->draws[0] && bisection_->draws[1] && bisection_->draws[0]->call == place.second;
  if (is_blamed) return second_.go_to_call(bisection_->draws[1]->call);
  second_.go_to_frame(place.first, [frame = first_.frame(), records = first_.selection()](const RecordedFrame& other) {
    return matching_records(*frame, records, other);
  });
}

void Comparison::go_to_first_difference() {
  const std::array<PlaybackSource, 2> sources{
      {{first_.path(), std::nullopt, raster_}, {second_.path(), std::nullopt, raster_}}};
  second_.worker().post(Worker::Lane::kBisect, "Looking for the first difference", [this, sources] {
    auto result = std::make_shared<Bisection>(
        bisect(sources, 0, [this](double done, uint64_t) { second_.worker().check(done); }));
    return [this, result] { show(std::move(*result)); };
  });
}

void Comparison::show(Bisection bisection) {
  bisection_ = std::move(bisection);
  followed_.reset();
  if (bisection_->verdict == Bisection::Verdict::kSame) return;
  bisection_->draws[0] ? first_.go_to_call(bisection_->draws[0]->call) : first_.go_to_frame(bisection_->frame);
}

std::string Comparison::verdict() const {
  if (!bisection_) return "";
  const Bisection& found = *bisection_;
  switch (found.verdict) {
    case Bisection::Verdict::kSame:
      return fmt::format("The two have the same pixels in {}.", counted(found.frame, "frame"));
    case Bisection::Verdict::kFrameMissing:
      return fmt::format("Only {} has frame {}.", found.frames[0] ? "A" : "B", found.frame);
    case Bisection::Verdict::kSizesDiffer: return fmt::format("Frame {} has different sizes.", found.frame);
    default: break;
  }
  const auto draw = [&](size_t side) {
    return found.draws[side] ? fmt::format("call {}", found.draws[side]->call) : "no draw";
  };
  std::string text = fmt::format("Frame {} is the first that differs, in {}: from {} of A and {} of B.", found.frame,
                                 counted(found.mismatch.size(), "pixel"), draw(0), draw(1));
  for (const std::string& memory : found.differing_memory) text += fmt::format(" They differ in {}.", memory);
  return text;
}

std::vector<std::array<std::string, 3>> Comparison::differing_state() const {
  std::vector<std::array<std::string, 3>> rows;
  if (!bisection_ || !bisection_->draws[0] || !bisection_->draws[1]) return rows;
  const std::vector<StateValue>& theirs = bisection_->draws[1]->state;
  for (const StateValue& own : bisection_->draws[0]->state) {
    const auto other = std::ranges::find(theirs, own.name, &StateValue::name);
    if (other != theirs.end() && other->text != own.text) rows.push_back({own.name, own.text, other->text});
  }
  return rows;
}

}  // namespace glidetrace::inspector
