#include "replayer/compare/pairing.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "format/base/error.h"

namespace glidetrace {
namespace {

using SourceKind = PictureSource::Kind;
using Sources = std::array<PictureSource*, 2>;

// Enough of a picture to tell it from the next frame, whatever its size.
class Likeness {
 public:
  explicit Likeness(const std::optional<Image>& image) {
    constexpr Size kSize{160, 120};
    if (!image || image->pixels.empty()) return;
    size_ = image->size;
    for (const Samples samples : shrunk(*image, kSize).pixels) {
      for (const uint16_t sample : samples)
        samples_.push_back(static_cast<uint16_t>(image->is_deep ? sample : sample * kDeepStep));
    }
  }

  // One whose size fits is nearer than any whose size does not.
  uint64_t distance(const Likeness& other) const {
    constexpr uint64_t kMisfit = uint64_t{1} << 48;
    if (samples_.empty() || other.samples_.empty()) return 2 * kMisfit;
    const bool fits = is_multiple_of(size_, other.size_) || is_multiple_of(other.size_, size_);
    return std::transform_reduce(samples_.begin(), samples_.end(), other.samples_.begin(), fits ? 0 : kMisfit,
                                 std::plus(), [](int a, int b) { return static_cast<uint64_t>(std::abs(a - b)); });
  }

 private:
  Size size_;
  std::vector<uint16_t> samples_;
};

// Those without a number come first.
size_t count_unnumbered(const PictureSource& source) {
  size_t count = 0;
  while (count < source.size() && !source.label(count).number) ++count;
  return count;
}

bool is_numbered(const PictureSource& source) { return 2 * count_unnumbered(source) <= source.size(); }

std::optional<uint64_t> first_number(const PictureSource& source) {
  const size_t first = count_unnumbered(source);
  return first < source.size() ? source.label(first).number : std::nullopt;
}

std::map<uint64_t, size_t> by_number(const PictureSource& source, uint64_t first) {
  std::map<uint64_t, size_t> indices;
  for (size_t i = count_unnumbered(source); i < source.size(); ++i) {
    const uint64_t number = source.label(i).number.value();
    if (number < first)
      throw Error("{} does not count from 1: it has {}", to_utf8(source.path()), source.label(i).name);
    if (!indices.emplace(number - first, i).second) {
      throw Error("{} and {} have the same frame number; --pair order or --pair content needs none",
                  source.label(i - 1).name, source.label(i).name);
    }
  }
  return indices;
}

bool share_a_name(const PictureSource& a, const PictureSource& b) {
  std::set<std::string> names;
  for (size_t i = 0; i < a.size(); ++i) names.insert(a.label(i).name);
  for (size_t i = 0; i < b.size(); ++i) {
    if (names.contains(b.label(i).name)) return true;
  }
  return false;
}

// A folder that starts at 1 may just lack frame 0. Its first pictures tell.
bool counts_from_one(PictureSource& folder, PictureSource& other) {
  constexpr size_t kMostTried = 24;
  if (folder.kind() != SourceKind::kFolder || first_number(folder) != 1 || first_number(other) != 0) return false;
  const std::map<uint64_t, size_t> own = by_number(folder, 0), others = by_number(other, 0);
  const auto likeness_of = [&](uint64_t number) {
    return Likeness(others.contains(number) ? other.image(others.at(number)) : std::nullopt);
  };
  uint64_t from_zero = 0, from_one = 0;
  Likeness before = likeness_of(0);
  for (uint64_t number = 1; number <= kMostTried && own.contains(number) && others.contains(number); ++number) {
    const Likeness file(folder.image(own.at(number)));
    from_one += file.distance(before);
    from_zero += file.distance(before = likeness_of(number));
  }
  return from_one != from_zero ? from_one < from_zero : own.size() == others.size();
}

Pairing choose_pairing(PictureSource& a, PictureSource& b) {
  const auto count = [&](SourceKind kind) { return std::ranges::count(std::array{a.kind(), b.kind()}, kind); };
  if (count(SourceKind::kFile) > 0) return count(SourceKind::kFile) == 2 ? Pairing::kOrder : Pairing::kContent;
  const bool has_trace = count(SourceKind::kTrace) > 0;
  if (!has_trace && share_a_name(a, b)) return Pairing::kName;
  if (!is_numbered(a) || !is_numbered(b)) return has_trace ? Pairing::kContent : Pairing::kOrder;
  // Such numbers are times of day, say.
  const auto lies_beyond = [](const PictureSource& folder, const PictureSource& trace) {
    return folder.kind() == SourceKind::kFolder && trace.kind() == SourceKind::kTrace &&
           first_number(folder) > trace.size();
  };
  if (lies_beyond(a, b) || lies_beyond(b, a)) return Pairing::kContent;
  return counts_from_one(a, b) || counts_from_one(b, a) ? Pairing::kFromOne : Pairing::kNumber;
}

// `key_of` gives the label of each picture of a side.
template <class KeyOf>
std::vector<PicturePair> pair_by_labels(const Sources& sources, KeyOf key_of) {
  std::map<PictureLabel, PicturePair> found;
  for (const size_t side : {0, 1}) {
    for (size_t i = 0; i < sources[side]->size(); ++i) {
      const PictureLabel label = key_of(*sources[side], i);
      PicturePair& pair = found.try_emplace(label, PicturePair{label}).first->second;
      (side == 0 ? pair.a : pair.b) = i;
    }
  }
  std::vector<PicturePair> pairs;
  pairs.reserve(found.size());
  for (auto& [label, pair] : found) pairs.push_back(std::move(pair));
  return pairs;
}

// A file without a number or a partner, among files that have numbers.
void drop_strays(const Sources& sources, std::vector<PicturePair>& pairs) {
  for (const size_t side : {0, 1}) {
    if (!is_numbered(*sources[side])) continue;
    std::vector<std::string> names;
    std::erase_if(pairs, [&](const PicturePair& pair) {
      const bool is_stray = !pair.label.number && !(side == 0 ? pair.b : pair.a);
      if (is_stray) names.push_back(pair.label.name);
      return is_stray;
    });
    warn_of_skipped(sources[side]->path(), std::move(names), "no frame number is in the name");
  }
}

std::vector<PicturePair> pair_by_numbers(const Sources& sources, bool from_one) {
  const auto first_of = [&](const PictureSource& source) -> uint64_t {
    return from_one && source.kind() != SourceKind::kTrace && first_number(source) != 0 ? 1 : 0;
  };
  for (const PictureSource* source : sources) {
    if (by_number(*source, first_of(*source)).empty() && source->kind() != SourceKind::kTrace)
      throw Error("{} has no frame number in a name to be paired by", to_utf8(source->path()));
  }
  return pair_by_labels(sources, [&](const PictureSource& source, size_t i) {
    const PictureLabel label = source.label(i);
    return label.number ? PictureLabel{*label.number - first_of(source)} : label;
  });
}

std::vector<PicturePair> pair_by_content(const Sources& sources, const std::optional<CallSet>& frames,
                                         const Progress& progress) {
  const size_t searched = sources[0]->kind() <= sources[1]->kind() ? 0 : 1;
  PictureSource &among = *sources[searched], &wanted = *sources[1 - searched];
  if (wanted.kind() == SourceKind::kTrace)
    throw Error("two traces are paired by their frame numbers, and not by content");
  std::vector<Likeness> likenesses;
  likenesses.reserve(wanted.size());
  for (size_t i = 0; i < wanted.size(); ++i) likenesses.emplace_back(wanted.image(i));
  std::vector<std::pair<uint64_t, size_t>> nearest(wanted.size(), {kEndless, 0});
  for (size_t i = 0; i < among.size(); ++i) {
    const std::optional<uint64_t> number = among.label(i).number;
    if (frames && (!number || !frames->contains_frame(*number))) continue;
    const std::optional<Image> image = among.image(i);
    if (!image) break;
    const Likeness candidate(image);
    for (size_t each = 0; each < nearest.size(); ++each)
      nearest[each] = std::min(nearest[each], {likenesses[each].distance(candidate), i});
    progress(double(i + 1) / double(among.size()), i);
  }
  std::vector<PicturePair> pairs;
  for (size_t i = 0; i < nearest.size() && nearest[i].first != kEndless; ++i) {
    const size_t found = nearest[i].second;
    pairs.push_back(
        {{among.label(found).number, wanted.label(i).name}, searched == 0 ? found : i, searched == 0 ? i : found});
  }
  std::ranges::sort(pairs, {}, &PicturePair::label);
  return pairs;
}

std::vector<PicturePair> pair_in_order(const PictureSource& a, const PictureSource& b) {
  std::vector<PicturePair> pairs;
  for (size_t i = 0; i < std::max(a.size(), b.size()); ++i) {
    const auto index_in = [i](const PictureSource& source) {
      return i < source.size() ? std::optional(i) : std::nullopt;
    };
    const PictureSource& named = !index_in(b) || (index_in(a) && b.kind() == SourceKind::kTrace) ? a : b;
    pairs.push_back({{i, named.label(i).name}, index_in(a), index_in(b)});
  }
  return pairs;
}

}  // namespace

PicturePairs pair_pictures(PictureSource& a, PictureSource& b, Pairing how, const std::optional<CallSet>& frames,
                           const Progress& progress) {
  const Sources sources{&a, &b};
  PicturePairs result{how == Pairing::kAuto ? choose_pairing(a, b) : how};
  switch (result.how) {
    case Pairing::kContent: result.pairs = pair_by_content(sources, frames, progress); break;
    case Pairing::kOrder: result.pairs = pair_in_order(a, b); break;
    case Pairing::kName:
      if (a.kind() == SourceKind::kTrace || b.kind() == SourceKind::kTrace)
        throw Error("the frames of a trace have no names to be paired by");
      result.pairs = pair_by_labels(sources, [](const PictureSource& source, size_t i) { return source.label(i); });
      break;
    default: result.pairs = pair_by_numbers(sources, result.how == Pairing::kFromOne);
  }
  if (result.how != Pairing::kContent) drop_strays(sources, result.pairs);
  std::erase_if(result.pairs, [&](const PicturePair& pair) {
    return frames && (!pair.label.number || !frames->contains_frame(*pair.label.number));
  });
  return result;
}

}  // namespace glidetrace
