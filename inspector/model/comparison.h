// Side B beside the trace that is open, which is side A. One of them leads, and the other follows it.
#pragma once

#include "inspector/model/outsider.h"
#include "replayer/regress/bisect.h"

namespace glidetrace::inspector {

struct OtherSide {
  enum class Kind : uint8_t { kTrace, kScreenshot, kDriver };

  // By its name, or as a trace if that tells nothing.
  static OtherSide of_file(const Path& path);
  static bool is_named_as_one(const Path& path);

  Kind kind = Kind::kTrace;
  Path path;
  std::chrono::seconds timeout = DriverOptions().timeout;
};

class Comparison {
 public:
  // Throws Error if a trace or a screenshot cannot be read. `first` is taken to the frame that a screenshot shows.
  Comparison(Inspection& first, OtherSide other, InspectionOptions options);

  // Keeps the side that follows at the same draw of the same frame, and at the same pixel.
  void update(ShownBuffer buffer);
  // Takes each to its side of the first difference.
  void go_to_first_difference();

  // "A: game.gtrace"
  std::string name(size_t side) const;
  // Null for B unless it is a trace. The other is null if it is, and while a screenshot's frame is looked for.
  Inspection* trace(size_t side) { return side == 0 ? &first_ : second_ ? &*second_ : nullptr; }
  const Outsider* outsider() const { return outsider_ ? &*outsider_ : nullptr; }
  // For all but the two traces.
  Worker& worker() { return worker_; }

  // Of the last search.
  const std::optional<Bisection>& bisection() const { return bisection_; }
  std::string verdict() const;
  // What last went wrong with a driver or a screenshot.
  const std::string& failure() const { return failure_; }

  size_t leader = 0;  // the side that the panels explain
  Criteria criteria;

 private:
  using Place = std::pair<uint64_t, uint64_t>;  // frame and call

  BisectRequest request() const;
  void find_screenshot();
  void follow(Inspection& leading, Inspection& following);
  void show(Bisection bisection);

  Inspection& first_;
  OtherSide other_;
  RasterOptions raster_;
  std::optional<Bisection> bisection_;
  std::string failure_;
  std::optional<std::pair<size_t, Place>> followed_;
  std::optional<Inspection> second_;
  std::optional<Outsider> outsider_;
  Worker worker_;  // last, so that it stops first
};

// The records of `other` that are as far into it, counted in draws, as `records` are into `frame`.
RecordRange matching_records(const RecordedFrame& frame, RecordRange records, const RecordedFrame& other);

}  // namespace glidetrace::inspector
