#include "format/iris/extents.h"

#include "format/iris/properties.h"

namespace glidetrace::iris {
namespace {

constexpr int64_t kVersionBytes = 12;

Type type_at(const Call& call, size_t parameter) { return type_of(call.signature->parameters[parameter]); }

int64_t number_named(const Call& call, std::string_view name) { return static_cast<int32_t>(call.named(name)); }

// Several arrays of one call have each their count just before them.
int64_t count_before(const Call& call, size_t parameter) {
  return number_named(call, call.signature->parameters[parameter - 1].name);
}

int64_t cursor_words(CursorType type) {
  switch (type) {
    case CursorType::kC16X1: return 16;
    case CursorType::kC16X2: return 32;
    case CursorType::kC32X1: return 64;
    case CursorType::kC32X2: return 128;
    default: return 0;
  }
}

int64_t pattern_words(int64_t side) { return side == 16 || side == 32 || side == 64 ? side * side / 16 : 0; }

int64_t control_point_doubles(const ControlGrid& grid) {
  if (grid.rows < 0 || grid.columns < 0) return -1;
  constexpr int64_t kAbsurd = int64_t{1} << 24;  // It keeps the product in range.
  return std::min(grid.rows, kAbsurd) * std::min(grid.columns, kAbsurd) * int64_t(grid.point_bytes / sizeof(double));
}

int64_t input_elements(const Call& call, size_t parameter, const ExtentModes& modes) {
  const auto mode_is = [&](auto... wanted) { return ((number_named(call, "mode") == int64_t(wanted)) || ...); };
  switch (const Type type = type_at(call, parameter)) {
    case Type::kIndices:
    case Type::kLevels:
    case Type::kDevices: return number_named(call, "count");
    case Type::kRaster:
    case Type::kKnots:
    case Type::kValues: return count_before(call, parameter);
    case Type::kGlyphs: return count_before(call, parameter) * int64_t(sizeof(Glyph));
    case Type::kPattern: return pattern_words(number_named(call, "size"));
    case Type::kCursorGlyph: return cursor_words(modes.cursor);
    case Type::kClipPlane: return mode_is(ClipMode::kCP_DEFINE) ? 4 : 0;
    case Type::kTexturePlane: return mode_is(Generation::kTG_LINEAR, Generation::kTG_CONTOUR) ? 4 : 0;
    case Type::kSubdivisionValues: return mode_is(Subdivision::kSS_DEPTH) ? 3 : 0;
    case Type::kFogValues: return int64_t(fog_value_count(static_cast<FogMode>(number_named(call, "mode"))));
    case Type::kImage: return int64_t(PixelLayout::of_texture(call).bytes() / 4);
    case Type::kRectangle: return int64_t(PixelLayout::of_rectangle(call, modes.pixels).bytes() / 4);
    case Type::kIndexRectangle: return int64_t(PixelLayout::of_rectangle(call).pixel_count());
    case Type::kControlPoints: return control_point_doubles(ControlGrid::of(call));
    default: return facts_of(type).count;
  }
}

int64_t output_elements(const Call& call, size_t parameter, const ExtentModes& modes) {
  switch (const Type type = type_at(call, parameter)) {
    case Type::kVersionOut: return kVersionBytes - 1;
    case Type::kIndicesOut:
    case Type::kLevelsOut: return number_named(call, "count");
    case Type::kValuesOut: return number_named(call, call.signature->argument("count") ? "count" : "out_count");
    case Type::kIndexRectangleOut: return int64_t(PixelLayout::of_rectangle(call).pixel_count());
    case Type::kRectangleOut: {
      const PixelLayout layout = PixelLayout::of_rectangle(call, modes.pixels);
      return layout.height * int64_t(layout.row_bytes() / 4);
    }
    default: return facts_of(type).count;
  }
}

int64_t element_bytes(const Call& call, size_t parameter) {
  return int64_t(size_of(facts_of(type_at(call, parameter)).element));
}

}  // namespace

ControlGrid ControlGrid::of(const Call& call) {
  const auto number = [&](std::string_view name) { return number_named(call, name); };
  const size_t point_bytes = sizeof(double) * coordinate_count(static_cast<PointType>(number("type")));
  if (function_of(call) == Function::nurbssurface) {
    return {number("s_count") - number("s_order"), number("t_count") - number("t_order"), number("s_stride"),
            number("t_stride"), point_bytes};
  }
  return {.columns = number("count") - (function_of(call) == Function::nurbscurve ? number("order") : 0),
          .column_stride = number("stride"),
          .point_bytes = point_bytes};
}

int64_t vertex_count(const Call& call, size_t parameter) {
  if (facts_of(type_at(call, parameter)).passing == ValueType::Passing::kVertex) return 1;
  return parameter == 0 ? 4 : whole(call, 0);
}

int64_t input_bytes(const Call& call, size_t parameter, const ExtentModes& modes) {
  return input_elements(call, parameter, modes) * element_bytes(call, parameter);
}

int64_t output_bytes(const Call& call, size_t parameter, const ExtentModes& modes) {
  if (is_number_output(type_at(call, parameter))) return 4;
  return output_elements(call, parameter, modes) * element_bytes(call, parameter);
}

size_t property_list_bytes(Type list, const std::byte* floats, int32_t count) {
  size_t length = 0;
  while (length < kMaxPropertyFloats && (count <= 0 || length != size_t(count))) {
    const int32_t name = property_number(load<float>(floats + sizeof(float) * length++));
    const std::optional<size_t> values = property_size(list, name);
    if (!values) break;
    length += *values;
  }
  return sizeof(float) * length;
}

}  // namespace glidetrace::iris
