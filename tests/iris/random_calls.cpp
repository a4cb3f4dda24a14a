#include "tests/iris/random_calls.h"

#include <limits>

#include "format/iris/properties.h"

namespace glidetrace::iris {
namespace {

using Passing = ValueType::Passing;

constexpr int64_t kLargestInput = 16 * kKibibyte;
constexpr int64_t kMostVertices = 300;

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

template <class T, class Make>
Buffer filled_with(size_t size, Make make) {
  Buffer bytes(size);
  for (size_t i = 0; i < size / sizeof(T); ++i) store(&bytes[i * sizeof(T)], static_cast<T>(make(i)));
  return bytes;
}

}  // namespace

uint32_t RandomIrisCalls::wild_word(bool is_float) {
  using Limits = std::numeric_limits<float>;
  if (one_in(4)) return dice_(0x10000) << 16 | dice_(0x10000);
  if (is_float) {
    return Word(pick(std::array{0.0F, -1.0F, 1e-30F, 4e4F, -3e9F, 1e20F, Limits::max(), Limits::denorm_min(),
                                Limits::infinity(), -Limits::infinity(), Limits::quiet_NaN()}))
        .bits();
  }
  return uint32_t(pick(std::array{0, -1, 9, 256, 4096, 0x7FFF, -0x8000, 0xFFFF, 0x800000, INT32_MAX, INT32_MIN}));
}

float RandomIrisCalls::coordinate(size_t axis) {
  if (axis == 3) return 1 + share() / 4;
  if (axis == 2) return 2.125F * (share() - 0.5F);
  return float(between(-24, 4 * (axis == 0 ? kWindow.width : kWindow.height) + 8)) / 4;
}

float RandomIrisCalls::tame_float(Function base, Type type, std::string_view name, size_t member) {
  if (type == Type::kMatrix) return (member % 5 == 0 ? 1.0F : 0.0F) + (member % 4 == 3 ? 0 : (share() - 0.5F) / 4);
  if (type == Type::kNormal) return 2 * share() - 0.75F;
  switch (base) {
    case Function::c4f: return share();
    case Function::t2f: return member < 2 ? 3 * share() - 1 : 1;
    case Function::scale: return 0.75F + share() / 2;
    case Function::rectzoom: return float(between(1, 5)) / 2;
    case Function::acbuf: return share();
    case Function::translate: return name == "z" ? share() / 8 : 8 * share() - 4;
    case Function::setnurbsproperty: return pick(std::array{0.0F, 1.0F, 2.0F, 5.0F, 20.0F});
    default: break;
  }
  if (is_among(name, {"z", "dz"})) return coordinate(2);
  if (is_among(name, {"dx", "dy"})) return 24 * share() - 12;
  if (is_among(name, {"radius", "index", "degrees"})) return 15 * share();
  return coordinate(name.starts_with('y') ? 1 : 0);
}

int32_t RandomIrisCalls::tame_whole(Function base, Type type, std::string_view name) {
  const ValueType& value = value_type(type);
  if (value.look == ValueType::Look::kEnumeration && !spellings(value).empty())
    return int32_t(pick(spellings(value)).value);
  switch (type) {
    case Type::kBool: return between(0, 1);
    case Type::kAxis: return pick(std::string_view("xyzzzZ"));
    case Type::kAngle: return base == Function::rotate ? between(-150, 150) : between(-900, 3600);
    case Type::kMask: return one_in(3) ? -1 : int32_t(dice_(0x10000) << 16 | dice_(0x10000));
    case Type::kBits16: return one_in(3) ? 0xFFFF : between(0, 0xFFFF);
    case Type::kIcoord:
    case Type::kScoord: return int32_t(tame_float(base, type, name, 0));
    default: break;
  }
  if (base == Function::c4f || is_among(name, {"red", "green", "blue", "rmax", "gmax", "bmax"})) return between(0, 255);
  if (is_among(name, {"znear", "zfar", "z"})) {
    const int most = type == Type::kInt ? kFarthestZ : 0x7FFF;
    return name == "znear" ? -between(0, most) : between(most / 2, most);
  }
  if (is_among(name, {"left", "bottom"})) return between(-2, 8);
  if (is_among(name, {"right", "top"})) return between(kWindow.height - 8, kWindow.width + 2);
  if (type == Type::kScreencoord || is_among(name, {"x", "y"})) return between(1, kWindow.height - 1);
  if (name == "planes") return base == Function::acsize ? 16 : pick(std::array{0, 2, 4, 8});
  if (name == "size") return pick(std::array{16, 32, 64});
  if (is_among(name, {"count", "height", "segments", "high"})) return between(3, 9);
  if (base == Function::color || base == Function::mapcolor || base == Function::blink) return between(0, 7);
  if (name == "index" && base != Function::defbasis) return between(base == Function::texdef2d ? 1 : 0, 3);
  return between(1, 3);
}

// What cannot be chosen for one argument alone.
void RandomIrisCalls::relate_arguments(Call& call) {
  const auto set = [&](std::string_view name, Word value) {
    call.arguments[*call.signature->argument(name)] = value.bits();
  };
  switch (const Function function = function_of(call)) {
    case Function::lmdef:
    case Function::tevdef: return set("count", 0);
    case Function::texdef2d:
      set("components", between(1, 4));
      set("width", pick(std::array{1, 3, 4, 8}));
      return set("count", 0);
    case Function::defrasterfont: set("count", 128); return set("words", 64);
    case Function::pixmode:
      if (whole(call, 0) == int32_t(PixelMode::kPM_SIZE)) return set("value", pick(std::array{1, 8, 12, 24, 32, 32}));
      return set("value", whole(call, 0) == int32_t(PixelMode::kPM_STRIDE) ? 50 * between(0, 1) : between(0, 1));
    case Function::nurbssurface:
      set("s_order", between(2, 4));
      set("s_count", 2 * call.named("s_order") + between(0, 1));
      set("t_order", 2);
      return set("t_count", between(4, 5));
    case Function::nurbscurve:
      set("order", between(2, 4));
      set("count", between(8, 10));
      [[fallthrough]];
    case Function::pwlcurve: return set("type", PointType::kN_P2D);
    default:
      if (function == Function::crvn || function == Function::rcrvn) set("count", between(4, 6));
  }
}

std::vector<float> RandomIrisCalls::properties(const Call& call, Type list) {
  const auto any = [&](Type group) { return float(pick(spellings(value_type(group))).value); };
  if (list == Type::kTextureProperties) {
    using enum TextureProperty;
    const TextureFilter magnify = one_in(2) ? TextureFilter::kTX_POINT : TextureFilter::kTX_BILINEAR;
    return {float(kTX_MINFILTER),
            any(Type::kTextureFilter),
            float(kTX_MAGFILTER),
            float(magnify),
            float(one_in(2) ? kTX_WRAP : kTX_WRAP_T),
            any(Type::kTextureEdge),
            0};
  }
  std::vector<float> floats;
  for (int tries = 0; tries < 8; ++tries) {
    const float name = any(list == Type::kLightingProperties ? Type::kLightingProperty : Type::kEnvironmentProperty);
    const bool is_of_another_kind = list == Type::kLightingProperties && int(name) / 100 != whole(call, 0) / 100;
    if (name == 0 || (is_of_another_kind && !goes_wild())) continue;
    floats.push_back(name);
    const float scale =
        name == float(LightingProperty::kSHININESS) || name == float(LightingProperty::kSPOTLIGHT) ? 80 : 1;
    for (size_t i = property_size(list, int32_t(name)).value_or(0); i > 0; --i) floats.push_back(scale * share());
  }
  floats.push_back(0);
  return floats;
}

Buffer RandomIrisCalls::tame_input(const Call& call, Type type, size_t size) {
  switch (type) {
    case Type::kText: return filled_with<char>(size_t(between(1, 5)), [&](size_t) { return between('!', '~'); });
    case Type::kIndices:
    case Type::kIndexRectangle: return filled_with<uint16_t>(size, [&](size_t) { return between(0, 7); });
    case Type::kRamp: return filled_with<int16_t>(size, [](size_t i) { return 255 - i; });
    case Type::kKnots: return filled_with<double>(size, [&](size_t i) { return double(i) / 2 - 1; });
    case Type::kControlPoints:
      return filled_with<double>(size, [&, type = PointType(call.named("type"))](size_t i) {
        const bool is_shape = type == PointType::kN_V3D || type == PointType::kN_V3DR;
        return is_shape ? coordinate(i % coordinate_count(type)) : share();
      });
    case Type::kGlyphs:
      return filled_with<Glyph>(size, [&, width = between(1, 20)](size_t i) {
        return Glyph{uint16_t(i % 32), uint8_t(width), uint8_t(i % 12), int8_t(i % 3 - 1), -2, int16_t(width)};
      });
    case Type::kGeometry:
      return filled_with<float>(
          size, [&](size_t) { return function_of(call) == Function::defbasis ? share() / 4 : coordinate(1); });
    default: break;
  }
  if (is_property_list(type)) {
    const std::vector<float> floats = properties(call, type);
    return filled_with<float>(4 * floats.size(), [&](size_t i) { return floats[i]; });
  }
  if (facts_of(type).element == Element::kFloat) return filled_with<float>(size, [&](size_t) { return share(); });
  const uint32_t start = dice_(0x10000);
  return filled_with<uint8_t>(size, [&](size_t i) { return (start + uint32_t(i)) * 0x9E3779B1 >> 24; });
}

Buffer RandomIrisCalls::input(const Call& call, size_t parameter, const PixelModes& modes) {
  const Type type = type_of(call.signature->parameters[parameter]);
  const int64_t promised = input_bytes(call, parameter, {modes});
  Buffer bytes = tame_input(call, type, size_t(std::clamp<int64_t>(promised, 0, kLargestInput)));
  if (goes_wild()) bytes.resize(size_t(between(0, int(bytes.size()) + 9)));
  for (int i = 0; i < 3 && bytes.size() >= 4; ++i) {
    if (goes_wild()) store(&bytes[4 * dice_(uint32_t(bytes.size() / 4))], wild_word(true));
  }
  return bytes;
}

std::vector<float> RandomIrisCalls::vertices(Call& call, size_t parameter) {
  const size_t size =
      goes_wild() ? size_t(between(2, 4)) : facts_of(type_of(call.signature->parameters[parameter])).count;
  const int64_t count =
      goes_wild() ? between(0, 5) : std::clamp<int64_t>(vertex_count(call, parameter), 0, kMostVertices);
  call.vertices = {coordinate_fields(size), uint32_t(count)};
  std::vector<float> floats(size * call.vertices.count);
  for (size_t i = 0; i < floats.size(); ++i) {
    floats[i] = goes_wild() ? std::bit_cast<float>(wild_word(true)) : coordinate(i % size);
  }
  return floats;
}

OwnedCall RandomIrisCalls::make(Function function, const PixelModes& modes, std::initializer_list<Word> given) {
  Call call = make_call(function);
  const std::span parameters = call.signature->parameters;
  const FunctionFacts& facts = facts_of(function);
  const auto is_float = [&](size_t argument) { return (facts.floats >> argument & 1) != 0; };
  size_t next = 0;
  for (const Parameter& parameter : parameters) {
    for (size_t member = 0; member < scalars_of(parameter).size(); ++member, ++next) {
      const Type type = type_of(parameter);
      call.arguments[next] = is_float(next) ? Word(tame_float(facts.base, type, parameter.name, member)).bits()
                                            : Word(tame_whole(facts.base, type, parameter.name)).bits();
    }
  }
  relate_arguments(call);
  for (size_t i = 0; i < next; ++i) {
    if (goes_wild()) call.arguments[i] = wild_word(is_float(i));
  }
  std::ranges::transform(given, call.arguments.begin(), &Word::bits);

  std::vector<Buffer> inputs;
  std::vector<float> coordinates;
  for (size_t i = 0; i < parameters.size(); ++i) {
    const Passing passing = parameters[i].type->passing;
    if (passing == Passing::kInput) inputs.push_back(input(call, i, modes));
    if (passing == Passing::kVertex || passing == Passing::kVertices) coordinates = vertices(call, i);
  }
  std::ranges::copy(inputs, call.data.begin());
  call.vertices.words = std::as_bytes(std::span(coordinates));
  return OwnedCall(call);
}

}  // namespace glidetrace::iris
