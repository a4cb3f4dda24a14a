// The rows of the list of calls.
#pragma once

#include <set>

#include "inspector/model/inspection.h"

namespace glidetrace::inspector {

enum class CallGroup : uint8_t { kDraws, kState, kTextures, kLfb, kOther };
inline constexpr std::array kCallGroupNames{"Draws", "State", "Textures", "LFB", "Other"};

// With the API's word for what kLfb works on.
std::string group_name(CallGroup group, Api api);
CallGroup group_of(const CallStore& calls, size_t record);

struct EventFilter {
  std::array<bool, kCallGroupNames.size()> groups{true, true, true, true, true};
  bool only_marked = false;  // by a bookmark or by lint
  SharedCaller caller;       // if there is one, only the calls from it

  bool operator==(const EventFilter&) const = default;
};

struct EventRow {
  enum class Shape : uint8_t { kCall, kFolded, kOpened };
  // What several records are. The row of a display list also stands for the call that plays it.
  enum class Content : uint8_t { kDraw, kPolling, kPlayedList, kStoredCalls };

  uint32_t first;
  uint32_t last;
  Shape shape;
  Content content = Content::kDraw;
  uint16_t level = 0;  // how many opened rows it is within

  RecordRange records() const { return {first, last}; }
};

using Bookmarks = std::set<uint64_t>;  // calls

class EventRows {
 public:
  // Makes them again if anything has changed. Matches, marks and the calls of one caller are listed flat.
  void update(const Inspection& inspection, const EventFilter& filter, const Bookmarks& bookmarks);

  const std::vector<EventRow>& rows() const { return rows_; }
  // The one that is exactly these records, if there is one.
  std::optional<size_t> row_of(RecordRange records) const;
  // The records of the row so many after or before the selection, or of the last that there is in that direction.
  RecordRange step(RecordRange selection, int64_t by) const;

  // Opens or folds the smallest group that has this record. Returns its records.
  RecordRange toggle(size_t record);
  // Opens those of which these records are a part.
  void reveal(RecordRange records);

 private:
  void find_folds();
  // The innermost first.
  std::vector<RecordRange> folds_at(size_t record) const;
  RecordRange as_listed(RecordRange records) const;
  bool is_listed(size_t record) const;
  bool is_flat() const { return matches_ || filter_.only_marked || filter_.caller; }
  void rebuild();
  size_t first_row_from(RecordRange records) const;

  std::shared_ptr<const RecordedFrame> frame_;
  std::shared_ptr<const Inspection::SearchAnswer> matches_;
  EventFilter filter_;
  Bookmarks bookmarks_;
  std::vector<EventRow> folds_;  // by their first records. Those of display lists may have others within them
  std::set<size_t> opened_;      // by their first records
  std::vector<EventRow> rows_;
};

// The next after a call, or else the first.
std::optional<uint64_t> next_bookmark(const Bookmarks& bookmarks, uint64_t call);

}  // namespace glidetrace::inspector
