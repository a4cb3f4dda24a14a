#include "format/glide/family.h"

#include <fmt/format.h>

#include "format/api/parameter_list.h"
#include "format/base/text.h"
#include "format/glide/board.h"
#include "format/glide/functions.h"
#include "format/glide/pixel_runs.h"
#include "format/glide/symbols.h"
#include "format/glide/video_modes.h"

namespace glidetrace {
namespace {

constexpr Role role_of(Function function) {
  switch (function) {
    case Function::grGlideInit:
    case Function::grSstSelect: return Role::kStarts;
    case Function::grGlideShutdown: return Role::kStops;
    case Function::grSstOpen:
    case Function::grSstWinOpen:
    case Function::grSstWinOpenExt: return Role::kOpens;
    case Function::grSstWinClose: return Role::kCloses;
    case Function::grFinish:
    case Function::grFlush:
    case Function::grSstIdle:
    case Function::grCheckForRoom: return Role::kWaits;
    case Function::lfbWrite:
    case Function::grLfbWriteRegion: return Role::kWritesPixels;
    case Function::grLfbEnd:
    case Function::grLfbUnlock: return Role::kEndsPixelAccess;
    case Function::grDrawTriangle: return Role::kDrawsOneTriangle;
    case Function::grGlideGetState:
    case Function::grGlideGetVertexLayout: return Role::kSavesState;
    case Function::guMPInit:
    case Function::guMPTexCombineFunction:
    case Function::guMPTexSource: return Role::kSetsUnlistedState;
    default: return Role::kPlain;
  }
}

constexpr DeclaredParameter declare(Type type, std::string_view name) {
  return {{&value_type(type), name}, int(argument_words(type)), is_data(type), is_output(type)};
}

#define PARAMETER(type, name, ...) declare(Type::k##type, #name)
#define PARAMETERS(name, ...) constexpr auto name = list_parameters(GLIDETRACE_EACH(PARAMETER, __VA_ARGS__));
#define ENTRY(number, name, where, kind, result, ...) PARAMETERS(k_##name, __VA_ARGS__)
#define GLIDE2_FORM(name, kind, result, ...) PARAMETERS(k_glide2_##name, __VA_ARGS__)
#include "format/glide/entry_points.def"

struct DescribedEntry {
  Where where;
  Signature signature;
};

template <size_t kCount>
constexpr DescribedEntry entry(Function function, std::string_view name, Where where, Kind kind, Type result,
                               const ParameterList<kCount>& list) {
  return {where,
          {static_cast<FunctionNumber>(function), name, kind, role_of(function), &value_type(result), list.parameters,
           list.argument_count, list.data_count, list.has_output || result != Type::kVoid}};
}

constexpr std::array kEntries = {
#define ENTRY(number, name, where, kind, result, ...) \
  entry(Function::name, #name, Where::k##where, Kind::k##kind, Type::k##result, k_##name),
#define GLIDE2_FORM(name, kind, result, ...) \
  entry(Function::name, #name, Where::kGlide2, Kind::k##kind, Type::k##result, k_glide2_##name),
#include "format/glide/entry_points.def"
};

constexpr bool is_in(Api api, Where where) {
  if (where == Where::kBoth || where == Where::kInternal) return true;
  return (where == Where::kGlide2 || where == Where::kGlide211) == (api == Api::kGlide2);
}

constexpr std::array<const Signature*, kFunctionSlots> table_of(Api api) {
  std::array<const Signature*, kFunctionSlots> table{};
  for (const DescribedEntry& each : kEntries) {
    if (is_in(api, each.where)) table[each.signature.number] = &each.signature;
  }
  return table;
}

constexpr std::array<Where, kFunctionSlots> places_in(Api api) {
  std::array<Where, kFunctionSlots> table{};
  for (const DescribedEntry& each : kEntries) {
    if (is_in(api, each.where)) table[each.signature.number] = each.where;
  }
  return table;
}

constexpr auto kGlide2Table = table_of(Api::kGlide2);
constexpr auto kGlide3Table = table_of(Api::kGlide3);

constexpr std::array<VertexField, kFieldCount> fields_named(const std::array<std::string_view, kFieldCount>& names) {
  std::array<VertexField, kFieldCount> fields;
  for (size_t i = 0; i < kFieldCount; ++i) fields[i] = {names[i]};
  fields[size_t(Field::kPackedArgb)].look = ValueType::Look::kHex;
  return fields;
}

constexpr auto kGlide2Fields =
    fields_named({"x",    "y",    "ooz",  "w",    "oow",  "fog",  "r",    "g",    "b",    "a",
                  "argb", "sow0", "tow0", "oow0", "sow1", "tow1", "oow1", "sow2", "tow2", "oow2"});
constexpr auto kGlide3Fields = fields_named(
    {"x", "y", "z", "w", "q", "fog", "r", "g", "b", "a", "argb", "s0", "t0", "q0", "s1", "t1", "q1", "s2", "t2", "q2"});

BoardFacts board_facts(std::string_view message) {
  const Board board = Board::decode(message);
  return {std::string(chip_name(board.chip)),
          {{"tmus", board.tmu_count}, {"tmu_bytes", board.tmu_bytes}, {"fb_bytes", board.fb_bytes}},
          board.to_string(),
          board.phrase(),
          board.has(Extension::kGlide211) ? "Glide 2.11" : ""};
}

uint64_t triangle_count(const Call& call) {
  const uint32_t vertices = call.vertices.count;
  if (function_of(call) == Function::grDrawVertexArray || function_of(call) == Function::grDrawVertexArrayContiguous) {
    const uint32_t mode = call.arguments[0];
    if (mode < uint32_t(Primitive::kPolygon) || mode > uint32_t(Primitive::kTriangleFanContinue)) return 0;
    if (mode == uint32_t(Primitive::kTriangles)) return vertices / 3;
    if (mode > uint32_t(Primitive::kTriangles)) return vertices;
  }
  return vertices >= 3 ? vertices - 2 : 0;
}

PixelTraffic pixel_traffic(const Call& call) {
  PixelTraffic traffic;
  if (function_of(call) == Function::lfbWrite) {
    for_each_run(call.data[0], pixel_size(static_cast<LfbMode>(call.named("mode"))),
                 [&](PixelRun, Bytes pixels) { traffic.written += pixels.size(); });
  } else if (function_of(call) == Function::grLfbWriteRegion) {
    traffic.written = call.data[0].size();
  } else if (function_of(call) == Function::grLfbReadRegion && !call.refused()) {
    traffic.read = std::max<uint64_t>(uint64_t{2} * call.named("width") * call.named("height"),
                                      call.answer ? call.answer->output.size() : 0);
  }
  return traffic;
}

template <Api kApi>
constexpr Family describe_family() {
  constexpr bool kTwo = kApi == Api::kGlide2;
  return {.api = kApi,
          .name = kTwo ? "Glide 2" : "Glide 3",
          .word = kTwo ? "glide2" : "glide3",
          .first_function = 0,
          .signatures = kTwo ? kGlide2Table : kGlide3Table,
          .symbols = [](const ValueType& enumeration) { return spellings(kApi, enumeration); },
          .vertex_fields = kTwo ? kGlide2Fields : kGlide3Fields,
          .vertices_have_stale_fields = kTwo,
          .screen_modes = kResolutions,
          .screen_mode = [](const Call& call) { return call.named("resolution") & ~kInWindowFlag; },
          .board_facts = board_facts,
          .triangle_count = triangle_count,
          .pixel_traffic = pixel_traffic};
}

}  // namespace

constinit const Family kGlide2Family = describe_family<Api::kGlide2>();
constinit const Family kGlide3Family = describe_family<Api::kGlide3>();

Where where_is(Api api, Function function) {
  static constexpr std::array kPlaces{places_in(Api::kGlide2), places_in(Api::kGlide3)};
  return kPlaces[api == Api::kGlide2 ? 0 : 1][static_cast<size_t>(function)];
}

}  // namespace glidetrace
