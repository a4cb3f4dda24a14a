#include "backend/verite/commands.h"
#include "format/redline/vertex_types.h"

namespace glidetrace::redline {
namespace {

constexpr int64_t kFixedOne = 1 << 16;
constexpr float kQOne = 1 << 24;

float real(uint32_t fixed) { return float(int32_t(fixed)) / kFixedOne; }
// A float holds only eight bits of its fraction.
float depth_of(uint32_t fixed) { return float(fixed >> 8) / 256; }

void set_packed(Values& values, Value red, uint32_t rgb) {
  const Color color = Color::from_argb(rgb);
  std::ranges::copy(std::array{float(color.r), float(color.g), float(color.b)}, &values[red]);
}

// The centre of a pixel is half way across it.
scan::Point point_at(int64_t x, int64_t y) {
  constexpr int kDroppedBits = 16 - scan::kFractionBits;
  const auto own = [](int64_t fixed) {
    return int32_t((fixed + (1 << (kDroppedBits - 1))) >> kDroppedBits) - scan::kOne / 2;
  };
  return {own(x), own(y)};
}

// With U and V as the title gives them, in the places of S and T.
Values plain_defaults(const Registers& registers) {
  using enum Function;
  Values values{registers.real(VL_SetR), registers.real(VL_SetG), registers.real(VL_SetB), registers.real(VL_SetA),
                registers.real(VL_SetF)};
  set_packed(values, kShineRed, registers[VL_SetSpecularColorRGB]);
  values[kZ] = depth_of(registers[VL_SetZ]);
  values[kS] = registers.real(VL_SetU);
  values[kT] = registers.real(VL_SetV);
  values[kQ] = 1;
  return values;
}

Values in_texels(Values values, const Registers& registers) {
  if (registers.is_on(Function::VL_SetSwapUV)) std::swap(values[kS], values[kT]);
  values[kS] *= registers.real(Function::VL_SetUMultiplier) * values[kQ];
  values[kT] *= registers.real(Function::VL_SetVMultiplier) * values[kQ];
  return values;
}

class Primitives {
 public:
  Primitives(Machine& machine, Painter& painter, const Call& command, Style style)
      : machine_(machine),
        painter_(painter),
        command_(command),
        clip_(painter.start(command, style).clip),
        is_wanted_(painter.wants_figures()),
        defaults_(is_wanted_ ? plain_defaults(machine.registers) : Values()) {}

  void triangles(bool is_fan) {
    const uint32_t count = std::max(command_.vertices.count, 2U) - 2;
    if (!count_triangles(count) || count == 0) return;
    std::array corners{corner(0), corner(1), Corner()};
    for (size_t i = 2; i < command_.vertices.count; ++i) {
      corners[2] = corner(i);
      triangle(corners);
      corners[is_fan ? 1 : i % 2] = corners[2];
    }
  }

  // A whole line runs between the centres of the pixels that it names.
  void lines(Figure::Shape shape, bool is_whole = false) {
    const uint32_t count = std::max(command_.vertices.count, 1U) - 1;
    machine_.counters.lines += count;
    for (size_t i = 0; is_wanted_ && i < count; ++i) {
      const std::array ends{corner(i, is_whole ? kFixedOne / 2 : 0), corner(i + 1, is_whole ? kFixedOne / 2 : 0)};
      const bool has_last = is_whole && i + 1 == count && command_.arguments[0] != 0;
      painter_.draw(
          Figure::line(shape, ends[0], ends[1], has_last ? scan::LineEnds::kBoth : scan::LineEnds::kFirst, clip_),
          Fragment::Source::kLine, ends);
    }
  }

  // They are one pixel large, unless they have a size.
  void dots() {
    const Vertices& all = command_.vertices;
    machine_.counters.points += all.count;
    for (size_t i = 0; is_wanted_ && i < all.count; ++i) {
      const auto whole = [&](Field field) { return all.fields.has(field) ? int32_t(all.bits(i, field)) >> 16 : 1; };
      const int x = whole(Field::kX), y = whole(Field::kY);
      const std::array own{corner(i)};
      painter_.draw(Figure::box({x, y, x + whole(kWidth), y + whole(kHeight)}, own[0].values, clip_),
                    Fragment::Source::kPoint, own);
    }
  }

  // From its top left, with the whole texture on it.
  void rectangle(uint32_t width, uint32_t height) {
    const Vertices& all = command_.vertices;
    if (all.count > 0) quad({all.bits(0, Field::kX), all.bits(0, Field::kY)}, {width, height}, {0, 0}, {1, 0}, {0, 1});
  }

  void affine() {
    constexpr float kSlopeScale = 256;
    const auto given = [&](std::string_view name) { return command_.named(name); };
    const auto along = [&](std::string_view side, std::string_view du, std::string_view dv) {
      const float length = real(given(side)) / kSlopeScale;
      return Place{real(given(du)) * length, real(given(dv)) * length};
    };
    quad({given("x"), given("y")}, {given("width"), given("height")}, {real(given("u")), real(given("v"))},
         along("width", "dudx", "dvdx"), along("height", "dudy", "dvdy"));
  }

 private:
  using Place = std::array<float, 2>;
  using Pair = std::array<uint32_t, 2>;

  bool count_triangles(uint32_t count) {
    machine_.counters.triangles_in += count;
    machine_.counters.triangles_out += count;
    return is_wanted_;
  }

  void triangle(const std::array<Corner, 3>& corners) {
    painter_.draw(Figure::triangle(corners[0], corners[1], corners[2], clip_), Fragment::Source::kTriangle, corners);
  }

  void quad(Pair origin, Pair size, Place start, Place across, Place down) {
    if (!count_triangles(2)) return;
    const auto corner_at = [&](int right, int low) {
      Values values = defaults_;
      for (const size_t i : {0, 1}) values[kS + i] = start[i] + float(right) * across[i] + float(low) * down[i];
      const auto side = [&](size_t i, int times) { return int32_t(origin[i]) + int64_t{times} * int32_t(size[i]); };
      return Corner{point_at(side(0, right), side(1, low)), in_texels(values, machine_.registers)};
    };
    triangle({corner_at(0, 0), corner_at(1, 0), corner_at(1, 1)});
    triangle({corner_at(0, 0), corner_at(1, 1), corner_at(0, 1)});
  }

  Corner corner(size_t index, int64_t offset = 0) const {
    const Vertices& all = command_.vertices;
    const bool is_all_packed = command_.arguments[0] == uint32_t(VertexType::kAllPacked);
    const std::byte* next = &all.words[4 * index * all.fields.size()];
    const scan::Point at = point_at(load<int32_t>(next) + offset, load<int32_t>(next + 4) + offset);
    Values values = defaults_;
    all.fields.for_each([&](Field field) {
      const auto word = load<uint32_t>(std::exchange(next, next + 4));
      if (field == Field::kZ) values[kZ] = depth_of(word);
      if (field == Field::kQ) values[kQ] = float(std::max(word, 1U)) / kQOne;
      if (field == Field::kFog) values[kFog] = real(word);
      if (field >= Field::kR && field <= Field::kA) values[size_t(field) - size_t(Field::kR)] = real(word);
      if (field == kIntensity) values[kRed] = values[kGreen] = values[kBlue] = real(word);
      if (field == kU || field == kV) values[field == kU ? kS : kT] = real(word);
      if (field != kPackedColor && field != kSpecularColor) return;
      set_packed(values, field == kPackedColor ? kRed : kShineRed, word);
      if (is_all_packed) values[field == kPackedColor ? kAlpha : kFog] = float(word >> 24);
    });
    return {at, in_texels(values, machine_.registers)};
  }

  Machine& machine_;
  Painter& painter_;
  const Call& command_;
  Rect clip_;
  bool is_wanted_;
  Values defaults_;
};

}  // namespace

Values default_values(const Machine& machine) {
  return in_texels(plain_defaults(machine.registers), machine.registers);
}

void draw_primitives(Machine& machine, Painter& painter, const Call& command) {
  using enum Function;
  using enum Figure::Shape;
  const Function function = function_of(command);
  const Style style = function == VL_TriangleFill ? Style::kFlat
                      : function == VL_Particles  ? Style::kUntextured
                      : function == VL_AAEdge     ? Style::kEdge
                                                  : Style::kWhole;
  Primitives primitives(machine, painter, command, style);
  const auto& given = command.arguments;
  switch (function) {
    case VL_Dot:
    case VL_Particles: return primitives.dots();
    case VL_Line:
    case VL_Polyline: return primitives.lines(kLine);
    case VL_IntLine:
    case VL_IntPolyline: return primitives.lines(kLine, true);
    case VL_AALine: return primitives.lines(kSmoothLine);
    case VL_AAEdge: return primitives.lines(kEdge);
    case VL_Square: return primitives.rectangle(given[1], given[1]);
    case VL_Rectangle: return primitives.rectangle(given[1], given[2]);
    case VL_Affine: return primitives.affine();
    default: return primitives.triangles(function == VL_Trifan);
  }
}

}  // namespace glidetrace::redline
