// A small trace whose every pixel is known.
#pragma once

#include "tests/end_to_end/support/scripted_trace.h"

namespace glidetrace {

// Each frame is blue. A red square from 100,100 to 300,300 is two triangles under one state. A green triangle with
// the corners 200,200, 400,200 and 200,400 lies behind it, and is drawn after it.
struct KnownTrace {
  struct Frame {
    uint64_t clear, first_red, last_red, dither, green, swap;
  };

  // From frame `changed_from` on, the green triangle is in front.
  explicit KnownTrace(const Path& path, size_t count = 3, size_t changed_from = SIZE_MAX) {
    ScriptedTrace trace(path);
    trace.open();
    trace.add(Function::grDepthBufferMode, {DepthMode::kW});
    depth_function = trace.add(Function::grDepthBufferFunction, {Compare::kLess});
    trace.add(Function::grDepthMask, {true});
    const auto red = [](float x, float y) { return ScriptedCorner{x, y, 0.5F, 255, 0, 0}; };
    const auto green = [](float x, float y) { return ScriptedCorner{x, y, 0.25F, 0, 255, 0}; };
    for (size_t i = 0; i < count; ++i) {
      Frame& frame = frames.emplace_back();
      trace.add(Function::grDitherMode, {DitherMode::kDisable});
      frame.clear = trace.add(Function::grBufferClear, {0x0000FF, 0, 0xFFFF});
      frame.first_red = trace.draw({red(100, 100), red(300, 100), red(100, 300)});
      trace.add(Function::grDepthMask, {true});
      frame.last_red = trace.draw({red(300, 100), red(300, 300), red(100, 300)});
      frame.dither = trace.add(Function::grDitherMode, {DitherMode::k2x2});
      if (i >= changed_from) trace.add(Function::grDepthBufferFunction, {Compare::kAlways});
      frame.green = trace.draw({green(200, 200), green(400, 200), green(200, 400)});
      frame.swap = trace.add(Function::grBufferSwap, {0});
    }
    trace.add(Function::grGlideShutdown);
    trace.finish();
  }

  uint64_t depth_function;
  std::vector<Frame> frames;
};

}  // namespace glidetrace
