// A call as a line of text: grFogColorValue(color = 0x00808080).
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "format/api/family.h"

namespace glidetrace {

class CallText {
 public:
  CallText(Api api, bool color) : family_(family(api)), color_(color) {}

  // It lasts until the next one.
  std::string_view format(const Call& call);

  // For CallWalk.
  void open(std::string_view name, bool is_list);
  void close(bool is_list);
  void integer(std::string_view name, int64_t value);
  void hex(std::string_view name, uint32_t value);
  void real(std::string_view name, float value);
  void decimal(std::string_view name, std::string_view digits);
  void symbol(std::string_view name, std::string_view value);
  void text(std::string_view name, std::string_view value);
  void bytes(std::string_view name, Bytes value);
  template <class Spell>
  void vertex(FieldSet fields, Bytes words, Spell spell);

 private:
  // Vertices repeat their values, and looking one up is faster than finding its digits again.
  struct FloatText {
    std::array<char, 19> digits{'0'};
    uint8_t length = 1;
    uint32_t bits = 0;
  };
  static constexpr int kFloatSlotBits = 12;
  static constexpr size_t kFloatSlots = size_t{1} << kFloatSlotBits;

  // Titles also send a whole vertex again for each triangle that has it.
  struct VertexText {
    FieldSet fields;
    uint32_t length = 0;
    std::array<std::byte, 4 * kFieldCount> words;
    std::array<char, 296> text;
  };
  static constexpr int kVertexSlotBits = 11;

  void reserve(size_t more);
  void put(std::string_view piece);
  void start_value(std::string_view name);
  void put_colored(std::string_view color, std::string_view piece);

  const Family& family_;
  bool color_;
  std::vector<char> line_;
  size_t length_ = 0;
  bool first_in_group_ = true;
  std::vector<FloatText> floats_;
  std::vector<VertexText> vertices_;
};

// One number or enumeration, as a call's line has it.
std::string scalar_text(Api api, const ValueType& type, uint32_t value);

// Tells data apart in a dump.
uint32_t content_hash(Bytes bytes);

}  // namespace glidetrace
