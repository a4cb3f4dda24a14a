#include "format/trace/vertex_pool.h"

#include <protozero/pbf_writer.hpp>

#include <algorithm>
#include <numeric>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/trace/byte_planes.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr std::array<std::byte, 4 * kFieldCount> kZeros{};
constexpr size_t kLongestVarint = 3;  // of a distance or of changes
constexpr int kMostPositionBits = 16;
constexpr size_t kPositionWords = 2;  // x and y come first

// With the width fixed, a vertex is compared or copied in a few instructions.
template <class Work, size_t... kIndex>
void with_width(size_t width, Work work, std::index_sequence<kIndex...> /*all*/) {
  ((width == kIndex + 1 ? work(std::integral_constant<size_t, kIndex + 1>()) : void()), ...);
}

template <class Work>
void with_width(size_t width, Work work) {
  with_width(width, work, std::make_index_sequence<kFieldCount>());
}

using Words [[gnu::vector_size(16)]] = uint32_t;
using Floats [[gnu::vector_size(16)]] = float;

// A bit for each word that differs.
template <size_t kWidth>
[[gnu::always_inline]] inline uint32_t changed_words(const std::byte* a, const std::byte* b) {
  uint32_t same = 0;
#ifdef __SSE2__
  if constexpr (kWidth >= 4) {
#pragma GCC unroll 5
    for (size_t done = 0; done < kWidth; done += 4) {
      const size_t word = std::min(done, kWidth - 4);
      same |= uint32_t(_mm_movemask_ps(__m128(load<Words>(a + 4 * word) == load<Words>(b + 4 * word)))) << word;
    }
    return same ^ ((1U << kWidth) - 1);
  }
#endif
  for (size_t word = 0; word < kWidth; ++word)
    same |= uint32_t{load<uint32_t>(a + 4 * word) == load<uint32_t>(b + 4 * word)} << word;
  return same ^ ((1U << kWidth) - 1);
}

// With no branch between one byte and two, which the processor could not foresee. It may write one byte too many.
[[gnu::always_inline]] inline char* append_varint(char* to, uint32_t value) {
  if (value >> 14 != 0) [[unlikely]]
    return to + protozero::add_varint_to_buffer(to, value);
  const uint32_t high = value >> 7, is_long = high != 0 ? 1 : 0;
  to[0] = static_cast<char>(value | is_long << 7);
  to[1] = static_cast<char>(high);
  return to + 1 + is_long;
}

// Where a float with 11 bits of mantissa gives a value when it is multiplied by its scale, that takes the value's
// place, and the result has all bits set. Titles multiply texture coordinates by q, and those of tiles and sprites are
// round.
Words take_round_ratios(Words& values, Floats scales) {
  constexpr uint32_t kDropped = 0xFFF, kExponent = 0x7F800000;
  const Words ratios = (Words(Floats(values) / scales) + kDropped / 2) & ~kDropped;
  const auto found = Words((Words(Floats(ratios) * scales) == values) & ((values & kExponent) != kExponent));
  values ^= (values ^ ratios) & found;
  return found;
}

[[noreturn]] void throw_malformed() { throw Error("a vertex pool is malformed"); }

}  // namespace

void VertexPoolEncoder::add(Bytes words, size_t draws, size_t stride) {
  const size_t size = vertex_size_, each = uint32_t(words.size()) / uint32_t(size);
  if (vertices_.size() < count_ + draws * each) vertices_.resize(2 * (count_ + draws * each));
  const std::byte** const added = vertices_.data() + std::exchange(count_, count_ + draws * each);
  for (size_t corner = 0; corner < each; ++corner) {
    for (size_t draw = 0; draw < draws; ++draw) added[draw * each + corner] = &words[corner * size] + draw * stride;
  }
}

uint32_t VertexPoolEncoder::words_worth_scaling() const {
  constexpr size_t kTries = 16;
  uint32_t words = 0;
  for (size_t word = fields_.slot(Field::kS0); fields_.has(Field::kQ) && word < fields_.size(); ++word) {
    size_t found = 0;
    for (size_t i = 0; i < kTries; ++i) {
      const std::byte* vertex = vertices_[i * count_ / kTries];
      const auto value = load<uint32_t>(vertex + 4 * word);
      Words values{value};
      take_round_ratios(values, Floats{} + load<float>(vertex + 4 * fields_.slot(Field::kQ)));
      found += values[0] != value ? 1 : 0;
    }
    if (found >= kTries / 4) words |= 1U << word;
  }
  return words;
}

// The model is the last vertex at the same x and y, or else the one before. Each step here is a load that waits for the
// last, and the processor overlaps more vertices in short loops.
[[gnu::noinline]] void VertexPoolEncoder::find_models() {
  const std::span vertices = std::span(vertices_).first(count_);
  const int bits = std::min(int(std::bit_width(count_)) + 2, kMostPositionBits);
  last_at_position_.assign(size_t{1} << bits, 0);
  const std::span last_at_position = last_at_position_;
  const std::span between = between_;
  for (size_t vertex = 1; vertex < vertices.size(); ++vertex) {
    uint16_t& last = last_at_position[size_t(load<uint64_t>(vertices[vertex]) * 0x9E3779B97F4A7C15 >> (64 - bits))];
    between[vertex] = static_cast<uint16_t>(vertex - 1 - std::exchange(last, static_cast<uint16_t>(vertex)));
  }
  for (size_t vertex = 1; vertex < vertices.size(); ++vertex) {
    const bool is_there = load<uint64_t>(vertices[vertex - 1 - between[vertex]]) == load<uint64_t>(vertices[vertex]);
    between[vertex] &= static_cast<uint16_t>(-int{is_there});
  }
}

template <size_t kWidth>
[[gnu::noinline]] VertexPoolEncoder::Ends VertexPoolEncoder::compare_with_models() {
  Ends next{distances_.data(), changes_.data(), changed_.data()};
  const auto note = [&next](const std::byte* words, uint32_t distance, uint32_t changes) {
    next.distances = append_varint(next.distances, distance);
    if constexpr (kWidth <= 7) {
      *next.changes++ = static_cast<char>(changes);
    } else {
      next.changes = append_varint(next.changes, changes);
    }
    *next.changed = {words, changes};
    next.changed += changes != 0 ? 1 : 0;
  };
  const std::span vertices = std::span(vertices_).first(count_);
  const std::span between = between_;
  note(vertices[0], 0, changed_words<kWidth>(kZeros.data(), vertices[0]));
  for (size_t vertex = 1; vertex < vertices.size(); ++vertex) {
    const uint32_t distance = between[vertex] + 1U;
    note(vertices[vertex], distance, changed_words<kWidth>(vertices[vertex - distance], vertices[vertex]));
  }
  return next;
}

// Each word is stored, and those that are not wanted are then overwritten.
template <size_t kWidth>
[[gnu::noinline]] VertexPoolEncoder::ColumnEnds VertexPoolEncoder::fill_columns(std::span<const Changed> changed) {
  std::array<uint32_t*, kWidth> ends;
#pragma GCC unroll 20
  for (size_t word = 0; word < kWidth; ++word) ends[word] = columns_[word].data();
  for (const auto [vertex, changes] : changed) {
#pragma GCC unroll 20
    for (size_t word = 0; word < kWidth; ++word) {
      *ends[word] = load<uint32_t>(vertex + 4 * word);
      ends[word] += changes >> word & 1;
    }
  }
  ColumnEnds all{};
#pragma GCC unroll 20
  for (size_t word = 0; word < kWidth; ++word) all[word] = ends[word];
  return all;
}

Bytes VertexPoolEncoder::scale_column(std::span<const Changed> changed, size_t word) {
  using FourBytes [[gnu::vector_size(4)]] = uint8_t;
  const size_t scale_at = 4 * fields_.slot(Field::kQ);
  float* const scales = scales_.data();
  size_t count = 0;
  for (const auto [vertex, changes] : changed) {
    scales[count] = load<float>(vertex + scale_at);
    count += changes >> word & 1;
  }
  const MutableBytes column = std::as_writable_bytes(std::span(columns_[word]));
  const MutableBytes scalings = scalings_;
  for (size_t i = 0; i < count; i += 4) {
    auto values = load<Words>(&column[4 * i]);
    const Words found = take_round_ratios(values, load<Floats>(bytes_of(scales[i]).data()));
    store(&column[4 * i], values);
    store(&scalings[i], __builtin_convertvector(found & 1, FourBytes));
  }
  return scalings.first(count);
}

void VertexPoolEncoder::take(std::string& batch) {
  const size_t width = fields_.size();
  if (const size_t room = round_up<size_t>(count_, 4); changed_.size() < room) {
    distances_.resize(room * kLongestVarint);
    changes_.resize(room * kLongestVarint);
    between_.resize(room);
    changed_.resize(room);
    for (size_t word = 0; word < width; ++word) columns_[word].resize(room);
    scales_.resize(room);
    scalings_.resize(room);
  }
  const DefaultFloatMode float_mode;
  const uint32_t scaled_words = words_worth_scaling();
  find_models();
  Ends ends;
  ColumnEnds column_ends{};
  with_width(width, [&](auto fixed) {
    ends = compare_with_models<fixed()>();
    column_ends = fill_columns<fixed()>({changed_.data(), ends.changed});
  });

  protozero::pbf_writer parent(batch);
  protozero::pbf_writer out(parent, wire::batch::kPool);
  out.add_uint32(wire::pool::kFields, fields_.bits());
  out.add_uint32(wire::pool::kCount, static_cast<uint32_t>(count_));
  out.add_uint32(wire::pool::kScaled, scaled_words);
  wire::add_bytes(out, wire::pool::kDistance, std::as_bytes(std::span(distances_.data(), ends.distances)));
  wire::add_bytes(out, wire::pool::kChanges, std::as_bytes(std::span(changes_.data(), ends.changes)));
  for (size_t word = 0; word < width; ++word) {
    const std::span column(columns_[word].data(), column_ends[word]);
    const Bytes scalings =
        (scaled_words >> word & 1) != 0 ? scale_column({changed_.data(), ends.changed}, word) : Bytes();
    if (word < kPositionWords) std::adjacent_difference(column.begin(), column.end(), column.begin());
    protozero::add_varint_to_buffer(&batch, wire::delimited(wire::pool::kPlanes));
    protozero::add_varint_to_buffer(&batch, column.size_bytes() + scalings.size());
    batch.resize(batch.size() + column.size_bytes());
    split_into_planes(column, std::as_writable_bytes(std::span(batch)).last(column.size_bytes()));
    batch += as_text(scalings);
  }
  count_ = 0;
}

VertexPool::VertexPool(Bytes message) {
  size_t width = 0;
  for (protozero::pbf_reader in = wire::message(message); in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::pool::kFields): fields_ = FieldSet(in.get_uint32()); break;
      case wire::varint(wire::pool::kCount): count_ = in.get_uint32(); break;
      case wire::delimited(wire::pool::kDistance): distances_ = as_text(wire::get_bytes(in)); break;
      case wire::delimited(wire::pool::kChanges): changes_ = as_text(wire::get_bytes(in)); break;
      case wire::varint(wire::pool::kScaled): scaled_words_ = in.get_uint32(); break;
      case wire::delimited(wire::pool::kPlanes): has_planes_ = true; [[fallthrough]];
      case wire::delimited(wire::pool::kColumn): columns_[width++ % kFieldCount] = wire::get_bytes(in); break;
      default: in.skip();
    }
  }
  if (width == 0 || width > kFieldCount || width != fields_.size() || count_ > distances_.size()) throw_malformed();
  if (scaled_words_ != 0 && (!has_planes_ || !fields_.has(Field::kQ))) throw_malformed();
  vertex_size_ = 4 * width;
}

void VertexPool::join_columns(std::vector<uint32_t>& joined) {
  size_t bytes = 0;
  for (const Bytes planes : columns_) bytes += planes.size();
  if (joined.size() < bytes / 4) joined.resize(bytes / 4);
  std::span<uint32_t> rest = joined;
  for (size_t word = 0; word < fields_.size(); ++word) {
    const size_t count = columns_[word].size() / (4 + (scaled_words_ >> word & 1));
    const std::span column = std::exchange(rest, rest.subspan(count)).first(count);
    join_planes(columns_[word].first(4 * count), column);
    if (word < kPositionWords) std::partial_sum(column.begin(), column.end(), column.begin());
    scalings_[word] = columns_[word].subspan(4 * count);
    columns_[word] = std::as_bytes(column);
  }
}

template <size_t kWidth>
[[gnu::noinline]] void VertexPool::unpack_to(std::byte* words) const {
  constexpr size_t kSize = 4 * kWidth;
  const char* next_distance = distances_.data();
  const char* next_changes = changes_.data();
  const char* const distances_end = next_distance + distances_.size();
  const char* const changes_end = next_changes + changes_.size();
  std::array<const std::byte*, kWidth> next_word, last_word, next_scaling;
  for (size_t word = 0; word < kWidth; ++word) {
    next_word[word] = columns_[word].data();
    last_word[word] = next_word[word] + columns_[word].size() / 4 * 4;
    next_scaling[word] = scalings_[word].data();
  }
  const uint32_t scaled_words = scaled_words_;
  const size_t scale_at = 4 * fields_.slot(Field::kQ);
  for (uint32_t vertex = 0, count = count_; vertex < count; ++vertex, words += kSize) {
    const uint64_t distance = wire::next_varint(next_distance, distances_end);
    const uint64_t changed = wire::next_varint(next_changes, changes_end);
    if (distance > vertex || changed >> kWidth != 0) throw_malformed();
    std::memcpy(words, distance == 0 ? kZeros.data() : words - distance * kSize, kSize);
    if (changed == 0) continue;
    for (uint64_t rest = changed; rest != 0; rest &= rest - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(rest));
      if (next_word[word] == last_word[word]) throw_malformed();
      std::memcpy(words + 4 * word, std::exchange(next_word[word], next_word[word] + 4), 4);
    }
    for (uint64_t rest = changed & scaled_words; rest != 0; rest &= rest - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(rest));
      if (*next_scaling[word]++ != std::byte{0})
        store(words + 4 * word, load<float>(words + 4 * word) * load<float>(words + scale_at));
    }
  }
}

MutableBytes VertexPool::unpack(MutableBytes storage, std::vector<uint32_t>& scratch) {
  const DefaultFloatMode float_mode;  // A driver in this process may have set another.
  if (has_planes_) join_columns(scratch);
  with_width(vertex_size_ / 4, [&](auto width) { unpack_to<width()>(storage.data()); });
  words_ = storage.first(count_ * vertex_size_);
  return storage.subspan(words_.size());
}

}  // namespace glidetrace
