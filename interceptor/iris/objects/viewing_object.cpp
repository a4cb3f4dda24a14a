#include "interceptor/iris/objects/viewing_object.h"

#include "backend/iris/geometry/mapping.h"
#include "interceptor/iris/objects/playback.h"

namespace glidetrace::iris {
namespace {

bool sets_view(Function function) { return function >= Function::mmode && function <= Function::popviewport; }

}  // namespace

// With none of its planes, and none of the textures or other definitions.
void ViewingObject::start_as_current_window() {
  const Machine& machine = gpu_.state();
  if (!scratch_) {
    scratch_.emplace(machine.board, kNoDrawing);
    scratch_->diagnostics().keep_out_of_log();
  }
  const auto start = std::make_unique<Machine>(machine.board);
  if (const Window* window = machine.window()) {
    Window& bare = start->windows.emplace_back();
    bare.id = window->id;
    bare.x = window->x;
    bare.y = window->y;
    bare.size = window->size;
    bare.modes = window->modes;
    start->open = true;
  }
  scratch_->restore(*start);
}

Answer ViewingObject::map_to_world(const Call& call, const ObjectStore& objects) {
  Diagnostics& diagnostics = gpu_.diagnostics();
  if (!objects.find(whole(call, 0)))
    diagnostics.warn("{}: there is no such object, so the current matrices are used", call.signature->name);
  start_as_current_window();
  Playback playback;
  playback.enter(objects.find(whole(call, 0)), diagnostics);
  while (const Object::Step* step = playback.next(0)) {
    const Function function = function_of(*step->call);
    if (sets_view(function)) scratch_->execute(*step->call);
    if (function == Function::callobj) playback.enter(objects.find(whole(*step->call, 0)), diagnostics);
  }
  ends_ = {};
  if (const auto ends = unproject(scratch_->state(), whole(call, 1), whole(call, 2))) {
    for (size_t i = 0; i < ends_.size(); ++i) ends_[i] = (*ends)[i / 3][i % 3];
  } else {
    diagnostics.warn("{}: there is no window, or its matrices have no inverse", call.signature->name);
  }
  return {.output = std::as_bytes(std::span(ends_).first(function_of(call) == Function::mapw ? 6 : 2))};
}

}  // namespace glidetrace::iris
