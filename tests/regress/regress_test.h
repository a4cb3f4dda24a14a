// A recording of tiles.cpp, and the driver of planted_driver.cpp.
#pragma once

#include "format/base/error.h"
#include "format/glide/functions.h"
#include "format/trace/trace_reader.h"
#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {

constexpr uint32_t kTilesBackground = 0x0000FF;
constexpr uint32_t kTileOfFrame2 = 0xFF4100;  // Green 64 is 16 of 63, which widens to 0x41.

class Regress : public ShellTest {
 protected:
  Regress() {
    record("a");
    ok("cp $TITLES/libplanted_driver.so planted.so");
  }

  void record(const std::string& name, const std::string& words = "") const {
    ok(fmt::format("glidetrace trace -o {}.gtrace -- tiles {}", name, words));
  }

  Result with_bug(const std::string& bug, const std::string& command) const {
    return run(fmt::format("PLANTED={} glidetrace {} --driver planted.so", bug, command));
  }

  // The number of a frame's Nth call of a function.
  uint64_t call_number(const std::string& name, Function function, uint64_t frame, int index) const {
    TraceReader reader(at(name + ".gtrace"));
    while (const Call* call = reader.next()) {
      if (reader.frame() == frame && function_of(*call) == function && index-- == 0) return reader.number();
    }
    throw Error("there is no such call");
  }
  uint64_t triangle(const std::string& name, int index) const {
    return call_number(name, Function::grDrawTriangle, 2, index);
  }

  uint32_t png_pixel(const std::string& name, size_t x, size_t y) const {
    const Picture picture = to_picture(read_image(at(name)));
    const Rgb color = picture.pixels.at(y * picture.size.width + x);
    return color.r << 16 | color.g << 8 | color.b;
  }

  static Json findings(const Result& result) {
    EXPECT_EQ(result.status, 1) << result.err;
    return Json::parse(result.out);
  }
};

}  // namespace glidetrace
