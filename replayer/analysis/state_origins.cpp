#include "replayer/analysis/state_origins.h"

#include <algorithm>

namespace glidetrace {
namespace {

bool is_set_by(const StateSlot& slot, const Call& call) {
  return call.signature == slot.setter &&
         std::equal(slot.arguments.begin(), slot.arguments.begin() + slot.key_count, call.arguments.begin());
}

}  // namespace

StateOrigins::StateOrigins(const GpuState& state) : explainer_(&explainer(state.api)) {
  explainer_->list_slots(state, slots_);
  origins_.resize(slots_.size());
}

bool StateOrigins::follow(const GpuState& state, const Call& call, uint64_t number) {
  if (call.kind() != Kind::kState && call.kind() != Kind::kTexture && call.kind() != Kind::kControl) return false;
  explainer_->list_slots(state, next_);
  const bool resets = call.role() == Role::kOpens && !call.refused();
  const std::vector<bool> kept = resets ? explainer_->slots_from_before_opening(state) : std::vector<bool>();
  bool changed = call.role() == Role::kSetsUnlistedState;
  for (size_t i = 0; i < slots_.size(); ++i) {
    const bool differs = next_[i] != slots_[i];
    changed |= differs;
    if (differs || is_set_by(next_[i], call)) origins_[i] = {number, call.signature};
    if (resets && !kept[i] && next_[i].setter->role != Role::kOpens && next_[i].content == 0) origins_[i].reset();
  }
  std::swap(slots_, next_);
  return changed;
}

}  // namespace glidetrace
