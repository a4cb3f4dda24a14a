// What a user does in an unattended run, from a text with lines such as "frame 4 key space".
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "format/base/text.h"
#include "interceptor/iris/input/devices.h"

namespace glidetrace::iris {

struct ScriptedEvent {
  enum class Action : uint8_t { kPress, kRelease, kMouse, kValuator, kRedraw, kClose };

  uint64_t frame = 0;  // it comes once so many have ended
  Action action = Action::kPress;
  Device device = Device::kNULLDEV;
  std::array<int, 2> values{};
  // A release that lets a frame pass since the press, so that a program that polls sees the button down.
  bool waits_for_frame = false;

  bool operator==(const ScriptedEvent&) const = default;
};

// The labels or numbers of an entry and of those that lead to it. Empty for no choice.
using MenuChoice = std::vector<std::string>;

struct Script {
  static constexpr size_t kMaxBytes = size_t{4} << 20;

  std::deque<ScriptedEvent> events;
  std::deque<MenuChoice> choices;
  // Each names a line that is ignored.
  std::vector<std::string> complaints;

  // Throws Error if it is no text.
  static Script parse(std::string_view content);
  // It logs what is wrong.
  static Script read(const Path& path);
};

}  // namespace glidetrace::iris
