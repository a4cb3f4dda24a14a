// Vertices as a trace holds them: named 32-bit fields, whatever layout the title kept them in.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "format/base/bytes.h"
#include "format/glide/constants.h"
#include "format/glide/types.h"

namespace glidetrace {

// All are floats except kPackedArgb. Glide 2's ooz and oow are kZ and kQ.
enum class Field : uint8_t {
  kX,
  kY,
  kZ,
  kW,
  kQ,
  kFog,
  kR,
  kG,
  kB,
  kA,
  kPackedArgb,
  kS0,
  kT0,
  kQ0,
  kS1,
  kT1,
  kQ1,
  kS2,
  kT2,
  kQ2
};
constexpr size_t kFieldCount = 20;

// One of kS0, kT0 and kQ0, for another TMU.
constexpr Field on_tmu(Field field, int tmu) { return static_cast<Field>(static_cast<int>(field) + 3 * tmu); }

constexpr std::array<std::string_view, kFieldCount> kGlide3FieldNames = {
    "x", "y", "z", "w", "q", "fog", "r", "g", "b", "a", "argb", "s0", "t0", "q0", "s1", "t1", "q1", "s2", "t2", "q2"};
constexpr std::array<std::string_view, kFieldCount> kGlide2FieldNames = {
    "x",    "y",    "ooz",  "w",    "oow",  "fog",  "r",    "g",    "b",    "a",
    "argb", "sow0", "tow0", "oow0", "sow1", "tow1", "oow1", "sow2", "tow2", "oow2"};

constexpr std::string_view field_name(Api api, Field field) {
  return (api == Api::kGlide2 ? kGlide2FieldNames : kGlide3FieldNames)[static_cast<size_t>(field)];
}

class FieldSet {
 public:
  static constexpr uint32_t kAll = (1U << kFieldCount) - 1;

  constexpr FieldSet() = default;
  constexpr explicit FieldSet(uint32_t bits) : bits_(bits) {}
  constexpr FieldSet(std::initializer_list<Field> fields) {
    for (const Field field : fields) add(field);
  }

  constexpr uint32_t bits() const { return bits_; }
  constexpr size_t size() const { return static_cast<size_t>(std::popcount(bits_)); }
  constexpr bool has(Field field) const { return (bits_ & bit(field)) != 0; }
  constexpr void add(Field field) { bits_ |= bit(field); }
  // The position of a field within a vertex, in words.
  constexpr size_t slot(Field field) const { return static_cast<size_t>(std::popcount(bits_ & (bit(field) - 1))); }

  template <class Visit>
  constexpr void for_each(Visit visit) const {
    for (uint32_t rest = bits_; rest != 0; rest &= rest - 1) visit(static_cast<Field>(std::countr_zero(rest)));
  }

  constexpr FieldSet operator|(FieldSet other) const { return FieldSet(bits_ | other.bits_); }
  constexpr FieldSet operator&(FieldSet other) const { return FieldSet(bits_ & other.bits_); }
  constexpr FieldSet without(FieldSet other) const { return FieldSet(bits_ & ~other.bits_); }
  bool operator==(const FieldSet&) const = default;

 private:
  static constexpr uint32_t bit(Field field) { return 1U << static_cast<int>(field); }

  uint32_t bits_ = 0;
};

struct Vertices {
  FieldSet fields;
  uint32_t count = 0;
  Bytes words;  // vertex after vertex, each with its fields in the order of Field

  uint32_t bits(size_t vertex, Field field) const {
    return load<uint32_t>(&words[(vertex * fields.size() + fields.slot(field)) * 4]);
  }
  float value(size_t vertex, Field field) const { return std::bit_cast<float>(bits(vertex, field)); }
};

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
