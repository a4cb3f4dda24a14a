#include "tests/fuzz/other_call_maker.h"

#include <map>

#include "tests/fuzz/encoded.h"
#include "tests/iris/random_calls.h"
#include "tests/iris/random_programs.h"
#include "tests/redline/random_programs.h"

namespace glidetrace::fuzz {
namespace {

// Windows stay small, or each input would take seconds.
constexpr uint32_t kLargestSide = 100;
constexpr uint32_t kWildPercent = 6;
constexpr size_t kMostCalls = 100;

bool sizes_a_window(const Call& call) {
  return iris::function_of(call) >= iris::Function::winposition && iris::function_of(call) <= iris::Function::fudge;
}

}  // namespace

Header OtherCallMaker::header() const { return is_iris_ ? iris::small_screen_header() : redline::small_v2000_header(); }

const OtherCallMaker::Opening& OtherCallMaker::made_opening() const {
  static std::map<std::pair<bool, uint32_t>, Opening> all;
  Opening& its = all[{is_iris_, opening_seed_}];
  if (its.state) return its;
  const std::unique_ptr<Gpu> gpu = make_gpu(header(), {.reference = true});
  for (const OwnedCall& call : (is_iris_ ? iris::tame_program : redline::tame_program)(header(), opening_seed_, 0)) {
    its.messages.push_back(encoded(*call));
    gpu->execute(*call);
  }
  its.state = gpu->finished().copy();
  return its;
}

std::vector<Buffer> OtherCallMaker::calls() {
  const auto source = [&](uint32_t limit) { return below(limit); };
  iris::RandomIrisCalls random(source, kWildPercent);
  std::vector<Buffer> messages;
  while (messages.size() < kMostCalls && input_.remaining_bytes() > 0) {
    const OwnedCall made = is_iris_ ? random.make(iris::function_of(*random.pick(iris::kFamily.signatures)), {})
                                    : redline::any_call(source, kWildPercent);
    Call call = *made;
    if (sizes_a_window(call)) {
      for (uint32_t& each : call.arguments) each %= kLargestSide;
    }
    const uint32_t way = below(16);
    call.is_stored = is_iris_ && way == 13;
    call.depth = way == 14 ? uint8_t(below(256)) : 0;
    call.ends_frame = way == 15;
    if (call.signature->answers && below(2) == 1) call.answer = {below(4), {}};
    messages.push_back(encoded(call));
  }
  return messages;
}

}  // namespace glidetrace::fuzz
