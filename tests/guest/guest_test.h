#pragma once

#include <fmt/format.h>

#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {

class GuestTest : public ShellTest {
 protected:
  GuestTest() { std::filesystem::create_directory(at("saves")); }

  // With nobody to tidy the trace up afterwards.
  static std::string dropped_in(std::string_view scene, std::string_view settings = "") {
    return fmt::format("env LD_LIBRARY_PATH=$LIBRARIES GLIDETRACE_FILE=t.gtrace GLIDETRACE_THREADS=3 {} host3 {}",
                       settings, scene);
  }

  Result expect_recorded(std::string_view scene, std::string_view settings = "") const {
    std::filesystem::remove(at("t.gtrace"));
    Result result = ok(dropped_in(scene, settings));
    expect_four_frames("t.gtrace");
    return result;
  }

  void expect_four_frames(const std::string& name) const {
    const Recording trace(at(name));
    EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
    ASSERT_EQ(trace.frames.size(), 4);
    for (int frame = 0; frame < 4; ++frame) EXPECT_EQ(trace.pixel(frame, 20 * frame + 5, 5), kRed565) << frame;
  }
};

}  // namespace glidetrace
