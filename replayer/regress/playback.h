// A trace being played, on the software Voodoo or on a driver.
#pragma once

#include <optional>

#include "backend/raster/choose.h"
#include "backend/voodoo.h"
#include "format/trace/trace_reader.h"
#include "replayer/regress/driver_player.h"

namespace glidetrace {

struct PlaybackSource {
  Path trace;
  std::optional<DriverOptions> driver;
  RasterOptions raster;  // if there is no driver
};

class Playback {
 public:
  // Throws DriverUnavailable, or Error if the trace cannot be opened.
  explicit Playback(const PlaybackSource& source)
      : reader_(source.trace),
        voodoo_(reader_.header().api, reader_.header().board,
                source.driver ? nullptr : make_rasterizer(source.raster)) {
    if (source.driver) driver_.emplace(source.trace, *source.driver);
  }

  // The next call, or null at the end. A driver gets its calls only when a buffer is asked for, or in catch_up().
  const Call* step() {
    const Call* call = reader_.next();
    if (call != nullptr) voodoo_.execute(*call);
    return call;
  }
  const Call* step_frame() {
    const Call* call = step();
    while (call != nullptr && !call->ends_frame) call = step();
    return call;
  }

  // Both throw DriverFailed. The buffer lasts until the next step or buffer.
  const PixelBuffer& buffer(BufferName name) {
    return driver_ ? driver_->play_and_read(reader_.calls_read(), name) : voodoo_.machine().buffers[name];
  }
  void catch_up() {
    if (driver_) driver_->play(reader_.calls_read());
  }

  const TraceReader& reader() const { return reader_; }
  // All but the pixels, which come from buffer().
  const Machine& state() const { return voodoo_.state(); }
  void keep_warnings_out_of_log() { voodoo_.diagnostics().keep_out_of_log(); }

 private:
  TraceReader reader_;
  Voodoo voodoo_;
  std::optional<DriverPlayer> driver_;
};

}  // namespace glidetrace
