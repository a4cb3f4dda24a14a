#include "replayer/regress/blame.h"

#include <algorithm>

namespace glidetrace {
namespace {

// For a pixel, in place of the number of a step.
constexpr uint32_t kAgrees = 0xFFFFFFFF, kDifferedAtStart = kAgrees - 1;

// A blend that is right can make a difference no more than twice as large, and round it anew.
constexpr int kMostGainOfABlend = 2, kLeastGrowth = 9;

struct Suspect : Culprit {
  uint64_t touched = 0;  // of the watched pixels
};

void count_pixels(std::span<const uint32_t> causes, std::vector<Suspect>& suspects) {
  for (const uint32_t step : causes) {
    if (step < kDifferedAtStart) ++suspects[step].pixels;
  }
}

template <class Keep>
std::vector<Culprit> culprits_among(std::span<const Suspect> suspects, Keep keep) {
  std::vector<Culprit> culprits;
  std::ranges::copy_if(suspects, std::back_inserter(culprits), keep);
  return culprits;
}

// Noise strikes a few of a draw's pixels, here and there, and a fault most of them.
std::vector<Culprit> culprits_amid_noise(std::span<const Suspect> suspects) {
  constexpr uint64_t kFewest = 4, kEnough = 64;
  const auto is_thorough = [](const Suspect& each) {
    return 2 * each.pixels >= each.touched && each.pixels >= kFewest;
  };
  std::vector<Culprit> culprits = culprits_among(suspects, is_thorough);
  if (culprits.empty() && !suspects.empty()) culprits = {std::ranges::max(suspects, {}, &Suspect::pixels)};
  if (culprits.empty() || culprits[0].pixels == 0) return {};
  const uint64_t weighty = std::min(std::ranges::max(culprits, {}, &Culprit::pixels).pixels / 4, kEnough);
  const auto first = std::ranges::find_if(culprits, [&](const Culprit& each) { return each.pixels >= weighty; });
  std::rotate(culprits.begin(), first, first + 1);
  return culprits;
}

}  // namespace

std::vector<Culprit> blame(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps, const Mismatch& pixels,
                           int tolerance, bool is_noisy) {
  std::vector<Suspect> suspects;
  std::vector<uint32_t> since(pixels.size(), kAgrees), causes = since, last_seen = since;
  std::vector<int> distances(pixels.size());
  // Returns how many pixels it has looked at.
  const auto compare = [&](uint32_t step, DrawStep moved) {
    const bool covers = (moved[0] && a.covered()) || (moved[1] && b.covered());
    uint64_t touched = 0;
    for (const size_t side : {0, 1}) {
      for (const uint32_t i : moved[side] ? (side == 0 ? a : b).changed() : std::span<const uint32_t>()) {
        const std::optional<Samples> one = a.value(i), other = b.value(i);
        if (!one || !other || std::exchange(last_seen[i], step) == step) continue;
        ++touched;
        // Amid noise, a pixel differs once it is half as far off as it will be.
        const int distance = sample_distance(*one, *other);
        const bool grew = distance > kMostGainOfABlend * std::exchange(distances[i], distance) + kLeastGrowth;
        const bool agrees = distance <= std::max(tolerance, is_noisy ? pixels[i].distance / 2 : 0);
        if (agrees || since[i] == kAgrees) since[i] = causes[i] = agrees ? kAgrees : step;
        if (!agrees && (covers || (grew && a.tells_blending())) && step != kDifferedAtStart) causes[i] = step;
      }
    }
    return touched;
  };
  compare(kDifferedAtStart, {true, true});
  for (uint32_t step = 0; steps.empty() || step < steps.size(); ++step) {
    const DrawStep moves = steps.empty() ? DrawStep{true, true} : steps[step];
    Suspect suspect{{.draws_before = a.draws_passed()}};
    if ((moves[0] && !a.next_draw()) || (moves[1] && !b.next_draw())) break;
    suspect.calls = {moves[0] ? std::optional(a.call()) : std::nullopt,
                     moves[1] ? std::optional(b.call()) : std::nullopt};
    suspect.touched = compare(step, moves);
    suspects.push_back(suspect);
  }
  count_pixels(causes, suspects);
  if (is_noisy) return culprits_amid_noise(suspects);
  const uint32_t first = std::ranges::min(since);
  if (first < kDifferedAtStart && suspects[first].pixels == 0)
    suspects[first].pixels = std::ranges::count(since, first);
  return culprits_among(suspects, [](const Suspect& each) { return each.pixels > 0; });
}

void pass_steps(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps) {
  for (const size_t side : {0, 1})
    (side == 0 ? a : b).pass_draws(static_cast<uint64_t>(std::ranges::count_if(steps, [side](DrawStep step) {
      return step[side];
    })));
}

std::optional<DrawStretch> first_faulty_stretch(FrameWalk& a, FrameWalk& b, std::span<const DrawStep> steps,
                                                const Mismatch& pixels, int tolerance) {
  constexpr size_t kLooks = 12;
  const size_t length = steps.size() / kLooks + 1;
  const auto stretch_at = [&](size_t first) { return steps.subspan(first, std::min(length, steps.size() - first)); };
  std::vector<uint32_t> since(pixels.size(), kAgrees);
  const auto compare = [&](uint32_t step) {
    for (size_t i = 0; i < since.size(); ++i) {
      const std::optional<Samples> one = a.value(i), other = b.value(i);
      if (!one || !other || sample_distance(*one, *other) <= tolerance) {
        since[i] = kAgrees;
      } else if (since[i] == kAgrees) {
        since[i] = step;
      }
    }
  };
  compare(kDifferedAtStart);
  for (size_t first = 0; first < steps.size(); first += length) {
    pass_steps(a, b, stretch_at(first));
    compare(static_cast<uint32_t>(first));
  }
  const uint32_t first = std::ranges::min(since);
  if (first >= kDifferedAtStart) return std::nullopt;
  DrawStretch stretch{steps.first(first), stretch_at(first)};
  for (size_t i = 0; i < since.size(); ++i) {
    if (since[i] == first) stretch.pixels.push_back(pixels[i]);
  }
  return stretch;
}

std::vector<Culprit> blame_last_writers(FrameWalk& walk, const Mismatch& pixels) {
  std::vector<Suspect> suspects;
  std::vector<uint32_t> causes(pixels.size(), kDifferedAtStart);
  for (uint32_t step = 0; walk.next_draw(); ++step) {
    suspects.push_back({{{walk.call(), std::nullopt}, step}});
    for (const uint32_t i : walk.changed()) causes[i] = step;
  }
  count_pixels(causes, suspects);
  std::vector<Culprit> culprits = culprits_among(suspects, [](const Suspect& each) { return each.pixels > 0; });
  std::ranges::stable_sort(culprits, std::greater(), &Culprit::pixels);
  return culprits;
}

}  // namespace glidetrace
