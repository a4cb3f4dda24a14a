#include "backend/iris/library/iris_device.h"

#include "format/base/error.h"

namespace glidetrace::iris {

IrisDevice::IrisDevice(const Board& board, const LibraryOptions& options)
    : is_paced_(options.paced), library_(options.library, diagnostics_), calls_(board) {
  // SGI's own would otherwise fork.
  if (library_.has(Function::foreground)) library_.call(Function::foreground);
}

void IrisDevice::execute(const Call& call) {
  calls_.translate(call, [this](const Call& each) { send(each); });
  const Machine& machine = calls_.machine();
  const bool is_busy = machine.primitive.began_with || machine.collector.began_with || is_in_surface_;
  calls_unseen_ = is_busy ? calls_unseen_ + 1 : 0;
}

void IrisDevice::send(const Call& call) {
  const Machine& machine = calls_.machine();
  const Function function = function_of(call);
  if (!is_paced_ && (function == Function::gsync || function == Function::swapinterval)) return;
  std::optional<Slots> slots = builder_.build(call, machine);
  if (!slots) return;
  if (names_window(call)) (*slots)[0] = windows_[whole(call, 0)].id;
  const uint32_t result = library_.invoke(function, *slots);
  if (opens_window(call)) note_window(call, result);
  if (draws(call) && machine.open)
    windows_[machine.window()->id].layers_drawn_to.insert(machine.window()->modes.layer());
  if (function == Function::bgnsurface || function == Function::endsurface)
    is_in_surface_ = function == Function::bgnsurface;
}

void IrisDevice::note_window(const Call& opening, uint32_t id) {
  if (static_cast<int32_t>(id) < 0 || !library_.has(function_of(opening))) throw Error("refused to open the window");
  const Window& window = *calls_.machine().window();
  windows_[window.id] = {id};
  if (!is_paced_ && library_.has(Function::swapinterval)) library_.call(Function::swapinterval, 0);
  const std::optional<Placement> real = library_.placement();
  if (real && real->size != window.size) {
    diagnostics_.warn("the driver has made a window of {}x{}, where the trace has one of {}x{}", real->size.width,
                      real->size.height, window.size.width, window.size.height);
  }
}

void IrisDevice::keep_if_lost_by(const Call& call, SurfaceName name) {
  if (closes_window(call)) read(name, kAnywhere);
  if (call.kind() == Kind::kSwap && calls_.machine().open && calls_unseen_ == 0) reader_.prepare_for_swap();
}

Surface IrisDevice::read(SurfaceName name, const Rect& area) {
  if (calls_.machine().open && calls_unseen_ == 0) reader_.refresh(name, area);
  return reader_.surface(name);
}

}  // namespace glidetrace::iris
