// How much of a title's memory each pointer of a call stands for.
#pragma once

#include <array>

#include "format/iris/pixel_layout.h"

namespace glidetrace::iris {

// What earlier calls have said about that.
struct ExtentModes {
  PixelModes pixels;
  CursorType cursor = CursorType::kC16X1;
};

// The control points of a surface or a curve: `rows` of `columns` points, with strides in bytes.
struct ControlGrid {
  int64_t rows = 1;
  int64_t columns = 0;
  int64_t row_stride = 0;
  int64_t column_stride = 0;
  size_t point_bytes = 0;

  // For nurbssurface, nurbscurve or pwlcurve. A count that is negative or absurd stays so.
  static ControlGrid of(const Call& call);
};

constexpr bool is_property_list(Type type) {
  return type == Type::kLightingProperties || type == Type::kTextureProperties || type == Type::kEnvironmentProperties;
}

// How many vertices the call's arguments ask for. Like the next two, it is negative if the title's count is, and may be
// beyond every limit.
int64_t vertex_count(const Call& call, size_t parameter);
// The bytes that a call holds of an input. Text and lists of properties end by themselves, and have 0 here.
int64_t input_bytes(const Call& call, size_t parameter, const ExtentModes& modes);
// The most bytes that an answer holds of an output. Those of endpick, endselect and endfeedback have 0 here: they have
// the room that the call which began it gave.
int64_t output_bytes(const Call& call, size_t parameter, const ExtentModes& modes);

// Whether an answer holds this output as one number of four bytes, whatever the title's variable has.
constexpr bool is_number_output(Type type) { return facts_of(type).count == 1; }

// Of the list at `floats`: up to its zero or to a name that is none, with that, or else exactly the `count` floats
// that the title has stated. It reads no further.
size_t property_list_bytes(Type list, const std::byte* floats, int32_t count);

}  // namespace glidetrace::iris
