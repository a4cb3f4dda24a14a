#include "interceptor/trace_creation.h"

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/trace/naming.h"

namespace glidetrace {
namespace {

File create_first_free(const Path& path) {
  for (int number = 0;; ++number) {
    if (std::optional<File> file = File::create(numbered_name(path, number), File::Visibility::kHidden))
      return std::move(*file);
  }
}

void make_way_if_forced(const Path& path, const Path& ledger) {
  const std::optional<std::string> replaceable = present_or_initial_variable(kReplaceVariable);
  std::error_code error;
  if (!replaceable || absolute(path_from_utf8(*replaceable), error) != absolute(path, error)) return;
  if (File::create(ledger_claim(ledger))) std::filesystem::rename(path, ledger_replaced(ledger), error);
}

// Nothing if there is no ledger, or no longer one: a title may outlive `glidetrace trace`.
std::optional<File> enter_in_ledger(const Path& path) {
  const std::optional<std::string> ledger = present_or_initial_variable(kLedgerVariable);
  if (!ledger) return std::nullopt;
  try {
    File entry = create_first_free(ledger_entry(path_from_utf8(*ledger)));
    make_way_if_forced(path, path_from_utf8(*ledger));
    return entry;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

File create_trace(const Path& path) {
  const std::optional<File> entry = enter_in_ledger(path);
  File trace = create_first_free(path);
  try {
    if (entry) entry->write(0, text_bytes(to_utf8(trace.path())));
  } catch (const Error&) {
    // The ledger is beside the trace, so writing that will fail too, and say why.
  }
  return trace;
}

}  // namespace glidetrace
