// Which traces a run has made, as its processes tell. A look at the folder would also find those of another run.
#pragma once

#include <vector>

#include "format/base/text.h"

namespace glidetrace {

class Ledger {
 public:
  // Makes a hidden folder beside the trace. Throws Error.
  explicit Ledger(Path trace);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  ~Ledger();

  const Path& folder() const { return folder_; }
  // Whether any process has set out to record.
  bool has_entries() const;
  // Those that are there, in the order in which they began.
  std::vector<Path> traces() const;

  // At the end of the run: finishes what a dead title left, gives the first name to the first trace with a frame, and
  // lets go of a file that was to be replaced, or puts it back if nothing has. Gives the traces as they are then.
  std::vector<Path> settle();

 private:
  void put_game_first(std::vector<Path>& traces) const;
  void settle_replaced(std::vector<Path>& traces) const;

  Path trace_;
  Path folder_;
};

// These are false for a file that is no trace.
bool is_being_written(const Path& trace);
bool has_frames(const Path& trace);

}  // namespace glidetrace
