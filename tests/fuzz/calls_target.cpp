// Calls that are well formed and otherwise anything, since bytes at random would rarely get past the decoder.
#include <fuzzer/FuzzedDataProvider.h>

#include <random>

#include "backend/raster/choose.h"
#include "backend/recreate.h"
#include "format/api/symbols.h"
#include "format/base/error.h"
#include "format/trace/call_codec.h"
#include "interceptor/argument_capture.h"
#include "replayer/analysis/lint.h"
#include "replayer/analysis/state_values.h"
#include "replayer/analysis/textures.h"

#include "replayer/regress/call_slots.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

constexpr int kMostCalls = 60;
constexpr size_t kMostData = 4 * kKibibyte;

class CallMaker {
 public:
  explicit CallMaker(Bytes input) : input_(reinterpret_cast<const uint8_t*>(input.data()), input.size()) {}

  uint32_t below(uint32_t limit) { return input_.ConsumeIntegralInRange<uint32_t>(0, limit - 1); }
  bool is_used_up() { return input_.remaining_bytes() == 0; }

  // As a Call message, or empty.
  Buffer next(Api api) {
    Call call{.signature = signatures(api)[below(164)]};
    if (call.signature == nullptr) return {};
    size_t word = 0, datum = 0;
    for (const Parameter& parameter : call.signature->parameters) {
      for (int i = 0; i < argument_words(parameter.type); ++i)
        call.arguments[word++] = argument(api, is_tex_info(parameter.type) ? kTexInfoFields[i].type : parameter.type);
    }
    std::array<Buffer, kMaxData> data;
    for (const Parameter& parameter : call.signature->parameters) {
      if (!is_data(parameter.type)) continue;
      const uint64_t promised = extent_of(api, call, parameter.type).size();
      call.data[datum] = data[datum] =
          bytes(promised > 0 && promised <= kMostData && below(8) > 0 ? promised : below(400));
      ++datum;
    }
    const std::vector<float> words = call.kind() == Kind::kDraw ? vertices(call) : std::vector<float>();
    call.vertices.words = std::as_bytes(std::span(words));
    const Buffer output = bytes(below(2) * sizeof(LockAnswer));
    Buffer message(encoded_size_bound(call, output.size()));
    size_t size = encode_request(call, {}, message);
    if (call.signature->answers && below(2) == 1)
      size += encode_answer({below(3), output}, MutableBytes(message).subspan(size));
    message.resize(size);
    return message;
  }

 private:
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

  FuzzedDataProvider input_;
};

// A small window, with a layout that has everything and a state that reads much of it.
Machine start_of(Api api, const Board& board) {
  Voodoo voodoo(api, board, nullptr);
  const auto run = [&](Function function, std::initializer_list<Word> arguments, Bytes data = {}) {
    if (find_signature(api, function) != nullptr) voodoo.execute(make_call(api, function, arguments, data));
  };
  run(Function::grSstVidMode, {0}, bytes_of(VideoTiming{.width = 43, .height = 37}));
  run(Function::grSstWinOpen, {0, 7, 0, 0, 0, 2, 1});
  for (const ParameterFields& each : kVertexParameters)
    run(Function::grVertexLayout, {each.parameter, 4 * int(each.first), each.first != Field::kPackedArgb});
  run(Function::grColorCombine,
      {CombineFunction::kScaleOther, CombineFactor::kLocal, CombineLocal::kIterated, CombineOther::kTexture, false});
  run(Function::grTexCombine, {0, CombineFunction::kLocal, 0, CombineFunction::kLocal, 0, false, false});
  return voodoo.state();
}

// The interceptor reads of a call's arguments just what 3dfx's driver would, so AddressSanitizer sees a short buffer.
class StandInDriver {
 public:
  explicit StandInDriver(const Machine& start)
      : shadow_(start.api, start.board, nullptr), own_(start.api, start.board, nullptr) {
    shadow_.restore(start);
    own_.restore(start);
  }

  void take(const Call& call) {
    const bool is_sent = call.kind() <= Kind::kSwap && call.function() != Function::lfbWrite &&
                         call.function() != Function::grLfbLock && call.function() != Function::grGlideSetState &&
                         call.function() != Function::grGlideSetVertexLayout;
    if (!is_sent) return;
    const bool accepted = shadow_.execute(call).result != 0;
    const std::optional<Slots> slots = builder_.build(shadow_.state(), call, accepted);
    if (!slots) return;
    Call seen;
    capture_.capture(*call.signature, *slots, seen);
    seen.answer = call.answer;
    own_.execute(*OwnedCall(seen));
  }

 private:
  Voodoo shadow_;
  SlotBuilder builder_;
  Voodoo own_;
  ArgumentCapture capture_{own_};
};

void analyse(const Snapshot& snapshot) {
  state_values(snapshot.machine);
  formulas(snapshot.machine);
  for (const ResidentTexture& texture : resident_textures(snapshot)) {
    if (texture.levels.back().level > 3)
      decode_level(snapshot.machine.tmus[texture.tmu], texture.shape, false, texture.levels.back());
  }
  recreate_machine(snapshot.machine, [](const Call&) {});
}

void play_calls(Bytes input) {
  CallMaker maker(input);
  const Api api = maker.below(2) == 0 ? Api::kGlide3 : Api::kGlide2;
  const Board board{maker.below(2) == 0 ? Chip::kVoodoo2 : Chip::kVoodoo1, 1 + int(maker.below(3)),
                    uint32_t((1 + maker.below(4)) * kMebibyte)};
  const Machine start = start_of(api, board);
  Voodoo reference(api, board, make_rasterizer({.reference = true})), fast(api, board, make_rasterizer({.threads = 1}));
  reference.restore(start);
  fast.restore(start);
  Provenance provenance(start);
  Linter linter(start);
  StandInDriver driver(start);

  for (uint64_t number = 0; number < kMostCalls && !maker.is_used_up(); ++number) {
    const Buffer message = maker.next(api);
    Call call;
    BlobNumbers blobs;
    // The window stays small, or each input would take seconds.
    if (message.empty() || (decode_call(api, message, call, blobs), call.function() == Function::grSstVidMode))
      continue;
    call_text_for(api).format(call);
    require(reference.execute(call).result == fast.execute(call).result, "both paths give the same result");
    provenance.follow(reference.state(), call, number);
    linter.check(call, number, 0);
    driver.take(call);
  }
  for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
    require(reference.machine().buffers[name] == fast.machine().buffers[name], "both paths draw the same pixels");
  require(reference.machine().counters == fast.machine().counters, "both paths count the same");
  analyse({reference.machine(), provenance});
}

std::vector<Buffer> call_seeds() {
  std::mt19937 random(1);
  std::vector<Buffer> seeds(100, Buffer(1000));
  for (Buffer& seed : seeds) {
    for (std::byte& each : seed) each = static_cast<std::byte>(random());
  }
  return seeds;
}

}  // namespace

const Target kCallsTarget{"calls", play_calls, call_seeds};

}  // namespace glidetrace::fuzz
