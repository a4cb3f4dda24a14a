#include "replayer/symbols/caller_names.h"

#include <algorithm>

#include "format/trace/trace_reader.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

std::string module_stem(std::string_view name) { return lower_case(name.substr(0, name.find('.', 1))); }

// How many of the first records each module is on the stack of.
std::map<std::string, uint64_t> first_modules(const Path& trace) {
  constexpr int kRecords = 50000;
  std::map<std::string, uint64_t> counts;
  TraceReader reader(trace);
  const Call* call = nullptr;
  for (int i = 0; i < kRecords && (call = reader.next_run()) != nullptr; ++i) {
    if (call->caller == nullptr) continue;
    for (const CodePlace& place : call->caller->stack())
      counts[place.module] += &place == call->caller->stack().data() ? 1 : 0;
  }
  return counts;
}

}  // namespace

std::string CallerNames::add_symbols(std::string_view argument, const Path& trace) {
  std::error_code error;
  const size_t equals = std::filesystem::exists(path_from_utf8(argument), error) ? argument.npos : argument.find('=');
  const Path path = path_from_utf8(argument.substr(equals + 1));
  const std::shared_ptr<const SymbolFile> file = read_symbol_file(path);
  note_input(path);
  const std::string stem = module_stem(equals != argument.npos ? argument.substr(0, equals) : to_utf8(path.filename()));
  files_[stem] = file;
  found_.clear();
  const std::map<std::string, uint64_t> modules = first_modules(trace);
  if (modules.empty()) return fmt::format("{} has no effect: the trace holds no callers", to_utf8(path));
  if (equals != argument.npos ||
      std::ranges::any_of(modules, [&](const auto& each) { return module_stem(each.first) == stem; }))
    return "";
  const std::string& busiest =
      std::ranges::max_element(modules, {}, [](const auto& each) { return each.second; })->first;
  if (!files_.try_emplace(module_stem(busiest), file).second) return "";
  return fmt::format("{} is taken to be for {}; MODULE=FILE says otherwise", to_utf8(path), busiest);
}

const SourcePlace& CallerNames::source_of(const CodePlace& place) {
  const auto [source, is_new] = found_.try_emplace(place);
  const auto file = is_new ? files_.find(module_stem(place.module)) : files_.end();
  // The call is the instruction before the one that it returns to.
  if (file != files_.end()) source->second = file->second->find(place.offset - 1);
  return source->second;
}

std::string CallerNames::text(const CodePlace& place) {
  std::string words = place.text();
  if (files_.empty()) return printable(words);
  const auto& [function, file, line] = source_of(place);
  if (!function.empty()) words += " " + function;
  if (!file.empty())
    words +=
        fmt::format(" ({}{})", file.substr(file.find_last_of("/\\") + 1), line > 0 ? fmt::format(":{}", line) : "");
  return printable(words);
}

std::string CallerNames::text(const Caller& caller) {
  return text(caller.stack()[0]) + (caller.thread() > 1 ? fmt::format(" in thread {}", caller.thread()) : "");
}

}  // namespace glidetrace
