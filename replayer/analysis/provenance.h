// Which call made each part of a machine what it is.
#pragma once

#include <map>

#include "replayer/analysis/state_slots.h"

namespace glidetrace {

class Provenance {
 public:
  explicit Provenance(const Machine& machine) : state_(machine) {}

  // Once `call` has been played. Returns whether it changed the state.
  bool follow(const Machine& machine, const Call& call, uint64_t number);

  const StateOrigins& state() const { return state_; }
  // The call of a ResidentLevel's last serial.
  uint64_t download_call(int tmu, uint64_t serial) const { return downloads_[tmu].lower_bound(serial)->second; }
  size_t download_count(int tmu) const { return downloads_[tmu].size(); }

 private:
  using Downloads = std::map<uint64_t, uint64_t>;  // calls, by the serial of the last level of each

  static void follow_downloads(const TextureContents& contents, uint64_t number, Downloads& downloads);

  StateOrigins state_;
  std::array<Downloads, kMaxTmus> downloads_;
};

// All that there is to know at one point of a trace.
struct Snapshot {
  Machine machine;
  Provenance provenance;
};

}  // namespace glidetrace
