// A window on an IrisGpu, for tests that read like the guide's programs.
#pragma once

#include <gmock/gmock.h>

#include "backend/iris/iris_gpu.h"

namespace glidetrace::iris::guide {

using enum Accumulation;
using enum AlphaFunction;
using enum BoxMode;
using enum ClipMode;
using enum ColorTarget;
using enum Compatibility;
using enum Definition;
using enum DisplayMode;
using enum DrawMode;
using enum EnvironmentProperty;
using enum FeedbackToken;
using enum FogMode;
using enum Function;
using enum Generation;
using enum Inquiry;
using enum LightingProperty;
using enum LightingTarget;
using enum LineSmoothing;
using enum LogicOperation;
using enum MatrixMode;
using enum NormalMode;
using enum NurbsDisplay;
using enum NurbsProperty;
using enum PixelMode;
using enum PointSmoothing;
using enum PointType;
using enum PolygonMode;
using enum PolygonSmoothing;
using enum ReadSource;
using enum ShadeModel;
using enum SourceFactor;
using enum StencilAction;
using enum StencilFunction;
using enum TextureAxis;
using enum TextureEdge;
using enum TextureFilter;
using enum TextureProperty;
using enum ZFunction;
using enum ZSource;
using enum Misuse;
using testing::DoubleNear, testing::Each, testing::ElementsAre, testing::FloatNear, testing::IsEmpty,
    testing::Pointwise;

using Floats = std::vector<float>;
using Shorts = std::vector<int16_t>;
using Words = std::vector<uint32_t>;
using Doubles = std::vector<double>;
using Rows = std::vector<std::string>;
using Kinds = std::vector<Misuse>;

// A number, which is converted as C would, or an array.
struct Argument {
  // NOLINTBEGIN(google-explicit-constructor): lists of arguments mix types.
  template <class T>
  requires std::is_arithmetic_v<T> || std::is_enum_v<T> Argument(T value) : number(static_cast<double>(value)) {}
  template <class T>
  Argument(const std::vector<T>& values) : array(std::as_bytes(std::span(values))) {}
  Argument(const char* text) : array(text_bytes(text)) {}
  // NOLINTEND(google-explicit-constructor)

  double number = 0;
  std::optional<Bytes> array;
};

// For lmdef, texdef2d and tevdef, with its zero.
Floats property_list(std::initializer_list<Argument> items);

struct Reply {
  int32_t result = 0;
  Buffer output;

  template <class T>
  std::vector<T> as() const {
    std::vector<T> values(output.size() / sizeof(T));
    for (size_t i = 0; i < values.size(); ++i) values[i] = load<T>(&output[i * sizeof(T)]);
    return values;
  }
};

// Colours are 0xBBGGRR. Each channel may be off by 1.
testing::Matcher<uint32_t> is_about(int red, int green, int blue, int tolerance = 1);
testing::Matcher<uint32_t> is_gray(double share);
testing::Matcher<Floats> are_near(const Floats& expected, float tolerance = 1e-4F);

// It starts in colour map mode with one buffer, and with colour 1. A misuse that a test does not take fails it.
class Scene : public testing::Test {
 protected:
  static constexpr int kSide = 32;
  static constexpr int kLeft = 64;
  static constexpr int kBottom = 128;

  Scene();
  ~Scene() override;

  Reply gl(Function function, std::initializer_list<Argument> arguments = {});
  int32_t ask(Function function, std::initializer_list<Argument> arguments = {}) {
    return gl(function, arguments).result;
  }
  // Those since this was last called.
  Kinds take_misuses() { return std::exchange(misuses_, {}); }
  Kinds misuses_of(Function function, std::initializer_list<Argument> arguments = {});

  // With a gconfig after them, and then white or colour 1.
  void configure(std::initializer_list<Function> modes);
  // MVIEWING, with a unit to a pixel, and z from 100 at the near plane to -100.
  void use_two_matrices();
  // Colour 0 and the farthest z, with the colour as it was.
  void erase() { gl(czclear, {0, kFarthestZ}); }
  // Of pairs of x and y. Its end function is the next one.
  void primitive(Function begin, const Floats& corners, float z = 0);
  // Its right and top sides are left out.
  void box(float left, float bottom, float right, float top, float z = 0);
  void cover(float z = 0) { box(-1, -1, kSide, kSide, z); }

  // As lrectread gives it.
  uint32_t stored(int x, int y) { return gl(lrectread, {x, y, x, y}).as<uint32_t>().at(0); }
  int32_t z_at(int x, int y);
  // On the screen, from the lower left corner of the picture.
  uint32_t seen(int x, int y);
  // The lower left corner of the window, from its top row: a point for 0, and otherwise the lowest hexadecimal digit.
  Rows sketch(int width, int height);
  int count_drawn();

  IrisGpu gpu_{Board(), {}};
  int32_t first_window_ = 0;

 private:
  Kinds misuses_;
};

class RgbScene : public Scene {
 protected:
  RgbScene() { configure({RGBmode}); }
};

}  // namespace glidetrace::iris::guide
