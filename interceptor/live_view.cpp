#include "interceptor/live_view.h"

#include "format/base/error.h"
#include "format/base/host.h"
#include "interceptor/process.h"

namespace glidetrace {

void LiveView::after(const Call& call, const Slots& slots, bool ended_frame) {
  if (call.function() == Function::grSstWinOpen && voodoo_.state().open) open(slots[0]);
  if (!display_) return;
  if (!voodoo_.state().open) return close();
  if (ended_frame || (call.changes_screen && call.kind() == Kind::kLfb)) show();
  if (call.kind() == Kind::kSwap)
    pacer_.wait(voodoo_.state().window.refresh, std::max(int32_t(call.named("interval")), 0));
}

void LiveView::open(uintptr_t native_window) {
  close();
  if (!Display::is_available()) return;
  try {
    display_ = Display::open(to_utf8(program_path().filename()) + " - glidetrace", voodoo_.state().buffers.size(),
                             native_window);
  } catch (const Error& error) {
    voodoo_.diagnostics().warn("there is no live window: {}", error.what());
  }
}

void LiveView::show() {
  const Machine& machine = voodoo_.machine();
  display_->show(to_picture(machine.buffers[BufferName::kFront], machine.gamma));
  for (const DisplayEvent event : display_->take_events()) {
    if (event == DisplayEvent::kClose) ask_title_to_quit();
  }
}

}  // namespace glidetrace
