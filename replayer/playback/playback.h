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
  explicit Playback(const PlaybackSource& source, const Progress& progress = ignore_progress);

  // A driver gets its calls only when a buffer is asked for, or in catch_up().
  using Player::play_to_frame;
  using Player::skip_to_call;
  using Player::step;
  using Player::step_frame;
  using Player::step_frame_in;
  using Player::step_run;
  using Player::step_run_before;

  // These throw DriverFailed. The buffer lasts until the next step or buffer, and only `area` need be right.
  Surface buffer(SurfaceName name, const Rect& area = kAnywhere);
  // By how many calls the last of those was out of date. See LibraryDevice::calls_unseen().
  uint64_t calls_unseen() const { return driver_ ? driver_->calls_unseen() : 0; }
  // The board that it is played on. A driver tells that only while its window is open.
  std::string board();
  void catch_up();

  // To just before a call that is yet to come, or to the end of the trace.
  void play_to_call(uint64_t call);

  bool has_driver() const { return driver_.has_value(); }
  // It draws nothing if there is a driver.
  using Player::gpu;
  using Player::reader;
  // All but the pixels, which come from buffer().
  using Player::state;
  void keep_warnings_out_of_log() { gpu().diagnostics().keep_out_of_log(); }

 private:
  // Lets the driver come near, if it is far behind. Returns how many calls it is to play in all.
  uint64_t approach();

  Progress driver_progress_;
  std::optional<DriverPlayer> driver_;
  uint64_t driver_calls_ = 0;
};

}  // namespace glidetrace
