#include "replayer/cli/driver_flags.h"

#include "format/base/log.h"
#include "replayer/output/output_file.h"

namespace glidetrace {

void DriverFlags::declare(Options& options, const std::string& help) {
  constexpr uint64_t kLongestTimeout = 86400;
  options.optional("--driver", "LIB", library_, help);
  options.number("--timeout", timeout_, 1, kLongestTimeout,
                 fmt::format("Seconds in one call after which a driver counts as hung (default: {})",
                             DriverOptions().timeout.count()));
}

std::optional<DriverOptions> DriverFlags::options_for(const std::optional<std::string>& library) const {
  if (!library) return std::nullopt;
  if (library->empty()) throw Error("the name of the driver is empty");
  DriverOptions options{path_from_utf8(*library)};
  note_input(options.library);
  if (timeout_) options.timeout = std::chrono::seconds(*timeout_);
  return options;
}

void refuse_raster_flags(const RasterOptions& raster) {
  if (raster.reference || raster.threads != 0)
    throw Error("--threads and --reference are for the software Voodoo, not for --driver");
}

Json driver_failure_json(const DriverFailure& failure) {
  constexpr std::array kKinds = {"crash", "hang", "exit", "refusal"};
  return {{"driver", to_utf8(failure.library)},
          {"kind", kKinds[static_cast<size_t>(failure.kind)]},
          {"cause", failure.cause},
          {"while_reading", failure.while_reading},
          {"frame", failure.frame},
          {"call", failure.call},
          {"text", failure.call_text}};
}

int report_driver_failure(const DriverFailure& failure, bool json) {
  log::write(log::Level::kError, failure.describe());
  if (json) print_json({{"failure", driver_failure_json(failure)}});
  return kExitFindings;
}

}  // namespace glidetrace
