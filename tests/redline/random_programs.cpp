#include "tests/redline/random_programs.h"

#include <random>

#include "backend/verite/memory/group.h"
#include "format/redline/board.h"
#include "format/redline/command_words.h"
#include "format/redline/vertex_types.h"

namespace glidetrace::redline {
namespace {

using enum Function;

constexpr uint32_t kMemory = 256 * kKibibyte, kScreenWidth = 76, kScreenHeight = 50, kStride = 2 * kScreenWidth;
constexpr uint32_t kPageBytes = kStride * kScreenHeight, kDepths = kScreenAddress + 2 * kPageBytes;
constexpr uint32_t kTextures = kDepths + kPageBytes, kTextureSide = 16, kTextureStride = 4 * kTextureSide;
constexpr uint32_t kTextureBytes = kTextureStride * kTextureSide, kTextureCount = 6;

Header header_of(Chip chip) { return {.api = Api::kRedline, .board = Board{chip, kMemory}.encode()}; }

class Maker {
 public:
  Maker(std::function<uint32_t(uint32_t)> source, uint32_t wild_percent)
      : below(std::move(source)), wild_percent_(wild_percent) {}

  std::function<uint32_t(uint32_t)> below;

  uint32_t word() const { return below(1 << 16) << 16 | below(1 << 16); }
  uint32_t texture() const { return kTextures + below(kTextureCount) * kTextureBytes; }
  template <class List>
  auto pick(const List& list) const {
    return *(std::begin(list) + below(uint32_t(std::size(list))));
  }

  // The arguments that are given come first.
  OwnedCall make(Function function, std::initializer_list<Word> given = {}) const {
    Call call = make_call(function, given);
    Buffer data, vertices;
    size_t next = 0, vertex_count = 0;
    for (const Parameter& parameter : call.signature->parameters) {
      const ValueType::Passing passing = parameter.type->passing;
      if (passing == ValueType::Passing::kScalar && next++ >= given.size())
        call.arguments[next - 1] = goes_wild() ? wild_word() : tame_value(function, parameter);
      vertex_count += passing == ValueType::Passing::kVertex     ? 1
                      : passing == ValueType::Passing::kVertices ? 3 + below(3)
                                                                 : 0;
    }
    if (call.signature->data_count > 0) call.data[0] = data = data_for(call);
    if (vertex_count > 0) call.vertices = vertices_for(call, vertex_count, vertices);
    return OwnedCall(call);
  }

 private:
  bool goes_wild() const { return wild_percent_ > 0 && below(100) >= 100 - wild_percent_; }
  uint32_t wild_word() const {
    return pick(
        std::array{word(), UINT32_MAX, 1U << 31, kMemory - below(64), below(kMemory), uint32_t{UINT16_MAX}, 0U});
  }

  uint32_t tame_value(Function function, const Parameter& parameter) const {
    const std::string_view name = parameter.name;
    if (const std::span<const Symbol> all = spellings(*parameter.type); !all.empty()) return pick(all).value;
    if (name == "src_base") return texture();
    if (name.ends_with("address") || name.ends_with("base"))
      return kScreenAddress + 2 * below((kTextures + kTextureBytes - kScreenAddress) / 2);
    if (name.ends_with("stride") || name.ends_with("linebytes")) return name == "src_stride" ? kTextureStride : kStride;
    if (name.ends_with("_mask") && type_of(parameter) != Type::kHex) return pick(std::array{15, 15, 7, 11});
    if (name.ends_with("_mult")) return kTextureSide << 16;
    if (name == "pixel_bytes") return 2;
    if (name == "right" || name == "bottom")
      return name == "right" ? kScreenWidth - below(30) : kScreenHeight - below(20);
    if (function == VL_SetChromaMask) return 1U << below(4);
    switch (type_of(parameter)) {
      case Type::kHex:
      case Type::kDepth: return word();
      case Type::kByte: return below(256);
      case Type::kFixed:
        return below(name.size() == 1 && is_setter(function) ? 256 << 16
                     : name.ends_with("offset")              ? 1 << 16
                                                             : 40 << 16);
      default: return below(name == "start" ? 4 : name == "count" ? 12 : 24);
    }
  }

  Buffer data_for(const Call& call) const {
    Buffer data;
    const uint32_t seed = word();
    const auto noise = [&](uint64_t size) {
      Buffer bytes(size);
      std::minstd_rand random(seed);
      for (std::byte& each : bytes) each = std::byte(random() >> 8);
      return bytes;
    };
    if (function_of(call) != lockedWrite)
      return noise(goes_wild() || data_size(call) > kMemory ? below(64) : data_size(call));
    for (uint32_t run = 0; run < 4; ++run)
      add_locked_run(data, goes_wild() ? wild_word() : run * kStride, noise(2 + 2 * below(kScreenWidth / 2)));
    return data;
  }

  uint32_t tame_field(Field field) const {
    if (field == Field::kX || field == Field::kY)
      return below((field == Field::kX ? kScreenWidth + 20 : kScreenHeight + 20) << 16) - (10 << 16);
    if (field == kU || field == kV) return below(4 << 16) - (1 << 16);
    if (field == kWidth || field == kHeight) return below(9) << 16;
    if (field == Field::kQ) return (1 << 21) + below(7 << 21);
    return field == Field::kZ || field == kPackedColor || field == kSpecularColor ? word() : below(256 << 16);
  }

  Vertices vertices_for(const Call& call, size_t count, Buffer& storage) const {
    FieldSet fields = vertex_fields_of(call) | FieldSet{Field::kX, Field::kY};
    if (goes_wild()) fields = fields | FieldSet(word() & FieldSet::kAll);
    const Function function = function_of(call);
    const bool is_whole = function == VL_IntLine || function == VL_IntPolyline || function == VL_Particles;
    for (size_t i = 0; i < count; ++i) {
      fields.for_each([&](Field field) {
        const uint32_t kept = is_whole && field <= Field::kY ? 0xFFFF0000 : UINT32_MAX;
        append_value(storage, goes_wild() ? wild_word() : tame_field(field) & kept);
      });
    }
    return {fields, uint32_t(count), storage};
  }

  uint32_t wild_percent_;
};

class Program {
 public:
  explicit Program(uint32_t seed, uint32_t wild_percent = 0)
      : random_(seed), maker([this](uint32_t limit) { return uint32_t(random_() % limit); }, wild_percent) {
    add(V_CreateVerite);
    add(V_SetDisplayType, {DisplayType::kFullScreen});
    add(V_SetDisplayMode, {kScreenWidth, kScreenHeight, 16, 60});
    add(V_CreateBufferGroup, {1, 3, 3, Format::k565, kScreenWidth, kScreenHeight, back_});
    draw_to_back();
    add(VL_SetZBase, {kDepths});
    add(VL_SetZStride, {kStride});
    for (uint32_t i = 0; i < kTextureCount; ++i) load(kTextures + i * kTextureBytes);
    add(VL_SetTexturePalette, {0, 16});
    add(VL_SetCurrentTexture);
  }

  void add(Function function, std::initializer_list<Word> given = {}) { calls.push_back(maker.make(function, given)); }
  void load(uint32_t address) { add(VL_LoadBuffer, {address, kTextureStride, kTextureStride, kTextureSide}); }
  void clear(bool colors, bool depths) {
    if (colors) add(VL_MemFillRect, {back_, kStride, kStride, kScreenHeight});
    if (depths) add(VL_MemFillRect, {kDepths, kStride, kStride, kScreenHeight, UINT32_MAX});
  }

  void paint_over() {
    add(VL_ContextInit);
    draw_to_back();
    add(VL_SetFGColorARGB);
    add(VL_Bitfill, {0, 0, kScreenWidth, kScreenHeight});
    add(VL_SetZBase, {kDepths});
    add(VL_SetZStride, {kStride});
  }

  // Those that most pixels would not get through are soon undone.
  void change_state() {
    constexpr std::array kRare{std::pair(VL_SetALUMode, uint32_t(AluMode::kSource)), std::pair(VL_SetPMask, UINT32_MAX),
                               std::pair(VL_SetPatEnable, 0U), std::pair(VL_SetDstBGR, 0U)};
    const Function setter = setter_at(maker.below(kSetterCount));
    const bool places_buffer = setter <= VL_SetDstFmt || setter == VL_SetZBase || setter == VL_SetZStride;
    add(places_buffer ? VL_SetCurrentTexture : setter);
    const auto [rare, usual] = maker.pick(kRare);
    add(rare, {usual});
  }

  void draw() {
    constexpr std::array kDraws{VL_Triangle,  VL_Triangle,     VL_Triangle,  VL_Tristrip,    VL_Trifan, VL_Dot,
                                VL_Line,      VL_Polyline,     VL_IntLine,   VL_IntPolyline, VL_AALine, VL_AAEdge,
                                VL_Square,    VL_Rectangle,    VL_Particles, VL_Affine,      VL_Bitblt, VL_Bitfill,
                                VL_BitbltMem, VL_TriangleFill, VL_Lookup,    VL_Warp};
    add(maker.pick(kDraws));
  }

  void draw_some(uint32_t count) {
    for (uint32_t i = 0; i < count; ++i) {
      for (uint32_t changes = maker.below(5); changes > 0; --changes) change_state();
      draw();
    }
  }

  void draw_to_texture(bool from_screen) {
    add(VL_SetDstBase, {maker.texture()});
    add(VL_SetDstStride, {kTextureStride});
    add(VL_SetDstFmt, {maker.pick(std::array{Format::k565, Format::k4444, Format::k1555, Format::k8888, Format::k332,
                                             Format::kIntensity})});
    add(VL_SetScissorY, {0, kTextureSide});
    if (from_screen) {
      add(VL_SetCurrentTexture, {front_, kStride});
      add(VL_SetSrcFmt, {Format::k565});
      add(VL_Bitblt, {0, 0, kTextureSide, kTextureSide});
    }
    draw();
    add(VL_SetCurrentTexture);
    draw_to_back();
  }

  void write_pixels() {
    add(VL_MemWriteRect, {back_ + 2 * maker.below(40) + kStride * maker.below(20), kStride, 2 * maker.below(30)});
    add(lockedWrite, {back_ + kStride * maker.below(40)});
  }

  void show(bool by_copy = false) {
    const uint32_t width = kScreenWidth, height = kScreenHeight;
    by_copy ? add(V_BltDisplayBuffer, {front_, kStride, width, height, back_, kStride, width, height, 2})
            : add(VL_SetDisplayBase, {back_});
    Call shown = *calls.back();
    shown.ends_frame = true;
    calls.back() = OwnedCall(shown);
    if (!by_copy) std::swap(front_, back_);
    draw_to_back();
  }

 private:
  void draw_to_back() {
    add(VL_SetDstBase, {back_});
    add(VL_SetDstStride, {kStride});
    add(VL_SetDstFmt, {Format::k565});
    add(VL_SetScissorX, {0, kScreenWidth});
    add(VL_SetScissorY, {0, kScreenHeight});
  }

  std::mt19937 random_;
  uint32_t front_ = kScreenAddress;
  uint32_t back_ = kScreenAddress + kPageBytes;

 public:
  Maker maker;
  std::vector<OwnedCall> calls;
};

}  // namespace

Header small_v1000_header() { return header_of(Chip::kV1000); }
Header small_v2000_header() { return header_of(Chip::kV2000); }

std::vector<OwnedCall> tame_program(const Header& /*header*/, uint32_t seed, int frames) {
  Program program(seed);
  for (int frame = 0; frame < frames; ++frame) {
    program.clear(frame % 3 != 2, frame % 4 != 3);
    program.load(program.maker.texture());
    program.draw_some(30);
    program.draw_to_texture(frame % 2 == 1);
    program.write_pixels();
    program.draw_some(10);
    program.load(kTextures + kTextureCount * kTextureBytes);
    program.show(seed % 4 == 3);
  }
  return std::move(program.calls);
}

std::vector<OwnedCall> long_program(const Header& /*header*/, uint32_t seed, int frames) {
  Program program(seed);
  const uint32_t habit = seed % 5;
  for (int frame = 0; frame < frames; ++frame) {
    if (habit == 1) program.paint_over();
    program.clear(habit != 1 && (habit != 2 || frame == 0), habit != 3);
    program.draw_some(5);
    if (seed % 3 == 0 && program.maker.below(4) == 0) program.draw_to_texture(seed % 2 == 0);
    if (program.maker.below(4) == 0) program.write_pixels();
    if (program.maker.below(4) == 0) program.load(program.maker.texture());
    program.show(seed % 7 == 0);
  }
  return std::move(program.calls);
}

std::vector<OwnedCall> wild_program(const Header& /*header*/, uint32_t seed) {
  constexpr uint32_t kWildPercent = 8;
  Program program(seed);
  while (program.calls.size() < 2000) program.calls.push_back(any_call(program.maker.below, kWildPercent));
  return std::move(program.calls);
}

OwnedCall any_call(const std::function<uint32_t(uint32_t)>& below, uint32_t wild_percent) {
  const Maker maker(below, wild_percent);
  size_t number = below(kFunctionCount);
  while (kFamily.signatures[number] == nullptr) ++number;
  return maker.make(function_of(*kFamily.signatures[number]));
}

}  // namespace glidetrace::redline
