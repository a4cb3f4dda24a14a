// Tests that start from a recording of the example program, and from edited copies of it.
#pragma once

#include <nlohmann/json.hpp>

#include "backend/glide/recreate.h"
#include "format/trace/trace_writer.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {

class TempleTest : public ShellTest {
 protected:
  using Edit = std::function<void(uint64_t frame, const Call& call, const CallSink& write)>;

  TempleTest() { ok("glidetrace trace -o a.gtrace -- temple 4"); }

  void write_trace(const std::string& name, const Header& header,
                   const std::function<void(const CallSink&)>& make) const {
    TraceWriter writer(File::create(at(name)).value(), header);
    make([&](const Call& call) { writer.write(call); });
    writer.finish();
  }

  void edit(const std::string& name, const Edit& change) const {
    TraceReader reader(at("a.gtrace"));
    write_trace(name, reader.header(), [&](const CallSink& write) {
      while (const Call* call = reader.next()) change(reader.frame(), *call, write);
    });
  }

  // Clears a corner of the screen.
  static void paint(const CallSink& write, int width, int height, uint32_t color) {
    write(make_call(Api::kGlide3, Function::grDitherMode, {DitherMode::kDisable}));
    write(make_call(Api::kGlide3, Function::grClipWindow, {0, 0, width, height}));
    write(make_call(Api::kGlide3, Function::grBufferClear, {color, 0, 0}));
    write(make_call(Api::kGlide3, Function::grClipWindow, {0, 0, 640, 480}));
  }

  nlohmann::json json_of(const std::string& command, int status) const {
    const Result result = run(command + " --json");
    EXPECT_EQ(result.status, status) << command << "\n" << result.err;
    return nlohmann::json::parse(result.out);
  }
};

}  // namespace glidetrace
