// What the commands that play on a driver have in common.
#pragma once

#include "backend/raster_options.h"
#include "replayer/cli/command.h"
#include "replayer/driver/driver_player.h"
#include "replayer/output/json.h"

namespace glidetrace {

// --driver and --timeout.
class DriverFlags {
 public:
  void declare(Options& options, const std::string& help);
  std::optional<DriverOptions> options() const { return options_for(library_); }
  std::optional<DriverOptions> options_for(const std::optional<std::string>& library) const;

 private:
  std::optional<std::string> library_;
  std::optional<uint64_t> timeout_;
};

// Throws Error if --threads or --reference was given, which a driver would not heed.
void refuse_raster_flags(const RasterOptions& raster);

Json driver_failure_json(const DriverFailure& failure);

// On standard error, and with `json` on standard output too. Returns the exit status.
int report_driver_failure(const DriverFailure& failure, bool json);

}  // namespace glidetrace
