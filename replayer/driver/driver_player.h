// Plays a trace on any library of its API, in a process of its own, so that a crash or a hang can be told with its
// call.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "backend/surface.h"
#include "format/base/error.h"
#include "format/base/text.h"
#include "replayer/driver/host_process.h"

namespace glidetrace {

struct DriverOptions {
  Path library;
  std::chrono::seconds timeout{30};  // for one call
  bool for_viewing = false;          // keeps the title's swap intervals
};

struct DriverFailure {
  Path library;
  HostEnd::Kind kind = HostEnd::Kind::kCrash;
  std::string cause;           // "crashed (Segmentation fault)"
  bool while_reading = false;  // in reading a buffer after the call, and not in the call
  uint64_t call = 0;
  uint64_t frame = 0;
  std::string call_text;

  std::string describe() const;
};

// The library cannot be loaded, or is not for the trace's API.
class DriverUnavailable : public Error {
 public:
  explicit DriverUnavailable(const std::string& reason) : Error("{}", reason) {}
};

class DriverFailed : public Error {
 public:
  explicit DriverFailed(DriverFailure failure) : Error("{}", failure.describe()), failure_(std::move(failure)) {}
  const DriverFailure& failure() const { return failure_; }

 private:
  DriverFailure failure_;
};

class DriverPlayer {
 public:
  // Throws DriverUnavailable, or Error if the trace cannot be opened.
  DriverPlayer(const Path& trace, const DriverOptions& options);

  // Each goes on until so many calls have been played in all, or the trace ends. Each throws DriverFailed, after
  // which the player is of no more use.
  void play(uint64_t calls);
  // A window that was closed gives what it last held, and one that never opened gives an empty buffer. Only
  // `area` need be right, until the next read.
  Surface play_and_read(uint64_t calls, SurfaceName name, const Rect& area = kAnywhere);
  // As of the last read. See LibraryDevice::calls_unseen().
  uint64_t calls_unseen() const { return calls_unseen_; }
  // See LibraryDevice::board().
  std::string play_and_ask_board(uint64_t calls);

 private:
  void request(HostBlock::Request what);
  [[noreturn]] void fail(const HostEnd& end, bool while_reading);

  Path trace_;
  Path library_;
  HostProcess host_;
  Buffer pixels_;
  uint64_t calls_unseen_ = 0;
};

struct DriverRun {
  OwnedSurface picture;  // empty after a failure
  std::optional<DriverFailure> failure;
};

// What a buffer holds at the end of a whole trace. Throws as DriverPlayer's constructor does.
DriverRun play_on_driver(const Path& trace, const DriverOptions& options, SurfaceName name = SurfaceName::kFront);

}  // namespace glidetrace
