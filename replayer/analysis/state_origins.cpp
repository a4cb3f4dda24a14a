#include "replayer/analysis/state_origins.h"

namespace glidetrace {
namespace {

bool is_set_by(const StateSlot& slot, const Signature* setter, std::span<const uint32_t> arguments) {
  if (setter != slot.setter) return false;
  size_t same = 0;  // A call of memcmp would cost more than these few keys.
  while (same < slot.key_count && slot.arguments[same] == arguments[same]) ++same;
  return same == slot.key_count;
}

}  // namespace

StateOrigins::StateOrigins(const GpuState& state) : api_(state.api), explainer_(&explainer(state.api)) {
  explainer_->list_slots(state, slots_);
  origins_.resize(slots_.size());
  for (size_t i = 0; i < slots_.size(); ++i) by_setter_.emplace(slots_[i].setter, i);
}

bool StateOrigins::follow(const GpuState& state, const Call& call, uint64_t number) {
  if (call.kind() != Kind::kState && call.kind() != Kind::kTexture && call.kind() != Kind::kControl) return false;
  if (!explainer_->list_slots_set_by(call, state, next_)) return follow_all_slots(state, call, number);
  bool changed = call.role() == Role::kSetsUnlistedState;
  // Those of one setter mostly come in order.
  auto slot = by_setter_.end();
  for (const StateSlot& now : next_) {
    const auto is_found = [&] { return is_set_by(slots_[slot->second], now.setter, now.arguments); };
    if (slot == by_setter_.end() || ++slot == by_setter_.end() || !is_found()) {
      for (slot = by_setter_.lower_bound(now.setter); !is_found();) ++slot;
    }
    changed |= note(slot->second, now, call, number);
  }
  return changed;
}

bool StateOrigins::follow_all_slots(const GpuState& state, const Call& call, uint64_t number) {
  explainer_->list_slots(state, next_);
  const bool resets = call.role() == Role::kOpens && !call.refused();
  const std::vector<bool> kept = resets ? explainer_->slots_from_before_opening(state) : std::vector<bool>();
  bool changed = call.role() == Role::kSetsUnlistedState;
  for (size_t i = 0; i < slots_.size(); ++i) {
    changed |= note(i, next_[i], call, number);
    if (resets && !kept[i] && next_[i].setter->role != Role::kOpens && next_[i].content == 0) origins_[i].reset();
  }
  return changed;
}

bool StateOrigins::note(size_t slot, const StateSlot& now, const Call& call, uint64_t number) {
  const bool differs = now != slots_[slot];
  if (differs) slots_[slot] = now;
  if (differs || now.is_target || is_set_by(now, call.signature, call.arguments))
    origins_[slot] = {number, call.signature};
  return differs;
}

void StateOrigins::archive(Archive& archive) {
  for (std::optional<Origin>& origin : origins_) {
    uint64_t call = origin ? origin->call : 0;
    uint32_t function = origin ? origin->signature->number : 0;
    archive(call, function);
    if (const Signature* signature = family(api_).find(function)) origin = {call, signature};
  }
}

}  // namespace glidetrace
