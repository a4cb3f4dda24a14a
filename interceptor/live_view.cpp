#include "interceptor/live_view.h"

#include "format/base/error.h"
#include "format/base/host.h"
#include "interceptor/process.h"

namespace glidetrace {
namespace {

// The loader may have been given a relative path, or a link.
Path folder_of_library() {
  std::error_code error;
  return std::filesystem::weakly_canonical(start_folder() / own_module_path(), error).parent_path();
}

enum class Monitor : uint8_t { kToVoodoo, kToDesktop };

// A Voodoo has a switch that passes the 2D card's picture through, which titles use for menus and films.
std::optional<Monitor> switches_monitor(const Call& call) {
  constexpr uint32_t kControlActivate = 1, kControlDeactivate = 2;
  constexpr auto kPassthru = static_cast<uint32_t>(Capability::kPassthrough);
  const auto is = [&](Function function, uint32_t value) {
    return function_of(call) == function && call.arguments[0] == value;
  };
  if (is(Function::grSstControl, kControlActivate) || is(Function::grEnable, kPassthru)) return Monitor::kToVoodoo;
  if (is(Function::grSstControl, kControlDeactivate) || is(Function::grDisable, kPassthru)) return Monitor::kToDesktop;
  return std::nullopt;
}

}  // namespace

void LiveView::after(const Call& call, const Slots& slots, bool ended_frame) {
  if (function_of(call) == Function::grSstWinOpen && voodoo_.state().open) {
    title_window_ = slots[0];
    open();
  }
  if (opens_at_next_frame_ && ended_frame && voodoo_.state().open) open();
  if (!display_) return;
  if (!voodoo_.state().open) return close();
  const std::optional<Monitor> monitor = switches_monitor(call);
  if (monitor == Monitor::kToDesktop) return display_->give_way();
  if (monitor == Monitor::kToVoodoo || ended_frame || (call.changes_screen && call.kind() == Kind::kLfb)) show();
  if (call.kind() == Kind::kSwap)
    pacer_.wait(voodoo_.state().window.refresh, std::max(int32_t(call.named("interval")), 0));
}

void LiveView::open() {
  close();
  opens_at_next_frame_ = false;
  if (!Display::is_available()) return;
  try {
    display_ = Display::open({.caption = to_utf8(program_path().filename()) + " - glidetrace",
                              .size = voodoo_.state().buffers.size(),
                              .library_folder = folder_of_library(),
                              .title_window = title_window_});
  } catch (const Error& error) {
    voodoo_.diagnostics().warn("there is no live window: {}", error.what());
  }
}

void LiveView::show() {
  const Machine& machine = voodoo_.machine();
  display_->show(to_picture(machine.buffers[BufferName::kFront], machine.gamma));
  for (const DisplayEvent event : display_->take_events()) {
    if (event == DisplayEvent::kClose) ask_title_to_quit();
    if (event == DisplayEvent::kLost) voodoo_.diagnostics().warn("the live window has gone; the title goes on");
  }
}

}  // namespace glidetrace
