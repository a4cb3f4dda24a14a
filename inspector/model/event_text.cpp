#include "inspector/model/event_text.h"

#include <fmt/core.h>

#include "format/api/symbols.h"

namespace glidetrace::inspector {

std::string EventText::whole(Call call) {
  constexpr uint32_t kMostVertices = 4;
  constexpr size_t kMostLetters = 2000;
  const bool is_cut = std::exchange(call.vertices.count, std::min(call.vertices.count, kMostVertices)) > kMostVertices;
  const std::string_view line = writer_.format(call);
  return fmt::format("{}{}{}", line.substr(0, kMostLetters), is_cut || line.size() > kMostLetters ? " ..." : "",
                     call.repeat > 1 ? fmt::format(", {} times", call.repeat) : "");
}

std::string EventText::arguments(const Call& call) {
  std::string line = whole(call).substr(call.signature->name.size());
  for (size_t equals = line.find(" = "); equals != std::string::npos; equals = line.find(" = ", equals + 1)) {
    if (line[equals - 1] == ')') continue;  // the result
    const size_t name = line.find_last_of("({ ", equals - 1) + 1;
    line.erase(name, equals + 3 - name);
    equals = name;
  }
  for (const Parameter& parameter : call.signature->parameters) {
    for (const Parameter& part : scalars_of(parameter)) {
      const std::string_view start = shared_symbol_start(api_, *part.type);
      if (const size_t at = line.find(start); at != std::string::npos) line.erase(at, start.size());
    }
  }
  return line;
}

uint64_t call_count(const RecordedFrame& frame, RecordRange records) {
  return frame.calls.number(records.last) + frame.calls[records.last].repeat - frame.calls.number(records.first);
}

std::optional<uint64_t> parse_grouped_number(std::string_view text) {
  constexpr size_t kGroup = 3;
  std::string digits;
  for (const std::string_view group : split(text, ",.'_ ")) {
    if (!digits.empty() && group.size() != kGroup) return std::nullopt;
    digits += group;
  }
  return parse_number(digits);
}

std::string draw_summary(const RecordedFrame& frame, RecordRange records) {
  uint64_t triangles = 0;
  for (size_t count = frame.draws_up_to(records.last);
       count > 0 && frame.draws[count - 1].records.first >= records.first; --count)
    triangles += frame.draws[count - 1].triangles;
  return triangles > 0 ? counted(triangles, "triangle") : counted(records.last - records.first + 1, "call");
}

}  // namespace glidetrace::inspector
