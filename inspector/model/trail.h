// The places that the user has been to, for Back and Forward.
#pragma once

#include <vector>

#include "replayer/frame/recorded_frame.h"

namespace glidetrace::inspector {

class Trail {
 public:
  struct Place {
    uint64_t frame;
    RecordRange records;
    bool operator==(const Place&) const = default;
  };

  // Of a run of steps only the end is kept.
  void visit(Place place, bool is_step) {
    if (!places_.empty() && places_[now_] == place) return;
    const bool replaces = std::exchange(was_step_, is_step) && is_step;
    if (!places_.empty()) places_.resize(replaces ? now_ : now_ + 1);
    now_ = places_.size();
    places_.push_back(place);
  }

  // Nothing at either end.
  std::optional<Place> move(bool forward) {
    if (forward ? now_ + 1 >= places_.size() : now_ == 0) return std::nullopt;
    was_step_ = false;
    return places_[forward ? ++now_ : --now_];
  }

 private:
  std::vector<Place> places_;
  size_t now_ = 0;
  bool was_step_ = false;
};

}  // namespace glidetrace::inspector
