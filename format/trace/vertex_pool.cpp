#include "format/trace/vertex_pool.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr std::array<std::byte, 4 * kFieldCount> kZeros{};

}  // namespace

void VertexPoolEncoder::add(Bytes words) {
  const size_t size = fields_.size() * 4;
  for (size_t offset = 0; offset < words.size(); offset += size) vertices_.push_back(&words[offset]);
}

// The distance to the last vertex at the same x and y, or else to the one before.
uint32_t VertexPoolEncoder::find_model(uint32_t vertex) {
  const auto position = load<uint64_t>(vertices_[vertex]);
  uint32_t& slot = last_at_position_[position * 0x9E3779B97F4A7C15 >> (64 - kPositionBits)];
  const uint32_t candidate = std::exchange(slot, vertex);
  if (candidate < vertex && load<uint64_t>(vertices_[candidate]) == position) return vertex - candidate;
  return std::min(vertex, 1U);
}

void VertexPoolEncoder::take(std::string& batch, std::vector<size_t>& seams) {
  const size_t width = fields_.size();
  const auto count = static_cast<uint32_t>(vertices_.size());
  distances_.resize(count);
  changes_.resize(count);
  std::array<uint32_t*, kFieldCount> ends{};
  for (size_t word = 0; word < width; ++word) {
    if (columns_[word].size() < count) columns_[word].resize(count);
    ends[word] = columns_[word].data();
  }
  for (uint32_t vertex = 0; vertex < count; ++vertex) {
    const uint32_t distance = distances_[vertex] = find_model(vertex);
    const std::byte* model = distance == 0 ? kZeros.data() : vertices_[vertex - distance];
    uint32_t changes = 0;
    if (std::memcmp(model, vertices_[vertex], 4 * width) != 0) {
      for (size_t word = 0; word < width; ++word) {
        const auto value = *ends[word] = load<uint32_t>(vertices_[vertex] + 4 * word);
        const uint32_t changed = value != load<uint32_t>(model + 4 * word) ? 1 : 0;
        ends[word] += changed;
        changes |= changed << word;
      }
    }
    changes_[vertex] = changes;
  }

  std::vector<size_t> seams_from_end;
  {
    protozero::pbf_writer parent(batch);
    protozero::pbf_writer out(parent, wire::batch::kPool);
    out.add_uint32(wire::pool::kFields, fields_.bits());
    out.add_uint32(wire::pool::kCount, count);
    out.add_packed_uint32(wire::pool::kDistance, distances_.begin(), distances_.end());
    seams_from_end.push_back(batch.size());
    out.add_packed_uint32(wire::pool::kChanges, changes_.begin(), changes_.end());
    for (size_t word = 0; word < width; ++word) {
      seams_from_end.push_back(batch.size());
      wire::add_bytes(out, wire::pool::kColumn, std::as_bytes(std::span(columns_[word].data(), ends[word])));
    }
    // Closing the message shortens its length prefix, which moves all of it.
    for (size_t& seam : seams_from_end) seam = batch.size() - seam;
  }
  for (const size_t seam : seams_from_end) seams.push_back(batch.size() - seam);
  vertices_.clear();
}

void decode_vertex_pool(Bytes message, size_t max_bytes, VertexPool& pool) {
  pool.fields = {};
  uint32_t count = 0;
  std::string_view distances;
  std::string_view changes;
  std::array<Bytes, kFieldCount> columns;
  size_t width = 0;
  for (protozero::pbf_reader in = wire::message(message); in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::pool::kFields): pool.fields = FieldSet(in.get_uint32()); break;
      case wire::varint(wire::pool::kCount): count = in.get_uint32(); break;
      case wire::delimited(wire::pool::kDistance): distances = as_text(wire::get_bytes(in)); break;
      case wire::delimited(wire::pool::kChanges): changes = as_text(wire::get_bytes(in)); break;
      case wire::delimited(wire::pool::kColumn): columns[width++ % kFieldCount] = wire::get_bytes(in); break;
      default: in.skip();
    }
  }
  const auto malformed = [] { return Error("a vertex pool is malformed"); };
  if (width == 0 || width > kFieldCount || width != pool.fields.size() || count > distances.size()) throw malformed();
  const size_t size = 4 * width;
  if (count > max_bytes / size) throw Error("a batch exceeds the limit of {} of vertices", byte_size(kMaxSegmentBytes));

  pool.words.resize(count * size);
  const char* next_distance = distances.data();
  const char* next_changes = changes.data();
  for (uint32_t vertex = 0; vertex < count; ++vertex) {
    const uint64_t distance = protozero::decode_varint(&next_distance, distances.data() + distances.size());
    uint64_t changed = protozero::decode_varint(&next_changes, changes.data() + changes.size());
    if (distance > vertex || changed >> width != 0) throw malformed();
    std::byte* words = &pool.words[vertex * size];
    std::memcpy(words, distance == 0 ? kZeros.data() : words - distance * size, size);
    for (; changed != 0; changed &= changed - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(changed));
      if (columns[word].size() < 4) throw malformed();
      std::memcpy(words + 4 * word, columns[word].data(), 4);
      columns[word] = columns[word].subspan(4);
    }
  }
}

}  // namespace glidetrace
