// The keyboard, the mouse and the pointer of a window, for an API that has its own input calls.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

#include "backend/rect.h"

namespace glidetrace {

struct InputEvent {
  enum class Kind : uint32_t {
    kKeyDown,  // `code` is an X keysym, the same with and without Shift
    kKeyUp,
    kCharacter,   // `code` is ASCII
    kButtonDown,  // `code` is 1 for the left button, 2 for the middle one and 3 for the right one
    kButtonUp,
    kMotion,
    kEnter,
    kLeave,
    kHidden,
    kShown,
    kClose,
  };

  Kind kind = Kind::kMotion;
  uint32_t code = 0;
  Pixel place;  // of the picture, for kMotion. It is outside that while a drag is
};

// The pointer's looks. It is scaled with the picture.
struct Sprite {
  static constexpr int kSide = 32;

  // From the top row. Each is 0 for a hole, or the number of a colour.
  std::array<std::array<uint8_t, kSide>, kSide> pixels{};
  std::array<uint32_t, 4> colors{};  // 0xRRGGBB
  Pixel hot_spot;
  bool is_cross = false;  // of two lines through the whole picture, in the last colour
  bool is_pinned = false;
  Pixel pin;  // where it then is, wherever the mouse goes

  bool operator==(const Sprite&) const = default;
};

class Controls {
 public:
  virtual std::optional<InputEvent> take_input() = 0;
  virtual void set_sprite(const Sprite& sprite) = 0;
  // The real pointer goes there if it is in the window. Motion from before is not told of any more.
  virtual void move_pointer(Pixel place) = 0;

  // These three are for any thread. The wait ends once the count is not `seen`, or with a signal.
  virtual uint32_t count_of_news() const = 0;
  virtual void wait_for_news(uint32_t seen, std::chrono::milliseconds longest) = 0;
  virtual void tell_news() = 0;

 protected:
  ~Controls() = default;
};

}  // namespace glidetrace
