// A call as a tree of named values, for whoever writes it out.
//
// A visitor has: open(name, is_list) and close(is_list) around a group; integer(name, int64_t), hex(name, uint32_t),
// real(name, float), symbol(name, string_view), text(name, string_view) and bytes(name, Bytes) for a value. Names are
// empty within a list. With vertex(fields, words, spell) it may stand in for the values that spell() would give it.
#pragma once

#include <algorithm>

#include "format/api/symbols.h"
#include "format/call.h"
#include "format/glide/structs.h"

namespace glidetrace {

template <class Visitor>
class CallWalk {
 public:
  CallWalk(Api api, const Call& call, Visitor& visitor) : api_(api), call_(call), visit_(visitor) {}

  void parameters() {
    if (call_.answer) output_ = call_.answer->output;
    for (const Parameter& parameter : call_.signature->parameters) {
      if (is_tex_info(parameter.type)) {
        tex_info(parameter);
      } else if (is_scalar(parameter.type)) {
        scalar(parameter.name, parameter.type, call_.arguments[word_++]);
      } else if (is_vertices(parameter.type)) {
        vertices(parameter);
      } else if (is_data(parameter.type)) {
        content(parameter.name, parameter.type, call_.data[datum_++]);
      } else {
        const Bytes own =
            parameter.type == Type::kWordOut ? output_.first(std::min<size_t>(4, output_.size())) : output_;
        output_ = output_.subspan(own.size());
        content(parameter.name, parameter.type, own);
      }
    }
  }

  bool has_result() const { return call_.answer && call_.signature->result != Type::kVoid; }

  void result(std::string_view name) {
    const Type type = call_.signature->result;
    if (!is_pointer_result(type)) return scalar(name, type, call_.answer->result);
    if (type == Type::kProcResult || call_.answer->result == 0)
      return scalar(name, Type::kHandle, call_.answer->result);
    content(name, type, call_.answer->output);
  }

 private:
  void scalar(std::string_view name, Type type, uint32_t word) {
    if (const std::string_view symbol = symbol_name(api_, type, word); !symbol.empty())
      return visit_.symbol(name, symbol);
    if (type == Type::kBool && word <= 1) return visit_.symbol(name, word != 0 ? "FXTRUE" : "FXFALSE");
    if (type == Type::kHandle) return visit_.symbol(name, word != 0 ? "<handle>" : "NULL");
    if (type == Type::kMipmapId && word == kNoMipmap) return visit_.symbol(name, "GR_NULL_MIPMAP_HANDLE");
    if (type == Type::kFloat) return visit_.real(name, std::bit_cast<float>(word));
    if (type == Type::kHex || type == Type::kColor) return visit_.hex(name, word);
    const bool is_signed =
        type == Type::kInt || type == Type::kDepthBias || type == Type::kBool || is_enumeration(type);
    visit_.integer(name, is_signed ? int64_t{static_cast<int32_t>(word)} : int64_t{word});
  }

  void tex_info(const Parameter& parameter) {
    visit_.open(parameter.name, false);
    for (const Parameter& field : kTexInfoFields) scalar(field.name, field.type, call_.arguments[word_++]);
    if (is_data(parameter.type)) visit_.bytes("data", call_.data[datum_++]);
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
        if (field == Field::kPackedArgb) {
          visit_.hex(field_name(api_, field), load<uint32_t>(word));
        } else {
          visit_.real(field_name(api_, field), load<float>(word));
        }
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
    if (parameter.type == Type::kIndexList) return;
    if (parameter.type == Type::kVertex) return vertex(parameter.name);
    visit_.open(parameter.name, true);
    while (vertex_ < call_.vertices.count) vertex({});
    visit_.close(true);
  }

  template <class T>
  void list(std::string_view name, Bytes bytes) {
    visit_.open(name, true);
    for (size_t i = 0; i + sizeof(T) <= bytes.size(); i += sizeof(T)) visit_.integer({}, load<T>(&bytes[i]));
    visit_.close(true);
  }

  void record(std::string_view name, Bytes bytes, std::initializer_list<Parameter> fields) {
    if (bytes.size() < 4 * fields.size()) return visit_.bytes(name, bytes);
    visit_.open(name, false);
    for (const Parameter& field : fields) {
      scalar(field.name, field.type, load<uint32_t>(bytes.data()));
      bytes = bytes.subspan(4);
    }
    visit_.close(false);
  }

  void content(std::string_view name, Type type, Bytes bytes) {
    using enum Type;
    if (bytes.empty() && type != kText && type != kTextResult) return visit_.bytes(name, bytes);
    switch (type) {
      case kText:
      case kTextResult:
      case kVersionOut: return visit_.text(name, as_text(bytes));
      case kFogTable:
      case kFogTableOut: return list<uint8_t>(name, bytes);
      case kGammaTable:
      case kValuesOut: return list<int32_t>(name, bytes);
      case kWordOut:
        return bytes.size() == 4 ? scalar(name, kUint, load<uint32_t>(bytes.data())) : visit_.bytes(name, bytes);
      case kResolutionPattern:
        return record(
            name, bytes,
            {{kResolution, "resolution"}, {kRefresh, "refresh"}, {kInt, "color_buffers"}, {kInt, "aux_buffers"}});
      case kLfbInfoOut: return record(name, bytes, {{kUint, "stride"}, {kLfbWriteMode, "mode"}, {kOrigin, "origin"}});
      case kPerfStatsOut:
        return record(
            name, bytes,
            {{kUint, "in"}, {kUint, "chroma_fails"}, {kUint, "depth_fails"}, {kUint, "alpha_fails"}, {kUint, "out"}});
      case kHardwareOut:
        return record(name, bytes,
                      {{kInt, "boards"},
                       {kInt, "type"},
                       {kInt, "fb_mb"},
                       {kHex, "fb_revision"},
                       {kInt, "tmus"},
                       {kBool, "sli"},
                       {kInt, "tmu_revision"},
                       {kInt, "tmu_mb"}});
      case k3dfInfoOut:
        return record(name, bytes,
                      {{kUint, "width"},
                       {kUint, "height"},
                       {kLod, "small_lod"},
                       {kLod, "large_lod"},
                       {kAspect, "aspect"},
                       {kTexFormat, "format"},
                       {kUint, "bytes"}});
      default: return visit_.bytes(name, bytes);
    }
  }

  Api api_;
  const Call& call_;
  Visitor& visit_;
  size_t word_ = 0;
  size_t datum_ = 0;
  size_t vertex_ = 0;
  size_t vertex_size_ = 0;
  Bytes output_;
};

}  // namespace glidetrace
