#include "format/api/each_parameter.h"
#include "format/api/parameter_list.h"
#include "format/redline/board.h"
#include "format/redline/functions.h"

namespace glidetrace::redline {
namespace {

constexpr DeclaredParameter declare(Type type, std::string_view name) {
  return {.parameter = {&value_type(type), name},
          .words = passing_of(type) == ValueType::Passing::kScalar ? 1 : 0,
          .is_data = passing_of(type) == ValueType::Passing::kInput,
          .is_output = false};
}

#define PARAMETER(type, name) declare(Type::k##type, #name)
#define ENTRY(number, name, kind, role, ...)                                                 \
  constexpr auto k_##name##_list = list_parameters(GLIDETRACE_EACH(PARAMETER, __VA_ARGS__)); \
  constexpr Signature k_##name{number,                                                       \
                               #name,                                                        \
                               Kind::k##kind,                                                \
                               Role::k##role,                                                \
                               &value_type(Type::kVoid),                                     \
                               k_##name##_list.parameters,                                   \
                               k_##name##_list.argument_count,                               \
                               k_##name##_list.data_count};
#include "format/redline/entry_points.def"

constexpr auto kSignatures = [] {
  std::array<const Signature*, kFunctionCount> all{};
#define ENTRY(number, name, ...) all.at((number)-kFirstFunction) = &k_##name;
#include "format/redline/entry_points.def"
  return all;
}();

// In the order of kFieldLetters.
constexpr auto kFields = [] {
  using enum ValueType::Look;
  return std::array<VertexField, kFieldCount>{{{"x", kFixed},
                                               {"y", kFixed},
                                               {"z", kUnsignedFixed},
                                               {"i", kFixed},
                                               {"q", kFraction},
                                               {"f", kFixed},
                                               {"r", kFixed},
                                               {"g", kFixed},
                                               {"b", kFixed},
                                               {"a", kFixed},
                                               {"k", kHex},
                                               {"u", kFixed},
                                               {"v", kFixed},
                                               {"s", kHex},
                                               {"width", kFixed},
                                               {"height", kFixed}}};
}();

// Those that `info` lists. A title may ask for any.
constexpr auto kCommonModes = std::to_array<Size>(
    {{320, 200}, {320, 240}, {400, 300}, {512, 384}, {640, 400}, {640, 480}, {800, 600}, {1024, 768}, {1280, 1024}});

uint32_t mode_asked_for(const Call& call) {
  const Size size{int(call.named("width")), int(call.named("height"))};
  return uint32_t(std::ranges::find(kCommonModes, size) - kCommonModes.begin());
}

uint64_t triangles_asked_for(const Call& call) {
  switch (function_of(call)) {
    case Function::VL_Triangle:
    case Function::VL_TriangleFill:
    case Function::VL_Tristrip:
    case Function::VL_Trifan: return std::max(call.vertices.count, 2U) - 2;
    case Function::VL_Square:
    case Function::VL_Rectangle:
    case Function::VL_Affine: return 2;
    default: return 0;
  }
}

PixelTraffic pixels_moved(const Call& call) {
  if (function_of(call) == Function::V_ReadBuffer)
    return {.read = uint64_t{call.named("byte_width")} * call.named("height")};
  if (function_of(call) != Function::lockedWrite) return {.written = call.data[0].size()};
  PixelTraffic traffic;
  for_each_locked_run(call.data[0], [&](uint32_t /*offset*/, Bytes run) { traffic.written += run.size(); });
  return traffic;
}

}  // namespace

constinit const Family kFamily = {
    .api = Api::kRedline,
    .name = "RRedline",
    .word = "redline",
    .first_function = kFirstFunction,
    .signatures = kSignatures,
    .symbols = spellings,
    .vertex_fields = kFields,
    .vertices_have_stale_fields = false,
    .screen_modes = kCommonModes,
    .screen_mode = mode_asked_for,
    .board_facts = [](std::string_view message) { return Board::decode(message).facts(); },
    .triangle_count = triangles_asked_for,
    .pixel_traffic = pixels_moved};

}  // namespace glidetrace::redline
