// Where one thread is in the objects that it has called. It can stop for a callfunc's function, which may call more.
#pragma once

#include "interceptor/iris/objects/object_store.h"

namespace glidetrace::iris {

constexpr size_t kMaxObjectDepth = 64;
// Once one outermost callobj has played so many, it only finishes the objects that it is in.
constexpr size_t kMaxPlayedCalls = size_t{1} << 22;

class Playback {
 public:
  size_t depth() const { return places_.size(); }

  // The guide has a call of an object that is not there do nothing.
  void enter(std::shared_ptr<const Object> object, Diagnostics& diagnostics);
  void leave() { places_.pop_back(); }
  // Null once it has come back to this depth. The step lasts until an object is edited or this goes on.
  const Object::Step* next(size_t floor);

  // While the title's function runs, below `frame` on the stack, for a call that began at the depth `floor`.
  void pause(uintptr_t frame, size_t floor) { pauses_.push_back({frame, floor}); }
  void resume(uintptr_t frame);
  // For each call of the title's: it may have jumped out of such functions, or out of a fault's handler.
  void note_call_at(uintptr_t frame) {
    for (; !pauses_.empty() && pauses_.back().frame <= frame; pauses_.pop_back()) places_.resize(pauses_.back().floor);
    if (pauses_.empty()) places_.clear();
  }

 private:
  struct Place {
    std::shared_ptr<const Object> object;
    size_t next = 0;
  };
  struct Pause {
    uintptr_t frame;
    size_t floor;
  };

  std::vector<Place> places_;
  std::vector<Pause> pauses_;
  size_t played_ = 0;
  bool was_too_deep_ = false;
};

}  // namespace glidetrace::iris
