// A call as a tree of named values, for whoever writes it out.
//
// A visitor has: open(name, is_list) and close(is_list) around a group; integer(name, int64_t), hex(name, uint32_t),
// real(name, float), decimal(name, digits), symbol(name, string_view), text(name, string_view) and bytes(name, Bytes)
// for a value. Names are empty within a list. With vertex(fields, words, spell) it may stand in for the values that
// spell() would give it.
#pragma once

#include <algorithm>

#include "format/api/family.h"
#include "format/api/fixed_point.h"
#include "format/api/symbols.h"
#include "replayer/explainer.h"

namespace glidetrace {

template <class Visitor>
class CallWalk {
 public:
  CallWalk(const Family& family, const Call& call, Visitor& visitor) : family_(family), call_(call), visit_(visitor) {}

  void parameters() {
    if (call_.answer) output_ = call_.answer->output;
    for (const Parameter& parameter : call_.signature->parameters) {
      const auto& [type, name] = parameter;
      if (!type->members.empty()) {
        structure(parameter);
      } else if (type->passing == Passing::kScalar) {
        scalar(name, *type, call_.arguments[word_++]);
      } else if (type->passing == Passing::kInput) {
        content(name, *type, call_.data[datum_++]);
      } else if (type->passing == Passing::kOutput) {
        // Outputs of one type share the bytes equally.
        const auto sharers = size_t(
            std::ranges::count(&parameter, std::to_address(call_.signature->parameters.end()), type, &Parameter::type));
        const bool is_word = type->look == Look::kWord || type->look == Look::kSigned || type->look == Look::kFloat;
        const Bytes own = output_.first(is_word ? std::min<size_t>(4, output_.size()) : output_.size() / sharers);
        output_ = output_.subspan(own.size());
        content(name, *type, own);
      } else if (type->passing != Passing::kNothing) {
        vertices(parameter);
      }
    }
  }

  bool has_result() const { return call_.answer && call_.signature->result->passing != Passing::kNothing; }

  void result(std::string_view name) {
    const ValueType& type = *call_.signature->result;
    if (type.passing == Passing::kScalar) return scalar(name, type, call_.answer->result);
    call_.answer->result == 0 ? visit_.symbol(name, "NULL") : content(name, type, call_.answer->output);
  }

 private:
  using Passing = ValueType::Passing;
  using Look = ValueType::Look;

  void number(std::string_view name, Look look, uint32_t word) {
    if (look == Look::kFloat) return visit_.real(name, std::bit_cast<float>(word));
    look == Look::kHex ? visit_.hex(name, word) : visit_.decimal(name, fixed_point_text(look, word));
  }

  void scalar(std::string_view name, const ValueType& type, uint32_t word) {
    for (const ValueType::Alias& alias : type.aliases) {
      if (alias.value == word) return visit_.symbol(name, alias.name);
    }
    switch (type.look) {
      case Look::kHandle: return visit_.symbol(name, word != 0 ? "<handle>" : "NULL");
      case Look::kFloat:
      case Look::kHex: return number(name, type.look, word);
      case Look::kUnsigned: return visit_.integer(name, word);
      default: break;
    }
    if (is_fixed_point(type.look)) return number(name, type.look, word);
    const std::string_view symbol = symbol_name(family_.api, type, word);
    symbol.empty() ? visit_.integer(name, static_cast<int32_t>(word)) : visit_.symbol(name, symbol);
  }

  void structure(const Parameter& parameter) {
    visit_.open(parameter.name, false);
    for (const auto& [type, name] : parameter.type->members) scalar(name, *type, call_.arguments[word_++]);
    if (parameter.type->passing == Passing::kInput) visit_.bytes("data", call_.data[datum_++]);
    visit_.close(false);
  }

  void vertex(std::string_view name) {
    const Vertices& all = call_.vertices;
    if (vertex_ >= all.count) return visit_.symbol(name, "NULL");
    if (vertex_size_ == 0) vertex_size_ = all.fields.size() * 4;
    const Bytes words = all.words.subspan(vertex_++ * vertex_size_, vertex_size_);
    const auto spell = [&] {
      const std::byte* word = words.data();
      all.fields.for_each([&](Field field) {
        const VertexField& own = family_.field(field);
        number(own.name, own.look, load<uint32_t>(word));
        word += 4;
      });
    };
    visit_.open(name, false);
    if constexpr (requires { visit_.vertex(all.fields, words, spell); }) {
      visit_.vertex(all.fields, words, spell);
    } else {
      spell();
    }
    visit_.close(false);
  }

  // A trace holds the vertices that an index list picks, in its order, and not the list.
  void vertices(const Parameter& parameter) {
    if (parameter.type->passing == Passing::kIndices) return;
    if (parameter.type->passing == Passing::kVertex) return vertex(parameter.name);
    visit_.open(parameter.name, true);
    while (vertex_ < call_.vertices.count) vertex({});
    visit_.close(true);
  }

  template <class T>
  void list(std::string_view name, Bytes bytes, std::span<const std::string_view> constants = {}) {
    visit_.open(name, true);
    for (size_t i = 0; i + sizeof(T) <= bytes.size(); i += sizeof(T)) {
      if (i / sizeof(T) < constants.size() && !constants[i / sizeof(T)].empty()) {
        visit_.symbol({}, constants[i / sizeof(T)]);
      } else if constexpr (std::is_floating_point_v<T>) {
        visit_.real({}, static_cast<float>(load<T>(&bytes[i])));
      } else {
        visit_.integer({}, load<T>(&bytes[i]));
      }
    }
    visit_.close(true);
  }

  void record(std::string_view name, Bytes bytes, std::span<const Parameter> fields) {
    if (bytes.size() < 4 * fields.size()) return visit_.bytes(name, bytes);
    visit_.open(name, false);
    for (const Parameter& field : fields) {
      scalar(field.name, *field.type, load<uint32_t>(bytes.data()));
      bytes = bytes.subspan(4);
    }
    visit_.close(false);
  }

  void content(std::string_view name, const ValueType& type, Bytes bytes) {
    if (bytes.empty() && (type.look != Look::kText || type.passing == Passing::kOutput))
      return visit_.bytes(name, bytes);
    switch (type.look) {
      case Look::kText: return visit_.text(name, as_text(bytes));
      case Look::kByteList: return list<uint8_t>(name, bytes);
      case Look::kShortList: return list<int16_t>(name, bytes);
      case Look::kIntList: return list<int32_t>(name, bytes);
      case Look::kFloatList: return list<float>(name, bytes, explainer(family_.api).constants_in(type, bytes));
      case Look::kDoubleList: return list<double>(name, bytes);
      case Look::kSigned:
      case Look::kFloat:
        return bytes.size() == 4 ? scalar(name, type, load<uint32_t>(bytes.data())) : visit_.bytes(name, bytes);
      case Look::kWord:
        return bytes.size() == 4 ? visit_.integer(name, load<uint32_t>(bytes.data())) : visit_.bytes(name, bytes);
      case Look::kRecord: return record(name, bytes, type.fields);
      default: return visit_.bytes(name, bytes);
    }
  }

  const Family& family_;
  const Call& call_;
  Visitor& visit_;
  size_t word_ = 0;
  size_t datum_ = 0;
  size_t vertex_ = 0;
  size_t vertex_size_ = 0;
  Bytes output_;
};

}  // namespace glidetrace
