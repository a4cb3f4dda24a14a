#include "replayer/playback/window_player.h"

#include "backend/window/display.h"
#include "format/base/error.h"
#include "format/base/tool/places.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

class PlaybackWindow {
 public:
  PlaybackWindow(const Path& trace, WindowPlayback playback)
      : name_(printable(to_utf8(trace.filename()))), playback_(std::move(playback)) {}

  // Returns once the next frame is due, or false if the user has had enough.
  bool show(const GpuState& state, const Call& ending_call, uint64_t frame) {
    const Surface screen = state.surface(SurfaceName::kFront);
    if (screen.bounds().empty()) return true;
    if (!display_) display_ = open(screen.size());
    display_->show(to_picture(screen, playback_.gamma ? std::optional(state.gamma_table()) : std::nullopt));
    for (bool title_is_stale = true;;) {
      if (std::exchange(title_is_stale, false)) {
        display_->set_title(fmt::format("{} - frame {}{}", name_, frame, playback_.paused ? " (paused)" : ""));
      }
      pacer_.wait(state.refresh_rate(), playback_.paused ? 1 : std::max(swap_interval(ending_call), 1));
      for (const DisplayEvent event : display_->take_events()) {
        if (event == DisplayEvent::kLost) throw Error("the window has gone at frame {}, and was not closed", frame);
        if (event == DisplayEvent::kClose || event == DisplayEvent::kEscape) return false;
        playback_.paused = event == DisplayEvent::kRightArrow || !playback_.paused;
        if (event == DisplayEvent::kRightArrow) ++steps_;
        title_is_stale = true;
      }
      if (steps_ > 0 || !playback_.paused) break;
    }
    steps_ = std::max(steps_ - 1, 0);
    return true;
  }

 private:
  std::unique_ptr<Display> open(Size size) const {
    try {
      return Display::open({.caption = name_, .size = size, .library_folder = own_library_folder()});
    } catch (const Error& error) {
      throw Error("cannot open a window ({}); --benchmark and dump-images need none", error.what());
    }
  }

  std::string name_;
  WindowPlayback playback_;
  std::unique_ptr<Display> display_;
  FramePacer pacer_;
  int steps_ = 0;
};

}  // namespace

void play_in_window(const Path& trace, const RasterOptions& raster, const WindowPlayback& playback,
                    const Progress& progress, const std::function<void(const TraceReader&)>& on_end) {
  PlaybackWindow window(trace, playback);
  for (bool first = true; first || playback.loop; first = false) {
    Player player(trace, raster, progress);
    if (!Display::is_available()) throw Error("there is no display to play on; --benchmark and dump-images need none");
    if (!first) player.gpu().diagnostics().keep_out_of_log();
    bool has_shown = false;
    while (const Call* call = player.step_frame_in(playback.frames)) {
      has_shown = true;
      if (!window.show(player.gpu().finished(), *call, player.reader().frame())) return;
    }
    if (first) on_end(player.reader());
    if (!has_shown) return;
  }
}

}  // namespace glidetrace
