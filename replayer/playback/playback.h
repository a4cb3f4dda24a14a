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
  explicit Playback(const PlaybackSource& source) : Player(source.trace, source.driver ? kNoDrawing : source.raster) {
    if (source.driver) driver_.emplace(source.trace, *source.driver);
  }

  // A driver gets its calls only when a buffer is asked for, or in catch_up().
  using Player::step;
  using Player::step_frame;

  // Both throw DriverFailed. The buffer lasts until the next step or buffer.
  Surface buffer(SurfaceName name) {
    return driver_ ? driver_->play_and_read(reader().calls_read(), name) : gpu().finished().surface(name);
  }
  void catch_up() {
    if (driver_) driver_->play(reader().calls_read());
  }

  using Player::reader;
  // All but the pixels, which come from buffer().
  using Player::state;
  void keep_warnings_out_of_log() { gpu().diagnostics().keep_out_of_log(); }

 private:
  std::optional<DriverPlayer> driver_;
};

}  // namespace glidetrace
