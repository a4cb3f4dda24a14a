#include "replayer/output/call_json.h"

#include <fmt/core.h>

#include <cmath>

#include "replayer/output/call_text.h"
#include "replayer/output/call_walk.h"

namespace glidetrace {
namespace {

class JsonBuilder {
 public:
  explicit JsonBuilder(Json& root) : open_{&root} {}

  void open(std::string_view name, bool is_list) {
    open_.push_back(&add(name, is_list ? Json::array() : Json::object()));
  }
  void close(bool /*is_list*/) { open_.pop_back(); }
  void integer(std::string_view name, int64_t value) { add(name, value); }
  void hex(std::string_view name, uint32_t value) { add(name, value); }
  void decimal(std::string_view name, const std::string& digits) { add(name, std::strtod(digits.c_str(), nullptr)); }
  void symbol(std::string_view name, std::string_view value) { add(name, value); }
  void text(std::string_view name, std::string_view value) { add(name, value); }
  void bytes(std::string_view name, Bytes value) {
    add(name, {{"bytes", value.size()}, {"hash", fmt::format("{:08x}", content_hash(value))}});
  }
  // With the digits of a float and not those of a double. JSON has no number for "nan" and "inf".
  void real(std::string_view name, float value) {
    const std::string digits = fmt::format("{}", value);
    add(name, std::isfinite(value) ? Json(std::strtod(digits.c_str(), nullptr)) : Json(digits));
  }

 private:
  Json& add(std::string_view name, Json value) {
    Json& group = *open_.back();
    return group.is_array() ? group.emplace_back(std::move(value)) : group[std::string(name)] = std::move(value);
  }

  std::vector<Json*> open_;
};

}  // namespace

Json caller_json(const Caller* caller, CallerNames& names) {
  if (caller == nullptr) return {};
  Json stack = Json::array();
  for (const CodePlace& place : caller->stack()) {
    Json& json = stack.emplace_back(Json{{"module", place.module}, {"offset", place.offset}});
    const auto& [function, file, line] = names.source_of(place);
    if (!function.empty()) json["function"] = function;
    if (!file.empty()) json["file"] = file;
    if (line > 0) json["line"] = line;
  }
  Json json = stack[0];
  json["thread"] = caller->thread();
  if (stack.size() > 1) json["stack"] = std::move(stack);
  return json;
}

void add_call_fields(Api api, const Call& call, Json& object) {
  object["function"] = call.signature->name;
  JsonBuilder builder(object);
  CallWalk walk(family(api), call, builder);
  builder.open("arguments", false);
  walk.parameters();
  builder.close(false);
  if (walk.has_result()) walk.result("result");
}

}  // namespace glidetrace
