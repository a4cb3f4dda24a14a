// Words, as a title may issue them, through the Verite's decoder to both of its paths.
#include "backend/verite/verite_gpu.h"
#include "format/redline/command_words.h"
#include "tests/fuzz/encoded.h"
#include "tests/fuzz/targets.h"
#include "tests/redline/random_programs.h"

namespace glidetrace::fuzz {
namespace {

using redline::VeriteGpu;

const GpuState& opened_verite() {
  static const std::unique_ptr<GpuState> state = [] {
    const std::unique_ptr<Gpu> gpu = make_gpu(redline::small_v2000_header(), {.threads = 1});
    for (const OwnedCall& call : redline::tame_program({}, 0, 0)) gpu->execute(*call);
    return gpu->finished().copy();
  }();
  return *state;
}

// The first byte says how many words a buffer has.
void issue_words(Bytes input) {
  if (input.empty()) return;
  static VeriteGpu reference(redline::machine_of(opened_verite()).board, {.reference = true});
  static VeriteGpu fast(reference.state().board, {.threads = 1});
  reference.restore(opened_verite());
  fast.restore(opened_verite());
  const size_t most = std::to_integer<size_t>(input[0]) + 1;
  const auto run = [](const Call& command) {
    Call stored;
    BlobNumbers blobs;
    const Buffer message = encoded(command);
    decode_call(redline::kFamily, message, stored, blobs);
    require(same_request(stored, command), "a trace holds each command as it is");
    reference.execute(command);
    fast.execute(command);
  };
  redline::Fifo fifo;
  for (Bytes rest = input.subspan(1); rest.size() >= 4;) {
    std::vector<uint32_t> words(std::min(most, rest.size() / 4));
    std::memcpy(words.data(), rest.data(), 4 * words.size());
    rest = rest.subspan(4 * words.size());
    fifo.issue(words, {{.starts_command = words[0] % 8 == 0}}, run);
  }
  fifo.cut_off(run);
  require(same_bytes(reference.finished().memory, fast.finished().memory), "both paths draw the same pixels");
}

std::vector<Buffer> word_seeds() {
  constexpr size_t kWordsInSeed = 60;
  std::vector<Buffer> seeds;
  std::vector<uint32_t> words;
  for (const OwnedCall& call : redline::tame_program({}, 0, 4)) {
    if (call->kind() != Kind::kTexture) redline::write_command(*call, words);
    if (words.size() < kWordsInSeed) continue;
    append(seeds.emplace_back(1, std::byte{255}), std::as_bytes(std::span(words)));
    words.clear();
  }
  return seeds;
}

}  // namespace

const Target kWordsTarget{"words", issue_words, word_seeds};

}  // namespace glidetrace::fuzz
