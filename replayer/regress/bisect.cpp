#include "replayer/regress/bisect.h"

#include <algorithm>

#include "replayer/output/abridged_call.h"
#include "replayer/regress/blame.h"
#include "replayer/regress/whole_trace.h"

namespace glidetrace {
namespace {

// Also gives the buffer that each side makes that frame in.
Bisection find_differing_frame(const std::array<PlaybackSource, 2>& sources, int tolerance,
                               const std::function<void(const TraceReader&)>& on_frame,
                               std::array<BufferName, 2>& shown) {
  using Verdict = Bisection::Verdict;
  std::array<Playback, 2> sides{Playback(sources[0]), Playback(sources[1])};
  sides[1].keep_warnings_out_of_log();
  for (Bisection result;; ++result.frame) {
    for (const size_t side : {0, 1}) {
      if (const Call* end = sides[side].step_frame()) {
        shown[side] = end->kind() == Kind::kSwap ? BufferName::kBack : BufferName::kFront;
        result.frames[side] = sides[side].buffer(BufferName::kFront);
      } else {
        sides[side].catch_up();
        require_whole_trace(sides[side].reader());
        result.frames[side].reset();
      }
    }
    const auto& [a, b] = result.frames;
    if (!a && !b) return result;
    if (!a || !b) {
      result.verdict = Verdict::kFrameMissing;
    } else if (a->size() != b->size()) {
      result.verdict = Verdict::kSizesDiffer;
    } else if (result.mismatch = find_mismatch(*a, *b, tolerance); !result.mismatch.empty()) {
      result.verdict = Verdict::kPixelsDiffer;
    }
    if (result.verdict != Verdict::kSame) return result;
    on_frame(sides[0].reader());
  }
}

std::vector<StateValue> summary_of_state(const Machine& machine) {
  const Window& window = machine.window;
  Voodoo fresh(machine.api, machine.board, nullptr);
  fresh.diagnostics().keep_out_of_log();
  fresh.execute(make_call(machine.api, Function::grSstWinOpen,
                          {0, window.resolution, window.refresh, window.color_format, window.origin,
                           window.color_buffers, window.aux_buffers}));
  const std::vector<StateValue> initial = state_values(fresh.state());
  std::vector<StateValue> summary = formulas(machine);
  for (const StateValue& value : state_values(machine)) {
    const auto first = std::ranges::find(initial, value.name, &StateValue::name);
    if (first == initial.end() || first->text != value.text) summary.push_back(value);
  }
  return summary;
}

struct DrawAndMachine {
  BlamedDraw draw;
  Machine machine;
};

// A driver cannot go back, so this starts again.
DrawAndMachine look_at_draw(const PlaybackSource& source, uint64_t number, BufferName shown) {
  Playback playback(source);
  playback.keep_warnings_out_of_log();
  while (playback.reader().calls_read() < number && playback.step() != nullptr) continue;
  BlamedDraw draw{.call = number, .before = playback.buffer(shown)};
  Machine machine = playback.state();
  draw.state = state_values(machine);
  draw.summary = summary_of_state(machine);
  const Call* call = playback.step();
  if (call == nullptr) throw Error("{} changed while it was read", to_utf8(source.trace));
  draw.text = abridged_call_text(machine.api, *call);
  draw.after = playback.buffer(shown);
  return {std::move(draw), std::move(machine)};
}

bool same_texture_memory(const TextureMemory& a, const TextureMemory& b) {
  std::array<Buffer, 2> bytes{Buffer(std::min(a.size(), b.size())), Buffer(std::min(a.size(), b.size()))};
  a.read(0, bytes[0]);
  b.read(0, bytes[1]);
  return bytes[0] == bytes[1];
}

std::vector<std::string> differing_memory_of(const Machine& a, const Machine& b) {
  std::vector<std::string> names;
  for (size_t i = 0; i < std::min(a.tmus.size(), b.tmus.size()); ++i) {
    const Tmu& one = a.tmus[i];
    const Tmu& other = b.tmus[i];
    if (!same_texture_memory(one.memory, other.memory)) names.push_back(fmt::format("the texture memory of TMU {}", i));
    if (one.palette != other.palette) names.push_back(fmt::format("the palette of TMU {}", i));
    if (one.ncc_colors != other.ncc_colors) names.push_back(fmt::format("the NCC tables of TMU {}", i));
  }
  if (a.fog_table != b.fog_table) names.emplace_back("the fog table");
  const PixelBuffer& aux = a.buffers[BufferName::kAux];
  const PixelBuffer& other_aux = b.buffers[BufferName::kAux];
  if (aux.size() == other_aux.size() && !find_mismatch(aux, other_aux, 0).empty())
    names.emplace_back("the depth or alpha buffer");
  return names;
}

}  // namespace

Bisection bisect(const std::array<PlaybackSource, 2>& sources, int tolerance,
                 const std::function<void(const TraceReader&)>& on_frame) {
  std::array<BufferName, 2> shown{};
  Bisection result = find_differing_frame(sources, tolerance, on_frame, shown);
  if (result.verdict != Bisection::Verdict::kPixelsDiffer) return result;

  const bool one_trace = sources[0].trace == sources[1].trace;
  const DrawPair calls = [&] {
    FrameWalk a(sources[0], result.frame, shown[0]);
    FrameWalk b(sources[1], result.frame, shown[1]);
    return one_trace ? blame_in_step(a, b, result.mismatch, tolerance) : blame_by_history(a, b, result.mismatch);
  }();
  std::vector<Machine> machines;
  for (const size_t side : {0, 1}) {
    if (!calls[side]) continue;
    DrawAndMachine seen = look_at_draw(sources[side], *calls[side], shown[side]);
    result.draws[side] = std::move(seen.draw);
    machines.push_back(std::move(seen.machine));
  }
  if (!one_trace && machines.size() == 2) result.differing_memory = differing_memory_of(machines[0], machines[1]);
  return result;
}

}  // namespace glidetrace
