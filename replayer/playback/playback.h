// A trace being played, on the software Voodoo or on a driver.
#pragma once

#include <optional>

#include "replayer/driver/driver_player.h"
#include "replayer/playback/player.h"

namespace glidetrace {

struct PlaybackSource {
  Path trace;
  std::optional<DriverOptions> driver;
  RasterOptions raster;  // if there is no driver
};

class Playback : private Player {
 public:
  // Throws DriverUnavailable, or Error if the trace cannot be opened.
  explicit Playback(const PlaybackSource& source, Progress progress = ignore_progress)
      : Player(source.trace, source.driver ? kNoDrawing : source.raster, std::move(progress)) {
    if (source.driver) driver_.emplace(source.trace, *source.driver);
  }

  // A driver gets its calls only when a buffer is asked for, or in catch_up().
  using Player::play_to_frame;
  using Player::skip_to_call;
  using Player::step;
  using Player::step_frame;
  using Player::step_run;

  // Both throw DriverFailed. The buffer lasts until the next step or buffer, and only `area` need be right.
  Surface buffer(SurfaceName name, const Rect& area = kAnywhere) {
    return driver_ ? driver_->play_and_read(reader().calls_read(), name, area) : gpu().finished().surface(name);
  }
  void catch_up() {
    if (driver_) driver_->play(reader().calls_read());
  }

  bool has_driver() const { return driver_.has_value(); }
  Rect area_changed_by(const Call& call) { return gpu().area_changed_by(call); }
  using Player::reader;
  // All but the pixels, which come from buffer().
  using Player::state;
  void keep_warnings_out_of_log() { gpu().diagnostics().keep_out_of_log(); }

 private:
  std::optional<DriverPlayer> driver_;
};

}  // namespace glidetrace
