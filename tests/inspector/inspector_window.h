// The real window, driven with xdotool.
#pragma once

#include <fmt/core.h>

#include "backend/rect.h"
#include "tests/end_to_end/support/x_server.h"
#include "tests/inspector/known_trace.h"

namespace glidetrace::inspector {

constexpr uint32_t kScreenRed = 0xFF0000, kScreenGreen = 0x00FF00;
// Well within two panes of the default layout.
constexpr Rect kPicturePane{360, 200, 920, 580}, kHistoryPane{940, 170, 1280, 760};

class InspectorWindow : public XServerTest {
 protected:
  explicit InspectorWindow(Size size = {1280, 800}) : XServerTest(size), width_(size.width) {}

  // With no window manager, keys go to the window under the pointer. Wine leaves room for a frame.
  void press(const std::string& keys) const {
    xdotool(fmt::format("mousemove 900 {} key {}", is_under_wine() ? 33 : 10, keys));
  }
  void enter(const std::string& text) const {
    xdotool("type '" + text + "'");
    press("Return");
  }
  bool comes_to(uint64_t frame, uint64_t call, const std::string& more = "") const {
    return title_becomes(fmt::format(" - frame {}, call {}{} - glidetrace$", frame, call, more));
  }

  // Of the pixels of this colour within an area. Empty if there is none.
  Rect find(uint32_t color, const Rect& area) const {
    const std::vector<uint32_t> pixels = screen();
    Rect box{area.right, area.bottom, 0, 0};
    for (int y = area.top; y < area.bottom; ++y) {
      for (int x = area.left; x < area.right; ++x)
        box = pixels[y * width_ + x] == color ? box | Rect{x, y, x + 1, y + 1} : box;
    }
    return box;
  }
  // Until it is there, and has stopped moving.
  Rect wait_for(uint32_t color, const Rect& area) const {
    Rect box;
    EXPECT_TRUE(eventually([&] {
      const Rect before = std::exchange(box, find(color, area));
      return !box.empty() && box == before;
    }));
    return box;
  }

  int width_;
  KnownTrace known_{at("déjà vu.gtrace")};
  KnownTrace::Frame one_ = known_.frames[1];
};

}  // namespace glidetrace::inspector
