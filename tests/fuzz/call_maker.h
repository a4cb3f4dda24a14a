// Calls that are well formed and otherwise anything, since bytes at random would rarely get past the decoder.
#pragma once

#include <fmt/format.h>
#include <fuzzer/FuzzedDataProvider.h>

#include <random>

#include "backend/glide/state/vertex_layout.h"
#include "format/glide/board.h"
#include "format/glide/extents.h"
#include "format/glide/structs.h"
#include "format/glide/symbols.h"
#include "format/trace/header.h"
#include "tests/fuzz/encoded.h"

namespace glidetrace::fuzz {

class CallMaker {
 public:
  explicit CallMaker(Bytes input) : input_(reinterpret_cast<const uint8_t*>(input.data()), input.size()) {}

  uint32_t below(uint32_t limit) { return input_.ConsumeIntegralInRange<uint32_t>(0, limit - 1); }

  Api api() const { return api_; }
  const Board& board() const { return board_; }
  Header header() const { return {.api = api_, .board = board_.encode()}; }

  // As Call messages. They open a small window, with a layout that has everything and a state that reads much of it.
  std::vector<Buffer> opening() const {
    std::vector<Buffer> messages;
    const auto add = [&](Function function, std::initializer_list<Word> arguments, Bytes data = {}) {
      if (find_signature(api_, function) != nullptr)
        messages.push_back(encoded(make_call(api_, function, arguments, data)));
    };
    add(Function::grSstVidMode, {0}, bytes_of(VideoTiming{.width = 43, .height = 37}));
    add(Function::grSstWinOpen, {0, 7, 0, 0, 0, 2, 1});
    for (const ParameterFields& each : kVertexParameters)
      add(Function::grVertexLayout, {each.parameter, 4 * int(each.first), each.first != Field::kPackedArgb});
    add(Function::grColorCombine,
        {CombineFunction::kScaleOther, CombineFactor::kLocal, CombineLocal::kIterated, CombineOther::kTexture, false});
    add(Function::grTexCombine, {0, CombineFunction::kLocal, 0, CombineFunction::kLocal, 0, false, false});
    return messages;
  }

  // Those that the rest of the input stands for.
  std::vector<Buffer> calls() {
    std::vector<Buffer> messages;
    while (messages.size() < kMostCalls && input_.remaining_bytes() > 0) {
      if (Buffer message = next(api_); !message.empty()) messages.push_back(std::move(message));
    }
    return messages;
  }

 private:
  static constexpr size_t kMostCalls = 60, kMostData = 4 * kKibibyte;

  Buffer next(Api api) {
    const std::span signatures = family(api).signatures;
    Call call{.signature = signatures[below(uint32_t(signatures.size()))]};
    if (call.signature == nullptr) return {};
    size_t word = 0, datum = 0;
    for (const Parameter& parameter : call.signature->parameters) {
      for (const Parameter& scalar : scalars_of(parameter)) call.arguments[word++] = argument(api, type_of(scalar));
    }
    std::array<Buffer, kMaxData> data;
    for (const Parameter& parameter : call.signature->parameters) {
      if (!is_data(type_of(parameter))) continue;
      const uint64_t promised = extent_of(api, call, type_of(parameter)).size();
      call.data[datum] = data[datum] =
          bytes(promised > 0 && promised <= kMostData && below(8) > 0 ? promised : below(400));
      ++datum;
    }
    const std::vector<float> words = call.kind() == Kind::kDraw ? vertices(call) : std::vector<float>();
    call.vertices.words = std::as_bytes(std::span(words));
    const Buffer output = bytes(below(2) * sizeof(LockAnswer));
    if (call.signature->answers && below(2) == 1) call.answer = {below(3), output};
    call.ends_frame = below(16) == 15;
    // The window stays small, or each input would take seconds.
    const VideoTiming timing{.width = 1 + call.arguments[0] % 70, .height = 1 + below(70)};
    if (function_of(call) == Function::grSstVidMode) call.data[0] = bytes_of(timing);
    return encoded(call);
  }

  uint32_t argument(Api api, Type type) {
    const std::span<const Symbol> names = symbols(api, type);
    const uint32_t way = below(16);
    if (way == 15) return input_.ConsumeIntegral<uint32_t>();
    if (type == Type::kFloat) return std::bit_cast<uint32_t>(number());
    return !names.empty() ? names[below(uint32_t(names.size()))].value
           : way < 10     ? way % 5
                          : below(256) << (way - 10) * 4;
  }

  float number() {
    const uint32_t way = below(16);
    return way == 15 ? std::bit_cast<float>(input_.ConsumeIntegral<uint32_t>())
                     : (float(below(256)) - 16) / float(1 << way / 2);
  }

  // The first few are the input's, and then they repeat.
  Buffer bytes(size_t size) {
    Buffer result(size);
    const size_t own = size > 0 ? input_.ConsumeData(result.data(), std::min<size_t>(size, below(64) + 1)) : 0;
    for (size_t i = own; own > 0 && i < size; ++i) result[i] = result[i - own];
    return result;
  }

  std::vector<float> vertices(Call& call) {
    call.vertices.fields = FieldSet(below(FieldSet::kAll + 1)) | FieldSet{Field::kX, Field::kY};
    call.vertices.count = (3 + below(7)) % 7;
    if (const auto count = call.signature->argument("count"); count && below(8) < 7)
      call.arguments[*count] = call.vertices.count;
    std::vector<float> words(call.vertices.count * call.vertices.fields.size());
    for (float& each : words) each = number();
    return words;
  }

  Board any_board() {
    const auto chip = static_cast<Chip>(1 + below(kChipNames.size()));
    if (chip > Chip::kVoodoo2) return Board::with(chip);
    return Board::parse(fmt::format("{},tmus={},tmu-mb={}", chip_name(chip), 1 + below(3), 1 << below(3)));
  }

  FuzzedDataProvider input_;
  Api api_ = below(2) == 0 ? Api::kGlide3 : Api::kGlide2;
  Board board_ = any_board();
};

inline std::vector<Buffer> call_seeds() {
  std::mt19937 random(1);
  std::vector<Buffer> seeds(100, Buffer(1000));
  for (Buffer& seed : seeds) {
    for (std::byte& each : seed) each = static_cast<std::byte>(random());
  }
  return seeds;
}

}  // namespace glidetrace::fuzz
