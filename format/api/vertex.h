// Vertices as a trace holds them: named 32-bit fields, whatever layout the title kept them in.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "format/base/bytes.h"

namespace glidetrace {

// Each API has its own names for them, and says which are floats.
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

}  // namespace glidetrace
