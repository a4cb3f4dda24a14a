#include "interceptor/iris/objects/playback.h"

namespace glidetrace::iris {

// At a limit the objects that are under way are still finished, so that they pop what they have pushed.
void Playback::enter(std::shared_ptr<const Object> object, Diagnostics& diagnostics) {
  if (places_.empty()) {
    played_ = 0;
    was_too_deep_ = false;
  }
  if (!object) return;
  if (depth() >= kMaxObjectDepth) {
    was_too_deep_ = true;
    return diagnostics.warn("callobj: objects are nested beyond the limit of {}; does one call itself?",
                            kMaxObjectDepth);
  }
  // One that calls itself twice would go down to the limit again from every level.
  if (was_too_deep_ && std::ranges::count(places_, object, &Place::object) > 0) return;
  if (played_ < kMaxPlayedCalls) {
    places_.push_back({std::move(object)});
  } else if (!was_too_deep_) {
    diagnostics.warn("callobj: one object comes to more than the limit of {} calls, and the rest is left out",
                     kMaxPlayedCalls);
  }
}

const Object::Step* Playback::next(size_t floor) {
  for (; depth() > floor; leave()) {
    Place& place = places_.back();
    if (place.next >= place.object->steps().size()) continue;
    ++played_;
    return &place.object->steps()[place.next++];
  }
  return nullptr;
}

void Playback::resume(uintptr_t frame) {
  if (!pauses_.empty()) note_call_at(frame - 1);
  if (!pauses_.empty() && pauses_.back().frame == frame) pauses_.pop_back();
}

}  // namespace glidetrace::iris
