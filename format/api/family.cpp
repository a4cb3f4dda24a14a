#include "format/api/family.h"
#include "format/base/error.h"
#include "format/base/text.h"

namespace glidetrace {
namespace {

// A * stands for any letters.
bool fits_pattern(std::string_view name, std::string_view pattern) {
  const size_t star = pattern.find('*');
  if (star == std::string_view::npos) return name == pattern;
  if (!name.starts_with(pattern.substr(0, star))) return false;
  pattern.remove_prefix(std::min(pattern.find_first_not_of('*', star), pattern.size()));
  for (size_t start = star; start <= name.size(); ++start) {
    if (fits_pattern(name.substr(start), pattern)) return true;
  }
  return false;
}

}  // namespace

std::set<FunctionNumber> functions_named(std::string_view list) {
  std::set<FunctionNumber> functions;
  for (const std::string_view pattern : split(list, ", \t")) {
    bool is_found = false;
    for (const Family* each : families()) {
      for (const Signature* signature : each->signatures) {
        if (signature == nullptr || !fits_pattern(lower_case(signature->name), lower_case(pattern))) continue;
        functions.insert(signature->number);
        is_found = true;
      }
    }
    if (!is_found) throw Error("there is no function '{}'", pattern);
  }
  return functions;
}

const Signature* Family::find(std::string_view function) const {
  for (const Signature* signature : signatures) {
    if (signature != nullptr && signature->name == function) return signature;
  }
  return nullptr;
}

}  // namespace glidetrace
