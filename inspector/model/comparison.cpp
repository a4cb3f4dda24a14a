#include "inspector/model/comparison.h"

#include <fmt/core.h>

#include <algorithm>

#include "replayer/output/image_file.h"
#include "replayer/output/output_file.h"

namespace glidetrace::inspector {
namespace {

// Two traces have to fit where one did.
InspectionOptions frugal(InspectionOptions options) {
  options.checkpoint_budget /= 3;
  options.most_thumbnails /= 3;
  return options;
}

bool is_library_name(const Path& path) {
  const std::string name = lower_case(to_utf8(path.filename()));
  return name.ends_with(".so") || name.ends_with(".dll") || name.find(".so.") != std::string::npos;
}

}  // namespace

OtherSide OtherSide::of_file(const Path& path) {
  return {is_image_file(path)                        ? Kind::kScreenshot
          : is_library_name(path) && !is_trace(path) ? Kind::kDriver
                                                     : Kind::kTrace,
          path};
}

bool OtherSide::is_named_as_one(const Path& path) {
  return is_trace_name(path) || is_image_name(path) || is_library_name(path);
}

Comparison::Comparison(Inspection& first, OtherSide other, InspectionOptions options)
    : first_(first),
      other_(std::move(other)),
      raster_(options.raster),
      worker_({.wake = options.wake,
               .fail = [this](const std::string& text) { first_.notice = failure_ = "B: " + text; }}) {
  switch (other_.kind) {
    case OtherSide::Kind::kTrace: second_.emplace(other_.path, frugal(std::move(options))); break;
    case OtherSide::Kind::kDriver: outsider_.emplace(request().sources[1], worker_); break;
    case OtherSide::Kind::kScreenshot: find_screenshot(); break;
  }
}

void Comparison::find_screenshot() {
  read_image(other_.path);
  worker_.post(Worker::Lane::kFrame, "Looking for the screenshot's frame", [this, source = request().sources[0]] {
    const auto shown = std::make_shared<ShownFrame>(
        find_shown_frame(source, other_.path, std::nullopt, [this](double done, uint64_t) { worker_.check(done); }));
    return [this, shown] {
      outsider_.emplace(shown->picture, worker_);
      first_.go_to_frame(shown->frame);
      first_.notice = fmt::format("The screenshot is most like frame {}", shown->frame);
    };
  });
}

BisectRequest Comparison::request() const {
  BisectRequest request{.sources = {{{first_.path(), std::nullopt, raster_},
                                     {second_ ? other_.path : first_.path(), std::nullopt, raster_}}},
                        .criteria = criteria};
  if (other_.kind == OtherSide::Kind::kDriver) request.sources[1].driver = {other_.path, other_.timeout};
  if (other_.kind == OtherSide::Kind::kScreenshot) request.screenshot = other_.path;
  return request;
}

std::string Comparison::name(size_t side) const {
  return fmt::format("{}: {}", side == 0 ? 'A' : 'B',
                     printable(to_utf8((side == 0 ? first_.path() : other_.path).filename())));
}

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

void Comparison::update(ShownBuffer buffer) {
  worker_.deliver();
  if (outsider_ && first_.view()) outsider_->follow(first_, buffer);
  if (!second_) return;
  Inspection &leading = *trace(leader), &following = *trace(1 - leader);
  if (!following.notice.empty())
    leading.notice = fmt::format("{}: {}", name(1 - leader), std::exchange(following.notice, {}));
  following.wishes.pixel = leading.wishes.pixel;
  following.wishes.finishes = leading.wishes.finishes;
  if (leading.frame()) follow(leading, following);
  second_->update();
}

void Comparison::follow(Inspection& leading, Inspection& following) {
  const Place place{leading.frame()->number, leading.selected_calls().last};
  if (std::exchange(followed_, std::pair(leader, place)) == std::pair(leader, place)) return;
  const bool is_blamed =
      bisection_ && bisection_->draws[0] && bisection_->draws[1] && bisection_->draws[leader]->call == place.second;
  if (is_blamed) return following.go_to_call(bisection_->draws[1 - leader]->call);
  following.go_to_frame(place.first,
                        [frame = leading.frame(), records = leading.selection()](const RecordedFrame& other) {
                          return matching_records(*frame, records, other);
                        });
}

void Comparison::go_to_first_difference() {
  worker_.post(Worker::Lane::kBisect, "Looking for the first difference", [this, asked = request()] {
    if (asked.sources[1].driver) outsider_->release_driver();
    auto result = std::make_shared<Bisection>(bisect(asked, [this](double done, uint64_t) { worker_.check(done); }));
    return [this, result] { show(std::move(*result)); };
  });
}

void Comparison::show(Bisection bisection) {
  bisection_ = std::move(bisection);
  followed_.reset();
  if (bisection_->verdict == Bisection::Verdict::kSame) return;
  // A draw that only B has is shown from there.
  if (second_ && !bisection_->draws[leader] && bisection_->draws[1 - leader]) leader = 1 - leader;
  const size_t side = second_ ? leader : 0;
  bisection_->draws[side] ? trace(side)->go_to_call(bisection_->draws[side]->call)
                          : trace(side)->go_to_frame(bisection_->frame);
}

std::string Comparison::verdict() const {
  if (!bisection_) return "";
  const Bisection& found = *bisection_;
  switch (found.verdict) {
    case Bisection::Verdict::kSame: return fmt::format("No difference in {}.", counted(found.frames_alike, "frame"));
    case Bisection::Verdict::kFrameMissing:
      return fmt::format("Only {} has frame {}.", found.frames[0] ? "A" : "B", found.frame);
    case Bisection::Verdict::kSizesDiffer: return fmt::format("Frame {} has different sizes.", found.frame);
    default: break;
  }
  const auto draw = [&](size_t side) {
    return found.draws[side] ? fmt::format("call {}", found.draws[side]->call) : "no draw";
  };
  const std::string pixels = counted(found.mismatch.size(), "pixel");
  if (other_.kind == OtherSide::Kind::kScreenshot)
    return fmt::format("Frame {} differs from the screenshot in {}, most of them last written by {}.", found.frame,
                       pixels, draw(0));
  std::string text = fmt::format("Frame {} is the first that differs, in {}: from {}.", found.frame, pixels,
                                 second_ ? fmt::format("{} of A and {} of B", draw(0), draw(1)) : draw(0));
  for (const std::string& memory : found.differing_memory) text += fmt::format(" They differ in {}.", memory);
  return text;
}

}  // namespace glidetrace::inspector
