// Traces of IRIS GL that are written call by call, and the commands' answers about them.
#pragma once

#include "backend/iris/iris_gpu.h"
#include "format/trace/trace_writer.h"
#include "replayer/output/json.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace::iris {

class ExplainedTrace : public ShellTest {
 protected:
  using enum Function;
  static constexpr int kSide = 100;
  static constexpr uint32_t kRed = 0xFF0000FF, kGreen = 0xFF00FF00, kBlue = 0xFFFF0000;

  ExplainedTrace() { gpu_.diagnostics().keep_out_of_log(); }

  // Each returns the number of its call.
  uint64_t add(Call call) {
    call.depth = depth_;
    call.is_stored = stores_;
    call.ends_frame = call.kind() == Kind::kSwap;
    const Answer answer = gpu_.execute(call);
    if (call.signature->answers) call.answer = answer;
    writer_.write(call);
    return calls_++;
  }
  uint64_t add(Function function, std::initializer_list<Word> arguments = {}, const std::vector<float>& floats = {}) {
    return add(make_call(function, arguments, {std::as_bytes(std::span(floats))}));
  }
  uint64_t vertex(float x, float y, float z = 0) {
    const std::array at{x, y, z};
    Call call = make_call(v3f);
    call.vertices = {coordinate_fields(3), 1, bytes_of(at)};
    return add(call);
  }

  // Returns its endpolygon.
  uint64_t square(float left, float bottom, float side, float z = 0) {
    add(bgnpolygon);
    for (const auto& [x, y] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}})
      vertex(left + side * float(x), bottom + side * float(y), z);
    return add(endpolygon);
  }

  // With two buffers, and a pixel for each unit.
  void open_window(Function color_mode = RGBmode) {
    add(prefposition, {0, kSide - 1, 0, kSide - 1});
    add(winopen);
    add(color_mode);
    add(doublebuffer);
    add(gconfig);
  }

  void use_eye_coordinates() {
    add(mmode, {MatrixMode::kMVIEWING});
    add(ortho, {-0.5F, kSide - 0.5F, -0.5F, kSide - 0.5F, -10.0F, 10.0F});
  }

  // A red material under a white light that shines along the z axis.
  void switch_light_on() {
    constexpr auto kDiffuse = float(LightingProperty::kDIFFUSE), kAmbient = float(LightingProperty::kAMBIENT);
    add(lmdef, {Definition::kDEFMATERIAL, 1, 9}, {kDiffuse, 1, 0, 0, kAmbient, 0, 0, 1, 0});
    add(lmdef, {Definition::kDEFLIGHT, 2, 1}, {0});
    add(lmdef, {Definition::kDEFLMODEL, 3, 1}, {0});
    add(lmbind, {LightingTarget::kMATERIAL, 1});
    add(lmbind, {LightingTarget::kLIGHT1, 2});
    add(lmbind, {LightingTarget::kLMODEL, 3});
  }

  // Returns its callobj.
  uint64_t play_object(int object, const std::function<void()>& content) {
    const uint64_t number = add(callobj, {object});
    ++depth_;
    content();
    --depth_;
    return number;
  }

  void make_object(int object, const std::function<void()>& content) {
    add(makeobj, {object});
    stores_ = true;
    content();
    stores_ = false;
    add(closeobj);
  }

  Path written() {
    if (!std::exchange(is_finished_, true)) writer_.finish();
    return at("t");
  }

  // Of a command line, in which the trace is called t.
  std::string output(const std::string& command) {
    written();
    return ok("glidetrace " + command).out;
  }
  Json report(const std::string& command) { return Json::parse(output(command + " --json")); }
  // The pixel is in window coordinates.
  Json history_at(int x, int y, const std::string& trace = "t") {
    return report(fmt::format("history {} --pixel {},{}", trace, x, kSide - 1 - y));
  }
  Json rgb_at(int x, int y, const std::string& trace = "t") { return history_at(x, y, trace)["end"]["rgb"]; }

  // The item of a list that has this value under a key, or null.
  static Json item(const Json& list, const std::string& key, const std::string& value) {
    for (const Json& each : list) {
      if (each[key] == value) return each;
    }
    return {};
  }

 private:
  IrisGpu gpu_{Board(), kNoDrawing};
  TraceWriter writer_{File::create(at("t")).value(), {.api = Api::kIris}};
  uint64_t calls_ = 0;
  uint8_t depth_ = 0;
  bool stores_ = false;
  bool is_finished_ = false;
};

}  // namespace glidetrace::iris
