// Small parts that the panels share. Text is never taken for a format or a label, since it may come from a trace.
#pragma once

#include <imgui.h>

#include <span>
#include <string>
#include <string_view>

#include "backend/color.h"
#include "inspector/ui/theme.h"

namespace glidetrace::inspector {

inline ImVec2 operator+(ImVec2 a, ImVec2 b) { return {a.x + b.x, a.y + b.y}; }
inline ImVec2 operator-(ImVec2 a, ImVec2 b) { return {a.x - b.x, a.y - b.y}; }

inline ImU32 opaque(Color color) { return IM_COL32(color.r, color.g, color.b, 255); }

// 1,234,567
std::string grouped(uint64_t number);

class FixedFont {
 public:
  FixedFont() { ImGui::PushFont(fixed_font()); }
  FixedFont(const FixedFont&) = delete;
  FixedFont& operator=(const FixedFont&) = delete;
  ~FixedFont() { ImGui::PopFont(); }
};

void text(std::string_view words, ImU32 color = colors::kText);
void wrapped(std::string_view words, ImU32 color = colors::kText);
// In the middle of what is left of the pane, for one that has nothing to show.
void placeholder(std::string_view words);
// For the last item.
void tooltip(std::string_view words);
// Outside the layout, and cut off at `right` with an ellipsis. Returns where it ends.
float draw_text(ImVec2 at, float right, std::string_view words, ImU32 color);
float width_of(std::string_view words);
// Continues the line if so much more fits on it.
void same_line_if_room(float width, float more_space = 0);

// These return whether they were clicked, or changed.
bool link(std::string_view words);
bool toggle(const char* label, bool is_on, std::string_view hint);
// Without a width, it is as wide as its names need.
bool combo(const char* id, std::span<const char* const> names, size_t& chosen, float width = 0);
template <class Enum>
bool combo(const char* id, std::span<const char* const> names, Enum& chosen, float width = 0) {
  auto index = static_cast<size_t>(chosen);
  return combo(id, names, index, width) && (chosen = static_cast<Enum>(index), true);
}

enum class Icon : uint8_t { kFirst, kPrevious, kPlay, kPause, kNext, kLast, kFolded, kOpened, kBookmark, kWarning };
void draw_icon(Icon icon, ImVec2 centre, ImU32 color);
bool icon_button(Icon icon, std::string_view hint);

// A modal one in the middle, as high as its content if `size` has no height. end_dialog() follows if it returns true.
bool begin_dialog(const std::string& title, ImVec2 size);
// On the same line. Escape presses it too.
bool cancel_button();
void end_dialog(bool closes);

// A square as high as a line of text.
void swatch(Color color);
// In rows of small squares, which tell their numbers when they are pointed at.
void color_table(std::span<const Color> entries);

}  // namespace glidetrace::inspector
