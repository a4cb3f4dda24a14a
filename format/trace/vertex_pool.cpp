#include "format/trace/vertex_pool.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr std::array<std::byte, 4 * kFieldCount> kZeros{};
constexpr size_t kLongestVarint = 5;

// With the width fixed, a vertex is compared or copied in a few instructions.
template <class Work, size_t... kIndex>
void with_width(size_t width, Work work, std::index_sequence<kIndex...> /*all*/) {
  ((width == kIndex + 1 ? work(std::integral_constant<size_t, kIndex + 1>()) : void()), ...);
}

template <class Work>
void with_width(size_t width, Work work) {
  with_width(width, work, std::make_index_sequence<kFieldCount>());
}

template <size_t kWidth>
uint32_t changed_words(const std::byte* a, const std::byte* b) {
  uint32_t changes = 0;
#pragma GCC unroll 20
  for (size_t word = 0; word < kWidth; ++word)
    changes |= uint32_t{load<uint32_t>(a + 4 * word) != load<uint32_t>(b + 4 * word)} << word;
  return changes;
}

template <size_t kWidth>
bool same_words(const std::byte* a, const std::byte* b) {
  uint64_t difference = load<uint32_t>(a + 4 * (kWidth - 1)) ^ load<uint32_t>(b + 4 * (kWidth - 1));
#pragma GCC unroll 10
  for (size_t pair = 0; pair < kWidth / 2; ++pair)
    difference |= load<uint64_t>(a + 8 * pair) ^ load<uint64_t>(b + 8 * pair);
  return difference == 0;
}

// Most take a byte or two, which protozero's own function reaches by a call.
inline uint64_t next_varint(const char*& next, const char* end) {
  if (end - next >= 2) {
    const auto low = static_cast<uint8_t>(next[0]);
    const auto high = static_cast<uint8_t>(next[1]);
    if (low < 0x80) return ++next, low;
    if (high < 0x80) return next += 2, uint64_t{high} << 7 | (low & 0x7FU);
  }
  const char* rest = next;
  const uint64_t value = protozero::decode_varint(&rest, end);
  next = rest;
  return value;
}

[[noreturn]] void throw_malformed() { throw Error("a vertex pool is malformed"); }

}  // namespace

template <size_t kWidth>
VertexPoolEncoder::Ends VertexPoolEncoder::encode_vertices() {
  Ends ends{distances_.data(), changes_.data()};
  for (size_t word = 0; word < kWidth; ++word) ends.columns[word] = columns_[word].data();
  char* next_distance = ends.distances;
  char* next_changes = ends.changes;
  const std::span<const std::byte* const> vertices = vertices_;
  uint32_t* const last_at_position = last_at_position_.data();
  std::array<uint32_t, 8> recent_distances{};
  for (uint32_t vertex = 0; vertex < vertices.size(); ++vertex) {
    const std::byte* words = vertices[vertex];
    // In a mesh of quads, distances repeat after two triangles.
    if (const uint32_t again = recent_distances[(vertex - 6) % 8];
        again != 0 && same_words<kWidth>(vertices[vertex - again], words)) {
      recent_distances[vertex % 8] = again;
      next_distance += protozero::add_varint_to_buffer(next_distance, again);
      *next_changes++ = 0;
      continue;
    }
    // The model is the last vertex at the same x and y, or else the one before.
    const auto position = load<uint64_t>(words);
    const uint64_t hash = position * 0x9E3779B97F4A7C15;
    const uint32_t entry = (static_cast<uint32_t>(hash >> 16) & 0xFFFF0000) | (vertex & 0xFFFF);
    const uint32_t last = std::exchange(last_at_position[hash >> (64 - kPositionBits)], entry);
    const uint32_t back = static_cast<uint16_t>(entry - last);
    const bool found = (entry ^ last) >> 16 == 0 && back - 1 < vertex;
    const uint32_t distance = found ? back : std::min(vertex, 1U);
    const uint32_t changes = changed_words<kWidth>(distance == 0 ? kZeros.data() : vertices[vertex - distance], words);
    recent_distances[vertex % 8] = changes == 0 ? distance : 0;
    next_distance += protozero::add_varint_to_buffer(next_distance, distance);
    next_changes += protozero::add_varint_to_buffer(next_changes, changes);
    for (uint32_t rest = changes; rest != 0; rest &= rest - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(rest));
      *ends.columns[word]++ = load<uint32_t>(words + 4 * word);
    }
  }
  ends.distances = next_distance;
  ends.changes = next_changes;
  return ends;
}

void VertexPoolEncoder::take(std::string& batch, std::vector<size_t>& seams) {
  const size_t width = fields_.size();
  const auto count = static_cast<uint32_t>(vertices_.size());
  if (distances_.size() < count * kLongestVarint) {
    distances_.resize(count * kLongestVarint);
    changes_.resize(count * kLongestVarint);
    for (size_t word = 0; word < width; ++word) columns_[word].resize(count);
  }
  Ends ends;
  with_width(width, [&](auto fixed) { ends = encode_vertices<fixed()>(); });

  std::vector<size_t> seams_from_end;
  {
    protozero::pbf_writer parent(batch);
    protozero::pbf_writer out(parent, wire::batch::kPool);
    out.add_uint32(wire::pool::kFields, fields_.bits());
    out.add_uint32(wire::pool::kCount, count);
    wire::add_bytes(out, wire::pool::kDistance, std::as_bytes(std::span(distances_.data(), ends.distances)));
    seams_from_end.push_back(batch.size());
    wire::add_bytes(out, wire::pool::kChanges, std::as_bytes(std::span(changes_.data(), ends.changes)));
    for (size_t word = 0; word < width; ++word) {
      seams_from_end.push_back(batch.size());
      wire::add_bytes(out, wire::pool::kColumn, std::as_bytes(std::span(columns_[word].data(), ends.columns[word])));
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
      case wire::delimited(wire::pool::kColumn): columns_[width++ % kFieldCount] = wire::get_bytes(in); break;
      default: in.skip();
    }
  }
  if (width == 0 || width > kFieldCount || width != fields_.size() || count_ > distances_.size()) throw_malformed();
  vertex_size_ = 4 * width;
}

template <size_t kWidth>
[[gnu::noinline]] void VertexPool::unpack_to(std::byte* words) const {
  constexpr size_t kSize = 4 * kWidth;
  const char* next_distance = distances_.data();
  const char* next_changes = changes_.data();
  const char* const distances_end = next_distance + distances_.size();
  const char* const changes_end = next_changes + changes_.size();
  std::array<Bytes, kFieldCount> columns = columns_;
  for (uint32_t vertex = 0, count = count_; vertex < count; ++vertex, words += kSize) {
    const uint64_t distance = next_varint(next_distance, distances_end);
    uint64_t changed = next_varint(next_changes, changes_end);
    if (distance > vertex || changed >> kWidth != 0) throw_malformed();
    std::memcpy(words, distance == 0 ? kZeros.data() : words - distance * kSize, kSize);
    for (; changed != 0; changed &= changed - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(changed));
      if (columns[word].size() < 4) throw_malformed();
      std::memcpy(words + 4 * word, columns[word].data(), 4);
      columns[word] = columns[word].subspan(4);
    }
  }
}

MutableBytes VertexPool::unpack(MutableBytes storage) {
  with_width(vertex_size_ / 4, [&](auto width) { unpack_to<width()>(storage.data()); });
  words_ = storage.first(count_ * vertex_size_);
  return storage.subspan(words_.size());
}

}  // namespace glidetrace
