#include "interceptor/iris/input/live_screen.h"

#include <utility>

#include "format/base/host.h"
#include "interceptor/live_view.h"

namespace glidetrace::iris {
namespace {

constexpr std::chrono::milliseconds kLongestEmptyWindow{500};
constexpr size_t kMaxTitleBytes = 100;

}  // namespace

// That of the oldest window.
std::string LiveScreen::caption() const {
  const bool has_title = !titles_.empty() && !trimmed(titles_.begin()->second).empty();
  return live_caption(has_title ? printable(titles_.begin()->second) : to_utf8(program_path().filename()));
}

void LiveScreen::set_title(int32_t window, std::string_view title) {
  titles_[window] = title.substr(0, kMaxTitleBytes);
  if (display_) display_->set_title(caption());
}

void LiveScreen::follow_windows() {
  if (!is_wanted_) return;
  const Machine& machine = machine_of(gpu_.state());
  if (!machine.open || std::ranges::none_of(machine.windows, &Window::is_visible)) {
    if (!empty_since_) empty_since_ = Clock::now();
    if (Clock::now() - *empty_since_ > kLongestEmptyWindow) close();
    return;
  }
  empty_since_.reset();
  if (display_) return;
  display_ =
      open_live_window({.caption = caption(), .size = machine.screen(), .has_controls = true}, gpu_.diagnostics());
  is_wanted_ = is_open();
  sprite_ = {};
  last_retrace_ = Clock::now();
}

void LiveScreen::close_for_good() {
  is_wanted_ = false;
  close();
}

// Its mapping is not in this process, so it cannot even be destroyed.
void LiveScreen::abandon() { std::ignore = std::make_unique<std::shared_ptr<Display>>(std::move(display_)).release(); }

void LiveScreen::show(const PostedMenu* menu) {
  if (empty_since_) return;
  const GpuState& state = gpu_.finished();
  Picture picture = to_picture(state.surface(SurfaceName::kFront), state.gamma_table());
  if (menu != nullptr) menu->draw_over(picture);
  display_->show(std::move(picture));
  last_shown_ = Clock::now();
}

void LiveScreen::set_sprite(const Sprite& sprite) {
  if (std::exchange(sprite_, sprite) != sprite) controls().set_sprite(sprite);
}

int LiveScreen::take_retraces() {
  const int64_t count = (Clock::now() - last_retrace_) / kRetrace;
  last_retrace_ += count * kRetrace;
  return static_cast<int>(std::min<int64_t>(count, INT16_MAX));
}

std::chrono::milliseconds LiveScreen::time_until_retrace(int count) const {
  const Clock::duration left = last_retrace_ + count * kRetrace - Clock::now();
  return std::chrono::ceil<std::chrono::milliseconds>(std::max(left, Clock::duration()));
}

}  // namespace glidetrace::iris
