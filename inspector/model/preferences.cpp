#include "inspector/model/preferences.h"

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/tool/places.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"

namespace glidetrace::inspector {
namespace {

constexpr size_t kLargestPreferences = 16 * kMebibyte;
constexpr std::array<std::pair<const char*, float Layout::*>, 4> kSplitters{{{"timeline", &Layout::timeline},
                                                                             {"events", &Layout::events},
                                                                             {"details", &Layout::details},
                                                                             {"lists", &Layout::lists}}};

std::string key_of(const Path& trace) { return to_utf8(full_path(trace)); }

template <class T>
void read(const Json& json, const char* name, T& value) {
  try {
    value = json.at(name).get<T>();
  } catch (const Json::exception&) {
    // It keeps its default.
  }
}

}  // namespace

Path Preferences::default_path() { return settings_folder() / "glidetrace" / "inspector.json"; }

Preferences Preferences::load(const Path& path) {
  Preferences result;
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return result;
  Json json;
  try {
    json = Json::parse(decode_text_file(as_text(read_file(path, kLargestPreferences))));
  } catch (const std::exception& failure) {
    log::warn("{} is ignored: {}", to_utf8(path), failure.what());
  }
  std::array<int, 2> size{};
  read(json, "window", size);
  constexpr int kLeastSide = 320, kMostSide = 16384;
  if (std::ranges::min(size) >= kLeastSide && std::ranges::max(size) <= kMostSide) result.window = {size[0], size[1]};
  for (const auto& [name, share] : kSplitters) {
    read(json, name, result.layout.*share);
    result.layout.*share = std::clamp(result.layout.*share, 0.0F, 1.0F);
  }
  read(json, "hidden", result.layout.hidden);
  read(json, "text_scale", result.text_scale);
  result.text_scale = std::clamp(result.text_scale, kLeastTextScale, kMostTextScale);
  read(json, "recent", result.recent);
  read(json, "bookmarks", result.bookmarks);
  return result;
}

void Preferences::save(const Path& path) const {
  Json json{{"text_scale", text_scale}, {"hidden", layout.hidden}, {"recent", recent}, {"bookmarks", Json::object()}};
  if (window) json["window"] = {window->width, window->height};
  for (const auto& [name, share] : kSplitters) json[name] = layout.*share;
  for (const auto& [trace, calls] : bookmarks) {
    if (!calls.empty()) json["bookmarks"][trace] = calls;
  }
  write_file(path, text_bytes(to_text(json, 2) + "\n"));
}

void Preferences::note_opened(const Path& trace) {
  const std::string key = key_of(trace);
  std::erase(recent, key);
  recent.insert(recent.begin(), key);
  recent.resize(std::min(recent.size(), kMostRecent));
}

Bookmarks& Preferences::bookmarks_of(const Path& trace) { return bookmarks[key_of(trace)]; }

}  // namespace glidetrace::inspector
