// What the inspector remembers between runs.
#pragma once

#include <map>

#include "format/api/screen.h"
#include "inspector/model/event_rows.h"

namespace glidetrace::inspector {

enum class PaneName : uint8_t { kTimeline, kEvents, kDetails, kLists, kPicture };

struct Layout {
  bool shows(PaneName pane) const {
    return maximised ? pane == maximised : pane == PaneName::kPicture || !hidden[size_t(pane)];
  }
  void reveal(PaneName pane) {
    if (maximised != pane) maximised.reset();
    if (pane != PaneName::kPicture) hidden[size_t(pane)] = false;
  }

  // Each splitter's place, as the share of the window that is on its outer side.
  float timeline = 0.15F;
  float events = 0.27F;
  float details = 0.27F;
  float lists = 0.2F;
  std::array<bool, 4> hidden{};       // by PaneName
  std::optional<PaneName> maximised;  // which is not remembered

  bool operator==(const Layout&) const = default;
};

struct Preferences {
  static constexpr size_t kMostRecent = 10;
  static constexpr float kLeastTextScale = 0.7F, kMostTextScale = 3;

  // In the user's folder for settings.
  static Path default_path();
  // Whatever is missing or makes no sense has its default.
  static Preferences load(const Path& path);
  // Throws Error.
  void save(const Path& path) const;

  void note_opened(const Path& trace);
  Bookmarks& bookmarks_of(const Path& trace);

  std::optional<Size> window;
  Layout layout;
  float text_scale = 1;  // on top of the screen's own
  std::vector<std::string> recent;
  std::map<std::string, Bookmarks> bookmarks;  // by trace

  bool operator==(const Preferences&) const = default;
};

}  // namespace glidetrace::inspector
