// A second trace that follows the first.
#pragma once

#include "inspector/model/inspection.h"
#include "replayer/regress/bisect.h"

namespace glidetrace::inspector {

class Comparison {
 public:
  // Throws Error if the trace cannot be opened.
  Comparison(Inspection& first, const Path& second, InspectionOptions options);

  // Keeps the second at the same draw of the same frame.
  void update();
  // Takes each to its side of the first difference.
  void go_to_first_difference();

  Inspection& second() { return second_; }
  // Of the last search.
  const std::optional<Bisection>& bisection() const { return bisection_; }
  std::string verdict() const;
  // The state values in which its two draws differ: name, first, second.
  std::vector<std::array<std::string, 3>> differing_state() const;

 private:
  using Place = std::pair<uint64_t, uint64_t>;  // frame and call

  void show(Bisection bisection);

  Inspection& first_;
  RasterOptions raster_;
  std::optional<Bisection> bisection_;
  std::optional<Place> followed_;
  Inspection second_;
};

// The records of `other` that are as far into it, counted in draws, as `records` are into `frame`.
RecordRange matching_records(const RecordedFrame& frame, RecordRange records, const RecordedFrame& other);

}  // namespace glidetrace::inspector
