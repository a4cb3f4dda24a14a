#include "format/trace/vertex_pool.h"

#include <protozero/pbf_writer.hpp>

#include <cmath>
#include <numeric>
#include <optional>

#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/trace/byte_planes.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr std::array<std::byte, 4 * kFieldCount> kZeros{};
constexpr size_t kLongestVarint = 5;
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

// A bit for each word that differs.
template <size_t kWidth>
[[gnu::always_inline]] inline uint32_t changed_words(const std::byte* a, const std::byte* b) {
  using Four [[gnu::vector_size(16)]] = int32_t;
  Four changes{};
  if constexpr (kWidth < 4) {
    for (size_t word = 0; word < kWidth; ++word)
      changes[word] = int{load<uint32_t>(a + 4 * word) != load<uint32_t>(b + 4 * word)} << word;
  } else {
#pragma GCC unroll 5
    for (size_t done = 0; done < kWidth; done += 4) {
      const size_t word = std::min(done, kWidth - 4);
      changes |= (load<Four>(a + 4 * word) != load<Four>(b + 4 * word)) & (Four{1, 2, 4, 8} << word);
    }
  }
  changes |= __builtin_shufflevector(changes, changes, 2, 3, 0, 1);
  return static_cast<uint32_t>((changes | __builtin_shufflevector(changes, changes, 1, 0, 3, 2))[0]);
}

// With no branch between one byte and two, which the processor could not foresee. It may write one byte too many.
[[gnu::always_inline]] inline char* append_varint(char* to, uint32_t value) {
  if (value >> 14 != 0) [[unlikely]]
    return to + protozero::add_varint_to_buffer(to, value);
  const uint32_t is_long = value > 0x7F ? 1 : 0;
  to[0] = static_cast<char>(value | is_long << 7);
  to[1] = static_cast<char>(value >> 7);
  return to + 1 + is_long;
}

// A float with 11 bits of mantissa whose product with `scale` is `value`, if there is one. Titles multiply texture
// coordinates by q, and those of tiles and sprites are round numbers.
std::optional<uint32_t> round_ratio(uint32_t value, float scale) {
  constexpr uint32_t kDropped = 0xFFF;
  const uint32_t ratio = (std::bit_cast<uint32_t>(std::bit_cast<float>(value) / scale) + kDropped / 2) & ~kDropped;
  const float product = std::bit_cast<float>(ratio) * scale;
  return std::bit_cast<uint32_t>(product) == value && std::isfinite(product) ? std::optional(ratio) : std::nullopt;
}

[[noreturn]] void throw_malformed() { throw Error("a vertex pool is malformed"); }

}  // namespace

uint32_t VertexPoolEncoder::words_worth_scaling() const {
  constexpr size_t kTries = 16;
  uint32_t words = 0;
  for (size_t word = fields_.slot(Field::kS0); fields_.has(Field::kQ) && word < fields_.size(); ++word) {
    size_t found = 0;
    for (size_t i = 0; i < kTries; ++i) {
      const std::byte* vertex = vertices_[i * vertices_.size() / kTries];
      const auto value = load<uint32_t>(vertex + 4 * word);
      found += round_ratio(value, load<float>(vertex + 4 * fields_.slot(Field::kQ))).value_or(value) != value ? 1 : 0;
    }
    if (found >= kTries / 4) words |= 1U << word;
  }
  return words;
}

template <size_t kWidth>
VertexPoolEncoder::Ends VertexPoolEncoder::find_models() {
  char* next_distance = distances_.data();
  char* next_changes = changes_.data();
  Changed* next_changed = changed_.data();
  const std::span<const std::byte* const> vertices = vertices_;
  uint32_t* const last_at_position = last_at_position_.data();
  std::array<uint32_t, 8> recent_distances{};
  for (uint32_t vertex = 0; vertex < vertices.size(); ++vertex) {
    const std::byte* words = vertices[vertex];
    // In a mesh of quads, distances repeat after two triangles.
    if (const uint32_t again = recent_distances[(vertex - 6) % 8];
        ((load<uint64_t>(vertices[vertex - again]) ^ load<uint64_t>(words)) | uint64_t{again == 0}) == 0 &&
        changed_words<kWidth>(vertices[vertex - again], words) == 0) {
      recent_distances[vertex % 8] = again;
      next_distance = append_varint(next_distance, again);
      *next_changes++ = 0;
      continue;
    }
    // The model is the last vertex at the same x and y, or else the one before.
    const uint64_t hash = load<uint64_t>(words) * 0x9E3779B97F4A7C15;
    const uint32_t entry = (static_cast<uint32_t>(hash >> 16) & 0xFFFF0000) | (vertex & 0xFFFF);
    const uint32_t last = std::exchange(last_at_position[hash >> (64 - kPositionBits)], entry);
    const uint32_t further = static_cast<uint16_t>(entry - last - 1);
    const uint32_t if_found = -(uint32_t{(entry ^ last) >> 16 == 0} & uint32_t{further < vertex});
    const uint32_t distance = vertex == 0 ? 0 : 1 + (further & if_found);
    const uint32_t changes = changed_words<kWidth>(vertex == 0 ? kZeros.data() : vertices[vertex - distance], words);
    const uint32_t is_changed = changes != 0 ? 1 : 0;
    recent_distances[vertex % 8] = distance & (is_changed - 1);
    next_distance = append_varint(next_distance, distance);
    next_changes = append_varint(next_changes, changes);
    *next_changed = {vertex, changes};
    next_changed += is_changed;
  }
  return {next_distance, next_changes, next_changed};
}

std::array<uint32_t*, kFieldCount> VertexPoolEncoder::fill_columns(std::span<const Changed> changed,
                                                                   uint32_t scaled_words) {
  const size_t scale_at = 4 * fields_.slot(Field::kQ);
  std::array<uint32_t*, kFieldCount> ends{};
  for (size_t word = 0; word < fields_.size(); ++word) ends[word] = columns_[word].data();
  for (const auto [vertex, changes] : changed) {
    const std::byte* words = vertices_[vertex];
    for (uint32_t rest = changes & ~scaled_words; rest != 0; rest &= rest - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(rest));
      *ends[word]++ = load<uint32_t>(words + 4 * word);
    }
    for (uint32_t rest = changes & scaled_words; rest != 0; rest &= rest - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(rest));
      const auto value = load<uint32_t>(words + 4 * word);
      const std::optional<uint32_t> ratio = round_ratio(value, load<float>(words + scale_at));
      scalings_[word].push_back(ratio ? 1 : 0);
      *ends[word]++ = ratio.value_or(value);
    }
  }
  return ends;
}

void VertexPoolEncoder::take(std::string& batch, std::vector<size_t>& seams) {
  const size_t width = fields_.size();
  const auto count = static_cast<uint32_t>(vertices_.size());
  if (distances_.size() < count * kLongestVarint) {
    distances_.resize(count * kLongestVarint);
    changes_.resize(count * kLongestVarint);
    changed_.resize(count);
    for (size_t word = 0; word < width; ++word) columns_[word].resize(count);
  }
  const DefaultFloatMode float_mode;
  const uint32_t scaled_words = words_worth_scaling();
  Ends ends;
  with_width(width, [&](auto fixed) { ends = find_models<fixed()>(); });
  const auto column_ends = fill_columns({changed_.data(), ends.changed}, scaled_words);

  std::vector<size_t> seams_from_end;
  {
    protozero::pbf_writer parent(batch);
    protozero::pbf_writer out(parent, wire::batch::kPool);
    out.add_uint32(wire::pool::kFields, fields_.bits());
    out.add_uint32(wire::pool::kCount, count);
    out.add_uint32(wire::pool::kScaled, scaled_words);
    wire::add_bytes(out, wire::pool::kDistance, std::as_bytes(std::span(distances_.data(), ends.distances)));
    seams_from_end.push_back(batch.size());
    wire::add_bytes(out, wire::pool::kChanges, std::as_bytes(std::span(changes_.data(), ends.changes)));
    for (size_t word = 0; word < width; ++word) {
      const std::span column(columns_[word].data(), column_ends[word]);
      if (word < kPositionWords) std::adjacent_difference(column.begin(), column.end(), column.begin());
      protozero::add_varint_to_buffer(&batch, wire::delimited(wire::pool::kPlanes));
      protozero::add_varint_to_buffer(&batch, column.size_bytes() + scalings_[word].size());
      for (size_t plane = 0; plane < 4; ++plane) seams_from_end.push_back(batch.size() + plane * column.size());
      batch.resize(batch.size() + column.size_bytes());
      split_into_planes(column, std::as_writable_bytes(std::span(batch)).last(column.size_bytes()));
      batch += as_text(std::as_bytes(std::span(scalings_[word])));
      scalings_[word].clear();
    }
    // Closing the message shortens its length prefix, which moves all of it.
    for (size_t& seam : seams_from_end) seam = batch.size() - seam;
  }
  for (const size_t seam : seams_from_end) seams.push_back(batch.size() - seam);
  vertices_.clear();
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
