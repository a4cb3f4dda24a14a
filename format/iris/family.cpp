#include "format/iris/family.h"

#include "format/api/each_parameter.h"
#include "format/api/parameter_list.h"
#include "format/iris/board.h"
#include "format/iris/functions.h"

namespace glidetrace::iris {
namespace {

constexpr Role role_of(Function base) {
  switch (base) {
    case Function::gexit: return Role::kStops;
    case Function::ginit:
    case Function::gbegin:
    case Function::winopen:
    case Function::getport:
    case Function::swinopen:
    case Function::winconstraints:
    case Function::winposition:
    case Function::winmove: return Role::kOpens;
    case Function::winclose: return Role::kCloses;
    case Function::passRetraces:
    case Function::finish:
    case Function::gflush:
    case Function::gsync: return Role::kWaits;
    case Function::acbuf:
    case Function::rectwrite:
    case Function::lrectwrite:
    case Function::rectcopy:
    case Function::writepixels:
    case Function::writeRGB: return Role::kWritesPixels;
    case Function::color:
    case Function::RGBcolor:
    case Function::cpack:
    case Function::c4f:
    case Function::n3f:
    case Function::t2f:
    case Function::cmov: return Role::kSetsVertexValue;
    case Function::qtest:
    case Function::qread:
    case Function::blkqread:
    case Function::getbutton:
    case Function::getvaluator:
    case Function::getdev:
    case Function::dopup: return Role::kReadsInput;
    case Function::glcompat:
    case Function::prefposition:
    case Function::prefsize:
    case Function::minsize:
    case Function::maxsize:
    case Function::keepaspect:
    case Function::stepunit:
    case Function::fudge:
    case Function::noport:
    case Function::imakebackground:
    case Function::pushattributes:
    case Function::pushviewport:
    case Function::mapcolor:
    case Function::blink:
    case Function::cyclemap:
    case Function::gammaramp:
    case Function::deflinestyle:
    case Function::defpattern:
    case Function::defrasterfont:
    case Function::defbasis:
    case Function::lmdef:
    case Function::tevdef:
    case Function::scrbox:
    case Function::initnames:
    case Function::loadname:
    case Function::pushname:
    case Function::popname:
    case Function::passthrough:
    case Function::xfpt: return Role::kSetsUnlistedState;
    default: return Role::kPlain;
  }
}

constexpr DeclaredParameter declare(Type type, std::string_view name) {
  using Passing = ValueType::Passing;
  const TypeFacts& facts = facts_of(type);
  return {.parameter = {&value_type(type), name},
          .words = facts.passing == Passing::kScalar || facts.passing == Passing::kStruct ? facts.count : 0,
          .is_data = facts.passing == Passing::kInput,
          .is_output = facts.passing == Passing::kOutput,
          .is_float = facts.element == Element::kFloat || facts.element == Element::kDouble};
}

#define PARAMETER(type, name, ...) declare(Type::k##type, #name)
#define ENTRY(number, name, where, kind, result, ...) \
  constexpr auto k_##name = list_parameters(GLIDETRACE_EACH(PARAMETER, __VA_ARGS__));
#include "format/iris/entry_points.def"

struct Line {
  FunctionFacts facts;
  Signature signature;
};

template <size_t kCount>
constexpr Line line(Function function, std::string_view name, Function base, Where where, Kind kind, Type result,
                    const ParameterList<kCount>& list) {
  return {{base, where, list.floats},
          {static_cast<FunctionNumber>(function), name, kind, role_of(base), &value_type(result), list.parameters,
           list.argument_count, list.data_count, list.has_output || result != Type::kVoid}};
}

constexpr std::array<Line, kFunctionCount> kLines = {
#define FORM(number, name, base, where, kind, result, ...) \
  line(Function::name, #name, Function::base, Where::k##where, Kind::k##kind, Type::k##result, k_##name),
#define ENTRY(number, name, ...) FORM(number, name, name, __VA_ARGS__)
#include "format/iris/entry_points.def"
};

template <class Pick>
constexpr auto by_number(Pick pick) {
  std::array<decltype(pick(kLines[0])), kFunctionCount> table{};
  for (const Line& each : kLines) table.at(each.signature.number - kFirstFunction) = pick(each);
  return table;
}

constexpr auto kSignatures = by_number([](const Line& each) { return &each.signature; });
constexpr std::array<VertexField, kFieldCount> kFields{{{"x"}, {"y"}, {"z"}, {"w"}}};

// What a vertex between a bgn and an end comes to, only a Gpu knows.
uint64_t triangles_asked_for(const Call& call) {
  if (call.is_stored) return 0;
  switch (base_of(call)) {
    case Function::polf:
    case Function::splf: return std::max(call.vertices.count, 2U) - 2;
    case Function::rectf:
    case Function::sboxf: return 2;
    case Function::circf:
    case Function::arcf: return kCircleSegments - 2;
    default: return 0;
  }
}

PixelTraffic pixels_moved(const Call& call) {
  return {call.data[0].size() + call.data[1].size() + call.data[2].size(),
          call.answer ? call.answer->output.size() : 0};
}

}  // namespace

constinit const std::array<FunctionFacts, kFunctionCount> kFunctionFacts =
    by_number([](const Line& each) { return each.facts; });

constinit const Family kFamily = {
    .api = Api::kIris,
    .name = "IRIS GL",
    .word = "iris",
    .first_function = kFirstFunction,
    .signatures = kSignatures,
    .symbols = spellings,
    .vertex_fields = kFields,
    .vertices_have_stale_fields = false,
    .screen_modes = {},
    .screen_mode = [](const Call& /*call*/) { return uint32_t{0}; },
    .board_facts = [](std::string_view message) { return Board::decode(message).facts(); },
    .triangle_count = triangles_asked_for,
    .pixel_traffic = pixels_moved};

}  // namespace glidetrace::iris
