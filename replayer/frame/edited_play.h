// Calls on their way to a Gpu, through edits.
#pragma once

#include <map>

#include "replayer/frame/edits.h"

namespace glidetrace {

class EditedPlay {
 public:
  // `sink`, if any, gets calls that do the same on any driver, each before the Gpu does.
  EditedPlay(Gpu& gpu, const Edits& edits, CallSink sink = nullptr)
      : gpu_(gpu), edits_(edits), sink_(std::move(sink)) {}

  // The changes that were made for a draw stay until the next call. Returns the call as it is after its edits, which
  // lasts as long. Throws Error if it cannot take a value.
  Call play(uint64_t number, const Call& original);

 private:
  void make(const Call& call);
  Call setter_of(size_t slot) const;
  void change_state(const std::vector<StateChange>& changes);
  void make_under_changes(const Call& call);
  void follow_saved_state(Call& call);

  Gpu& gpu_;
  const Edits& edits_;
  CallSink sink_;
  Buffer vertices_;
  std::vector<StateChange> wanted_;
  std::vector<StateChange> applied_;
  std::vector<Call> changing_;  // for each of those
  std::vector<Call> undoing_;   // likewise
  bool has_rewritten_ = false;
  std::map<uint64_t, Buffer> saved_states_;  // as they are after the edits, by a hash of what they were
};

}  // namespace glidetrace
