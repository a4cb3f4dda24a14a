#include "replayer/capture/ledger.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/base/log.h"
#include "format/base/tool/places.h"
#include "format/base/tool/program.h"
#include "format/trace/naming.h"
#include "format/trace/scan.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestEntry = 96 * kKibibyte;

bool has_calls(const Path& path) {
  try {
    return TraceReader(path).next() != nullptr;
  } catch (const Error&) {
    return false;
  }
}

// The name of a title that the header has, for a message.
std::string title_of(const Path& trace) {
  const std::vector<std::string> command = TraceReader(trace).header().command;
  return command.empty() ? "a program" : command[0];
}

}  // namespace

Ledger::Ledger(Path trace)
    : trace_(std::move(trace)), folder_(make_unique_folder(trace_.parent_path() / ".glidetrace-")) {
  share_like_parent(folder_);
}

Ledger::~Ledger() {
  std::error_code error;
  if (fs::exists(fs::symlink_status(ledger_replaced(folder_), error))) {
    log::warn("the earlier {} is now {}", to_utf8(trace_), to_utf8(ledger_replaced(folder_)));
  } else {
    fs::remove_all(folder_, error);
  }
}

bool Ledger::has_entries() const {
  std::error_code error;
  return fs::exists(ledger_entry(folder_), error);
}

std::vector<Path> Ledger::traces() const {
  std::vector<Path> traces;
  std::error_code error;
  for (int number = 0; fs::is_regular_file(numbered_name(ledger_entry(folder_), number), error); ++number) {
    try {
      const Buffer entry = read_file(numbered_name(ledger_entry(folder_), number), kLongestEntry);
      Path trace = path_from_title(std::string(as_text(entry)));
      if (fs::is_regular_file(trace, error) && std::ranges::count(traces, trace) == 0)
        traces.push_back(std::move(trace));
    } catch (const Error&) {
      // It is another user's, and so is the trace.
    }
  }
  return traces;
}

std::vector<Path> Ledger::settle() {
  std::vector<Path> made = traces();
  for (const Path& trace : made) {
    try {
      finish_abandoned_trace(trace);
    } catch (const Error& error) {
      log::warn("cannot finish the trace: {}", error.what());
    }
  }
  put_game_first(made);
  settle_replaced(made);
  return made;
}

// A launcher often runs a program that only asks what hardware there is.
void Ledger::put_game_first(std::vector<Path>& traces) const {
  if (traces.size() < 2) return;
  const auto named = std::ranges::find(traces, trace_);
  if (named != traces.end()) std::rotate(traces.begin(), named, named + 1);
  const Path& first = traces.front();
  const auto game = std::ranges::find_if(traces, has_frames);
  if (game == traces.end() || game == traces.begin() || !has_calls(first) || is_being_written(first) ||
      is_being_written(*game) || game->parent_path() != first.parent_path())
    return;
  log::info("{} drew no frame, so its trace becomes {}, and that of {} becomes {}", title_of(first), to_utf8(*game),
            title_of(*game), to_utf8(first));
  if (exchange_names(first, *game)) return;
  const Path meanwhile = folder_ / "probe.gtrace";
  fs::rename(first, meanwhile);
  fs::rename(*game, first);
  fs::rename(meanwhile, *game);
}

// The old trace goes only if there is a new one.
void Ledger::settle_replaced(std::vector<Path>& traces) const {
  const Path replaced = ledger_replaced(folder_);
  std::error_code error;
  if (!fs::exists(fs::symlink_status(replaced, error))) return;
  if (is_being_written(trace_) || has_calls(trace_)) {
    fs::remove(replaced, error);
    return;
  }
  fs::rename(replaced, trace_);
  std::erase(traces, trace_);
  log::warn("{} is kept as it was, since no call could be recorded to it", to_utf8(trace_));
}

bool is_being_written(const Path& trace) {
  try {
    return !File::open_to_update(trace);
  } catch (const Error&) {
    return false;
  }
}

bool has_frames(const Path& trace) {
  try {
    return survey(trace).index.end.frames > 0;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace glidetrace
