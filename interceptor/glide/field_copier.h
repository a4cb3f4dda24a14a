// Copies the fields of a title's vertex into the order of a trace. Those that follow each other in both go together.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "format/glide/vertex.h"

namespace glidetrace {

class FieldCopier {
 public:
  void plan(const FieldOffsets& layout, FieldSet fields) {
    size_ = large_.count = middling_.count = small_.count = 0;
    Move start{};
    fields.for_each([&](Field field) {
      if (layout[field] != int64_t{start.from} + static_cast<int64_t>(size_ - start.to))
        cover(std::exchange(start, {layout[field], size_}));
      size_ += 4;
    });
    cover(start);
  }

  // Of a vertex in a trace.
  size_t size() const { return size_; }

  // It reads and writes nothing but the fields.
  template <size_t kCount>
  void copy(const std::array<const std::byte*, kCount> vertices, std::byte* to) const {
    std::array<std::byte*, kCount> copies;
    for (size_t i = 0; i < kCount; ++i) copies[i] = to + i * size_;
    large_.copy(vertices, copies);
    middling_.copy(vertices, copies);
    small_.copy(vertices, copies);
  }

 private:
  struct Move {
    ptrdiff_t from;
    size_t to;
  };

  template <size_t kBytes>
  struct Moves {
    // The last may overlap the one before. Returns false if even one is too large.
    bool cover(Move start, size_t bytes) {
      if (bytes < kBytes) return false;
      for (size_t done = 0; done < bytes; done += kBytes) {
        const size_t step = std::min(done, bytes - kBytes);
        moves[count++] = {start.from + static_cast<ptrdiff_t>(step), start.to + step};
      }
      return true;
    }

    template <size_t kCount>
    void copy(const std::array<const std::byte*, kCount>& vertices,
              const std::array<std::byte*, kCount>& copies) const {
      for (const Move move : std::span(moves).first(count)) {
#pragma GCC unroll 3
        for (size_t i = 0; i < kCount; ++i) std::memcpy(copies[i] + move.to, vertices[i] + move.from, kBytes);
      }
    }

    size_t count = 0;
    std::array<Move, kFieldCount> moves{};
  };

  // For the fields from `start` up to the last that size_ counts.
  void cover(Move start) {
    const size_t bytes = size_ - start.to;
    if (!large_.cover(start, bytes) && !middling_.cover(start, bytes)) small_.cover(start, bytes);
  }

  size_t size_ = 0;
  Moves<16> large_;
  Moves<8> middling_;
  Moves<4> small_;
};

}  // namespace glidetrace
