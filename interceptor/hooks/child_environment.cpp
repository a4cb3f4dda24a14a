#include "interceptor/hooks/child_environment.h"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "format/base/host_hooks.h"

namespace glidetrace::hooks {
namespace {

std::span<char*> our_variables;
const char* own_file = "";

std::span<char* const> up_to_null(char* const* entries) {
  size_t count = 0;
  while (entries != nullptr && entries[count] != nullptr) ++count;
  return {entries, count};
}

std::string_view name_in(const char* entry) { return {entry, std::strcspn(entry, "=")}; }

// Null if it is not there.
const char* value_in(std::span<char* const> entries, std::string_view name) {
  for (const char* entry : entries) {
    if (name_in(entry) == name && entry[name.size()] == '=') return entry + name.size() + 1;
  }
  return nullptr;
}

bool is_listed(std::string_view name) {
  return std::ranges::any_of(kListed, [&](const Listed& each) { return each.variable == name; });
}

// What a list has before and after the item that is `folder` and then `name`, or all of it if it lacks that.
std::pair<std::string_view, std::string_view> around(std::string_view list, std::string_view folder,
                                                     std::string_view name) {
  for (std::string_view rest = list; !rest.empty();) {
    const std::string_view item(rest.data(), std::min(rest.find_first_of(": "), rest.size()));
    rest.remove_prefix(std::min(item.size() + 1, rest.size()));
    if (item.size() == folder.size() + name.size() && item.starts_with(folder) && item.ends_with(name))
      return {{list.data(), item.data()}, rest};
  }
  return {list, {}};
}

char* append(char* to, std::string_view text) { return std::ranges::copy(text, to).out; }

}  // namespace

void remember_our_variables() {
  Dl_info self{};
  if (dladdr(&own_file, &self) != 0) own_file = self.dli_fname;
  const std::span<char* const> all = up_to_null(environ);
  auto* kept = static_cast<char**>(std::calloc(all.size() + 1, sizeof(char*)));
  size_t count = 0;
  for (const char* entry : all) {
    // A copy, since some programs write their title over the originals.
    if (kept != nullptr && name_in(entry).starts_with("GLIDETRACE_") && (kept[count] = strdup(entry)) != nullptr)
      ++count;
  }
  our_variables = {kept, count};
}

ChildEnvironment::ChildEnvironment(char* const* given)
    : given_(up_to_null(given)), hooks_folder_(value_in(given_, kFolderVariable)) {
  if (hooks_folder_ == nullptr || *hooks_folder_ == 0) hooks_folder_ = value_in(our_variables, kFolderVariable);
  // As another user or under another root, the program's loader would complain of hooks that it cannot open.
  const int saved_errno = errno;
  can_load_hooks_ = access(own_file, R_OK) == 0;
  errno = saved_errno;
}

const char* ChildEnvironment::value_of(std::string_view name) const {
  const char* value = value_in(given_, name);
  return value != nullptr ? value : "";
}

size_t ChildEnvironment::entries_needed() const { return given_.size() + our_variables.size() + kListed.size() + 1; }

size_t ChildEnvironment::text_needed() const {
  size_t size = 0;
  for (const auto& [variable, item] : kListed) {
    size += variable.size() + std::strlen(value_of(variable)) + item.size() + sizeof "=:";
    if (hooks_folder_ != nullptr) size += std::strlen(hooks_folder_);
  }
  return size;
}

char** ChildEnvironment::write(char** entries, char* text) const {
  if (hooks_folder_ == nullptr) {
    *std::ranges::copy(given_, entries).out = nullptr;
    return entries;
  }
  char** next = std::ranges::copy_if(given_, entries, [](const char* entry) { return !is_listed(name_in(entry)); }).out;
  next = std::ranges::copy_if(our_variables, next, [&](const char* entry) {
           return value_in(given_, name_in(entry)) == nullptr;
         }).out;
  for (const auto& [variable, item] : kListed) {
    const std::string_view folder = item.starts_with('/') ? hooks_folder_ : "";
    const auto [before, after] = around(value_of(variable), folder, item);
    *next++ = text;
    text = append(append(append(append(text, variable), "="), before), after);
    if (can_load_hooks_) {
      if (text[-1] != ':' && !(before.empty() && after.empty())) text = append(text, ":");
      text = append(append(text, folder), item);
    }
    *text++ = 0;
  }
  *next = nullptr;
  return entries;
}

}  // namespace glidetrace::hooks
