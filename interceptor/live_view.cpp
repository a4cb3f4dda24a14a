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

}  // namespace

std::unique_ptr<Display> open_live_window(DisplayRequest request, Diagnostics& diagnostics) {
  if (!Display::is_available()) return nullptr;
  try {
    request.library_folder = folder_of_library();
    return Display::open(request);
  } catch (const Error& error) {
    diagnostics.warn("there is no live window: {}", error.what());
    return nullptr;
  }
}

bool warn_if_lost(std::span<const DisplayEvent> events, Diagnostics& diagnostics) {
  if (std::ranges::count(events, DisplayEvent::kLost) == 0) return false;
  diagnostics.warn("the live window has gone; the title goes on");
  return true;
}

std::string live_caption(std::string_view name) { return fmt::format("{} - glidetrace", name); }

void LiveView::after(const Call& call, const Wishes& wishes, bool ended_frame) {
  if (call.role() == Role::kOpens && gpu_.state().open) {
    title_window_ = wishes.title_window;
    open();
  }
  if (opens_at_next_frame_ && ended_frame && gpu_.state().open) open();
  if (!display_) return;
  if (!gpu_.state().open) return close();
  if (wishes.monitor == Monitor::kToDesktop) return display_->give_way();
  if (wishes.monitor == Monitor::kToTitle || ended_frame || (call.changes_screen && call.kind() == Kind::kLfb)) show();
  if (call.kind() == Kind::kSwap) pacer_.wait(gpu_.state().refresh_rate(), std::max(swap_interval(call), 0));
}

void LiveView::open() {
  close();
  opens_at_next_frame_ = false;
  display_ = open_live_window({.caption = live_caption(to_utf8(program_path().filename())),
                               .size = gpu_.state().screen(),
                               .title_window = title_window_},
                              gpu_.diagnostics());
}

void LiveView::show() {
  const GpuState& state = gpu_.finished();
  display_->show(to_picture(state.surface(SurfaceName::kFront), state.gamma_table()));
  const std::vector<DisplayEvent> events = display_->take_events();
  if (std::ranges::count(events, DisplayEvent::kClose) > 0) ask_title_to_quit();
  warn_if_lost(events, gpu_.diagnostics());
}

}  // namespace glidetrace
