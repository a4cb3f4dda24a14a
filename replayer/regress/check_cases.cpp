#include "replayer/regress/check_cases.h"

#include <algorithm>
#include <map>

#include "format/base/error.h"
#include "replayer/compare/picture_source.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

std::vector<Path> find_trace_names(const Path& folder) {
  std::vector<Path> names;
  std::vector<std::string> of_macos, misnamed, links;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    const Path name = entry.path().lexically_relative(folder);
    if (entry.is_directory()) {
      if (entry.is_symlink()) links.push_back(to_utf8(name));
    } else if (!is_trace_name(name)) {
      if (name.parent_path().extension() != ".baseline" && is_trace(entry.path())) misnamed.push_back(to_utf8(name));
    } else if (to_utf8(name.filename()).starts_with("._")) {
      of_macos.push_back(to_utf8(name));
    } else {
      names.push_back(name);
    }
  }
  warn_of_skipped(folder, std::move(of_macos), "macOS keeps a file's attributes under such a name");
  warn_of_skipped(folder, std::move(misnamed), "the name does not end in .gtrace");
  warn_of_skipped(folder, std::move(links), "a link to a folder");
  std::ranges::sort(names);
  return names;
}

}  // namespace

Shard Shard::parse(std::string_view text) {
  const size_t slash = text.find('/');
  const uint64_t number = parse_number(text.substr(0, slash)).value_or(0);
  const uint64_t count = slash == std::string_view::npos ? 0 : parse_number(text.substr(slash + 1)).value_or(0);
  if (number < 1 || number > count) throw Error("a shard is I/N, with I from 1 to N, not '{}'", text);
  return {number, count};
}

std::vector<CheckCase> find_check_cases(const Path& path, const std::optional<Path>& baselines, Shard shard) {
  if (!std::filesystem::exists(path)) throw Error("there is no trace or folder {}", to_utf8(path));
  const bool is_folder = std::filesystem::is_directory(path);
  const Path root = is_folder ? path : path.parent_path();
  const std::vector<Path> names = is_folder ? find_trace_names(path) : std::vector{path.filename()};
  if (names.empty()) throw Error("there is no .gtrace file in {}", to_utf8(path));
  std::vector<CheckCase> cases;
  std::map<Path, Path> owners;
  for (size_t i = 0; i < names.size(); ++i) {
    const Path baseline = (baselines.value_or(root) / names[i]).replace_extension(".baseline");
    if (const auto [owner, is_new] = owners.emplace(baseline, names[i]); !is_new)
      throw Error("{} and {} would have the same baseline; rename one", to_utf8(owner->second), to_utf8(names[i]));
    if (i % shard.count + 1 == shard.number)
      cases.push_back({to_utf8(names[i].generic_u8string()), root / names[i], baseline});
  }
  return cases;
}

}  // namespace glidetrace
