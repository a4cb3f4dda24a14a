// Which call made each part of a state what it is.
#pragma once

#include <map>
#include <memory>

#include "replayer/analysis/state_origins.h"

namespace glidetrace {

class Provenance {
 public:
  explicit Provenance(const GpuState& state) : state_(state) {}

  // Once `call` has been played. Returns whether it changed the state.
  bool follow(const GpuState& state, const Call& call, uint64_t number);

  const StateOrigins& state() const { return state_; }
  // The call of a download that is still resident.
  uint64_t download_call(int unit, uint64_t serial) const { return downloads_[unit].lower_bound(serial)->second; }
  // For one that was made of the same state.
  void archive(Archive& archive) { archive(state_, downloads_); }
  // About how much memory it takes.
  size_t bytes() const;

 private:
  using Downloads = std::map<uint64_t, uint64_t>;  // calls, by the serial of the last level of each

  void follow_downloads(const GpuState& state, int unit, uint64_t number);

  StateOrigins state_;
  std::array<Downloads, kMaxTextureUnits> downloads_;
};

// All that there is to know at one point of a trace.
struct Snapshot {
  std::shared_ptr<const GpuState> state;
  Provenance provenance;
};

}  // namespace glidetrace
