// A patience diff: keys that occur once on each side are the anchors. Between them the longest common subsequence is
// found a window at a time.
#include "replayer/compare/align.h"

#include <algorithm>
#include <unordered_map>

namespace glidetrace {
namespace {

constexpr size_t kAlignWindow = 256;
constexpr int kMaxAnchorDepth = 8;

// Some of a sequence's items, by their places in it.
using ItemPlaces = std::span<const size_t>;

std::vector<AlignedPair> longest_rising_run(const std::vector<AlignedPair>& pairs) {
  std::vector<size_t> ends;  // of the best run of each length
  std::vector<size_t> previous(pairs.size());
  for (size_t i = 0; i < pairs.size(); ++i) {
    const auto place = std::ranges::partition_point(ends, [&](size_t end) { return pairs[end].b < pairs[i].b; });
    if (place != ends.begin()) previous[i] = place[-1];
    (place == ends.end() ? ends.emplace_back() : *place) = i;
  }
  std::vector<AlignedPair> run(ends.size());
  for (size_t length = run.size(), i = ends.empty() ? 0 : ends.back(); length > 0; i = previous[i])
    run[--length] = pairs[i];
  return run;
}

class KeyAligner {
 public:
  KeyAligner(std::span<const uint64_t> a, std::span<const uint64_t> b) : a_(a), b_(b) {}

  std::vector<AlignedPair> run() {
    align({0, 0}, {a_.size(), b_.size()}, 0);
    return std::move(pairs_);
  }

 private:
  void align(AlignedPair from, AlignedPair to, int depth) {
    const auto both_have_items = [&] { return from.a < to.a && from.b < to.b; };
    while (both_have_items() && a_[from.a] == b_[from.b]) pairs_.push_back({from.a++, from.b++});
    const size_t end = to.a;
    while (both_have_items() && a_[to.a - 1] == b_[to.b - 1]) to = {to.a - 1, to.b - 1};
    if (both_have_items()) align_middle(from, to, depth);
    while (to.a < end) pairs_.push_back({to.a++, to.b++});
  }

  void align_middle(AlignedPair from, AlignedPair to, int depth) {
    struct Tally {
      size_t in_a = 0;
      size_t in_b = 0;
      size_t place_in_b = 0;
    };
    std::unordered_map<uint64_t, Tally> tallies;
    for (size_t i = from.a; i < to.a; ++i) ++tallies[a_[i]].in_a;
    std::vector<size_t> shared_a;
    std::vector<size_t> shared_b;
    for (size_t i = from.b; i < to.b; ++i) {
      const auto found = tallies.find(b_[i]);
      if (found == tallies.end()) continue;
      ++found->second.in_b;
      found->second.place_in_b = i;
      shared_b.push_back(i);
    }
    std::vector<AlignedPair> unique;
    for (size_t i = from.a; i < to.a; ++i) {
      const Tally& tally = tallies[a_[i]];
      if (tally.in_b > 0) shared_a.push_back(i);
      if (tally.in_a == 1 && tally.in_b == 1) unique.push_back({i, tally.place_in_b});
    }
    const std::vector<AlignedPair> anchors = longest_rising_run(unique);
    // A few anchors among much that repeats may be items that moved.
    const bool anchors_are_rare = anchors.size() * 8 < std::min(shared_a.size(), shared_b.size());
    if (anchors.empty() || anchors_are_rare || depth == kMaxAnchorDepth) return align_in_windows(shared_a, shared_b);
    for (const AlignedPair anchor : anchors) {
      align(from, anchor, depth + 1);
      pairs_.push_back(anchor);
      from = {anchor.a + 1, anchor.b + 1};
    }
    align(from, to, depth + 1);
  }

  // Trusts only the first half of each window, whose end cuts through matches.
  void align_in_windows(ItemPlaces a, ItemPlaces b) {
    while (!a.empty() && !b.empty()) {
      const size_t rows = std::min(a.size(), kAlignWindow);
      const size_t columns = std::min(b.size(), kAlignWindow);
      std::vector<uint16_t> table((rows + 1) * (columns + 1));
      const auto common = [&](size_t i, size_t j) -> uint16_t& { return table[i * (columns + 1) + j]; };
      const auto same = [&](size_t i, size_t j) { return a_[a[i]] == b_[b[j]]; };
      for (size_t i = rows; i-- > 0;) {
        for (size_t j = columns; j-- > 0;) {
          common(i, j) = same(i, j) ? uint16_t(common(i + 1, j + 1) + 1) : std::max(common(i + 1, j), common(i, j + 1));
        }
      }
      size_t i = 0;
      size_t j = 0;
      while (i < (a.size() > rows ? rows / 2 : rows) && j < (b.size() > columns ? columns / 2 : columns)) {
        if (same(i, j)) {
          pairs_.push_back({a[i++], b[j++]});
          continue;
        }
        const int gain = common(i + 1, j) - common(i, j + 1);
        ++(gain > 0 || (gain == 0 && a.size() - i >= b.size() - j) ? i : j);
      }
      a = a.subspan(i);
      b = b.subspan(j);
    }
  }

  std::span<const uint64_t> a_;
  std::span<const uint64_t> b_;
  std::vector<AlignedPair> pairs_;
};

}  // namespace

std::vector<AlignedPair> align_keys(std::span<const uint64_t> a, std::span<const uint64_t> b) {
  return KeyAligner(a, b).run();
}

}  // namespace glidetrace
