#include "backend/iris/library/call_slots.h"

#include <algorithm>
#include <cmath>

#include "format/iris/properties.h"
#include "format/limits.h"

namespace glidetrace::iris {
namespace {

using Passing = ValueType::Passing;

// For a library that reads an array in a mode in which we do not.
constexpr size_t kSpareRoom = 512;

void append_real(Buffer& bytes, Element element, float value) {
  const auto within = [value](double least, double most) {
    return std::isnan(value) ? 0 : std::clamp<double>(value, least, most);
  };
  switch (element) {
    case Element::kShort: return append_value(bytes, static_cast<int16_t>(within(INT16_MIN, INT16_MAX)));
    case Element::kInt: return append_value(bytes, static_cast<int32_t>(within(INT32_MIN, INT32_MAX)));
    case Element::kDouble: return append_value(bytes, double{value});
    default: return append_value(bytes, value);
  }
}

void unpack_members(const TypeFacts& facts, std::span<const uint32_t> words, CArgument& argument) {
  for (const uint32_t word : words) {
    if (facts.element == Element::kShort) {
      append_value(argument.bytes, static_cast<int16_t>(word));
    } else if (facts.element == Element::kDouble) {
      append_value(argument.bytes, double{std::bit_cast<float>(word)});
    } else {
      append_value(argument.bytes, word);
    }
  }
  argument.room = argument.bytes.size();
}

bool unpack_vertices(const Call& call, size_t parameter, const TypeFacts& facts, CArgument& argument) {
  const Vertices& vertices = call.vertices;
  if (vertices.count == 0 || vertex_count(call, parameter) != vertices.count ||
      vertices.fields != coordinate_fields(facts.count))
    return false;
  for (size_t at = 0; at < vertices.words.size(); at += sizeof(float))
    append_real(argument.bytes, facts.element, load<float>(&vertices.words[at]));
  argument.room = argument.bytes.size();
  return true;
}

bool unpack_input(const Call& call, size_t parameter, Bytes data, const Machine& machine, CArgument& argument) {
  const Type type = type_of(call.signature->parameters[parameter]);
  append(argument.bytes, data);
  if (type == Type::kText) {
    argument.room = data.size() + 1;
    return true;
  }
  if (is_property_list(type)) {
    const auto count = static_cast<int32_t>(call.named("count"));
    // With the values of a name that we do not know, and a zero.
    argument.room = data.empty() ? 0 : std::max(data.size(), sizeof(float) * size_t(std::max(count, 0))) + kSpareRoom;
    return count <= int32_t{kMaxPropertyFloats};
  }
  const int64_t needed = input_bytes(call, parameter, extent_modes(machine));
  const bool is_shaped =
      type == Type::kImage || type == Type::kRectangle || type == Type::kIndexRectangle || type == Type::kControlPoints;
  argument.room = data.empty() ? kSpareRoom : data.size();
  return needed >= (is_shaped ? 1 : 0) && uint64_t(needed) <= data.size();
}

// Control points are recorded without gaps, and a collector's buffer is ours.
uint32_t own_word(const Call& call, std::string_view name, uint32_t word) {
  if (name == "size" && is_collector_buffer(type_of(call.signature->parameters[0])))
    return static_cast<uint32_t>(std::min(static_cast<int32_t>(word), kCollectorRoom));
  if (!name.ends_with("stride")) return word;
  const ControlGrid grid = ControlGrid::of(call);
  return static_cast<uint32_t>(int64_t(grid.point_bytes) * (name == "s_stride" ? grid.columns : 1));
}

}  // namespace

ExtentModes extent_modes(const Machine& machine) {
  return machine.open ? ExtentModes{machine.window()->modes.pixel_modes} : ExtentModes();
}

bool unpack_arguments(const Call& call, const Machine& machine, CArguments& arguments) {
  size_t word = 0, datum = 0;
  for (size_t i = 0; i < call.signature->parameters.size(); ++i) {
    const Parameter& parameter = call.signature->parameters[i];
    const TypeFacts& facts = facts_of(type_of(parameter));
    CArgument& argument = arguments[i];
    argument.bytes.clear();
    argument.room = 0;
    if (facts.passing == Passing::kScalar) {
      argument.word = own_word(call, parameter.name, call.arguments[word++]);
    } else if (facts.passing == Passing::kStruct) {
      unpack_members(facts, std::span(call.arguments).subspan(word, facts.count), argument);
      word += facts.count;
    } else if (facts.passing == Passing::kInput) {
      if (!unpack_input(call, i, call.data[datum++], machine, argument)) return false;
    } else if (facts.passing == Passing::kOutput) {
      const int64_t size = output_bytes(call, i, extent_modes(machine));
      if (size < 0 || uint64_t(size) > kMaxDataBytes) return false;
      argument.room = size_t(size) + kSpareRoom;
    } else if (facts.passing != Passing::kNothing && !unpack_vertices(call, i, facts, argument)) {
      return false;
    }
  }
  return true;
}

std::optional<Slots> SlotBuilder::build(const Call& call, const Machine& machine) {
  if (!unpack_arguments(call, machine, arguments_)) return std::nullopt;
  Slots slots{};
  for (size_t i = 0; i < call.signature->parameters.size(); ++i) {
    const Type type = type_of(call.signature->parameters[i]);
    CArgument& argument = arguments_[i];
    if (is_collector_buffer(type)) {
      collected_.resize(2 * kCollectorRoom);  // A library may count in wider things.
      slots[i] = to_slot(collected_.data());
    } else if (facts_of(type).passing == Passing::kScalar) {
      slots[i] = argument.word;
    } else if (argument.room != 0) {
      argument.bytes.resize(argument.room);
      slots[i] = to_slot(argument.bytes.data());
    }
  }
  return slots;
}

}  // namespace glidetrace::iris
