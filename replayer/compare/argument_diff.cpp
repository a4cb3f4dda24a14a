#include "replayer/compare/argument_diff.h"

#include <fmt/format.h>

#include <cmath>

#include "format/base/text.h"
#include "replayer/compare/align.h"
#include "replayer/output/call_text.h"
#include "replayer/output/call_walk.h"

namespace glidetrace {
namespace {

// A call's values as a flat list.
class FlatArguments {
 public:
  FlatArguments(Api api, Call call, bool with_outputs) {
    if (call.answer && !with_outputs) call.answer->output = {};
    CallWalk walk(family(api), call, *this);
    walk.parameters();
    if (walk.has_result()) walk.result("result");
  }

  void open(std::string_view name, bool /*is_list*/) { groups_.push_back({path_to(name)}); }
  void close(bool /*is_list*/) { groups_.pop_back(); }
  void integer(std::string_view name, int64_t value) { add(name, std::to_string(value)); }
  void hex(std::string_view name, uint32_t value) { add(name, fmt::format("{:#010x}", value)); }
  void real(std::string_view name, float value) {
    add(name, std::isnan(value) ? fmt::format("nan({:#x})", std::bit_cast<uint32_t>(value)) : fmt::to_string(value));
  }
  void decimal(std::string_view name, std::string digits) { add(name, std::move(digits)); }
  void symbol(std::string_view name, std::string_view value) { add(name, std::string(value)); }
  void text(std::string_view name, std::string_view value) { add(name, '"' + printable(value) + '"'); }
  void bytes(std::string_view name, Bytes value) {
    add(name, value.empty() ? "<none>"
                            : fmt::format("<{}, hash {:08x}>", counted(value.size(), "byte"), content_hash(value)));
  }

  std::vector<std::string> names;
  std::vector<uint64_t> name_keys;
  std::vector<std::string> values;

 private:
  struct Group {
    std::string path;
    size_t items = 0;
  };

  std::string path_to(std::string_view name) {
    if (groups_.empty()) return std::string(name);
    Group& group = groups_.back();
    return name.empty() ? fmt::format("{}[{}]", group.path, group.items++) : fmt::format("{}.{}", group.path, name);
  }
  void add(std::string_view name, std::string value) {
    name_keys.push_back(std::hash<std::string>()(names.emplace_back(path_to(name))));
    values.push_back(std::move(value));
  }

  std::vector<Group> groups_;
};

}  // namespace

std::vector<ComparedValue> compare_arguments(Api api, const Call& a, const Call& b, bool with_outputs) {
  const FlatArguments left(api, a, with_outputs);
  const FlatArguments right(api, b, with_outputs);
  std::vector<ComparedValue> values;
  AlignedPair at;
  const auto take_unpaired = [&](AlignedPair end) {
    for (; at.a < end.a; ++at.a) values.push_back({left.names[at.a], left.values[at.a], {}});
    for (; at.b < end.b; ++at.b) values.push_back({right.names[at.b], {}, right.values[at.b]});
  };
  for (const AlignedPair pair : align_keys(left.name_keys, right.name_keys)) {
    take_unpaired(pair);
    values.push_back({left.names[pair.a], left.values[at.a++], right.values[at.b++]});
  }
  take_unpaired({left.names.size(), right.names.size()});
  return values;
}

}  // namespace glidetrace
