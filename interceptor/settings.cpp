#include "interceptor/settings.h"

#include <algorithm>
#include <array>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/host.h"
#include "format/trace/naming.h"

namespace glidetrace {
namespace {

constexpr std::array<std::string_view, 12> kKeys = {"FILE",      "DRIVER",    "LOG",    "FRAMES",
                                                    "TRIGGER",   "BACKTRACE", "BOARD",  "THREADS",
                                                    "REFERENCE", "WINDOW",    "EVENTS", "FRAME_LIMIT"};
constexpr std::string_view kPrefix = "glidetrace_";
constexpr std::string_view kIniName = "glidetrace.ini";
constexpr size_t kMaxIniBytes = 64 * kKibibyte;

uint64_t to_count(std::string_view value, uint64_t largest) {
  const std::optional<uint64_t> count = parse_number(value);
  if (!count || *count > largest) throw Error("'{}' is not a number from 0 to {}", value, largest);
  return *count;
}

bool to_switch(std::string_view value) {
  const std::string word = lower_case(value);
  if (word == "1" || word == "yes" || word == "true" || word == "on") return true;
  if (word == "0" || word == "no" || word == "false" || word == "off") return false;
  throw Error("'{}' is neither yes nor no", value);
}

Path to_path(std::string_view value) { return with_home_folder(path_from_legacy_text(value)); }

// Windows has no letter case in names, and the same folder may be used from Linux.
std::optional<Path> find_ini(const Path& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator each(folder, error), end; each != end; each.increment(error)) {
    if (lower_case(to_utf8(each->path().filename())) == kIniName) return each->path();
  }
  return std::nullopt;
}

// The one that the title would have loaded without us.
std::optional<Path> displaced_library() {
  const Path own = own_module_path();
  for (const Path& folder : library_search_path(own.filename())) {
    std::error_code error;
    Path library = folder / own.filename();
    if (std::filesystem::is_regular_file(library, error) && !std::filesystem::equivalent(library, own, error))
      return library;
  }
  return std::nullopt;
}

}  // namespace

std::string_view bare_value(std::string_view value) {
  for (const auto& [open, close] :
       {std::pair<std::string_view, std::string_view>("\"", "\""), {"'", "'"}, {"“", "”"}}) {
    const size_t end = value.find(close, open.size());
    if (value.starts_with(open) && end != std::string_view::npos) return value.substr(open.size(), end - open.size());
  }
  return trimmed(value.substr(0, std::min(value.find(" ;"), value.find(" # "))));
}

void Settings::set(std::string_view key, std::string_view value, const Path& folder) {
  std::string name = lower_case(key);
  if (name.starts_with(kPrefix)) name.erase(0, kPrefix.size());
  if (value.empty()) return;
  if (name == "file") {
    file = folder / to_path(value);
  } else if (name == "driver") {
    // A bare name that is not in the folder is left to the system to find.
    std::error_code error;
    const Path named = to_path(value);
    driver = named.has_parent_path() || std::filesystem::exists(folder / named, error) ? folder / named : named;
  } else if (name == "log") {
    log = folder / to_path(value);
  } else if (name == "frames") {
    frames = NumberRange::parse(value);
  } else if (name == "trigger") {
    trigger_frames = to_count(value, 1000000000);
  } else if (name == "frame_limit" || name == "frame-limit") {
    frame_limit = to_count(value, 1000000000);
  } else if (name == "events") {
    events = folder / to_path(value);
  } else if (name == "backtrace") {
    backtrace = functions_named(value);
  } else if (name == "board") {
    board = board_setting(value);
  } else if (name == "threads") {
    raster.threads = static_cast<int>(to_count(value, kMaxThreads));
  } else if (name == "reference") {
    raster.reference = to_switch(value);
  } else if (name == "window") {
    window = to_switch(value);
  } else {
    throw Error("there is no setting '{}'", key);
  }
}

void Settings::apply_ini(std::string_view content, const Path& folder) {
  const std::string text = decode_text_file(content);
  for (const std::string_view line : split(text, "\n")) {
    if (line.starts_with(';') || line.starts_with('#') || line.starts_with('[')) continue;
    try {
      const size_t equals = line.find('=');
      if (equals == std::string_view::npos) throw Error("a setting is written as name = value");
      set(trimmed(line.substr(0, equals)), bare_value(trimmed(line.substr(equals + 1))), folder);
    } catch (const std::runtime_error& error) {
      complaints.push_back(fmt::format("{}: the line '{}' is ignored: {}", kIniName, line, error.what()));
    }
  }
}

void Settings::apply_environment(const Path& folder) {
  for (const std::string_view key : kKeys) {
    const std::string name = fmt::format("GLIDETRACE_{}", key);
    try {
      std::string value = present_or_initial_variable(name).value_or("");
      // cmd's `set` keeps the quotes.
      if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"'))
        value = value.substr(1, value.size() - 2);
      set(key, value, folder);
    } catch (const std::runtime_error& error) {
      complaints.push_back(fmt::format("{} is ignored: {}", name, error.what()));
    }
  }
}

Settings load_settings(const Path& start_folder) {
  Settings settings;
  const Path folder = (start_folder / own_module_path()).parent_path();
  try {
    if (const std::optional<Path> ini = find_ini(folder))
      settings.apply_ini(as_text(read_file(*ini, kMaxIniBytes)), folder);
  } catch (const std::runtime_error& error) {
    settings.complaints.push_back(fmt::format("{} is ignored: {}", kIniName, error.what()));
  }
  settings.apply_environment(start_folder);
  // The call that ends a frame may be the first of the next.
  if (settings.frame_limit > settings.frames.first)
    settings.frames.last = std::min(settings.frames.last, settings.frame_limit - 1);
  if (!settings.driver && environment_variable(kFindDriverVariable)) settings.driver = displaced_library();
  return settings;
}

}  // namespace glidetrace
