#include "tests/backend/random_calls.h"

#include <algorithm>
#include <limits>

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/state/saved_state.h"
#include "format/glide/extents.h"
#include "format/glide/pixel_runs.h"
#include "format/glide/symbols.h"

namespace glidetrace {

uint32_t RandomCalls::wild_word() {
  using Float = std::numeric_limits<float>;
  static constexpr auto kWords = std::to_array<Word>({0,
                                                      1,
                                                      -1,
                                                      -8,
                                                      9,
                                                      255,
                                                      256,
                                                      2047,
                                                      2048,
                                                      16384,
                                                      65535,
                                                      65536,
                                                      0x1FFFF8,
                                                      0x3FFFF8,
                                                      0x7FFFFFFF,
                                                      0x80000000U,
                                                      Float::quiet_NaN(),
                                                      Float::infinity(),
                                                      -Float::infinity(),
                                                      Float::max(),
                                                      Float::lowest(),
                                                      Float::min(),
                                                      1e18F,
                                                      -1e9F,
                                                      2047.9F,
                                                      -2048.0F,
                                                      786432.0F});
  return below(4) == 0 ? static_cast<uint32_t>(random_()) : kWords[below(kWords.size())].bits();
}

uint32_t RandomCalls::word(Type type, std::string_view name) {
  if (wild()) return wild_word();
  // Small screens, so that thousands of calls take little time.
  if (type == Type::kResolution) return below(2);
  // What needs an extension comes only now and then, so that most calls work on any board, and few textures are large.
  if (type == Type::kLod && below(16) != 0) return below(kUsualTop + 1);
  if (type == Type::kTexFormat && !gpu_.state().board.has(Extension::kTexFmt))
    return symbols(api_, type)[below(13)].value;
  if (is_enumeration(type)) return symbols(api_, type)[below(symbols(api_, type).size())].value;
  if (name == "address") return 8 * below(8192);
  if (name == "color_buffers") return 2 + below(2);
  if (name.starts_with("max_")) return 160 + below(200);
  if (name.starts_with("bitmap_")) return 128 + below(64);
  switch (type) {
    case Type::kBool: return below(2);
    case Type::kByte: return name == "levels" ? 1 + below(3) : below(256);
    case Type::kMipmapId: return below(4);
    case Type::kFloat: return Word(between(0, 2)).bits();
    case Type::kInt:
    case Type::kUint: return below(below(2) == 0 ? 8 : 64);
    case Type::kDepth: return below(65536);
    default: return static_cast<uint32_t>(random_());
  }
}

Buffer RandomCalls::noise(size_t size) {
  Buffer bytes(round_up<size_t>(size, 4));
  for (size_t i = 0; i < bytes.size(); i += 4) store(&bytes[i], static_cast<uint32_t>(random_()));
  bytes.resize(size);
  return bytes;
}

Buffer RandomCalls::data(const Call& call, Type type) {
  if (wild()) return noise(below(600));
  const Machine& machine = gpu_.state();
  Buffer bytes;
  if (type == Type::kSavedState || type == Type::kSavedLayout) {
    bytes =
        type == Type::kSavedState ? save_state(api_, machine.board, machine.state) : save_layout(machine.state.layout);
    for (int i = 0; i < 100; ++i) {
      if (wild()) bytes[below(bytes.size())] = static_cast<std::byte>(random_());
    }
  } else if (type == Type::kPixelRuns) {
    const PixelRun run{uint16_t(word(Type::kUint, "x")), uint16_t(word(Type::kUint, "y")), uint16_t(below(400))};
    append_value(bytes, run);
    append(bytes, noise(run.count * pixel_size(static_cast<LfbMode>(call.named("mode")))));
  } else if (type == Type::kVideoTiming) {
    append_value(bytes, VideoTiming{{}, 301 + word(Type::kUint, "width"), 150 + word(Type::kUint, "height")});
  } else if (type == Type::kRleBitmap) {
    bytes = noise(32 * kKibibyte);
  } else {
    bytes = noise(std::min<uint64_t>(extent_of(api_, call, type, size_facts(machine, call)).size(), 256 * kKibibyte));
  }
  return bytes;
}

uint32_t RandomCalls::field(Field which) {
  if (wild()) return wild_word();
  const bool clip_coordinates = gpu_.state().state.grCoordinateSpace.space == CoordinateSpace::kClip;
  switch (which) {
    case Field::kPackedArgb: return static_cast<uint32_t>(random_());
    case Field::kW:
    case Field::kQ:
    case Field::kFog:
    case Field::kQ0:
    case Field::kQ1:
    case Field::kQ2: return Word(between(0.1F, 1)).bits();
    default: return Word(between(0, clip_coordinates ? 1.0F : which == Field::kZ ? 65535.0F : 255.0F)).bits();
  }
}

Vertices RandomCalls::vertices(const Signature& signature, Buffer& words) {
  const auto single = static_cast<uint32_t>(std::ranges::count(signature.parameters, Type::kVertex, type_of));
  const FieldSet fields =
      wild() ? FieldSet(below(FieldSet::kAll)) | FieldSet{Field::kX, Field::kY} : FieldSet(FieldSet::kAll);
  const uint32_t count = single > 0 && !wild() ? single : below(8);
  for (uint32_t i = 0; i < count; ++i) fields.for_each([&](Field which) { append_value(words, field(which)); });
  return {fields, count, words};
}

OwnedCall RandomCalls::make(const Signature& signature) {
  Call call{.signature = &signature};
  size_t words = 0;
  for (const Parameter& parameter : signature.parameters) {
    if (is_scalar(type_of(parameter))) call.arguments[words++] = word(type_of(parameter), parameter.name);
    if (!is_tex_info(type_of(parameter))) continue;
    for (const Type type : {Type::kLod, Type::kLod, Type::kAspect, Type::kTexFormat})
      call.arguments[words++] = word(type, {});
  }
  std::array<Buffer, kMaxData> buffers;
  size_t index = 0;
  for (const Parameter& parameter : signature.parameters) {
    if (!is_data(type_of(parameter))) continue;
    call.data[index] = buffers[index] = data(call, type_of(parameter));
    ++index;
  }
  Buffer vertex_words;
  if (signature.kind == Kind::kDraw) call.vertices = vertices(signature, vertex_words);
  // As in a trace that was recorded on some other driver.
  Buffer output;
  if (signature.answers && wild()) {
    for (int i = 0; i < 3; ++i) append_value(output, word(Type::kUint, {}));
    call.answer = Answer{wild_word(), output};
  }
  return OwnedCall(call);
}

}  // namespace glidetrace
