// What to record and how, from GLIDETRACE_* variables and, below those, from a glidetrace.ini beside the library.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "backend/raster_options.h"
#include "format/api/family.h"
#include "format/base/text.h"
#include "format/call_set.h"

namespace glidetrace {

struct Settings {
  std::optional<Path> file;
  bool file_is_chosen = false;  // by the user, so that no other folder will do
  std::optional<Path> driver;
  std::optional<Path> log;
  NumberRange frames;
  uint64_t trigger_frames = 0;         // if not 0: record nothing until a trigger, and then so many frames
  uint64_t frame_limit = 0;            // if not 0: end the title after so many frames
  std::optional<Path> events;          // a script in the user's place
  std::set<FunctionNumber> backtrace;  // whose calls keep their whole stacks
  std::string board = default_board_setting();
  RasterOptions raster;
  bool window = true;

  // What was wrong with them. A setting that is wrong keeps its default.
  std::vector<std::string> complaints;

  // Relative paths count from `folder`.
  void apply_ini(std::string_view content, const Path& folder);
  void apply_environment(const Path& folder);

 private:
  void set(std::string_view key, std::string_view value, const Path& folder);
};

// Without its quotes, or else without a comment that follows it.
std::string_view bare_value(std::string_view value);

// `start_folder` is the working directory that the title was started in.
Settings load_settings(const Path& start_folder);

}  // namespace glidetrace
