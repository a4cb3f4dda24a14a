#include "format/trace/callers.h"

#include <protozero/pbf_writer.hpp>

#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr size_t kLongestModuleName = 255;

CodePlace decode_place(protozero::pbf_reader in) {
  CodePlace place;
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::delimited(wire::place::kModule):
        place.module = as_text(wire::get_bytes(in)).substr(0, kLongestModuleName);
        break;
      case wire::varint(wire::place::kOffset): place.offset = in.get_uint64(); break;
      default: in.skip();
    }
  }
  return place;
}

}  // namespace

uint16_t CallerNamer::look_up(const Caller& caller) const {
  const auto known = numbers_.find(caller.key());
  return known == numbers_.end() ? 0 : known->second;
}

Bytes CallerNamer::definition_of(const Caller& caller) {
  definition_.clear();
  protozero::pbf_writer out(definition_);
  out.add_uint32(wire::caller::kThread, caller.thread());
  for (const auto& [module, offset] : caller.stack()) {
    protozero::pbf_writer place(out, wire::caller::kStack);
    place.add_bytes(wire::place::kModule, module);
    place.add_uint64(wire::place::kOffset, offset);
  }
  return text_bytes(definition_);
}

uint16_t CallerNamer::add(const Caller& caller) {
  const auto number = static_cast<uint16_t>(numbers_.size() + 1);
  numbers_.emplace(caller.key(), number);
  recent_[caller.key() % recent_.size()] = {caller.key(), number};
  return number;
}

void CallerTable::define(uint16_t number, Bytes definition) {
  if (number != callers_.size() + 1) return;
  uint32_t thread = 0;
  std::vector<CodePlace> stack;
  for (protozero::pbf_reader in = wire::message(definition); stack.size() < Caller::kDeepestStack && in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::caller::kThread): thread = in.get_uint32(); break;
      case wire::delimited(wire::caller::kStack): stack.push_back(decode_place(in.get_message())); break;
      default: in.skip();
    }
  }
  if (!stack.empty()) callers_.push_back(std::make_shared<const Caller>(thread, std::move(stack)));
}

}  // namespace glidetrace
