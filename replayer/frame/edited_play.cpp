#include "replayer/frame/edited_play.h"

#include <algorithm>

#include "format/base/hash.h"
#include "format/base/text.h"

namespace glidetrace {

Call EditedPlay::play(uint64_t number, const Call& original) {
  if (edits_.empty()) return make(original), original;
  Call call = rewritten(gpu_.state().api, edits_, number, original, vertices_);
  has_rewritten_ |= call.arguments != original.arguments;
  const Explainer& words = explainer(gpu_.state().api);
  if (!applied_.empty() && !draws(call) && words.is_within_primitive(gpu_.state()))
    return make_under_changes(call), call;
  wanted_.clear();
  bool is_off = false;
  for (const Edit& edit : edits_) {
    if (!draws(call) || !edit.calls.contains(number)) continue;
    if (const auto* change = edit.as<StateChange>()) wanted_.push_back(*change);
    is_off |= edit.as<SwitchOff>() != nullptr;
  }
  if (wanted_ != applied_) change_state(wanted_);
  if (has_rewritten_) follow_saved_state(call);
  if (!is_off) make(call);
  if (is_off && sink_ && call.ends_frame) {
    Call idle = setter_of(StateChange::parse(gpu_.state(), split(words.vocabulary().no_culling, " ")[0]).slot);
    idle.ends_frame = true;
    idle.frame_microseconds = call.frame_microseconds;
    sink_(idle);
  }
  return call;
}

void EditedPlay::make(const Call& call) {
  if (sink_) sink_(call);
  gpu_.execute(call);
}

// With the values that the slot has now.
Call EditedPlay::setter_of(size_t slot) const {
  std::vector<StateSlot> slots;
  explainer(gpu_.state().api).list_slots(gpu_.state(), slots);
  Call setter{.signature = slots[slot].setter, .synthetic = true};
  std::ranges::copy(slots[slot].arguments, setter.arguments.begin());
  return setter;
}

void EditedPlay::change_state(const std::vector<StateChange>& changes) {
  if (applied_.empty()) gpu_.keep_settings();
  for (; !undoing_.empty(); undoing_.pop_back()) {
    if (sink_) make(undoing_.back());
  }
  // Some setters change more than their own slot.
  if (sink_ && !applied_.empty()) gpu_.recreate_kept_settings(sink_);
  gpu_.return_to_kept_settings();
  applied_ = changes;
  changing_.clear();
  for (const StateChange& change : changes) {
    Call setter = setter_of(change.slot);
    undoing_.push_back(setter);
    setter.arguments[change.argument] = change.value;
    make(changing_.emplace_back(setter));
  }
}

// A driver takes few calls within a primitive, so it keeps the changes. The call's own effect has to outlast them.
void EditedPlay::make_under_changes(const Call& call) {
  gpu_.return_to_kept_settings();
  make(call);
  gpu_.keep_settings();
  for (size_t i = 0; i < changing_.size(); ++i) {
    if (changing_[i].role() == Role::kSetsVertexValue || changing_[i].signature == call.signature) {
      undoing_[i] = setter_of(applied_[i].slot);
      make(changing_[i]);
    } else {
      gpu_.execute(changing_[i]);
    }
  }
}

// A title that saves its state and restores it would bring back what an edit has replaced.
void EditedPlay::follow_saved_state(Call& call) {
  if (call.role() == Role::kSavesState && call.answer) {
    Call question = call;
    question.answer.reset();
    const Bytes now = gpu_.execute(question).output;
    Buffer& saved = saved_states_[hash64(call.answer->output)];
    saved.assign(now.begin(), now.end());
    call.answer->output = saved;
  } else if (call.kind() == Kind::kState && call.signature->data_count > 0) {
    if (const auto saved = saved_states_.find(hash64(call.data[0])); saved != saved_states_.end())
      call.data[0] = saved->second;
  }
}

}  // namespace glidetrace
