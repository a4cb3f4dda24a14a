// Vertices as titles have them. Glide 2's ooz and oow are Field::kZ and Field::kQ.
#pragma once

#include <array>
#include <cstdint>

#include "format/api/vertex.h"
#include "format/glide/constants.h"

namespace glidetrace {

// One of kS0, kT0 and kQ0, for another TMU.
constexpr Field on_tmu(Field field, int tmu) { return static_cast<Field>(static_cast<int>(field) + 3 * tmu); }

// Where each field lies in a title's vertex.
struct FieldOffsets {
  FieldSet fields;
  std::array<int32_t, kFieldCount> offsets{};

  constexpr void place(Field first, int count, int32_t offset) {
    for (int i = 0; i < count; ++i) {
      const auto index = static_cast<size_t>(first) + i;
      fields.add(static_cast<Field>(index));
      offsets[index] = static_cast<int32_t>(static_cast<uint32_t>(offset) + 4 * i);
    }
  }
  constexpr int32_t operator[](Field field) const { return offsets[static_cast<size_t>(field)]; }
};

// Glide 2's GrVertex, as 3dfx's drivers declare it: for two TMUs. A title built for three has a third set at the end.
constexpr size_t kGrVertexSize = 60;
constexpr FieldOffsets kGrVertex = [] {
  FieldOffsets layout;
  layout.place(Field::kX, 2, 0);
  layout.place(Field::kR, 3, 12);
  layout.place(Field::kZ, 1, 24);
  layout.place(Field::kA, 1, 28);
  layout.place(Field::kQ, 1, 32);
  layout.place(Field::kS0, 3 * kMaxTmus, 36);
  return layout;
}();

}  // namespace glidetrace
